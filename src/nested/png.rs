//! PNG files nested in SFF and `.animate`.

use std::io::Cursor;

use nom::{
    Parser,
    bytes::complete::take,
    number::complete::{be_u8, be_u32},
};
use png::{BitDepth, ColorType, Transformations};

use super::inflate::Inflater;
use crate::{
    kernel::{Kernels, Pixels, ROW_LEAD, SLACK},
    model::{Error, ErrorCode, Result},
    source::{
        Buffer, could_fill,
        grammar::{Parsed, checked, parse, signature},
    },
};

pub(crate) const SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
/// The signature and the IHDR chunk.
pub(crate) const HEAD_LEN: usize = 33;
/// Deflate's best case: 258 bytes for two bits.
const DENSEST: usize = 1032;
/// What the png crate may hold besides rows: chunks that it does not skip.
const CHUNK_ALLOWANCE: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub(crate) size: (u32, u32),
    depth: u8,
    color: ColorType,
    interlaced: bool,
}

fn head(input: &[u8]) -> Parsed<'_, Head> {
    let side =
        || checked(be_u32, ErrorCode::BadPng, "a side above 0", |side| (side > 0).then_some(side));
    let depth = checked(be_u8, ErrorCode::BadPng, "a bit depth", BitDepth::from_u8);
    let color = checked(be_u8, ErrorCode::BadPng, "a colour type", ColorType::from_u8);
    (
        signature(SIGNATURE),
        signature(b"\0\0\0\x0dIHDR"),
        side(),
        side(),
        depth,
        color,
        be_u8,
        be_u8,
        be_u8,
        be_u32,
    )
        .map(|((), (), width, height, depth, color, compression, filter, interlace, _)| Head {
            size: (width, height),
            depth: depth as u8,
            color,
            // Unknown methods go the slow way too, where they are refused.
            interlaced: compression | filter | interlace != 0,
        })
        .parse(input)
}

struct Chunk<'a> {
    id: &'a [u8],
    data: &'a [u8],
    crc: u32,
    /// Length, id, data and CRC.
    whole: &'a [u8],
}

impl Chunk<'_> {
    fn is_intact(&self) -> bool {
        crc32fast::hash(&self.whole[4..self.whole.len() - 4]) == self.crc
    }
}

fn chunk(input: &[u8]) -> Parsed<'_, Chunk<'_>> {
    let fields = be_u32.flat_map(|len| (take(4usize), take(len), be_u32));
    nom::combinator::consumed(fields)
        .map(|(whole, (id, data, crc))| Chunk { id, data, crc, whole })
        .parse(input)
}

fn chunks(png: &[u8]) -> impl Iterator<Item = Chunk<'_>> {
    let mut rest = png.get(SIGNATURE.len()..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (after, chunk) = chunk(rest).ok()?;
        rest = after;
        Some(chunk)
    })
}

impl Head {
    pub(crate) fn parse(png: &[u8], offset: u64) -> Result<Self> {
        parse("a PNG header", png, offset, head).map_err(|error| error.malformed(ErrorCode::BadPng))
    }

    fn row_bytes(&self) -> u64 {
        (u64::from(self.size.0) * self.color.samples() as u64 * u64::from(self.depth)).div_ceil(8)
    }

    /// The bytes that the rows inflate to, not counting the extra rows of interlacing.
    pub(crate) fn inflated_len(&self) -> u64 {
        (self.row_bytes() + 1).saturating_mul(self.size.1.into())
    }

    /// Whether each pixel is one sample that can stand for a palette index.
    pub(crate) fn has_indices(&self) -> bool {
        matches!(self.color, ColorType::Indexed | ColorType::Grayscale) && self.depth <= 8
    }

    fn pixels(&self) -> usize {
        self.size.0 as usize * self.size.1 as usize
    }
}

/// The samples of a PNG that [`Head::has_indices`], whose size is within the limits.
pub(crate) fn indices<'a>(
    png: &[u8],
    head: Head,
    kernels: Kernels,
    inflater: &mut Inflater,
    (out, packed): (&'a mut Buffer, &mut Buffer),
) -> Result<&'a [u8]> {
    could_fill(png, DENSEST, head.inflated_len() as usize)?;
    let (width, height) = (head.size.0 as usize, head.size.1 as usize);
    let out = out.sized(head.pixels() + height + SLACK);
    if head.depth == 8
        && !head.interlaced
        && inflate_unfiltered(png, head, inflater, &mut out[ROW_LEAD..])
    {
        kernels.close_rows(out, ROW_LEAD + 1, width, width + 1, height);
        return Ok(&out[..head.pixels()]);
    }

    // The palette and transparency of these files are junk, which the png crate would refuse.
    let mut bare = SIGNATURE.to_vec();
    for chunk in chunks(png).filter(|chunk| matches!(chunk.id, b"IHDR" | b"IDAT" | b"IEND")) {
        bare.extend_from_slice(chunk.whole);
    }
    let (_, rows) = read(&bare, head, Transformations::IDENTITY, packed)?;
    let depth = usize::from(head.depth);
    for (row, out) in rows.chunks_exact(head.row_bytes() as usize).zip(out.chunks_exact_mut(width))
    {
        if depth == 8 {
            out.copy_from_slice(row);
            continue;
        }
        for (x, index) in out.iter_mut().enumerate() {
            *index = row[x * depth / 8] << (x * depth % 8) >> (8 - depth);
        }
    }
    Ok(&out[..head.pixels()])
}

/// The quick way for what MUGEN's tools write: intact, 8 bits deep and with no row filtered.
/// Anything else is left to the png crate, which then also has the last word on errors.
fn inflate_unfiltered(png: &[u8], head: Head, inflater: &mut Inflater, out: &mut [u8]) -> bool {
    let mut inflation = inflater.start();
    let mut filled = 0;
    for mut chunk in chunks(png).filter(|chunk| matches!(chunk.id, b"IHDR" | b"IDAT")) {
        if !chunk.is_intact() {
            return false;
        }
        if chunk.id == b"IDAT" {
            match inflation.fill(&mut chunk.data, &mut out[filled..]) {
                Ok(made) => filled += made,
                Err(_) => return false,
            }
        }
    }
    let is_whole = inflation.has_ended && filled as u64 == head.inflated_len();
    is_whole && out[..filled].iter().step_by(head.size.0 as usize + 1).all(|&filter| filter == 0)
}

/// The colours of any PNG whose size is within the limits.
pub(crate) fn colors<'a>(
    png: &[u8],
    head: Head,
    (out, gray): (&'a mut Buffer, &'a mut Buffer),
) -> Result<Pixels<'a>> {
    could_fill(png, DENSEST, head.inflated_len() as usize)?;
    let (color, samples) = read(png, head, Transformations::normalize_to_color8(), out)?;
    match color {
        ColorType::Rgba => Ok(Pixels::Rgba(samples)),
        ColorType::Rgb => Ok(Pixels::Rgb(samples)),
        _ => {
            let rgba = gray.sized(4 * head.pixels());
            for (pixel, out) in samples.chunks_exact(color.samples()).zip(rgba.as_chunks_mut().0) {
                *out = [pixel[0], pixel[0], pixel[0], pixel.get(1).copied().unwrap_or(255)];
            }
            Ok(Pixels::Rgba(rgba))
        }
    }
}

fn read<'a>(
    png: &[u8],
    head: Head,
    transformations: Transformations,
    out: &'a mut Buffer,
) -> Result<(ColorType, &'a [u8])> {
    let invalid = |found: &dyn std::fmt::Display| {
        Error::new(ErrorCode::BadPng, "a whole, valid PNG", found.to_string().escape_debug())
    };
    let bytes = (head.size.0 as usize).saturating_mul(16).saturating_add(CHUNK_ALLOWANCE);
    let mut decoder = png::Decoder::new_with_limits(Cursor::new(png), png::Limits { bytes });
    decoder.set_ignore_text_chunk(true);
    decoder.set_ignore_iccp_chunk(true);
    decoder.set_transformations(transformations);
    let mut reader = decoder.read_info().map_err(|error| invalid(&error))?;
    let out =
        out.sized(reader.output_buffer_size().ok_or_else(|| invalid(&"one too large to address"))?);
    let frame = reader.next_frame(out).map_err(|error| invalid(&error))?;
    if (frame.width, frame.height) != head.size {
        return Err(invalid(&"an animation whose first frame is not the whole picture"));
    }
    Ok((frame.color_type, &out[..frame.buffer_size()]))
}
