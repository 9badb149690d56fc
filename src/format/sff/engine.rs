//! The games that load SFF files, and what each needs of one.

use std::{fmt, str::FromStr};

use super::{
    Codec, Version,
    record::{Record, Storage},
};
use crate::model::{Error, SpriteKey, one_named};

/// A game that loads SFF files. It prints as `mugen-1.0`, `mugen-1.1` or `ikemen`.
///
/// ```
/// use spritenom::sff::{Engine, FindingCode, Sff};
///
/// let bytes = std::fs::read("corpus/sff/robot.sff")?;
/// let sff = Sff::open(&bytes)?;
/// assert_eq!(sff.findings(Engine::Mugen11).count(), 0);
/// let first = sff.findings("mugen-1.0".parse()?).next().unwrap();
/// assert_eq!(first.code(), FindingCode::Version);
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Engine {
    /// MUGEN 1.0.
    Mugen10,
    /// MUGEN 1.1, drawing with OpenGL.
    Mugen11,
    /// Ikemen GO.
    Ikemen,
}

impl Engine {
    /// Every engine.
    pub const ALL: &'static [Self] = &[Self::Mugen10, Self::Mugen11, Self::Ikemen];

    /// The stable name, as `--engine` takes it.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Mugen10 => "mugen-1.0",
            Self::Mugen11 => "mugen-1.1",
            Self::Ikemen => "ikemen",
        }
    }

    /// The name for people.
    pub(crate) const fn title(self) -> &'static str {
        match self {
            Self::Mugen10 => "MUGEN 1.0",
            Self::Mugen11 => "MUGEN 1.1",
            Self::Ikemen => "Ikemen GO",
        }
    }

    /// The newest version that it reads.
    pub(crate) const fn newest(self) -> Version {
        if matches!(self, Self::Mugen10) { Version::V200 } else { Version::V201 }
    }

    /// The rules that a sprite breaks. Version 2 has `sizes`: the depth, and the palette's colours.
    pub(super) fn broken_by(
        self,
        record: &Record,
        data: &[u8],
        sizes: Option<(u8, u64)>,
    ) -> impl Iterator<Item = FindingCode> + use<> {
        let (storage, (depth, colors)) = (record.payload.storage, sizes.unwrap_or((8, 256)));
        let (is_mugen, is_1_0) = (self != Self::Ikemen, self == Self::Mugen10);
        let (width, height) = record.payload.size;
        let is_empty = width == 0 || height == 0;
        let is_indexed = storage.may_be_indexed();
        let needed = match storage {
            Storage::Coded(Codec::Lz5 | Codec::Rle5) => 32,
            Storage::Raw(_) if depth == 5 => 32,
            _ => 256,
        };
        let is_translucent = || {
            let pixels = data.as_chunks().0.iter().take(width as usize * height as usize);
            pixels.into_iter().any(|&[_, _, _, alpha]| !matches!(alpha, 0 | 255))
        };
        let is_pcx = storage == Storage::Coded(Codec::Pcx);
        [
            (FindingCode::EmptySprite, is_mugen && is_empty),
            (FindingCode::PaletteSize, is_mugen && is_indexed && !is_empty && colors != needed),
            (FindingCode::Png, is_1_0 && storage == Storage::Coded(Codec::Png8)),
            (FindingCode::TrueColor, is_1_0 && !is_indexed && !is_empty),
            (FindingCode::TrueColorPcx, is_pcx && !is_empty && record.slot.is_none()),
            (FindingCode::RawDepth, !is_mugen && storage == Storage::Raw(1) && depth != 8),
            (FindingCode::RawAlpha, !is_mugen && storage == Storage::Raw(4) && is_translucent()),
        ]
        .into_iter()
        .filter_map(|(code, is_broken)| is_broken.then_some(code))
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// From the name that it prints as, in any letter case.
impl FromStr for Engine {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        one_named(Self::ALL, name)
    }
}

macro_rules! finding_codes {
    ($($variant:ident = $name:literal, $summary:literal;)*) => {
        /// A rule of an [`Engine`], in a form that programs can match on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum FindingCode {
            $(#[doc = concat!("`", $name, "`: the engine ", $summary, ".")] $variant,)*
        }

        impl FindingCode {
            /// The code's stable name, as it appears in messages and JSON.
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What an engine does, to follow its name.
            pub(crate) const fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }
        }
    };
}

finding_codes! {
    Version = "engine_version", "refuses this version of SFF";
    PaletteSize = "palette_size", "exits or draws wrong colours unless depth 5 has a palette of 32 colours, and depth 8 one of 256";
    EmptySprite = "empty_sprite", "exits or hangs on a sprite of 0 x 0";
    Png = "png_sprite", "draws nothing for PNG";
    TrueColor = "true_color", "draws nothing for true colour";
    TrueColorPcx = "true_color_pcx", "does not draw a 24-bit PCX right";
    RawDepth = "raw_depth", "refuses raw indices of a depth other than 8";
    RawAlpha = "raw_alpha", "draws translucent raw pixels wrong";
}

impl fmt::Display for FindingCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// One reason why an engine will not load a file, or not draw it right.
/// [`Sff::findings`](super::Sff::findings) lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Finding {
    pub(super) engine: Engine,
    pub(super) code: FindingCode,
    pub(super) sprite: Option<(usize, SpriteKey)>,
}

impl Finding {
    /// The rule that is broken.
    pub fn code(&self) -> FindingCode {
        self.code
    }

    /// The index of the sprite that breaks it, unless it is the whole file.
    pub fn sprite(&self) -> Option<usize> {
        self.sprite.map(|(index, _)| index)
    }

    /// That sprite's group and number.
    pub fn key(&self) -> Option<SpriteKey> {
        self.sprite.map(|(_, key)| key)
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {} [{}", self.engine.title(), self.code.summary(), self.code)?;
        if let Some((index, key)) = self.sprite {
            write!(f, ", sprite {key}, index {index}")?;
        }
        f.write_str("]")
    }
}
