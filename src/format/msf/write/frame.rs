//! A frame to be written.

use crate::model::{Error, ErrorCode, Result};

/// A frame for [`Writer::push`](super::Writer::push). Rows run top to bottom, with no padding.
///
/// Indexed frames go into any pixel format that can show them exactly; RGBA frames only into
/// [`Rgba8`](crate::msf::PixelFormat::Rgba8).
///
/// ```
/// use spritenom::msf::{PixelFormat, write::{Frame, Writer}};
///
/// let frame = Frame::rgba(1, 1, &[255, 200, 0, 128]).at(10, 4);
/// assert!(Writer::new(PixelFormat::Rgba8).push(frame).is_ok());
/// assert!(Writer::new(PixelFormat::Indexed8).push(frame).is_err());
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Frame<'a> {
    pub(super) size: [u32; 2],
    pub(super) position: [i64; 2],
    pub(super) pixels: Pixels<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Pixels<'a> {
    Rgba(&'a [u8]),
    /// With no alpha plane, alpha comes from the palette.
    Indexed(&'a [u8], Option<&'a [u8]>),
}

impl<'a> Frame<'a> {
    /// Four bytes a pixel, with straight alpha.
    pub fn rgba(width: u32, height: u32, rgba: &'a [u8]) -> Self {
        Self::new(width, height, Pixels::Rgba(rgba))
    }

    /// One index a pixel, with colour and alpha from the palette.
    pub fn indexed(width: u32, height: u32, indices: &'a [u8]) -> Self {
        Self::new(width, height, Pixels::Indexed(indices, None))
    }

    /// One index and one alpha a pixel, as two planes. The palette's own alpha is unused.
    pub fn indexed_alpha(width: u32, height: u32, indices: &'a [u8], alpha: &'a [u8]) -> Self {
        Self::new(width, height, Pixels::Indexed(indices, Some(alpha)))
    }

    /// A frame with no pixels.
    pub fn empty() -> Self {
        Self::indexed(0, 0, &[])
    }

    /// Places the top-left pixel on the canvas. The default is 0,0.
    pub fn at(mut self, x: i64, y: i64) -> Self {
        self.position = [x, y];
        self
    }

    fn new(width: u32, height: u32, pixels: Pixels<'a>) -> Self {
        Self { size: [width, height], position: [0, 0], pixels }
    }

    pub(super) fn check_size(&self) -> Result<()> {
        let [width, height] = self.size;
        let check = |plane: &[u8], pixel_bytes: u128| {
            let needed = u128::from(width) * u128::from(height) * pixel_bytes;
            if plane.len() as u128 == needed {
                return Ok(());
            }
            let expected = format!("{needed} bytes for {width} x {height} pixels");
            Err(Error::new(ErrorCode::BadArgument, expected, plane.len()))
        };
        match self.pixels {
            Pixels::Rgba(rgba) => check(rgba, 4),
            Pixels::Indexed(indices, alpha) => {
                check(indices, 1).and(check(alpha.unwrap_or(indices), 1))
            }
        }
    }
}
