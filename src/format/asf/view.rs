//! An opened ASF file.

use std::{fmt, time::Duration};

use super::tables::Tables;
use crate::{
    frames::{Decoder, Frame},
    model::{Error, Format, ImageInfo, Options, Palette, Result},
    source::{Budget, Source, Whole},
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
        options.admit(Format::Asf, data, || {
            let mut data = Whole(data);
            let tables = Tables::read(&mut data, options)?;
            let mut budget = Budget::new(options.limits);
            for index in 0..tables.count() {
                tables.runs(&mut data, &mut budget, index)?;
            }
            Ok(Self { data, tables })
        })
    }

    pub(crate) fn options(&self) -> &Options {
        &self.tables.options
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

    /// Decodes a frame.
    ///
    /// # Errors
    /// If there is no such frame, or its data is invalid. The other frames stay readable.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        Error::check_index("a frame", index, self.image_count())?;
        self.tables.decode(index, self.frame_data(index), decoder)
    }
}

impl fmt::Debug for Asf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Asf").field("header", &self.tables.header).finish_non_exhaustive()
    }
}
