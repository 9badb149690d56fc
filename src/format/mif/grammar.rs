//! The header and section heads of MIF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::number::complete::{le_u8, le_u32};

use crate::{
    model::ErrorCode::BadField,
    source::grammar::{Field, checked, record},
};

pub(crate) const HEADER_LEN: usize = Header::LEN as usize;
pub(super) const HAS_IMAGE: u32 = 1;
pub(super) const HAS_ALPHA: u32 = 2;
pub(super) const HAS_DELAY: u32 = 4;
pub(super) const COMPRESSED: u32 = 8;
pub(super) const RESERVED: u32 = !15;

record! {
    pub(super) struct Header {
        version: u32 = le_u32,
        size: (u32, u32) = (le_u32, le_u32),
        flags: u32 = le_u32,
        frame_count: u32 = le_u32,
    }
}

record! {
    /// The start of a frame, under [`HAS_DELAY`].
    pub(super) struct Delay {
        milliseconds: u32 = le_u32,
    }
}

record! {
    /// The start of a section, under [`COMPRESSED`].
    pub(super) struct Mode(is_first: bool) {
        is_delta: bool = checked(
            le_u8,
            BadField,
            if is_first { "mode 0 in the first frame" } else { "mode 0 or 1" },
            |mode| (mode <= u8::from(!is_first)).then_some(mode == 1),
        ),
    }
}

record! {
    /// The start of a section whose mode is delta.
    pub(super) struct DeltaHead {
        _mode: Mode = |input| Mode::grammar(false, input),
        packets_len: u32 = le_u32,
    }
}

/// Whether a file with no other known signature starts as the games' MIF files do.
pub(crate) fn is_plausible(start: &[u8]) -> bool {
    Header::grammar(start).is_ok_and(|(_, Header { version, size: (width, height), flags, .. })| {
        let sides = 1..1 << 20;
        version <= 1
            && flags & (RESERVED | HAS_IMAGE) == HAS_IMAGE
            && sides.contains(&width)
            && sides.contains(&height)
    })
}

/// Whether a file named `.mif` could be this format, and not text or noise.
pub(crate) fn is_conceivable(start: &[u8]) -> bool {
    Header::grammar(start).is_ok_and(|(_, Header { version, size: (width, height), flags, .. })| {
        width.max(height) <= 0xFFFF || (version <= 1 && flags & RESERVED == 0)
    })
}

/// The pixels of all the frames that a header states.
pub(crate) fn stated_pixels(start: &[u8]) -> u64 {
    let stated = Header::grammar(start)
        .ok()
        .map(|(_, header)| header)
        .filter(|header| header.flags & HAS_IMAGE != 0);
    stated.map_or(0, |Header { size: (width, height), frame_count, .. }| {
        [width, height, frame_count].map(u64::from).into_iter().fold(1, u64::saturating_mul)
    })
}
