//! The header and frame table of ASF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    number::complete::{le_i32, le_u32},
};

use crate::source::grammar::{Parsed, natural, signature, skip};

/// `ASF 1.00` and `ASF 1.01` decode alike.
pub(crate) const SIGNATURE: &[u8] = b"ASF 1.0";
pub(super) const HEADER_LEN: u64 = 64;
pub(super) const ENTRY_LEN: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) size: (u32, u32),
    pub(super) frame_count: u32,
    pub(super) directions: u32,
    pub(super) colors: u32,
    pub(super) interval: u32,
    pub(super) anchor: (i32, i32),
}

pub(super) fn header(input: &[u8]) -> Parsed<'_, Header> {
    (
        (signature(SIGNATURE), skip(9)),
        (natural("a width"), natural("a height")),
        natural("a frame count"),
        natural("a number of directions"),
        natural("a palette size"),
        natural("an interval"),
        (le_i32, le_i32),
        skip(16),
    )
        .map(|(_, size, frame_count, directions, colors, interval, anchor, ())| Header {
            size,
            frame_count,
            directions,
            colors,
            interval,
            anchor,
        })
        .parse(input)
}

/// A frame's offset from the start of the file, and its length.
pub(super) fn entry(input: &[u8]) -> Parsed<'_, (u32, u32)> {
    (le_u32, le_u32).parse(input)
}
