//! The versions of MSF and the ways it stores pixels.

use std::fmt;

/// A version of MSF. Both share one layout. It prints as `1` or `2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Version {
    /// `MSF1`, the version of the specification.
    V1,
    /// `MSF2`, the only one that today's engine takes.
    V2,
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::V1 => "1",
            Self::V2 => "2",
        })
    }
}

/// How the pixels of every frame in a file are stored. It prints as its name in lower case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum PixelFormat {
    /// Red, green, blue and alpha.
    Rgba8,
    /// An index; alpha comes from the palette.
    Indexed8,
    /// An index, then alpha.
    Indexed8Alpha8,
}

impl PixelFormat {
    /// The bytes that one pixel takes.
    pub const fn bytes_per_pixel(self) -> usize {
        match self {
            Self::Rgba8 => 4,
            Self::Indexed8 => 1,
            Self::Indexed8Alpha8 => 2,
        }
    }
}

impl fmt::Display for PixelFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rgba8 => "rgba8",
            Self::Indexed8 => "indexed8",
            Self::Indexed8Alpha8 => "indexed8alpha8",
        })
    }
}
