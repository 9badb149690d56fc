//! The header and chunks of PNG. Integers are big-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    bytes::complete::take,
    number::complete::{be_u8, be_u32},
};
use png::ColorType;

use crate::{
    model::ErrorCode::BadPng,
    source::grammar::{Bytes, Field, checked, four_bytes, only, record, signature, skip},
};

pub(crate) const SIGNATURE: &[u8; 8] = b"\x89PNG\r\n\x1a\n";

record! {
    /// The signature and the IHDR chunk.
    pub(crate) struct Head {
        _signature: Bytes<8> = signature(SIGNATURE),
        _chunk_head: Bytes<8> = signature(b"\0\0\0\x0dIHDR"),
        size: (u32, u32) = (
            only(be_u32, BadPng, "a side above 0", |width| width > 0),
            only(be_u32, BadPng, "a side above 0", |height| height > 0),
        ),
        depth: u8 = only(be_u8, BadPng, "a bit depth", |depth| matches!(depth, 1 | 2 | 4 | 8 | 16)),
        color: ColorType = checked(be_u8, BadPng, "a colour type", ColorType::from_u8),
        compression: u8 = be_u8,
        filtering: u8 = be_u8,
        interlacing: u8 = be_u8,
        _crc: Bytes<4> = skip,
    }
}

impl Field for ColorType {
    const LEN: u64 = 1;
}

record! {
    pub(super) struct Chunk<'a> {
        len: u32 = be_u32,
        id: [u8; 4] = four_bytes,
        data: &'a [u8] = take(len),
        crc: u32 = be_u32,
    }
}
