//! The header, frame table and chunks of MSF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    bytes::complete::take,
    number::complete::{le_i16, le_u8, le_u16, le_u32},
};

use super::{PixelFormat, Version};
use crate::{
    model::ErrorCode,
    source::grammar::{Parsed, checked, signature, skip},
};

pub(super) const HEADER_LEN: u64 = 28;
pub(super) const ENTRY_LEN: usize = 16;
pub(super) const CHUNK_HEAD_LEN: u64 = 8;
pub(super) const ZSTD_FLAG: u16 = 1;
pub(super) const END: [u8; 4] = *b"END\0";
/// Our own chunk: the exact milliseconds a frame, which `fps` cannot always hold.
pub(super) const INTERVAL: [u8; 4] = *b"INTV";

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) version: Version,
    pub(super) flags: u16,
    pub(super) canvas: (u16, u16),
    pub(super) frame_count: u16,
    pub(super) directions: u8,
    pub(super) fps: u8,
    pub(super) anchor: (i16, i16),
    pub(super) pixel_format: PixelFormat,
    pub(super) colors: u16,
}

/// The version field repeats the signature's digit, and no reader checks it.
pub(super) fn header(input: &[u8]) -> Parsed<'_, Header> {
    let version =
        checked(le_u8, ErrorCode::UnsupportedVersion, "the digit 1 or 2 (49 or 50)", |digit| {
            match digit {
                b'1' => Some(Version::V1),
                b'2' => Some(Version::V2),
                _ => None,
            }
        });
    let pixel_format =
        checked(le_u8, ErrorCode::UnsupportedFeature, "pixel format 0, 1 or 2", |number| {
            match number {
                0 => Some(PixelFormat::Rgba8),
                1 => Some(PixelFormat::Indexed8),
                2 => Some(PixelFormat::Indexed8Alpha8),
                _ => None,
            }
        });
    let preamble = (signature(b"MSF"), version, skip(2), le_u16);
    let animation = ((le_u16, le_u16), le_u16, le_u8, le_u8, (le_i16, le_i16), skip(4));
    (preamble, animation, (pixel_format, le_u16, skip(1)))
        .map(
            |(
                ((), version, (), flags),
                (canvas, frame_count, directions, fps, anchor, ()),
                (pixel_format, colors, ()),
            )| Header {
                version,
                flags,
                canvas,
                frame_count,
                directions,
                fps,
                anchor,
                pixel_format,
                colors,
            },
        )
        .parse(input)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Entry {
    pub(super) place: (i16, i16),
    pub(super) size: (u16, u16),
    pub(super) offset: u32,
    pub(super) len: u32,
}

#[inline]
pub(super) fn entry(input: &[u8]) -> Parsed<'_, Entry> {
    ((le_i16, le_i16), (le_u16, le_u16), le_u32, le_u32)
        .map(|(place, size, offset, len)| Entry { place, size, offset, len })
        .parse(input)
}

/// A chunk's id and length.
pub(super) fn chunk_head(input: &[u8]) -> Parsed<'_, ([u8; 4], u32)> {
    (le_u32.map(u32::to_le_bytes), le_u32).parse(input)
}

pub(super) fn chunk(input: &[u8]) -> Parsed<'_, ([u8; 4], &[u8])> {
    chunk_head.flat_map(|(id, len)| take(len).map(move |data| (id, data))).parse(input)
}

pub(super) fn interval(input: &[u8]) -> Parsed<'_, u32> {
    le_u32(input)
}
