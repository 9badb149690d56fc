//! WebP stills nested in h5animate and `.animate`. They are decoded in safe Rust, never in C.

mod groups;
mod partitions;

use std::{fmt::Display, io::Cursor};

use image_webp::WebPDecoder;
use nom::{
    Parser,
    bytes::complete::take,
    number::complete::{le_u16, le_u32},
};

use crate::{
    kernel::Kernels,
    model::{Error, ErrorCode, Limits, Result},
    source::{
        Buffer,
        grammar::{Parsed, signature, skip},
    },
};

/// The most that the decoder's tables take for one group of prefix codes.
const GROUP_LEN: u64 = 16 << 10;
/// The longest side that either kind of WebP stream can state.
const LONGEST_SIDE: u32 = 1 << 14;

fn invalid(found: impl Display) -> Error {
    Error::new(ErrorCode::H5aWebp, "a whole, valid WebP still", found.to_string().escape_debug())
}

/// A chunk's id and data. The data of the last one may be cut short.
fn chunk(input: &[u8]) -> Parsed<'_, (&[u8], &[u8])> {
    let (rest, (id, len)) = (take(4usize), le_u32).parse(input)?;
    let (data, rest) = rest.split_at(rest.len().min(len as usize));
    Ok((rest.get(len as usize % 2..).unwrap_or_default(), (id, data)))
}

fn chunks(webp: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let mut rest = webp.get(12..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (after, chunk) = chunk(rest).ok()?;
        rest = after;
        Some(chunk)
    })
}

fn lossy_size(input: &[u8]) -> Parsed<'_, (u32, u32)> {
    let side = || le_u16.map(|side| u32::from(side & 0x3FFF));
    (skip(3), signature(b"\x9d\x01\x2a"), side(), side())
        .map(|((), (), width, height)| (width, height))
        .parse(input)
}

/// The size of a still, once its parts are known to agree on it.
pub(crate) fn size(webp: &[u8]) -> Result<(u32, u32)> {
    let size = WebPDecoder::new(Cursor::new(webp)).map_err(invalid)?.dimensions();
    if size.0.max(size.1) > LONGEST_SIDE {
        return Err(invalid("a canvas larger than any picture"));
    }
    for (id, data) in chunks(webp) {
        match id {
            b"ANIM" | b"ANMF" => return Err(invalid("an animation")),
            // The decoder allocates for this chunk's own size before it compares the two.
            b"VP8 " if lossy_size(data).ok().map(|(_, lossy)| lossy) != Some(size) => {
                return Err(invalid("a picture of another size than its canvas"));
            }
            _ => {}
        }
    }
    Ok(size)
}

fn first_chunk<'a>(webp: &'a [u8], wanted: &[u8]) -> Option<&'a [u8]> {
    chunks(webp).find(|(id, _)| *id == wanted).map(|(_, data)| data)
}

/// The memory for code tables, beyond the one group that any lossless stream has, of a still whose
/// [`size`] is within the limits.
pub(crate) fn extra_tables_len(webp: &[u8], size: (u32, u32)) -> Result<u64> {
    let color = first_chunk(webp, b"VP8L").map(|data| data.get(5..).unwrap_or_default());
    let alpha = first_chunk(webp, b"ALPH")
        .and_then(<[u8]>::split_first)
        .filter(|(method, _)| *method & 3 == 1);
    let streams = color.into_iter().chain(alpha.map(|(_, stream)| stream));
    let extra: Option<u32> = streams.map(|stream| Some(groups::count(stream, size)? - 1)).sum();
    Ok(GROUP_LEN
        * u64::from(extra.ok_or_else(|| invalid("a lossless stream that is corrupt or cut off"))?))
}

/// Checks what the decoder would allocate on a stream's word alone.
fn check_claims(webp: &[u8], size: (u32, u32), limits: &Limits) -> Result<()> {
    limits.check_held("WebP code tables", extra_tables_len(webp, size)?)?;
    if first_chunk(webp, b"VP8 ").is_some_and(|stream| partitions::last_len(stream).is_none()) {
        return Err(invalid("a lossy stream that is shorter than its partitions"));
    }
    Ok(())
}

/// The RGBA pixels of a still whose [`size`] is within the limits.
pub(crate) fn rgba<'a>(
    webp: &[u8],
    limits: &Limits,
    kernels: Kernels,
    (out, rgb): (&'a mut Buffer, &mut Buffer),
) -> Result<&'a [u8]> {
    let mut decoder = WebPDecoder::new(Cursor::new(webp)).map_err(invalid)?;
    let (width, height) = decoder.dimensions();
    check_claims(webp, (width, height), limits)?;
    let pixels = width as usize * height as usize;
    let out = out.sized(4 * pixels);
    if decoder.has_alpha() {
        decoder.read_image(out).map_err(invalid)?;
    } else {
        let rgb = rgb.sized(3 * pixels);
        decoder.read_image(rgb).map_err(invalid)?;
        kernels.rgb_to_rgba(rgb, out)?;
    }
    Ok(out)
}
