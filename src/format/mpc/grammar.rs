//! The header and frame heads of MPC and SHD. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    number::complete::{le_i32, le_u32},
};

use crate::{
    model::{ErrorCode, Format},
    source::grammar::{Parsed, checked, natural, signature, skip},
};

pub(crate) const MPC_SIGNATURE: &[u8] = b"MPC File Ver";
pub(crate) const SHD_SIGNATURE: &[u8] = b"SHD File Ver";
pub(super) const HEADER_LEN: u64 = 128;
pub(super) const OFFSET_LEN: usize = 4;
pub(super) const FRAME_HEAD_LEN: u32 = 20;

/// How the runs of an MPC file are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RunCoding {
    /// One control byte a run, as in the games' own files.
    Bytes,
    /// One control word a run, with optional alpha, as MpcAsfTool can write.
    Words,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Header {
    pub(super) size: (u32, u32),
    pub(super) frame_count: u32,
    pub(super) directions: u32,
    pub(super) colors: u32,
    pub(super) interval: u32,
    pub(super) bottom: i32,
    pub(super) coding: RunCoding,
}

/// An SHD file has no palette and only byte runs, whatever its header says.
pub(super) fn header(format: Format, input: &[u8]) -> Parsed<'_, Header> {
    let is_shadow = format == Format::Shd;
    let colors = checked(le_i32, ErrorCode::BadField, "a palette size", |colors| {
        if is_shadow { Some(0) } else { u32::try_from(colors).ok() }
    });
    let coding = le_u32.map(|coding| {
        if is_shadow || matches!(coding, 0 | 4) { RunCoding::Bytes } else { RunCoding::Words }
    });
    (
        (signature(if is_shadow { SHD_SIGNATURE } else { MPC_SIGNATURE }), skip(52), skip(4)),
        (natural("a width"), natural("a height")),
        natural("a frame count"),
        natural("a number of directions"),
        colors,
        natural("an interval"),
        le_i32,
        coding,
        skip(28),
    )
        .map(|(_, size, frame_count, directions, colors, interval, bottom, coding, ())| Header {
            size,
            frame_count,
            directions,
            colors,
            interval,
            bottom,
            coding,
        })
        .parse(input)
}

/// A frame's offset from the end of the table of offsets.
pub(super) fn offset(input: &[u8]) -> Parsed<'_, u32> {
    le_u32(input)
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FrameHead {
    pub(super) runs_len: u32,
    pub(super) size: (u32, u32),
}

pub(super) fn frame_head(input: &[u8]) -> Parsed<'_, FrameHead> {
    let runs_len = checked(le_u32, ErrorCode::BadField, "a length of 20 or more", |len| {
        len.checked_sub(FRAME_HEAD_LEN)
    });
    (runs_len, (natural("a width"), natural("a height")), skip(8))
        .map(|(runs_len, size, ())| FrameHead { runs_len, size })
        .parse(input)
}
