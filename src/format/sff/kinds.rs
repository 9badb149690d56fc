//! The versions of SFF and the ways it stores pixels.

use std::{fmt, str::FromStr};

use crate::model::{Error, one_named};

/// A version of SFF. It prints as `1.01`, `2.00` or `2.01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Version {
    /// 1.01, for WinMUGEN: a chain of PCX files.
    V101,
    /// 2.00, for MUGEN 1.0: tables, separate palettes and its own codecs.
    V200,
    /// 2.01, for MUGEN 1.1: adds PNG and palette alpha.
    V201,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::V101 => "1.01",
            Self::V200 => "2.00",
            Self::V201 => "2.01",
        })
    }
}

/// How a sprite's pixels are stored. It prints as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Codec {
    /// Uncompressed indices, RGB or RGBA.
    Raw,
    /// A PCX file, the only codec of version 1.
    Pcx,
    /// Runs of 8-bit indices.
    Rle8,
    /// Runs of 5-bit indices.
    Rle5,
    /// Runs and copies of 5-bit indices.
    Lz5,
    /// An indexed PNG, whose own palette is ignored.
    Png8,
    /// An RGB PNG.
    Png24,
    /// An RGBA PNG.
    Png32,
}

impl fmt::Display for Codec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Raw => "raw",
            Self::Pcx => "pcx",
            Self::Rle8 => "rle8",
            Self::Rle5 => "rle5",
            Self::Lz5 => "lz5",
            Self::Png8 => "png8",
            Self::Png24 => "png24",
            Self::Png32 => "png32",
        })
    }
}

/// From the name that it prints as, in any letter case.
impl FromStr for Codec {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        use Codec::*;
        one_named(&[Raw, Pcx, Rle8, Rle5, Lz5, Png8, Png24, Png32], name)
    }
}
