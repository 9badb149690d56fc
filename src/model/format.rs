//! The names of the formats.

use std::{fmt, path::Path, str::FromStr};

use super::{Error, one_named};

/// A file format that this crate reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Format {
    /// MUGEN sprites, versions 1.01, 2.00 and 2.01.
    Sff,
    /// Miu2D sprites, versions 1 and 2.
    Msf,
    /// The older sprite format that MSF replaces.
    Asf,
    /// The older tile and sprite format that MSF replaces.
    Mpc,
    /// The shadows of an MPC file.
    Shd,
    /// QQ Games images.
    Mif,
    /// QQ Games packages.
    Pkg,
    /// Particle tracks.
    Mpbin,
    /// A WebP sheet with a timeline.
    H5animate,
    /// The JSON format that h5animate replaces.
    Animate,
    /// The actions of a MUGEN character.
    Air,
    /// The name and the list of files of a MUGEN character.
    Def,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Sff,
        Self::Msf,
        Self::Asf,
        Self::Mpc,
        Self::Shd,
        Self::Mif,
        Self::Pkg,
        Self::Mpbin,
        Self::H5animate,
        Self::Animate,
        Self::Air,
        Self::Def,
    ];

    /// The format's stable name, which is also its file extension.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Sff => "sff",
            Self::Msf => "msf",
            Self::Asf => "asf",
            Self::Mpc => "mpc",
            Self::Shd => "shd",
            Self::Mif => "mif",
            Self::Pkg => "pkg",
            Self::Mpbin => "mpbin",
            Self::H5animate => "h5animate",
            Self::Animate => "animate",
            Self::Air => "air",
            Self::Def => "def",
        }
    }

    /// The format that a path's extension names, in any letter case.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        let extension = path.as_ref().extension()?;
        Self::ALL.iter().copied().find(|format| extension.eq_ignore_ascii_case(format.as_str()))
    }

    pub(crate) const fn item_name(self) -> &'static str {
        match self {
            Self::Pkg => "entry",
            Self::Mpbin => "track",
            _ => "frame",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        one_named(Self::ALL, name)
    }
}
