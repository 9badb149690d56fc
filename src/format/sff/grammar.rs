//! The headers and nodes of SFF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    number::complete::{le_i16, le_u8, le_u16, le_u32},
};

use super::Version;
use crate::{
    model::{ErrorCode, SpriteKey},
    source::grammar::{Parsed, checked, signature, skip},
};

pub(crate) const SIGNATURE: &[u8] = b"ElecbyteSpr\0";
pub(super) const VERSION_LEN: u64 = 16;
pub(super) const V1_HEADER_LEN: u64 = 33;
pub(super) const V2_HEADER_LEN: u64 = 68;
pub(super) const V1_NODE_LEN: u64 = 32;
pub(super) const SPRITE_NODE_LEN: usize = 28;
pub(super) const PALETTE_NODE_LEN: usize = 16;
pub(super) const PCX_HEADER_LEN: usize = 128;

pub(super) fn version(input: &[u8]) -> Parsed<'_, Version> {
    let (input, ((), (), minor, ())) =
        (signature(SIGNATURE), skip(1), le_u8, skip(1)).parse(input)?;
    let known = |major| match (major, minor) {
        (1, _) => Some(Version::V101),
        (2, 0) => Some(Version::V200),
        (2, _) => Some(Version::V201),
        _ => None,
    };
    checked(le_u8, ErrorCode::UnsupportedVersion, "major version 1 or 2", known).parse(input)
}

fn key(input: &[u8]) -> Parsed<'_, SpriteKey> {
    (le_u16, le_u16).map(|(group, number)| SpriteKey { group, number }).parse(input)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct V1Header {
    pub(super) sprite_count: u32,
    pub(super) first_node: u32,
    pub(super) shares_palettes: bool,
}

/// The group count and the node size are often wrong, and are skipped.
pub(super) fn v1_header(input: &[u8]) -> Parsed<'_, V1Header> {
    (version, skip(4), le_u32, le_u32, skip(4), le_u8)
        .map(|(_, (), sprite_count, first_node, (), palette_type)| V1Header {
            sprite_count,
            first_node,
            shares_palettes: palette_type == 1,
        })
        .parse(input)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct V1Node {
    pub(super) next: u32,
    pub(super) len: u32,
    pub(super) axis: (i16, i16),
    pub(super) key: SpriteKey,
    pub(super) link: u16,
    pub(super) is_shared: bool,
}

pub(super) fn v1_node(input: &[u8]) -> Parsed<'_, V1Node> {
    (le_u32, le_u32, (le_i16, le_i16), key, le_u16, le_u8, skip(13))
        .map(|(next, len, axis, key, link, shared, ())| V1Node {
            next,
            len,
            axis,
            key,
            link,
            is_shared: shared != 0,
        })
        .parse(input)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct PcxHeader {
    pub(super) has_runs: bool,
    pub(super) width: u16,
    pub(super) height: u16,
    pub(super) planes: u8,
    pub(super) stride: u16,
}

pub(super) fn pcx_header(input: &[u8]) -> Parsed<'_, PcxHeader> {
    let (input, ((), encoding)) = (skip(2), le_u8).parse(input)?;
    let (after_depth, _) = le_u8(input)?;
    let (rest, (left, top, right, bottom)) = (le_u16, le_u16, le_u16, le_u16).parse(after_depth)?;
    // An empty picture ends one pixel before it starts.
    let side = |start: u16, end: u16| end.wrapping_sub(start).wrapping_add(1);
    let (width, height) = (side(left, right), side(top, bottom));
    let is_empty = width == 0 || height == 0;
    let unsupported = ErrorCode::UnsupportedFeature;
    checked(le_u8, unsupported, "a PCX of 8 bits a plane", |depth| {
        (is_empty || depth == 8).then_some(())
    })
    .parse(input)?;
    let planes = checked(le_u8, unsupported, "a PCX of 1 or 3 planes", |planes| {
        (is_empty || matches!(planes, 1 | 3)).then_some(planes)
    });
    let stride = checked(le_u16, ErrorCode::BadField, "PCX rows as long as the width", |stride| {
        (is_empty || stride >= width).then_some(stride)
    });
    (skip(53), planes, stride, skip(60))
        .map(|((), planes, stride, ())| PcxHeader {
            has_runs: encoding != 0,
            width,
            height,
            planes,
            stride,
        })
        .parse(rest)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct V2Header {
    pub(super) version: Version,
    pub(super) sprite_table: u32,
    pub(super) sprite_count: u32,
    pub(super) palette_table: u32,
    pub(super) palette_count: u32,
    pub(super) ldata: u32,
    pub(super) tdata: u32,
}

/// The lengths of the two data blocks bound nothing, and are skipped.
pub(super) fn v2_header(input: &[u8]) -> Parsed<'_, V2Header> {
    let block = || (le_u32, skip(4)).map(|(offset, ())| offset);
    (version, skip(20), le_u32, le_u32, le_u32, le_u32, block(), block())
        .map(
            |(
                version,
                (),
                sprite_table,
                sprite_count,
                palette_table,
                palette_count,
                ldata,
                tdata,
            )| V2Header {
                version,
                sprite_table,
                sprite_count,
                palette_table,
                palette_count,
                ldata,
                tdata,
            },
        )
        .parse(input)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SpriteNode {
    pub(super) key: SpriteKey,
    pub(super) size: (u16, u16),
    pub(super) axis: (i16, i16),
    pub(super) link: u16,
    pub(super) codec: u8,
    pub(super) depth: u8,
    pub(super) offset: u32,
    pub(super) len: u32,
    pub(super) palette: u16,
    pub(super) in_tdata: bool,
}

#[inline]
pub(super) fn sprite_node(input: &[u8]) -> Parsed<'_, SpriteNode> {
    (key, (le_u16, le_u16), (le_i16, le_i16), le_u16, le_u8, le_u8, le_u32, le_u32, le_u16, le_u16)
        .map(|(key, size, axis, link, codec, depth, offset, len, palette, flags)| SpriteNode {
            key,
            size,
            axis,
            link,
            codec,
            depth,
            offset,
            len,
            palette,
            in_tdata: flags & 1 != 0,
        })
        .parse(input)
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct PaletteNode {
    pub(super) key: SpriteKey,
    pub(super) link: u16,
    pub(super) offset: u32,
    pub(super) len: u32,
}

/// The colour count repeats the length, and is skipped.
#[inline]
pub(super) fn palette_node(input: &[u8]) -> Parsed<'_, PaletteNode> {
    (key, skip(2), le_u16, le_u32, le_u32)
        .map(|(key, (), link, offset, len)| PaletteNode { key, link, offset, len })
        .parse(input)
}
