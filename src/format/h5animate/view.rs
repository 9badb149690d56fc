//! An opened h5animate or `.animate` file.

use std::fmt;

use super::{
    Cell, SIGNATURE,
    bitmap::Bitmap,
    layers::Reader,
    legacy,
    sheet::{Sheet, check_header},
    text,
};
use crate::{
    format::view::{Buffering, Images, Open, View, pictures_as_in_public},
    frames::{Decoder, Frame},
    kernel::Pixels,
    model::{Error, ErrorCode, Format, ImageInfo, Options, Result, Timeline, Warnings},
    source::{Halt, Rope, Whole},
};

/// Pictures, and a [`Timeline`] that places them.
///
/// An h5animate file's WebP is borrowed, and is not looked at until a picture is decoded.
#[derive(Clone)]
pub struct Animation<'a> {
    options: Options,
    pictures: Pictures<'a>,
    timeline: Timeline,
    warnings: Warnings,
}

#[derive(Clone)]
enum Pictures<'a> {
    Sheet(Sheet<'a>),
    Bitmaps(Vec<Bitmap>),
}

/// A picture's centre is its anchor.
fn centered(index: usize, (width, height): (u32, u32)) -> ImageInfo {
    ImageInfo::new(index, (width, height), (-i64::from(width / 2), -i64::from(height / 2)))
}

impl<'a> Animation<'a> {
    /// Opens a file of either format with the default options.
    ///
    /// # Errors
    /// If the container or the JSON is invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file of either format. What is not JSON is taken for h5animate.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        let start = &data[..data.len().min(text::PROBE_LEN)];
        let is_legacy = !data.starts_with(SIGNATURE) && text::is_animate(start) == text::Guess::Yes;
        Self::open_as(if is_legacy { Format::Animate } else { Format::H5animate }, data, options)
    }

    /// [`Format::H5animate`] or [`Format::Animate`].
    pub fn format(&self) -> Format {
        if self.sheet().is_some() { Format::H5animate } else { Format::Animate }
    }

    fn sheet(&self) -> Option<&Sheet<'a>> {
        match &self.pictures {
            Pictures::Sheet(sheet) => Some(sheet),
            Pictures::Bitmaps(_) => None,
        }
    }

    /// The steps, with layers numbered as the pictures are.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// What is odd about the file.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// The width and height of each sheet that an h5animate file's sprite info lists.
    pub fn sheet_sizes(&self) -> impl Iterator<Item = (u32, u32)> {
        self.sheet().into_iter().flat_map(Sheet::sizes)
    }

    /// The WebP of an h5animate file.
    pub fn webp(&self) -> Option<&'a [u8]> {
        self.sheet().map(|sheet| sheet.webp)
    }

    /// Where each picture lies on an h5animate file's sheet.
    pub fn cells(&self) -> &[Cell] {
        self.sheet().map_or(&[], |sheet| &sheet.cells)
    }

    /// How many pictures there are.
    pub fn image_count(&self) -> usize {
        match &self.pictures {
            Pictures::Sheet(sheet) => sheet.cells.len(),
            Pictures::Bitmaps(bitmaps) => bitmaps.len(),
        }
    }

    /// A picture's size and place.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        let size = match &self.pictures {
            Pictures::Sheet(sheet) => sheet.cells.get(index).map(|cell| (cell.width, cell.height)),
            Pictures::Bitmaps(bitmaps) => bitmaps.get(index).map(|bitmap| bitmap.size),
        };
        Some(centered(index, size?))
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster, as
    /// it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images::of(self)
    }

    /// Decodes a picture. The decoder keeps an h5animate file's sheet for the next one.
    ///
    /// # Errors
    /// If there is no such picture, or its PNG or WebP is invalid or over the limits.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        let info = self
            .image_info(index)
            .ok_or_else(|| Error::no_such("a picture", index, self.image_count()))?;
        let file = (self.format(), &self.options);
        match &self.pictures {
            Pictures::Sheet(sheet) => decoder.frame(file, (info, sheet.offset), |workspace| {
                let rgba = sheet.rgba(&self.options, workspace.kernels, &mut workspace.history)?;
                Ok(Pixels::Rgba(sheet.cut(sheet.cells[index], rgba, &mut workspace.color)?).into())
            }),
            Pictures::Bitmaps(bitmaps) => {
                decoder.frame(file, (info, bitmaps[index].offset), |workspace| {
                    Ok(bitmaps[index].pixels(self.options.meter_once(index), workspace)?.into())
                })
            }
        }
    }

    /// Decodes the whole sheet of an h5animate file.
    ///
    /// # Errors
    /// If this is an `.animate` file, or the WebP is invalid or over the limits.
    pub fn decode_sheet<'d>(&'d self, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        let sheet = self.sheet().ok_or_else(|| {
            Error::new(ErrorCode::NoSuchItem, "a sheet", "separate bitmaps")
                .in_format(Format::Animate)
        })?;
        decoder.frame(
            (Format::H5animate, &self.options),
            (ImageInfo::new(0, sheet.size, (0, 0)), sheet.offset),
            |workspace| {
                Ok(Pixels::Rgba(sheet.rgba(
                    &self.options,
                    workspace.kernels,
                    &mut workspace.history,
                )?)
                .into())
            },
        )
    }
}

impl View for Animation<'_> {
    fn format(&self) -> Format {
        self.format()
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn warnings(&self) -> &Warnings {
        self.warnings()
    }

    #[cfg(feature = "write")]
    fn decoding_work(&self, index: usize) -> u64 {
        use crate::format::view::{nested_work, runs_work};
        self.image_info(index).map_or(0, |info| match &self.pictures {
            Pictures::Sheet(_) => runs_work(info, &[]),
            Pictures::Bitmaps(bitmaps) => nested_work(info, &bitmaps[index].bytes, 30),
        })
    }

    pictures_as_in_public!();
}

impl<'a> Open<'a> for Animation<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[(SIGNATURE, Format::H5animate)];
    type Machine = Buffering;

    fn open_as(format: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(format, data, |options| {
            let mut reader = Reader::new(options);
            let (pictures, timeline) = match format {
                Format::Animate => legacy::read(data, options, &mut reader)
                    .map(|(bitmaps, timeline)| (Pictures::Bitmaps(bitmaps), timeline))?,
                _ => Sheet::read(Whole(data), options, &mut reader)
                    .map(|(sheet, timeline)| (Pictures::Sheet(sheet), timeline))?,
            };
            reader.warnings.deny_if(options.strict)?;
            Ok(Self { options: options.clone(), pictures, timeline, warnings: reader.warnings })
        })
    }

    fn start(format: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        if format == Format::H5animate {
            check_header(input, options)?;
        }
        Ok(Buffering { count: None })
    }
}

impl fmt::Debug for Animation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Animation")
            .field("format", &self.format())
            .field("pictures", &self.image_count())
            .field("steps", &self.timeline.steps.len())
            .finish_non_exhaustive()
    }
}
