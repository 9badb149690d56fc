//! WebP stills nested in h5animate and `.animate`. They are decoded in safe Rust, never in C.

use std::{fmt::Display, io::Cursor};

use image_webp::WebPDecoder;
use nom::{
    Parser,
    bytes::complete::take,
    number::complete::{le_u16, le_u32},
};

use super::{
    Buffer,
    grammar::{Parsed, signature, skip},
};
use crate::{Error, ErrorCode, Result, kernel::Kernels};

fn invalid(found: impl Display) -> Error {
    Error::new(ErrorCode::H5aWebp, "a whole, valid WebP still", found.to_string().escape_debug())
}

/// A chunk's id and data. The data of the last one may be cut short.
fn chunk(input: &[u8]) -> Parsed<'_, (&[u8], &[u8])> {
    let (rest, (id, len)) = (take(4usize), le_u32).parse(input)?;
    let (data, rest) = rest.split_at(rest.len().min(len as usize));
    Ok((rest.get(len as usize % 2..).unwrap_or_default(), (id, data)))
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
    let mut rest = webp.get(12..).unwrap_or_default();
    while let Ok((after, (id, data))) = chunk(rest) {
        match id {
            b"ANIM" | b"ANMF" => return Err(invalid("an animation")),
            // The decoder allocates for this chunk's own size before it compares the two.
            b"VP8 " if lossy_size(data).ok().map(|(_, lossy)| lossy) != Some(size) => {
                return Err(invalid("a picture of another size than its canvas"));
            }
            _ => rest = after,
        }
    }
    Ok(size)
}

/// The RGBA pixels of a still whose [`size`] is within the limits.
pub(crate) fn rgba<'a>(
    webp: &[u8],
    kernels: Kernels,
    (out, rgb): (&'a mut Buffer, &mut Buffer),
) -> Result<&'a [u8]> {
    let mut decoder = WebPDecoder::new(Cursor::new(webp)).map_err(invalid)?;
    let (width, height) = decoder.dimensions();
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
