//! PNG files: those nested in SFF and `.animate`, and those that are packed.

mod chunks;
mod filters;
mod grammar;
mod plain;
#[cfg(feature = "write")]
pub(crate) mod write;

use png::ColorType;

pub(crate) use self::grammar::{Head, SIGNATURE};
use super::inflate::Inflater;
use crate::{
    kernel::{Kernels, Pixels, ROW_LEAD, SLACK},
    model::{ErrorCode, Meter, Result},
    source::{Buffer, could_fill, grammar::parse},
};

/// Deflate's best case: 258 bytes for two bits.
const DENSEST: usize = 1032;
/// Where each pass of interlacing starts, and how far apart its pixels lie: across, then down.
const PASSES: [[(u32, u32); 2]; 7] = [
    [(0, 8), (0, 8)],
    [(4, 8), (0, 8)],
    [(0, 4), (4, 8)],
    [(2, 4), (0, 4)],
    [(0, 2), (2, 4)],
    [(1, 2), (0, 2)],
    [(0, 1), (1, 2)],
];
/// For each index that shares its byte with others.
const PACKED_WORK: u64 = 1;

impl Head {
    pub(crate) fn parse(png: &[u8], offset: u64) -> Result<Self> {
        parse("a PNG header", png, offset, Self::grammar)
            .map_err(|error| error.malformed(ErrorCode::BadPng))
    }

    /// The bytes of `width` pixels.
    fn row_len(&self, width: u32) -> u64 {
        (u64::from(width) * self.color.samples() as u64 * u64::from(self.depth)).div_ceil(8)
    }

    fn rows_len(&self, (width, height): (u32, u32)) -> u64 {
        if width == 0 { 0 } else { (self.row_len(width) + 1).saturating_mul(height.into()) }
    }

    /// The bytes that the rows inflate to, not counting the extra rows of interlacing.
    pub(crate) fn inflated_len(&self) -> u64 {
        self.rows_len(self.size)
    }

    /// The bytes that the rows inflate to, of a picture that is within the limits.
    fn exact_len(&self) -> usize {
        let side = |len: u32, (start, step): (u32, u32)| len.saturating_sub(start).div_ceil(step);
        let pass = |[across, down]: [_; 2]| {
            self.rows_len((side(self.size.0, across), side(self.size.1, down)))
        };
        (if self.interlacing == 0 { self.inflated_len() } else { PASSES.map(pass).iter().sum() })
            as usize
    }

    /// Whether each pixel is one sample that can stand for a palette index.
    pub(crate) fn has_indices(&self) -> bool {
        matches!(self.color, ColorType::Indexed | ColorType::Grayscale) && self.depth <= 8
    }

    fn pixels(&self) -> usize {
        self.size.0 as usize * self.size.1 as usize
    }
}

/// The PLTE of an indexed PNG, and the tRNS after it, if any. Only [`colors`] checks them.
#[cfg(feature = "write")]
pub(crate) fn palette(png: &[u8], head: Head) -> Option<(&[u8], Option<&[u8]>)> {
    let mut rest = png.get(SIGNATURE.len()..).filter(|_| head.color == ColorType::Indexed)?;
    let mut find_next = |id: &[u8; 4]| {
        loop {
            let chunk;
            (rest, chunk) = grammar::Chunk::grammar(rest).ok().filter(|it| &it.1.id != b"IDAT")?;
            if &chunk.id == id {
                return Some(chunk.data);
            }
        }
    };
    Some((find_next(b"PLTE")?, find_next(b"tRNS")))
}

/// The samples of a PNG that [`Head::has_indices`], whose size is within the limits.
pub(crate) fn indices<'a>(
    (png, head): (&[u8], Head),
    (kernels, inflater, meter): (Kernels, &mut Inflater, Meter<'_>),
    (first, second): (&'a mut Buffer, &'a mut Buffer),
) -> Result<&'a [u8]> {
    could_fill(png, DENSEST, head.inflated_len() as usize)?;
    let (width, height, len) = (head.size.0 as usize, head.size.1 as usize, head.exact_len());
    let rows = &mut first.sized(len + SLACK)?[ROW_LEAD..][..len];
    chunks::inflate(png, head, (inflater, meter), rows)?;
    // What MUGEN's tools write needs only its filter bytes taken out.
    let is_plain = head.depth == 8 && head.interlacing == 0;
    if is_plain && rows.iter().step_by(width + 1).all(|&filter| filter == 0) {
        let out = first.reserved(len + SLACK);
        kernels.close_rows(out, ROW_LEAD + 1, width, width + 1, height);
        return Ok(&out[..head.pixels()]);
    }

    let (_, samples) = plain::unfilter((png, head), (rows, None), meter, second)?;
    let depth = usize::from(head.depth);
    if depth == 8 {
        return Ok(samples);
    }
    let out = first.sized(head.pixels())?;
    let rows = samples.chunks_exact(head.row_len(head.size.0) as usize);
    for (row, out) in rows.zip(out.chunks_exact_mut(width)) {
        meter.spend("a PNG's indices", PACKED_WORK * width as u64)?;
        for (x, index) in out.iter_mut().enumerate() {
            *index = row[x * depth / 8] << (x * depth % 8) >> (8 - depth);
        }
    }
    Ok(out)
}

/// The colours of any PNG whose size is within the limits.
pub(crate) fn colors<'a>(
    (png, head): (&[u8], Head),
    (kernels, inflater, meter): (Kernels, &mut Inflater, Meter<'_>),
    (first, second): (&'a mut Buffer, &'a mut Buffer),
) -> Result<Pixels<'a>> {
    could_fill(png, DENSEST, head.inflated_len() as usize)?;
    let rows = first.sized(head.exact_len())?;
    let colors = chunks::inflate(png, head, (inflater, meter), rows)?;
    if filters::can_undo(head) && colors.fault.is_none() {
        let pixels = head.pixels();
        if head.color == ColorType::Rgba {
            let out = second.sized(4 * pixels)?;
            return filters::undo::<4>((rows, head), (kernels, meter), out)
                .map(|()| Pixels::Rgba(out));
        }
        if head.color == ColorType::Rgb && colors.transparency.is_none() {
            let out = second.sized(3 * pixels)?;
            return filters::undo::<3>((rows, head), (kernels, meter), out)
                .map(|()| Pixels::Rgb(out));
        }
    }
    let (color, samples) = plain::unfilter((png, head), (rows, Some(&colors)), meter, second)?;
    match color {
        ColorType::Rgba => Ok(Pixels::Rgba(samples)),
        ColorType::Rgb => Ok(Pixels::Rgb(samples)),
        _ => {
            meter.spend("a PNG's greys", head.pixels() as u64)?;
            let rgba = first.sized(4 * head.pixels())?;
            for (pixel, out) in samples.chunks_exact(color.samples()).zip(rgba.as_chunks_mut().0) {
                *out = [pixel[0], pixel[0], pixel[0], pixel.get(1).copied().unwrap_or(255)];
            }
            Ok(Pixels::Rgba(rgba))
        }
    }
}
