//! The header and frame heads of MPC and SHD. Integers are little-endian.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    number::complete::{le_i32, le_u32},
};

use crate::{
    model::ErrorCode::BadField,
    source::grammar::{Bytes, Field, checked, natural, record, signature, skip},
};

pub(crate) const MPC_SIGNATURE: &[u8; 12] = b"MPC File Ver";
pub(crate) const SHD_SIGNATURE: &[u8; 12] = b"SHD File Ver";

/// How the runs of an MPC file are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RunCoding {
    /// One control byte a run, as in the games' own files.
    Bytes,
    /// One control word a run, with optional alpha, as MpcAsfTool can write.
    Words,
}

impl Field for RunCoding {
    const LEN: u64 = 4;
}

record! {
    /// An SHD file has no palette and only byte runs, whatever its header says.
    pub(super) struct Header(is_shadow: bool) {
        _signature: Bytes<12> = signature(if is_shadow { SHD_SIGNATURE } else { MPC_SIGNATURE }),
        _rest_of_signature: Bytes<52> = skip,
        _frames_len: Bytes<4> = skip,
        size: (u32, u32) = (natural("a width"), natural("a height")),
        frame_count: u32 = natural("a frame count"),
        directions: u32 = natural("a number of directions"),
        colors: u32 = checked(le_i32, BadField, "a palette size", |colors| {
            if is_shadow { Some(0) } else { u32::try_from(colors).ok() }
        }),
        interval: u32 = natural("an interval"),
        bottom: i32 = le_i32,
        coding: RunCoding = le_u32.map(|coding| {
            if is_shadow || matches!(coding, 0 | 4) { RunCoding::Bytes } else { RunCoding::Words }
        }),
        _reserved: Bytes<28> = skip,
    }
}

record! {
    /// One frame in the table.
    #[derive(Default)]
    pub(super) struct Entry {
        /// Counted from the end of the table.
        offset: u32 = le_u32,
    }
}

record! {
    pub(super) struct FrameHead {
        /// It is stored with the head's own length added.
        runs_len: u32 = checked(le_u32, BadField, "a length of 20 or more", |len| {
            len.checked_sub(Self::LEN as u32)
        }),
        size: (u32, u32) = (natural("a width"), natural("a height")),
        _reserved: Bytes<8> = skip,
    }
}
