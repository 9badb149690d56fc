//! A decoded picture that borrows its pixels.

use std::fmt;

use crate::{
    kernel::{Kernels, Pixels},
    model::{
        Error, ErrorCode, Image, ImageInfo, Palette, Result, Warning, WarningCode, WarningSet,
    },
    source::Buffer,
};

/// What a format makes of a frame's bytes.
pub(crate) struct Decoded<'a> {
    pub(crate) pixels: Pixels<'a>,
    pub(crate) warnings: WarningSet,
}

impl<'a> From<Pixels<'a>> for Decoded<'a> {
    fn from(pixels: Pixels<'a>) -> Self {
        Self { pixels, warnings: WarningSet::default() }
    }
}

impl Decoded<'_> {
    pub(crate) fn warn_if(mut self, odd: bool, code: WarningCode) -> Self {
        self.warnings.add_if(odd, code);
        self
    }
}

/// A decoded picture, borrowed from the [`Decoder`](crate::Decoder) or straight from the file.
///
/// Indexed pictures stay indexed until RGBA is asked for. RGBA is straight (not premultiplied),
/// top row first, with no padding. The colour under alpha 0 is whatever the file holds.
pub struct Frame<'a> {
    info: ImageInfo,
    decoded: Decoded<'a>,
    kernels: Kernels,
    scratch: &'a mut Buffer,
}

impl<'a> Frame<'a> {
    pub(super) fn new(
        info: ImageInfo,
        decoded: Decoded<'a>,
        kernels: Kernels,
        scratch: &'a mut Buffer,
    ) -> Self {
        Self { info, decoded, kernels, scratch }
    }

    /// The size, place, delay and name.
    pub fn info(&self) -> ImageInfo {
        self.info
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.info.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.info.height
    }

    /// One palette index for each pixel, if the picture is indexed.
    pub fn indices(&self) -> Option<&'a [u8]> {
        match self.decoded.pixels {
            Pixels::Indexed { indices, .. } | Pixels::IndexedAlpha { indices, .. } => Some(indices),
            _ => None,
        }
    }

    /// The palette, if the picture is indexed.
    pub fn palette(&self) -> Option<&'a Palette> {
        match self.decoded.pixels {
            Pixels::Indexed { palette, .. } | Pixels::IndexedAlpha { palette, .. } => Some(palette),
            _ => None,
        }
    }

    /// One alpha for each pixel, if the picture is indexed and does not take alpha from its
    /// palette: ASF, MPC, SHD and MSF's `Indexed8Alpha8`.
    pub fn alpha(&self) -> Option<&'a [u8]> {
        match self.decoded.pixels {
            Pixels::IndexedAlpha { alpha, .. } => Some(alpha),
            _ => None,
        }
    }

    /// What was odd about this frame.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> + use<> {
        self.decoded.warnings.iter(self.info.index)
    }

    /// The pixels as RGBA, in the decoder's own buffer or, if they are stored so, in the file.
    pub fn into_rgba(self) -> &'a [u8] {
        if let Pixels::Rgba(rgba) = self.decoded.pixels {
            return rgba;
        }
        let out = self.scratch.reserved(4 * self.info.pixel_count() as usize);
        let written = self.decoded.pixels.write_rgba(self.kernels, out);
        debug_assert!(written.is_ok(), "a frame's pixels match its size");
        out
    }

    /// Writes the pixels as RGBA into the caller's buffer.
    ///
    /// # Errors
    /// Unless `out` is exactly four bytes for each pixel.
    pub fn write_rgba(&self, out: &mut [u8]) -> Result<()> {
        self.decoded.pixels.write_rgba(self.kernels, out).map_err(|_| {
            let expected = format!("a buffer of {} bytes", 4 * self.info.pixel_count());
            Error::new(ErrorCode::BadArgument, expected, out.len())
        })
    }

    /// Copies the pixels, as RGBA, into a picture that owns them.
    pub fn to_image(&self) -> Image {
        let mut rgba = vec![0; 4 * self.info.pixel_count() as usize];
        let written = self.write_rgba(&mut rgba);
        debug_assert!(written.is_ok(), "a frame's pixels match its size");
        Image { info: self.info, rgba }
    }
}

impl fmt::Debug for Frame<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Frame").field("info", &self.info).finish_non_exhaustive()
    }
}
