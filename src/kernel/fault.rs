//! What a kernel can fail with.

use std::fmt;

use crate::model::{Error, ErrorCode};

/// Why a kernel stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Fault {
    /// The data ends before the picture is full, or inside a packet.
    Short,
    /// An LZ5 copy starts before the first pixel.
    CopyBeforeStart,
    /// A packet is not valid.
    BadPacket,
    /// The caller's buffers do not have the sizes that the kernel needs.
    BufferSize,
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Short => "data that ends early",
            Self::CopyBeforeStart => "a copy that starts before the first pixel",
            Self::BadPacket => "a packet that is invalid or does not fit",
            Self::BufferSize => "buffers of the wrong size",
        })
    }
}

impl std::error::Error for Fault {}

impl From<Fault> for Error {
    fn from(fault: Fault) -> Self {
        let code = match fault {
            Fault::Short => ErrorCode::ShortData,
            Fault::CopyBeforeStart | Fault::BadPacket => ErrorCode::BadPacket,
            Fault::BufferSize => ErrorCode::BadArgument,
        };
        Self::new(code, "whole, valid packets for the picture", fault)
    }
}
