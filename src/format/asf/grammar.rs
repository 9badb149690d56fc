//! The header and frame table of ASF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::number::complete::{le_i32, le_u32};

use crate::source::grammar::{Bytes, natural, record, signature, skip};

/// `ASF 1.00` and `ASF 1.01` decode alike.
pub(crate) const SIGNATURE: &[u8; 7] = b"ASF 1.0";

record! {
    pub(super) struct Header {
        _signature: Bytes<7> = signature(SIGNATURE),
        _rest_of_signature: Bytes<9> = skip,
        size: (u32, u32) = (natural("a width"), natural("a height")),
        frame_count: u32 = natural("a frame count"),
        directions: u32 = natural("a number of directions"),
        colors: u32 = natural("a palette size"),
        interval: u32 = natural("an interval"),
        anchor: (i32, i32) = (le_i32, le_i32),
        _reserved: Bytes<16> = skip,
    }
}

record! {
    /// One frame in the table.
    #[derive(Default)]
    pub(super) struct Entry {
        /// Counted from the start of the file.
        offset: u32 = le_u32,
        len: u32 = le_u32,
    }
}
