//! A file or a character, with the colours or the shadow that it is shown in.

use std::{path::Path, rc::Rc};

use spritenom::{
    Archive, Asset, Bytes, Character, ErrorCode, Palette, SharedAsset,
    air::{Action, Air},
    sff::Sff,
};

use crate::{
    failure::{Failure, Result},
    options::Reading,
    shadow,
};

enum Stored {
    File {
        file: SharedAsset,
        shadow: Bytes,
    },
    /// With the DEFs of all characters that came with it.
    Character(Character, Rc<[String]>),
}

type Changed<'a> = Option<Asset<'a>>;

self_cell::self_cell!(
    struct Shown {
        owner: Stored,
        #[covariant]
        dependent: Changed,
    }
);

#[derive(Clone)]
pub struct Content(Rc<Shown>);

pub enum Colors {
    Numbered(u16),
    Act(Box<Palette>),
}

impl Stored {
    fn asset(&self) -> &Asset<'_> {
        match self {
            Self::File { file, .. } => file.asset(),
            Self::Character(character, _) => character.sprites(),
        }
    }
}

impl Content {
    fn plain(stored: Stored) -> Self {
        Self(Rc::new(Shown::new(stored, |_| None)))
    }

    fn changed(stored: Stored, change: impl FnOnce(&Stored) -> Result<Asset<'_>>) -> Result<Self> {
        Ok(Self(Rc::new(Shown::try_new(stored, |stored| change(stored).map(Some))?)))
    }

    pub fn of_file(file: SharedAsset) -> Self {
        Self::plain(Stored::File { file, shadow: Bytes::new() })
    }

    pub fn of_character(character: Character, defs: Rc<[String]>) -> Self {
        Self::plain(Stored::Character(character, defs))
    }

    /// Opens a file, or in a ZIP the character `def`, else the one that is named as the ZIP.
    pub fn open(reading: &Reading, data: Bytes, def: Option<String>) -> Result<Self> {
        if reading.has_format || !Archive::is_zip(&data) {
            return Ok(Self::of_file(SharedAsset::open_with(data, reading.options())?));
        }
        let mut archive = Archive::open(data, reading.options())?;
        let (defs, stem) = (archive.defs(), Path::new(&reading.name).file_stem());
        let is_namesake = |def: &&String| {
            Path::new(def).file_stem().zip(stem).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b))
        };
        let def = def.as_ref().or(defs.iter().find(is_namesake)).or(defs.first());
        Ok(Self::of_character(archive.character(def.map_or("", String::as_str))?, defs.into()))
    }

    pub fn with_shadow(reading: &Reading, data: Bytes, shadow: Bytes) -> Result<Self> {
        let file = SharedAsset::open_with(data, reading.options())?;
        Self::changed(Stored::File { file, shadow }, |stored| match stored {
            Stored::File { file, shadow } => shadow::lay_under(file.asset(), shadow, reading),
            Stored::Character(..) => Ok(stored.asset().clone()),
        })
    }

    pub fn with_colors(&self, colors: Colors) -> Result<Self> {
        let file = match self.0.borrow_owner() {
            Stored::File { file, .. } => file.clone(),
            Stored::Character(character, defs) => {
                let character = match colors {
                    Colors::Numbered(number) => character.with_palette(number)?,
                    Colors::Act(act) => character.with_act(*act),
                };
                return Ok(Self::of_character(character, defs.clone()));
            }
        };
        Self::changed(Stored::File { file, shadow: Bytes::new() }, |stored| {
            let Asset::Sff(sff) = stored.asset() else { return Err(self.lacks("an SFF")) };
            Ok(Asset::Sff(match colors {
                Colors::Numbered(number) => sff.clone().with_palette(number)?,
                Colors::Act(act) => sff.clone().with_act(*act),
            }))
        })
    }

    pub fn asset(&self) -> &Asset<'_> {
        self.0.borrow_dependent().as_ref().unwrap_or(self.0.borrow_owner().asset())
    }

    pub fn character(&self) -> Option<(&Character, &[String])> {
        match self.0.borrow_owner() {
            Stored::Character(character, defs) => Some((character, defs)),
            Stored::File { .. } => None,
        }
    }

    pub fn sff(&self) -> Option<&Sff<'_>> {
        if let Asset::Sff(sff) = self.asset() { Some(sff) } else { None }
    }

    pub fn air(&self) -> Option<&Air<'_>> {
        match self.asset() {
            Asset::Air(air) => Some(air),
            _ => self.character().map(|(character, _)| character.air()),
        }
    }

    pub fn action(&self, number: i32) -> Result<Action<'_>> {
        let action = self.air().and_then(|air| air.find(number));
        action.ok_or_else(|| Failure::usage(ErrorCode::NoSuchItem, "an action's number", &number))
    }

    pub fn lacks(&self, expected: &str) -> Failure {
        Failure::usage(ErrorCode::BadArgument, expected, &self.asset().format())
    }
}
