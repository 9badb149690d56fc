//! The header and index of PKG. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    bytes::complete::take,
    combinator::success,
    number::complete::{le_u16, le_u32},
};

use crate::{
    model::ErrorCode::{BadField, BadOffset},
    source::grammar::{Bytes, only, record, signature, skip},
};

pub(crate) const SIGNATURE: &[u8; 4] = b"\x64\0\0\0";

record! {
    pub(super) struct Header {
        _signature: Bytes<4> = signature(SIGNATURE),
        entry_count: u32 = le_u32,
        index: u32 = only(le_u32, BadOffset, "an index after the header", |index| {
            u64::from(index) >= Self::LEN
        }),
        _index_len: Bytes<4> = skip,
    }
}

/// The values are the bytes of one unit of a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameCoding {
    Gbk = 1,
    Utf16 = 2,
}

record! {
    /// One entry in the index. Nothing in the file says which coding its name has.
    pub(super) struct Record<'a>(assumed: NameCoding) {
        coding: NameCoding = success(assumed),
        name_units: u16 = le_u16,
        name: &'a [u8] = take(usize::from(name_units).saturating_mul(coding as usize)),
        _zero: u32 = only(le_u32, BadField, "0 after the name", |zero| zero == 0),
        offset: u32 = le_u32,
        size: u32 = le_u32,
        packed: u32 = le_u32,
    }
}
