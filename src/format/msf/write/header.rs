//! Everything before the frame table.

use super::{Frame, fit};
use crate::{
    format::msf::{PixelFormat, Version},
    model::{Palette, Result},
};

#[derive(Clone, Debug)]
pub(super) struct Header {
    pub(super) version: Version,
    pub(super) flags: u16,
    pub(super) zstd_level: Option<i32>,
    pub(super) canvas: Option<[i64; 2]>,
    /// The furthest right and bottom edges so far.
    extent: [i64; 2],
    pub(super) directions: u32,
    pub(super) fps: Option<u8>,
    pub(super) interval_ms: Option<u32>,
    pub(super) anchor: [i64; 2],
    pub(super) pixel_format: PixelFormat,
    pub(super) palette: Palette,
}

impl Header {
    pub(super) fn new(pixel_format: PixelFormat) -> Self {
        Self {
            version: Version::V2,
            flags: 0,
            zstd_level: Some(3),
            canvas: None,
            extent: [0, 0],
            directions: 1,
            fps: None,
            interval_ms: None,
            anchor: [0, 0],
            pixel_format,
            palette: Palette::new(),
        }
    }

    /// Grows the default canvas to hold `frame`.
    pub(super) fn cover(&mut self, frame: &Frame) {
        for ((edge, start), side) in self.extent.iter_mut().zip(frame.position).zip(frame.size) {
            *edge = start.saturating_add(side.into()).max(*edge);
        }
    }

    /// The interval asked for, if a reader would derive another from the frame rate.
    pub(super) fn interval_lost_by_fps(&self) -> Option<u32> {
        let fps = u32::from(self.stored_fps());
        let derived = (1000 + fps / 2).checked_div(fps).unwrap_or(0);
        self.interval_ms.filter(|&exact| exact != derived)
    }

    /// The rate that Miu2D's converters write.
    fn stored_fps(&self) -> u8 {
        self.fps.unwrap_or(match self.interval_ms {
            None => 0,
            Some(0) => 15,
            Some(interval) => u8::try_from(1000 / interval).unwrap_or(u8::MAX),
        })
    }

    pub(super) fn to_bytes(&self, frame_count: u16) -> Result<Vec<u8>> {
        let (magic, version) = match self.version {
            Version::V1 => (b"MSF1", 1),
            Version::V2 => (b"MSF2", 2),
        };
        let (pixel_format, colors) = match self.pixel_format {
            PixelFormat::Rgba8 => (0, &[][..]),
            PixelFormat::Indexed8 => (1, self.palette.colors()),
            PixelFormat::Indexed8Alpha8 => (2, self.palette.colors()),
        };
        let flags = self.flags & !1 | u16::from(self.zstd_level.is_some());
        let [width, height] = self.canvas.unwrap_or(self.extent);
        let (width, height) = (fit(width, "a canvas width")?, fit(height, "a canvas height")?);

        let mut out = magic.to_vec();
        let fields = [version, flags, width, height, frame_count];
        out.extend(fields.into_iter().flat_map(u16::to_le_bytes));
        out.extend([fit(self.directions, "a number of directions")?, self.stored_fps()]);
        for coordinate in self.anchor {
            out.extend(i16::to_le_bytes(fit(coordinate, "an anchor")?));
        }
        out.extend([0, 0, 0, 0, pixel_format]);
        out.extend(u16::to_le_bytes(fit(colors.len(), "a colour count")?));
        out.push(0);
        out.extend_from_slice(colors.as_flattened());
        Ok(out)
    }
}
