//! The header, index and keyframes of mpbin. Numbers are big-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    multi::length_data,
    number::complete::{be_f32, be_i32, be_u32},
};

use super::Keyframe;
use crate::source::grammar::{Parsed, signature};

pub(crate) const SIGNATURE: &[u8] = b"MPATICLE";
pub(super) const HEADER_LEN: u64 = 20;
pub(super) const KEYFRAME_LEN: usize = 24;

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) version: u32,
    pub(super) fps: f32,
    pub(super) track_count: u32,
}

pub(super) fn header(input: &[u8]) -> Parsed<'_, Header> {
    (signature(SIGNATURE), be_u32, be_f32, be_u32)
        .map(|((), version, fps, track_count)| Header { version, fps, track_count })
        .parse(input)
}

pub(super) fn name_len(input: &[u8]) -> Parsed<'_, u32> {
    be_u32(input)
}

/// A track's name, and how many keyframes it has.
pub(super) fn index_entry(input: &[u8]) -> Parsed<'_, (&[u8], u32)> {
    (length_data(name_len), be_u32).parse(input)
}

#[inline]
pub(super) fn keyframe(input: &[u8]) -> Parsed<'_, Keyframe> {
    (be_i32, (be_f32, be_f32, be_f32), be_u32.map(u32::to_be_bytes), be_f32)
        .map(|(tick, position, color, size)| Keyframe {
            tick,
            position: position.into(),
            color,
            size,
        })
        .parse(input)
}
