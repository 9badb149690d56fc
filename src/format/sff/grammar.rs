//! The headers and nodes of SFF. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    number::complete::{le_i16, le_u8, le_u16, le_u32},
};

use super::Version;
use crate::{
    model::{
        ErrorCode::{BadField, UnsupportedFeature, UnsupportedVersion},
        SpriteKey,
    },
    source::grammar::{Bytes, Parsed, only, record, signature, skip},
};

pub(crate) const SIGNATURE: &[u8; 12] = b"ElecbyteSpr\0";

record! {
    /// The start of every version.
    pub(super) struct Preamble {
        _signature: Bytes<12> = signature(SIGNATURE),
        _version_lo3: Bytes<1> = skip,
        minor: u8 = le_u8,
        _version_lo1: Bytes<1> = skip,
        major: u8 = only(le_u8, UnsupportedVersion, "major version 1 or 2", |major| {
            matches!(major, 1 | 2)
        }),
    }
}

impl Preamble {
    pub(super) fn version(self) -> Version {
        match (self.major, self.minor) {
            (1, _) => Version::V101,
            (_, 0) => Version::V200,
            _ => Version::V201,
        }
    }
}

record! {
    pub(super) impl SpriteKey {
        group: u16 = le_u16,
        number: u16 = le_u16,
    }
}

record! {
    pub(super) struct V1Header {
        _preamble: Preamble = Preamble::grammar,
        /// Often wrong.
        _group_count: Bytes<4> = skip,
        sprite_count: u32 = le_u32,
        first_node: u32 = le_u32,
        /// Often wrong.
        _node_len: Bytes<4> = skip,
        shares_palettes: bool = le_u8.map(|palette_type| palette_type == 1),
    }
}

record! {
    pub(super) struct V1Node {
        next: u32 = le_u32,
        len: u32 = le_u32,
        axis: (i16, i16) = (le_i16, le_i16),
        key: SpriteKey = SpriteKey::grammar,
        link: u16 = le_u16,
        is_shared: bool = le_u8.map(|flag| flag != 0),
        _comment: Bytes<13> = skip,
    }
}

record! {
    pub(super) struct PcxHeader {
        _maker: Bytes<1> = skip,
        _version: Bytes<1> = skip,
        has_runs: bool = le_u8.map(|encoding| encoding != 0),
        _depth: u8 = pcx_depth,
        bounds: PcxBounds = PcxBounds::grammar,
        _dots_an_inch: Bytes<4> = skip,
        _short_palette: Bytes<48> = skip,
        _reserved: Bytes<1> = skip,
        planes: u8 = only(le_u8, UnsupportedFeature, "a PCX of 1 or 3 planes", |planes| {
            bounds.is_empty() || matches!(planes, 1 | 3)
        }),
        stride: u16 = only(le_u16, BadField, "PCX rows as long as the width", |stride| {
            bounds.is_empty() || stride >= bounds.width()
        }),
        _rest: Bytes<60> = skip,
    }
}

record! {
    /// The corners are inclusive, so an empty picture ends one pixel before it starts.
    pub(super) struct PcxBounds {
        left: u16 = le_u16,
        top: u16 = le_u16,
        right: u16 = le_u16,
        bottom: u16 = le_u16,
    }
}

impl PcxBounds {
    pub(super) fn width(self) -> u16 {
        self.right.wrapping_sub(self.left).wrapping_add(1)
    }

    pub(super) fn height(self) -> u16 {
        self.bottom.wrapping_sub(self.top).wrapping_add(1)
    }

    pub(super) fn is_empty(self) -> bool {
        self.width() == 0 || self.height() == 0
    }
}

/// An empty picture may have any depth, so this looks ahead at the bounds.
fn pcx_depth(input: &[u8]) -> Parsed<'_, u8> {
    let (_, (_, bounds)) = (le_u8, PcxBounds::grammar).parse(input)?;
    let is_valid = |depth| bounds.is_empty() || depth == 8;
    only(le_u8, UnsupportedFeature, "a PCX of 8 bits a plane", is_valid).parse(input)
}

record! {
    pub(super) struct V2Header {
        preamble: Preamble = Preamble::grammar,
        _reserved: Bytes<8> = skip,
        _oldest_reader: Bytes<4> = skip,
        _reserved_too: Bytes<8> = skip,
        sprite_table: u32 = le_u32,
        sprite_count: u32 = le_u32,
        palette_table: u32 = le_u32,
        palette_count: u32 = le_u32,
        ldata: u32 = le_u32,
        /// It bounds nothing in any engine, and neither does the next length.
        _ldata_len: Bytes<4> = skip,
        tdata: u32 = le_u32,
        _tdata_len: Bytes<4> = skip,
    }
}

record! {
    #[derive(Default)]
    pub(super) struct SpriteNode {
        key: SpriteKey = SpriteKey::grammar,
        size: (u16, u16) = (le_u16, le_u16),
        axis: (i16, i16) = (le_i16, le_i16),
        link: u16 = le_u16,
        codec: u8 = le_u8,
        depth: u8 = le_u8,
        offset: u32 = le_u32,
        len: u32 = le_u32,
        palette: u16 = le_u16,
        /// Bit 0 counts the offset from tdata, and not from ldata.
        flags: u16 = le_u16,
    }
}

record! {
    #[derive(Default)]
    pub(super) struct PaletteNode {
        key: SpriteKey = SpriteKey::grammar,
        /// It repeats the length.
        _color_count: Bytes<2> = skip,
        link: u16 = le_u16,
        offset: u32 = le_u32,
        len: u32 = le_u32,
    }
}
