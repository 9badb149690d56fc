//! The PCX files inside SFF v1.

use super::grammar::PcxHeader;
use crate::{
    frames::Workspace,
    kernel::Kernels,
    model::{ErrorCode, Palette, Result},
    source::{
        Buffer, could_fill,
        grammar::{Field, parse},
        needed,
    },
};

const PCX_HEADER_LEN: usize = PcxHeader::LEN as usize;
pub(super) const PALETTE_LEN: usize = 768;
const PALETTE_MARKER: u8 = 0x0C;
/// 63 pixels for two bytes.
pub(super) const DENSEST: usize = 32;
/// In no codec of SFF does a packet that gives anything take more bytes for a pixel.
pub(super) const SPARSEST: usize = 4;

pub(super) fn palette(bytes: &[u8]) -> Palette {
    Palette::keyed(bytes.as_chunks().0.iter().copied())
}

/// What follows a picture's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tail {
    /// A palette, at this offset in the PCX file.
    Palette(usize),
    /// A palette that starts before the picture is full.
    EarlyPalette(usize),
    Nothing,
}

impl PcxHeader {
    pub(super) fn parse(pcx: &[u8], offset: u64) -> Result<Self> {
        parse("a PCX header", pcx, offset, Self::grammar).map_err(|error| match error.code() {
            ErrorCode::Truncated => error.malformed(ErrorCode::ShortData),
            _ => error,
        })
    }

    pub(super) fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    pub(super) fn is_rgb(&self) -> bool {
        self.planes == 3 && !self.is_empty()
    }

    fn rows(&self) -> u64 {
        if self.is_empty() { 0 } else { u64::from(self.bounds.height()) * u64::from(self.planes) }
    }

    pub(super) fn padded_len(&self) -> u64 {
        self.rows() * u64::from(self.stride)
    }

    /// The last row's padding is not needed.
    fn needed_len(&self) -> u64 {
        self.padded_len().saturating_sub(self.stride.saturating_sub(self.bounds.width()).into())
    }

    /// The bytes of padding beyond what any alignment explains.
    pub(super) fn excess_padding(&self) -> u64 {
        self.rows() * u64::from(self.stride.saturating_sub(self.bounds.width()).saturating_sub(8))
    }

    /// Where the pixels end in `pcx`, if they are complete.
    fn pixels_end(&self, pcx: &[u8], kernels: Kernels) -> Option<usize> {
        let coded = pcx.get(PCX_HEADER_LEN..)?;
        let measure = |len| match self.has_runs {
            true => kernels.pcx_len(needed(coded, SPARSEST, len as usize), len),
            false => (len <= coded.len() as u64).then_some(len as usize),
        };
        measure(self.padded_len())
            .or_else(|| measure(self.needed_len()))
            .map(|len| PCX_HEADER_LEN + len)
    }

    /// Finds the palette: the last 768 bytes, or the 768 after the marker that follows the pixels if
    /// padding follows. Exactly 768 bytes after the pixels need no marker.
    pub(super) fn tail(&self, pcx: &[u8], kernels: Kernels) -> Tail {
        let palette_after = |marker: usize| {
            (pcx.get(marker) == Some(&PALETTE_MARKER) && marker + PALETTE_LEN < pcx.len())
                .then_some(marker + 1)
        };
        let last = pcx
            .len()
            .checked_sub(PALETTE_LEN + 1)
            .filter(|&marker| marker >= PCX_HEADER_LEN)
            .and_then(palette_after);
        let Some(end) = self.pixels_end(pcx, kernels) else {
            return last.map_or(Tail::Nothing, Tail::EarlyPalette);
        };
        if pcx.len() == end + PALETTE_LEN && last.is_none() {
            return Tail::Palette(end);
        }
        // Spare bytes may come before the marker. Beside a rival, only zeros pass for those.
        let is_spare = |byte: u8| byte == 0 || last.is_none() && byte != PALETTE_MARKER;
        let spare = pcx[end..].iter().take_while(|&&byte| is_spare(byte)).count();
        match (palette_after(end + spare), last) {
            // Either could be chance. Zeros after the first show it to be a padded palette.
            (Some(first), Some(_)) if pcx[first + PALETTE_LEN..].iter().all(|&byte| byte == 0) => {
                Tail::Palette(first)
            }
            (_, Some(last)) if last > end => Tail::Palette(last),
            (Some(first), _) => Tail::Palette(first),
            // Pixels that end the file have a 0x0C among them by chance.
            (None, Some(_)) if matches!(pcx[end..], [] | [PALETTE_MARKER]) => Tail::Nothing,
            (None, Some(last)) if self.pixels_end(&pcx[..last - 1], kernels).is_some() => {
                Tail::Palette(last)
            }
            (None, Some(last)) => Tail::EarlyPalette(last),
            (None, None) => Tail::Nothing,
        }
    }

    /// The rows without their padding: for each line of the picture, one row of each plane.
    pub(super) fn rows_of<'a>(
        &self,
        pcx: &[u8],
        kernels: Kernels,
        out: &'a mut Buffer,
    ) -> Result<&'a [u8]> {
        let coded = pcx.get(PCX_HEADER_LEN..).unwrap_or_default();
        let (width, stride) = (usize::from(self.bounds.width()), usize::from(self.stride));
        let len = width * self.rows() as usize;
        could_fill(coded, if self.has_runs { DENSEST } else { 1 }, self.needed_len() as usize)?;
        if self.has_runs {
            let coded = needed(coded, SPARSEST, self.padded_len() as usize);
            let rows =
                Workspace::runs(kernels, out, self.padded_len() as usize, |kernels, out| {
                    kernels.pcx(coded, width, stride, out)
                })?;
            return Ok(&rows[..len]);
        }
        let out = out.sized(len)?;
        for (row, out) in coded.chunks(stride).zip(out.chunks_exact_mut(width)) {
            out.copy_from_slice(&row[..width]);
        }
        Ok(out)
    }

    /// Turns rows of red, green and blue into RGB pixels.
    pub(super) fn interleave<'a>(&self, rows: &[u8], out: &'a mut Buffer) -> Result<&'a [u8]> {
        let width = usize::from(self.bounds.width());
        let out = out.sized(rows.len())?;
        for (line, out) in rows.chunks_exact(3 * width).zip(out.chunks_exact_mut(3 * width)) {
            for (x, pixel) in out.as_chunks_mut().0.iter_mut().enumerate() {
                *pixel = [line[x], line[width + x], line[2 * width + x]];
            }
        }
        Ok(out)
    }
}
