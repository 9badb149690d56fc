//! The header and sprite info of h5animate. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::number::complete::le_u32;

use crate::{
    model::ErrorCode::{H5aHeader, H5aImageData, H5aVersion},
    source::grammar::{Bytes, only, record, signature},
};

pub(crate) const SIGNATURE: &[u8; 4] = b"ANIM";

record! {
    pub(super) struct Header {
        _signature: Bytes<4> = signature(SIGNATURE),
        _version: u32 = only(le_u32, H5aVersion, "version 1", |version| version == 1),
        /// The sprite info and the WebP together.
        image_len: u32 = only(le_u32, H5aHeader, "an image data size of 4 or more", |len| {
            u64::from(len) >= SpriteInfo::LEN
        }),
        metadata_len: u32 = le_u32,
    }
}

record! {
    /// So many times a [`SheetSize`] follows it.
    pub(super) struct SpriteInfo(header: Header) {
        count: u32 = only(le_u32, H5aImageData, "a sprite count that fits the image data", |count| {
            let sizes_len = u64::from(count).saturating_mul(SheetSize::LEN);
            sizes_len.saturating_add(Self::LEN) <= header.image_len.into()
        }),
    }
}

record! {
    pub(super) struct SheetSize {
        width: u32 = le_u32,
        height: u32 = le_u32,
    }
}
