//! What the keys of a DEF mean to the engines.

use std::{borrow::Cow, fmt};

use super::{Def, Value};
use crate::source::text::integer;

/// The size of the screen that sprites and boxes are measured on, unless a DEF gives another.
const USUAL_SIZE: (u32, u32) = (320, 240);

/// What a DEF describes. It prints as a lower-case word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A fighter: `[Files]` names a `sprite` and an `anim`.
    Character,
    /// An intro or an ending.
    Storyboard,
    /// A place to fight in.
    Stage,
    /// A game's menus.
    Screenpack,
    /// A roster, life bars, a font, or no DEF at all.
    Other,
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Character => "character",
            Self::Storyboard => "storyboard",
            Self::Stage => "stage",
            Self::Screenpack => "screenpack",
            Self::Other => "other",
        })
    }
}

impl Def<'_> {
    /// What the file describes.
    pub fn kind(&self) -> Kind {
        let has_any = |names: &[&str]| names.iter().any(|name| self.has_section(name));
        if self.path("sprite").is_some() && self.path("anim").is_some() {
            Kind::Character
        } else if has_any(&["SceneDef"]) {
            Kind::Storyboard
        } else if has_any(&["StageInfo", "BGDef", "Camera"]) {
            Kind::Stage
        } else if has_any(&["Title Info", "Select Info"]) {
            Kind::Screenpack
        } else {
            Kind::Other
        }
    }

    /// The name that other characters' code knows it by. It is empty if there is none.
    pub fn name(&self) -> Cow<'_, str> {
        self.get("Info", "name").unwrap_or_default()
    }

    /// The name that players see: `displayname`, or else the [`name`](Self::name).
    pub fn display_name(&self) -> Cow<'_, str> {
        self.get("Info", "displayname").unwrap_or_else(|| self.name())
    }

    /// Who made it. It is empty if the file does not say.
    pub fn author(&self) -> Cow<'_, str> {
        self.get("Info", "author").unwrap_or_default()
    }

    /// `localcoord`: the width and height of the screen that sprites, offsets and boxes are
    /// measured on. It is 320 x 240 if absent, and a width alone gets three quarters as its height.
    pub fn local_size(&self) -> (u32, u32) {
        let mut sides = self.integers("localcoord").map(|side| side.max(0) as u32);
        match (sides.next(), sides.next()) {
            (Some(width @ 1..), Some(height @ 1..)) => (width, height),
            (Some(width @ 1..), _) => (width, width - width / 4),
            _ => USUAL_SIZE,
        }
    }

    /// `pal.defaults`: palette numbers, the favourite first.
    pub(crate) fn favourite_palettes(&self) -> impl Iterator<Item = u16> {
        self.integers("pal.defaults").filter_map(|number| u16::try_from(number).ok())
    }

    /// What a key of `[Files]` names, unless it is blank.
    pub(crate) fn path(&self, key: &str) -> Option<Value<'_>> {
        self.value("Files", key).filter(|path| !path.bytes.is_empty())
    }

    fn integers(&self, key: &str) -> impl Iterator<Item = i32> {
        let list = self.value("Info", key);
        list.into_iter().flat_map(|list| list.bytes.split(|&byte| byte == b',').map(integer))
    }
}
