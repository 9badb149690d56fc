//! The header and section heads of MIF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    combinator::cond,
    number::complete::{le_u8, le_u32},
};

use crate::{
    model::ErrorCode,
    source::grammar::{Parsed, checked},
};

pub(crate) const HEADER_LEN: usize = 20;
pub(super) const HAS_IMAGE: u32 = 1;
pub(super) const HAS_ALPHA: u32 = 2;
pub(super) const HAS_DELAY: u32 = 4;
pub(super) const COMPRESSED: u32 = 8;
pub(super) const RESERVED: u32 = !15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) version: u32,
    pub(super) size: (u32, u32),
    pub(super) flags: u32,
    pub(super) frame_count: u32,
}

pub(super) fn header(input: &[u8]) -> Parsed<'_, Header> {
    (le_u32, (le_u32, le_u32), le_u32, le_u32)
        .map(|(version, size, flags, frame_count)| Header { version, size, flags, frame_count })
        .parse(input)
}

/// Whether a file with no other known signature starts as the games' MIF files do.
pub(crate) fn is_plausible(start: &[u8]) -> bool {
    header(start).is_ok_and(|(_, Header { version, size: (width, height), flags, .. })| {
        let sides = 1..1 << 20;
        version <= 1
            && flags & (RESERVED | HAS_IMAGE) == HAS_IMAGE
            && sides.contains(&width)
            && sides.contains(&height)
    })
}

/// Whether a file named `.mif` could be this format, and not text or noise.
pub(crate) fn is_conceivable(start: &[u8]) -> bool {
    header(start).is_ok_and(|(_, Header { version, size: (width, height), flags, .. })| {
        width.max(height) <= 0xFFFF || (version <= 1 && flags & RESERVED == 0)
    })
}

/// The pixels of all the frames that a header states.
pub(crate) fn stated_pixels(start: &[u8]) -> u64 {
    let stated =
        header(start).ok().map(|(_, header)| header).filter(|header| header.flags & HAS_IMAGE != 0);
    stated.map_or(0, |Header { size: (width, height), frame_count, .. }| {
        [width, height, frame_count].map(u64::from).into_iter().fold(1, u64::saturating_mul)
    })
}

pub(super) fn delay(input: &[u8]) -> Parsed<'_, u32> {
    le_u32(input)
}

/// Whether a compressed section is a delta.
pub(super) fn mode(is_first: bool, input: &[u8]) -> Parsed<'_, bool> {
    let expected = if is_first { "mode 0 in the first frame" } else { "mode 0 or 1" };
    checked(le_u8, ErrorCode::BadField, expected, |mode| {
        (mode <= u8::from(!is_first)).then_some(mode == 1)
    })
    .parse(input)
}

/// A compressed section's mode and, for a delta, the length of its packets.
pub(super) fn section_head(is_first: bool, input: &[u8]) -> Parsed<'_, Option<u32>> {
    (|input| mode(is_first, input)).flat_map(|is_delta| cond(is_delta, le_u32)).parse(input)
}
