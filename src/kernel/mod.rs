//! The tuned pixel codecs: bytes in, the caller's buffer out, no allocation.
//!
//! Most programs want [`Decoder`](crate::Decoder), which drives these. They are public for
//! those who parse the containers themselves, or who test one decoder against another.
//!
//! The run-length kernels store a fixed block for every packet and advance by its true length,
//! so their buffers end in [`SLACK`] spare bytes. What a buffer held before never matters.
//!
//! ```
//! use spritenom::kernel::{Kernels, SLACK};
//!
//! let mut out = [0; 4 + SLACK];
//! Kernels::fastest().rle8(&[0x43, 7, 9], &mut out)?;
//! assert_eq!(out[..4], [7, 7, 7, 9]);
//! # Ok::<(), spritenom::kernel::Fault>(())
//! ```

mod block;
mod fault;
mod level;
mod lookup;
mod lz5;
mod marked_runs;
mod mif_delta;
mod pixels;
mod planes;
mod png_row;
mod rgb565;
mod rle5;
mod spans;
#[cfg(test)]
mod tests;

use fearless_simd::{Level, dispatch};

pub(crate) use pixels::Pixels;
pub(crate) use planes::ROW_LEAD;

pub use self::{fault::Fault, level::Kernels};
use crate::model::{Palette, Rgba};

/// The bytes after the last pixel that the run-length kernels may overwrite.
pub const SLACK: usize = 8192;

/// The pixels that a buffer with slack is meant to take.
fn pixels_in(out: &[u8]) -> Result<usize, Fault> {
    out.len().checked_sub(SLACK).ok_or(Fault::BufferSize)
}

fn sizes_agree(agree: bool) -> Result<(), Fault> {
    if agree { Ok(()) } else { Err(Fault::BufferSize) }
}

impl Kernels {
    /// Decodes SFF LZ5, without its length prefix, into all of `out` but the slack.
    ///
    /// # Errors
    /// If the data ends early, a copy starts before the first pixel, or `out` has no slack.
    pub fn lz5(self, src: &[u8], out: &mut [u8]) -> Result<(), Fault> {
        let pixels = pixels_in(out)?;
        if u32::try_from(out.len()).is_err() {
            return dispatch!(Level::baseline(), simd => lz5::expand_any_size(simd, src, out, pixels));
        }
        dispatch!(self.level, simd => lz5::expand(simd, src, out, pixels))
    }

    /// Decodes SFF RLE5, without its length prefix, into all of `out` but the slack.
    ///
    /// # Errors
    /// If the data ends early, or `out` has no slack.
    pub fn rle5(self, src: &[u8], out: &mut [u8]) -> Result<(), Fault> {
        let pixels = pixels_in(out)?;
        dispatch!(self.level, simd => rle5::expand(simd, src, out, pixels))
    }

    /// Decodes SFF RLE8, without its length prefix, into all of `out` but the slack.
    ///
    /// # Errors
    /// If the data ends early, or `out` has no slack.
    pub fn rle8(self, src: &[u8], out: &mut [u8]) -> Result<(), Fault> {
        let pixels = pixels_in(out)?;
        dispatch!(self.level, simd => marked_runs::expand(simd, marked_runs::RLE8, src, out, pixels))
    }

    /// Decodes PCX runs, without the header. `out` is `stride` bytes for each row and the slack;
    /// the rows end up at its start, `width` bytes each.
    ///
    /// # Errors
    /// If the data ends early, `stride` is below `width`, or `out` is not whole rows and slack.
    pub fn pcx(self, src: &[u8], width: usize, stride: usize, out: &mut [u8]) -> Result<(), Fault> {
        let padded = pixels_in(out)?;
        let padding = stride.checked_sub(width).ok_or(Fault::BadPacket)?;
        if padded == 0 || width == 0 {
            return Ok(());
        }
        sizes_agree(padded % stride == 0)?;
        let start = if padding == 0 { 0 } else { planes::ROW_LEAD };
        let rows = &mut out[start..];
        dispatch!(self.level, simd => marked_runs::expand(simd, marked_runs::PCX, src, rows, padded - padding))?;
        if padding != 0 {
            self.close_rows(out, start, width, stride, padded / stride);
        }
        Ok(())
    }

    /// How many bytes of PCX runs it takes to make `pixels`, if there are enough.
    pub(crate) fn pcx_len(self, src: &[u8], pixels: u64) -> Option<usize> {
        dispatch!(self.level, simd => marked_runs::measure(simd, marked_runs::PCX, src, pixels))
    }

    /// Applies the skip and copy packets of a MIF delta section to the previous frame's plane.
    ///
    /// # Errors
    /// If a packet is cut off or passes the end of the plane.
    pub fn mif_delta(self, packets: &[u8], plane: &mut [u8]) -> Result<(), Fault> {
        mif_delta::apply(packets, plane)
    }

    /// Decodes ASF runs into two planes of one size, each with slack. Returns how many pixels
    /// the runs covered; the rest, and skipped pixels, get index 0 and alpha 0.
    ///
    /// # Errors
    /// If the data ends inside a run, or the planes differ in size or have no slack.
    pub fn asf_runs(
        self,
        src: &[u8],
        indices: &mut [u8],
        alpha: &mut [u8],
    ) -> Result<usize, Fault> {
        let planes = spans::Planes::new(indices, alpha)?;
        dispatch!(self.level, simd => spans::asf::expand(simd, src, planes))
    }

    /// As [`asf_runs`](Self::asf_runs), for MPC's byte runs.
    ///
    /// # Errors
    /// As `asf_runs`.
    pub fn mpc_runs(
        self,
        src: &[u8],
        indices: &mut [u8],
        alpha: &mut [u8],
    ) -> Result<usize, Fault> {
        let planes = spans::Planes::new(indices, alpha)?;
        dispatch!(self.level, simd => spans::mpc::expand_bytes(simd, src, planes))
    }

    /// As [`asf_runs`](Self::asf_runs), for MPC's word runs.
    ///
    /// # Errors
    /// As `asf_runs`, or if a control word is invalid.
    pub fn mpc_word_runs(
        self,
        src: &[u8],
        indices: &mut [u8],
        alpha: &mut [u8],
    ) -> Result<usize, Fault> {
        let planes = spans::Planes::new(indices, alpha)?;
        dispatch!(self.level, simd => spans::mpc::expand_words(simd, src, planes))
    }

    /// Decodes SHD runs into an alpha plane with slack. Returns how many pixels they covered.
    ///
    /// # Errors
    /// If the plane has no slack.
    pub fn shd_runs(self, src: &[u8], alpha: &mut [u8]) -> Result<usize, Fault> {
        let pixels = pixels_in(alpha)?;
        Ok(dispatch!(self.level, simd => spans::mpc::expand_shadow(simd, src, alpha, pixels)))
    }

    /// Looks every index up in the palette.
    ///
    /// # Errors
    /// Unless `out` is four bytes for each index.
    pub fn indexed_to_rgba(
        self,
        indices: &[u8],
        palette: &Palette,
        out: &mut [u8],
    ) -> Result<(), Fault> {
        let out = rgba_pixels(out, indices.len())?;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(avx512) = self.level.as_avx512() {
            lookup::avx512::indexed(avx512, indices, palette.table(), out);
            return Ok(());
        }
        dispatch!(self.level, simd => lookup::indexed(simd, indices, palette.table(), out));
        Ok(())
    }

    /// Gives every pixel its palette colour at its own alpha. Alpha 0 gives 0,0,0,0.
    ///
    /// # Errors
    /// Unless `alpha` is one byte, and `out` four bytes, for each index.
    pub fn indexed_alpha_to_rgba(
        self,
        indices: &[u8],
        alpha: &[u8],
        palette: &Palette,
        out: &mut [u8],
    ) -> Result<(), Fault> {
        sizes_agree(alpha.len() == indices.len())?;
        let out = rgba_pixels(out, indices.len())?;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(avx512) = self.level.as_avx512() {
            lookup::avx512::with_alpha(avx512, indices, alpha, palette.table(), out);
            return Ok(());
        }
        dispatch!(self.level, simd => lookup::with_alpha(simd, indices, alpha, palette.table(), out));
        Ok(())
    }

    /// Widens MIF's little-endian RGB565 and its 6-bit alpha. With no alpha, pixels are opaque.
    ///
    /// # Errors
    /// Unless `rgb` is two bytes, `alpha` one and `out` four for each pixel.
    pub fn rgb565_to_rgba(
        self,
        rgb: &[u8],
        alpha: Option<&[u8]>,
        out: &mut [u8],
    ) -> Result<(), Fault> {
        let (rgb, odd) = rgb.as_chunks();
        sizes_agree(odd.is_empty() && alpha.is_none_or(|alpha| alpha.len() == rgb.len()))?;
        let out = rgba_pixels(out, rgb.len())?;
        dispatch!(self.level, simd => rgb565::widen(simd, rgb, alpha, out));
        Ok(())
    }

    /// Adds opaque alpha to RGB pixels.
    ///
    /// # Errors
    /// Unless `rgb` is three bytes, and `out` four, for each pixel.
    pub fn rgb_to_rgba(self, rgb: &[u8], out: &mut [u8]) -> Result<(), Fault> {
        let (rgb, odd) = rgb.as_chunks();
        sizes_agree(odd.is_empty())?;
        let out = rgba_pixels(out, rgb.len())?;
        dispatch!(self.level, simd => planes::add_alpha(simd, rgb, out));
        Ok(())
    }

    /// Undoes the filter of a PNG's row, whose pixels have `N` bytes. All three rows have one length.
    pub(crate) fn png_row<const N: usize>(
        self,
        filter: u8,
        row: &[u8],
        above: Option<&[u8]>,
        out: &mut [u8],
    ) -> Result<(), Fault> {
        dispatch!(self.level, simd => png_row::unfilter::<_, N>(simd, filter, row, above, out))
    }

    /// See [`planes::close_rows`].
    pub(crate) fn close_rows(
        self,
        buffer: &mut [u8],
        start: usize,
        width: usize,
        stride: usize,
        rows: usize,
    ) {
        dispatch!(self.level, simd => planes::close_rows(simd, buffer, start, width, stride, rows));
    }

    /// Deals pairs of bytes into two planes.
    pub(crate) fn split_pairs(self, pairs: &[u8], first: &mut [u8], second: &mut [u8]) {
        dispatch!(self.level, simd => planes::split_pairs(simd, pairs, first, second));
    }

    /// Whether a pixel that is drawn has an index of `colors` or more.
    pub(crate) fn any_beyond(self, indices: &[u8], alpha: Option<&[u8]>, colors: usize) -> bool {
        let Ok(colors) = u8::try_from(colors) else { return false };
        dispatch!(self.level, simd => planes::any_beyond(simd, indices, alpha, colors))
    }
}

fn rgba_pixels(out: &mut [u8], count: usize) -> Result<&mut [Rgba], Fault> {
    let (pixels, odd) = out.as_chunks_mut();
    sizes_agree(odd.is_empty() && pixels.len() == count)?;
    Ok(pixels)
}
