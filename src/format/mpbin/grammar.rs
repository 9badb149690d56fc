//! The header, index and keyframes of mpbin. Numbers are big-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    bytes::complete::take,
    number::complete::{be_f32, be_i32, be_u32},
};

use super::Keyframe;
use crate::{
    model::Rgba,
    source::grammar::{Bytes, Field, four_bytes, record, signature},
};

pub(crate) const SIGNATURE: &[u8; 8] = b"MPATICLE";
pub(super) const KEYFRAME_LEN: usize = Keyframe::LEN as usize;

record! {
    pub(super) struct Header {
        _signature: Bytes<8> = signature(SIGNATURE),
        version: u32 = be_u32,
        fps: f32 = be_f32,
        track_count: u32 = be_u32,
    }
}

record! {
    pub(super) struct NameHead {
        len: u32 = be_u32,
    }
}

record! {
    /// One track in the index.
    pub(super) struct IndexEntry<'a> {
        head: NameHead = NameHead::grammar,
        name: &'a [u8] = take(head.len),
        keyframe_count: u32 = be_u32,
    }
}

record! {
    pub(super) impl Keyframe {
        tick: i32 = be_i32,
        position: [f32; 3] = (be_f32, be_f32, be_f32).map(Into::into),
        color: Rgba = four_bytes,
        size: f32 = be_f32,
    }
}
