//! The header, frame table and chunks of MSF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    bytes::complete::take,
    number::complete::{le_i16, le_u8, le_u16, le_u32},
};

use super::{PixelFormat, Version};
use crate::{
    model::ErrorCode::{UnsupportedFeature, UnsupportedVersion},
    source::grammar::{Bytes, Field, checked, four_bytes, record, signature, skip},
};

pub(super) const SIGNATURE: &[u8; 3] = b"MSF";
pub(super) const ZSTD_FLAG: u16 = 1;
pub(super) const END: [u8; 4] = *b"END\0";
/// Our own chunk, an [`Interval`].
pub(super) const INTERVAL: [u8; 4] = *b"INTV";

record! {
    pub(super) struct Header {
        _signature: Bytes<3> = signature(SIGNATURE),
        version: Version =
            checked(le_u8, UnsupportedVersion, "the digit 1 or 2 (49 or 50)", version_of),
        /// It repeats the digit, and no reader checks it.
        _version_number: Bytes<2> = skip,
        flags: u16 = le_u16,
        canvas: (u16, u16) = (le_u16, le_u16),
        frame_count: u16 = le_u16,
        directions: u8 = le_u8,
        fps: u8 = le_u8,
        anchor: (i16, i16) = (le_i16, le_i16),
        _reserved: Bytes<4> = skip,
        pixel_format: PixelFormat =
            checked(le_u8, UnsupportedFeature, "pixel format 0, 1 or 2", pixel_format_of),
        colors: u16 = le_u16,
        _reserved_too: Bytes<1> = skip,
    }
}

impl Field for Version {
    const LEN: u64 = 1;
}

fn version_of(digit: u8) -> Option<Version> {
    match digit {
        b'1' => Some(Version::V1),
        b'2' => Some(Version::V2),
        _ => None,
    }
}

impl Field for PixelFormat {
    const LEN: u64 = 1;
}

fn pixel_format_of(number: u8) -> Option<PixelFormat> {
    match number {
        0 => Some(PixelFormat::Rgba8),
        1 => Some(PixelFormat::Indexed8),
        2 => Some(PixelFormat::Indexed8Alpha8),
        _ => None,
    }
}

record! {
    /// One frame in the table.
    #[derive(Default)]
    pub(super) struct Entry {
        place: (i16, i16) = (le_i16, le_i16),
        size: (u16, u16) = (le_u16, le_u16),
        /// Counted in the blob, once that is inflated.
        offset: u32 = le_u32,
        len: u32 = le_u32,
    }
}

record! {
    pub(super) struct ChunkHead {
        id: [u8; 4] = four_bytes,
        len: u32 = le_u32,
    }
}

record! {
    pub(super) struct Chunk<'a> {
        head: ChunkHead = ChunkHead::grammar,
        data: &'a [u8] = take(head.len),
    }
}

record! {
    /// The exact time of a frame, which `fps` cannot always hold.
    pub(super) struct Interval {
        milliseconds: u32 = le_u32,
    }
}
