//! The header and sprite info of h5animate. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{Parser, number::complete::le_u32};

use crate::{
    model::ErrorCode,
    source::grammar::{Parsed, checked, signature},
};

pub(crate) const SIGNATURE: &[u8] = b"ANIM";
pub(super) const HEADER_LEN: u64 = 16;
pub(super) const COUNT_LEN: u32 = 4;
pub(super) const SIZE_LEN: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    /// The sprite info and the WebP together.
    pub(super) image_len: u32,
    pub(super) metadata_len: u32,
}

pub(super) fn header(input: &[u8]) -> Parsed<'_, Header> {
    let version =
        checked(le_u32, ErrorCode::H5aVersion, "version 1", |version| (version == 1).then_some(()));
    let image_len =
        checked(le_u32, ErrorCode::H5aHeader, "an image data size of 4 or more", |len| {
            (len >= COUNT_LEN).then_some(len)
        });
    (signature(SIGNATURE), version, image_len, le_u32)
        .map(|((), (), image_len, metadata_len)| Header { image_len, metadata_len })
        .parse(input)
}

/// How many sheet sizes follow. They must fit in the image data.
pub(super) fn sheet_count(header: Header, input: &[u8]) -> Parsed<'_, u32> {
    let fits = |count: u32| {
        count
            .checked_mul(SIZE_LEN as u32)?
            .checked_add(COUNT_LEN)
            .filter(|&len| len <= header.image_len)
            .map(|_| count)
    };
    checked(le_u32, ErrorCode::H5aImageData, "a sprite count that fits the image data", fits)
        .parse(input)
}

pub(super) fn sheet_size(input: &[u8]) -> Parsed<'_, (u32, u32)> {
    (le_u32, le_u32).parse(input)
}
