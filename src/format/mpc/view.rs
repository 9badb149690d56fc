//! An opened MPC or SHD file.

use std::{fmt, time::Duration};

use super::{
    RunCoding, SHD_SIGNATURE, stream,
    tables::{Located, Tables},
};
use crate::{
    format::view::{Images, Open, View, pictures_as_in_public},
    frames::{Decoded, Decoder, Frame, FrameMachine, Planes, Workspace},
    kernel::Pixels,
    model::{Error, ErrorCode, Format, ImageInfo, Options, Palette, Result, WarningSet, Warnings},
    source::{Budget, Halt, Rope, Whole},
};

/// An MPC or SHD file, borrowed. Each frame has its own size, with its corner on the canvas's.
#[derive(Clone)]
pub struct Mpc<'a> {
    data: Whole<'a>,
    tables: Tables<&'a [u8]>,
    shadow: Option<Box<Mpc<'a>>>,
}

impl<'a> Mpc<'a> {
    /// Opens an MPC or SHD file with the default options.
    ///
    /// # Errors
    /// If the header or the tables are invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens an MPC or SHD file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_as(
            if data.starts_with(SHD_SIGNATURE) { Format::Shd } else { Format::Mpc },
            data,
            options,
        )
    }

    /// Lays frame *i* of an SHD file under frame *i* of this one, corner on corner. Frames then
    /// decode to RGBA, and are large enough for both. Those without a shadow stay as they are.
    ///
    /// # Errors
    /// Unless this is an MPC file and `shadow` an SHD file, or if the merged frames are over the
    /// limits.
    pub fn with_shadow(mut self, shadow: Self) -> Result<Self> {
        if self.is_shadow() || !shadow.is_shadow() {
            let found = format!("{} under {}", shadow.tables.format, self.tables.format);
            return Err(Error::new(ErrorCode::BadArgument, "shd under mpc", found));
        }
        self.shadow = Some(Box::new(shadow));
        let mut budget = Budget::new(&self.tables.options);
        for info in (0..self.image_count()).filter_map(|index| self.image_info(index)) {
            budget
                .frames((info.width, info.height), 1)
                .map_err(|error| error.in_format(Format::Mpc).in_frame(info.index))?;
        }
        Ok(self)
    }

    /// Whether this is an SHD file.
    pub fn is_shadow(&self) -> bool {
        self.tables.format == Format::Shd
    }

    /// The nominal width and height. Frames may be larger.
    pub fn canvas_size(&self) -> (u32, u32) {
        self.tables.header.size
    }

    /// The anchor, measured from the canvas's top-left corner, as Miu2D's converter places it.
    pub fn anchor(&self) -> (i64, i64) {
        self.tables.anchor()
    }

    /// How many directions the header says that the frames are divided among.
    pub fn directions(&self) -> u32 {
        self.tables.header.directions
    }

    /// How long each frame is shown, unless the file says 0.
    pub fn delay(&self) -> Option<Duration> {
        self.tables.info(0, (0, 0)).delay
    }

    /// How the runs are stored.
    pub fn run_coding(&self) -> RunCoding {
        self.tables.header.coding
    }

    /// The palette. An SHD file's is one black.
    pub fn palette(&self) -> &Palette {
        &self.tables.palette
    }

    /// How many frames there are.
    pub fn image_count(&self) -> usize {
        self.tables.count()
    }

    fn locate(&self, index: usize) -> Option<Located<&'a [u8]>> {
        (index < self.image_count()).then(|| self.tables.locate(&mut { self.data }, index).ok())?
    }

    /// A frame's size, place and delay.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        let own = self.locate(index)?.info;
        let under = self.shadow.as_ref().and_then(|shadow| shadow.image_info(index)).unwrap_or(own);
        Some(self.tables.info(index, (own.width.max(under.width), own.height.max(under.height))))
    }

    /// A frame's stored runs, unless there is no such frame or its record is invalid.
    pub fn frame_data(&self, index: usize) -> Option<&'a [u8]> {
        self.locate(index)?.runs.ok()
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster, as
    /// it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images::of(self)
    }

    /// What was odd on opening. In this format each [`Frame`] has its own, so there is nothing.
    pub fn warnings(&self) -> &Warnings {
        Warnings::NONE
    }

    /// Decodes a frame.
    ///
    /// # Errors
    /// If there is no such frame, or its data is invalid. The other frames stay readable.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        let frame = self
            .locate(index)
            .ok_or_else(|| Error::no_such("a frame", index, self.image_count()))?;
        let Some((shadow, under)) =
            self.shadow.as_deref().and_then(|shadow| Some((shadow, shadow.locate(index)?)))
        else {
            return self.tables.decode(&frame, decoder);
        };
        let info = self.image_info(index).unwrap_or(frame.info);
        decoder.frame((Format::Mpc, self.options()), (info, frame.offset), |workspace| {
            let Workspace { kernels, color, alpha, composed, .. } = workspace;
            let canvas = composed.sized(4 * info.pixel_count() as usize)?;
            canvas.fill(0);
            let mut warnings = WarningSet::default();
            for (file, layer) in [(shadow, &under), (self, &frame)] {
                let planes = Planes { kernels: *kernels, indices: color, alpha };
                let decoded = file
                    .tables
                    .pixels(layer, planes)
                    .map_err(|error| error.in_format(file.tables.format))?;
                paint(decoded.pixels, layer.info.width as usize, canvas, info.width as usize);
                warnings.add_all(decoded.warnings);
            }
            Ok(Decoded { pixels: Pixels::Rgba(canvas), warnings })
        })
    }
}

/// Replaces the canvas's pixels with those of `layer` that are drawn.
fn paint(layer: Pixels<'_>, width: usize, canvas: &mut [u8], canvas_width: usize) {
    let (Pixels::IndexedAlpha { indices, alpha, palette }, 1..) = (layer, width) else { return };
    let rows = indices.chunks_exact(width).zip(alpha.chunks_exact(width));
    for ((indices, alpha), out) in rows.zip(canvas.as_chunks_mut().0.chunks_exact_mut(canvas_width))
    {
        for ((&index, &alpha), out) in
            indices.iter().zip(alpha).zip(out).filter(|((_, alpha), _)| **alpha > 0)
        {
            let [r, g, b, _] = palette.table()[usize::from(index)];
            *out = [r, g, b, alpha];
        }
    }
}

impl View for Mpc<'_> {
    fn format(&self) -> Format {
        self.tables.format
    }

    fn options(&self) -> &Options {
        &self.tables.options
    }

    fn directions(&self) -> u32 {
        self.directions()
    }

    #[cfg(feature = "write")]
    fn decoding_work(&self, index: usize) -> u64 {
        use crate::format::view::runs_work;
        self.image_info(index)
            .map_or(0, |info| runs_work(info, self.frame_data(index).unwrap_or_default()))
    }

    pictures_as_in_public!();
}

impl<'a> Open<'a> for Mpc<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] =
        &[(super::MPC_SIGNATURE, Format::Mpc), (SHD_SIGNATURE, Format::Shd)];
    type Machine = Box<dyn FrameMachine>;

    fn open_as(format: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(format, data, |options| {
            let mut data = Whole(data);
            let tables = Tables::read(&mut data, format, options)?;
            let mut budget = Budget::new(options);
            for index in 0..tables.count() {
                tables.locate(&mut data, index)?.charge(&mut budget)?;
            }
            Ok(Self { data, tables, shadow: None })
        })
    }

    fn start(format: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        stream::start(input, format, options)
    }
}

impl fmt::Debug for Mpc<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mpc")
            .field("format", &self.tables.format)
            .field("header", &self.tables.header)
            .finish_non_exhaustive()
    }
}
