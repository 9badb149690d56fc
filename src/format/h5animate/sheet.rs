//! The h5animate container: one WebP sheet, cut into cells.

use std::sync::OnceLock;

use super::{
    grammar::{Header, SheetSize, SpriteInfo},
    json::Json,
    layers::Reader,
    metadata, text,
};
use crate::{
    frames::History,
    kernel::Kernels,
    model::{Error, ErrorCode, Limit, Options, Result, Step, Timeline, WarningCode},
    nested::webp,
    source::{
        Budget, Buffer, FileId, Source, Whole,
        grammar::{At, Field, nth},
    },
};

const SIZES_START: u64 = Header::LEN + SpriteInfo::LEN;

/// The rectangle of a sheet that holds one picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Cell {
    /// The left edge.
    pub x: u32,
    /// The top edge.
    pub y: u32,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
}

#[derive(Clone)]
pub(super) struct Sheet<'a> {
    id: FileId,
    sizes: &'a [u8],
    pub(super) size: (u32, u32),
    pub(super) webp: &'a [u8],
    pub(super) offset: u64,
    pub(super) cells: Vec<Cell>,
    /// Why the sheet failed, so that each cell need not find out again.
    broken: OnceLock<Error>,
}

/// The header, the number of sheet sizes, and the first of them.
fn read_header<S: Source>(
    source: &mut S,
    options: &Options,
) -> Result<(Header, u32, (u32, u32)), S::Halt> {
    let header =
        source.try_record("a header", 0, Header::grammar)?.map_err(|error| match error.code() {
            ErrorCode::BadSignature => error.recode(ErrorCode::H5aSignature),
            _ => error.recode(ErrorCode::H5aHeader),
        })?;
    let stated_len = Header::LEN + u64::from(header.image_len) + u64::from(header.metadata_len);
    options
        .limits
        .check(Limit::Input, stated_len)
        .map_err(|error| error.at(At::<Header>::image_len))?;
    let in_image_data = |error: Error| error.recode(ErrorCode::H5aImageData);
    let info = source
        .try_record("the sprite info", Header::LEN, |input| SpriteInfo::grammar(header, input))?;
    let SpriteInfo { count } = info.map_err(in_image_data)?;
    options.limits.check_count(count, Header::LEN)?;
    if count == 0 {
        return Ok((header, 0, (0, 0)));
    }
    let SheetSize { width, height } = source
        .try_record("the sprite info", SIZES_START, SheetSize::grammar)?
        .map_err(in_image_data)?;
    if width == 0 || height == 0 {
        return Err(Error::new(
            ErrorCode::H5aValidation,
            "sheet sides above 0",
            format!("{width} x {height}"),
        )
        .at(SIZES_START)
        .into());
    }
    let mut budget = Budget::new(options);
    let charged = budget
        .frames((width, height), 1)
        .and_then(|()| budget.inflate(4 * u64::from(width) * u64::from(height)));
    charged.map_err(|error| error.at(SIZES_START))?;
    Ok((header, count, (width, height)))
}

/// Refuses what the header and the sheet's stated size decide.
pub(super) fn check_header<S: Source>(source: &mut S, options: &Options) -> Result<(), S::Halt> {
    read_header(source, options).map(drop)
}

impl<'a> Sheet<'a> {
    pub(super) fn read(
        mut data: Whole<'a>,
        options: &Options,
        reader: &mut Reader<'_>,
    ) -> Result<(Self, Timeline)> {
        let (header, count, size) = read_header(&mut data, options)?;
        let metadata_start = Header::LEN + u64::from(header.image_len);
        let image_data = data.range(SIZES_START..metadata_start)?;
        let image_data = image_data.ok_or_else(|| {
            Error::truncated("the image data", Header::LEN).recode(ErrorCode::H5aImageData)
        })?;
        let (sizes, webp) = image_data.split_at(count as usize * SheetSize::LEN as usize);
        let metadata =
            data.range(metadata_start..metadata_start + u64::from(header.metadata_len))?;
        let metadata = metadata.ok_or_else(|| {
            Error::truncated("the metadata", metadata_start).recode(ErrorCode::H5aMetadata)
        })?;
        if count > 1 {
            reader.warnings.add(WarningCode::SeveralSheets, None);
        }

        let (text, _decoded) =
            text::decode(metadata, options).map_err(|error| error.at(metadata_start))?;
        let root = Json::parse(&text, metadata_start, options)
            .map_err(|error| error.malformed(ErrorCode::H5aMetadata))?;
        let (mut timeline, stored_cells) = metadata::read(root, size, reader)?;
        let cells = match stored_cells {
            Some(cells) => {
                reader
                    .renumber(&mut timeline.steps, |index| (index < cells.len()).then_some(index));
                cells
            }
            None => guess_cells(size, &mut timeline.steps, options, reader)
                .map_err(|error| error.at(SIZES_START))?,
        };
        let mut budget = Budget::new(options);
        cells
            .iter()
            .try_for_each(|cell| budget.frames((cell.width, cell.height), 1))
            .map_err(|error| error.at(metadata_start))?;
        let offset = SIZES_START + sizes.len() as u64;
        Ok((
            Self {
                id: FileId::unique(),
                sizes,
                size,
                webp,
                offset,
                cells,
                broken: OnceLock::new(),
            },
            timeline,
        ))
    }

    pub(super) fn sizes(&self) -> impl Iterator<Item = (u32, u32)> {
        (0..)
            .map_while(|index| nth(self.sizes, index, SheetSize::grammar))
            .map(|size| (size.width, size.height))
    }

    /// The whole sheet as RGBA, decoded once for as long as the decoder stays with this file.
    pub(super) fn rgba<'d>(
        &self,
        options: &Options,
        kernels: Kernels,
        history: &'d mut History,
    ) -> Result<&'d [u8]> {
        if let Some(broken) = self.broken.get() {
            return Err(broken.clone());
        }
        if history.holds != Some((self.id, 0)) {
            history.holds = None;
            self.decode(options, kernels, history).map_err(|error| {
                if error.is_final() { error } else { self.broken.get_or_init(|| error).clone() }
            })?;
            history.holds = Some((self.id, 0));
        }
        Ok(history.color.reserved(4 * self.size.0 as usize * self.size.1 as usize))
    }

    fn decode(&self, options: &Options, kernels: Kernels, history: &mut History) -> Result<()> {
        let meter = options.meter_once(0);
        let still = webp::Still::parse(self.webp, meter)?;
        let (width, height) = still.size;
        options.limits.frame_pixels(width, height)?;
        if (width, height) != self.size {
            let expected =
                format!("a WebP of {} x {}, as the sprite info says", self.size.0, self.size.1);
            return Err(Error::new(
                ErrorCode::H5aImageData,
                expected,
                format!("{width} x {height}"),
            ));
        }
        still.rgba((kernels, meter), (&mut history.color, &mut history.alpha)).map(drop)
    }

    /// A cell's pixels. One as wide as the sheet is borrowed.
    pub(super) fn cut<'d>(
        &self,
        cell: Cell,
        sheet: &'d [u8],
        out: &'d mut Buffer,
    ) -> Result<&'d [u8]> {
        let (stride, len) = (4 * self.size.0 as usize, 4 * cell.width as usize);
        let rows = &sheet[cell.y as usize * stride..][..cell.height as usize * stride];
        if len == stride {
            return Ok(rows);
        }
        let out = out.sized(len * cell.height as usize)?;
        for (row, out) in rows.chunks_exact(stride).zip(out.chunks_exact_mut(len.max(1))) {
            out.copy_from_slice(&row[4 * cell.x as usize..][..len]);
        }
        Ok(out)
    }
}

/// Cuts a sheet that stores no rectangles. Upstream's converter stacks equal squares, and drops
/// empty slots without renumbering the layers.
fn guess_cells(
    (width, height): (u32, u32),
    steps: &mut [Step],
    options: &Options,
    reader: &mut Reader<'_>,
) -> Result<Vec<Cell>> {
    let cell_height = match options.cell_height.map(u32::from) {
        Some(given) if height % given == 0 => given,
        Some(given) => {
            return Err(Error::new(
                ErrorCode::H5aValidation,
                format!("a cell height that divides {height}"),
                given,
            ));
        }
        None if height.is_multiple_of(width) => width,
        None => {
            reader.warnings.add(WarningCode::UnknownCells, None);
            height
        }
    };
    let count = height.checked_div(cell_height).unwrap_or(0);
    options.limits.check(Limit::Frames, count.into())?;
    reader.keep_items(count.into())?;

    let mut used: Vec<_> =
        steps.iter().flat_map(|step| &step.layers).map(|layer| layer.image).collect();
    used.sort_unstable();
    used.dedup();
    if used.len() == count as usize {
        reader.renumber(steps, |index| used.binary_search(&index).ok());
    } else {
        reader.renumber(steps, |index| (index < count as usize).then_some(index));
    }
    Ok((0..count)
        .map(|row| Cell { x: 0, y: row * cell_height, width, height: cell_height })
        .collect())
}
