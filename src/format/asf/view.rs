//! An opened ASF file.

use std::{fmt, time::Duration};

use super::{stream, tables::Tables};
use crate::{
    format::view::{Images, Open, View, pictures_as_in_public},
    frames::{Decoder, Frame, FrameMachine},
    model::{Error, Format, ImageInfo, Options, Palette, Result, Warnings},
    source::{Budget, Halt, Rope, Source, Whole},
};

/// An ASF file, borrowed. Every frame covers the whole canvas.
#[derive(Clone)]
pub struct Asf<'a> {
    data: Whole<'a>,
    tables: Tables<&'a [u8]>,
}

impl<'a> Asf<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If the header or the tables are invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Asf, data, |options| {
            let mut data = Whole(data);
            let tables = Tables::read(&mut data, options)?;
            let mut budget = Budget::new(options);
            for index in 0..tables.count() {
                tables.runs(&mut data, &mut budget, index)?;
            }
            Ok(Self { data, tables })
        })
    }

    /// The width and height of every frame.
    pub fn canvas_size(&self) -> (u32, u32) {
        self.tables.header.size
    }

    /// The anchor, measured from the canvas's top-left corner.
    pub fn anchor(&self) -> (i64, i64) {
        let (x, y) = self.tables.header.anchor;
        (x.into(), y.into())
    }

    /// How many directions the header says that the frames are divided among.
    pub fn directions(&self) -> u32 {
        self.tables.header.directions
    }

    /// How long each frame is shown, unless the file says 0.
    pub fn delay(&self) -> Option<Duration> {
        self.tables.info(0).delay
    }

    /// The palette. Its colours are opaque; alpha comes from the runs.
    pub fn palette(&self) -> &Palette {
        &self.tables.palette
    }

    /// How many frames there are.
    pub fn image_count(&self) -> usize {
        self.tables.count()
    }

    /// A frame's size, place and delay.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        (index < self.image_count()).then(|| self.tables.info(index))
    }

    /// A frame's stored runs, unless there is no such frame or the file ends inside it.
    pub fn frame_data(&self, index: usize) -> Option<&'a [u8]> {
        { self.data }.range(self.tables.range(index)).ok()?.filter(|_| index < self.image_count())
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
        Error::check_index("a frame", index, self.image_count())?;
        self.tables.decode(index, self.frame_data(index), decoder)
    }
}

impl View for Asf<'_> {
    fn format(&self) -> Format {
        Format::Asf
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

impl<'a> Open<'a> for Asf<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[(super::SIGNATURE, Format::Asf)];
    type Machine = Box<dyn FrameMachine>;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        stream::start(input, options)
    }
}

impl fmt::Debug for Asf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Asf").field("header", &self.tables.header).finish_non_exhaustive()
    }
}
