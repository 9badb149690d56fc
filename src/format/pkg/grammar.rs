//! The header and index of PKG. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    bytes::complete::take,
    number::complete::{le_u16, le_u32},
};

use crate::{
    model::ErrorCode,
    source::grammar::{Parsed, checked, signature, skip},
};

pub(crate) const SIGNATURE: &[u8] = b"\x64\0\0\0";
pub(super) const HEADER_LEN: u32 = 16;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) entry_count: u32,
    pub(super) index: u32,
}

/// The index's length is not needed, and is skipped.
pub(super) fn header(input: &[u8]) -> Parsed<'_, Header> {
    let index = checked(le_u32, ErrorCode::BadOffset, "an index after the header", |index| {
        (index >= HEADER_LEN).then_some(index)
    });
    (signature(SIGNATURE), le_u32, index, skip(4))
        .map(|((), entry_count, index, ())| Header { entry_count, index })
        .parse(input)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameCoding {
    Gbk,
    Utf16,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Record<'a> {
    pub(super) name: &'a [u8],
    pub(super) coding: NameCoding,
    pub(super) offset: u32,
    pub(super) size: u32,
    pub(super) packed: u32,
}

/// An index record, if its name is in this coding. Nothing in the file says which it is.
pub(super) fn record(coding: NameCoding, input: &[u8]) -> Parsed<'_, Record<'_>> {
    let unit = if coding == NameCoding::Gbk { 1 } else { 2 };
    let name = le_u16.flat_map(|units| take(usize::from(units).saturating_mul(unit)));
    let marker = checked(le_u32, ErrorCode::BadField, "0 after the name", |marker| {
        (marker == 0).then_some(())
    });
    (name, marker, le_u32, le_u32, le_u32)
        .map(|(name, (), offset, size, packed)| Record { name, coding, offset, size, packed })
        .parse(input)
}
