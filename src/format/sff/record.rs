//! A sprite of either version, with its link followed and its palette chosen.

use std::ops::Range;

use super::Codec;
use crate::model::{Error, ErrorCode, ImageInfo, SpriteKey, WarningSet};

/// Links and palette numbers are 16 bits wide.
pub(super) const ADDRESSABLE: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Storage {
    Coded(Codec),
    /// Raw pixels of this many bytes.
    Raw(u8),
    /// A codec number and a depth that mean nothing.
    Unknown(u8, u8),
    /// A link that leads nowhere.
    Nothing,
}

/// Where a sprite's pixels are. A link has a copy of its target's.
#[derive(Clone, Debug)]
pub(super) struct Payload {
    pub(super) data: Range<u64>,
    pub(super) storage: Storage,
    pub(super) size: (u32, u32),
    /// The file ends inside the data, and the sprite cannot do without the rest.
    pub(super) is_cut: bool,
    /// In v1, the runs are too few and would carry on into the palette.
    pub(super) is_short: bool,
    /// Bytes of PCX padding or of inflated PNG, which count against the limits too.
    pub(super) inflated: u64,
}

impl Payload {
    pub(super) const NOTHING: Self = Self {
        data: 0..0,
        storage: Storage::Nothing,
        size: (0, 0),
        is_cut: false,
        is_short: false,
        inflated: 0,
    };

    pub(super) fn codec(&self) -> Option<Codec> {
        match self.storage {
            Storage::Coded(codec) => Some(codec),
            Storage::Raw(_) => Some(Codec::Raw),
            Storage::Unknown(..) | Storage::Nothing => None,
        }
    }

    /// A fault that was found on opening, and belongs to this sprite alone.
    pub(super) fn fault(&self) -> Option<Error> {
        if self.is_cut {
            return Some(Error::truncated("the rest of the sprite's data", self.data.start));
        }
        self.is_short
            .then(|| Error::new(ErrorCode::ShortData, "runs for the whole picture", "the palette"))
    }
}

impl Storage {
    pub(super) fn is_png(self) -> bool {
        matches!(self, Self::Coded(Codec::Png8 | Codec::Png24 | Codec::Png32))
    }

    pub(super) fn may_be_indexed(self) -> bool {
        !matches!(self, Self::Coded(Codec::Png24 | Codec::Png32) | Self::Raw(3 | 4) | Self::Nothing)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Record {
    pub(super) key: SpriteKey,
    pub(super) axis: (i16, i16),
    /// The sprite at the end of the chain of links.
    pub(super) link: Option<u16>,
    /// A link that differs from its target in palette, and so in picture.
    pub(super) is_recolored: bool,
    /// The palette's number in the file. `None` is the grey ramp, or no need for one.
    pub(super) palette: Option<u32>,
    /// Version 1: the sprites that a match recolours together have one slot. True colour has none.
    pub(super) slot: Option<u32>,
    pub(super) payload: Payload,
    pub(super) warnings: WarningSet,
}

impl Record {
    pub(super) fn info(&self, index: usize) -> ImageInfo {
        let place = (-i64::from(self.axis.0), -i64::from(self.axis.1));
        ImageInfo {
            key: Some(self.key),
            link: self.link.map(usize::from),
            ..ImageInfo::new(index, self.payload.size, place)
        }
    }

    /// Whether the picture is exactly that of an earlier sprite.
    pub(super) fn is_alias(&self) -> bool {
        self.link.is_some() && !self.is_recolored
    }
}
