//! A whole character, whose ACT files belong inside an SFF of version 2.

use super::{Converted, Settings, to::sff_engines, to_format};
use crate::{
    asset::Asset,
    character::Character,
    format::sff::Version,
    model::{Format, Result},
};

impl Character {
    /// Converts the sprites, as [`to_format`] does.
    ///
    /// An SFF of version 2 gets each ACT as palette 1,N, unless the source has that palette. Its
    /// 1,1 is the colour that is shown if that was chosen, or if there is no colour 1. Any other
    /// output is in the colour that is shown.
    ///
    /// ```
    /// use spritenom::{Character, Format, Options, convert::Settings, sff::{Sff, Version}};
    ///
    /// let bolt = Character::read("corpus/character/bolt.def", &Options::new())?;
    /// let converted = bolt.convert(Format::Sff, &Settings::new().sff_version(Version::V200))?;
    /// assert_eq!(Sff::open(converted.bytes())?.palette_count(), 3);
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`to_format`].
    pub fn convert(&self, format: Format, settings: &Settings) -> Result<Converted> {
        let stored = match self.stored_sprites() {
            Some(sff) if format == Format::Sff => sff,
            _ => return to_format(self.sprites(), format, settings),
        };
        if sff_engines::version(stored.version(), settings)? == Version::V101 {
            return to_format(self.sprites(), format, settings);
        }
        let mut settings = settings.clone();
        for (number, palette) in self.colors_to_embed() {
            settings.colors.entry(number).or_insert(palette);
        }
        // In one colour, both of the player's slots of version 1 become one palette.
        let source = match settings.colors.get(&1).filter(|_| !settings.own_portraits) {
            Some(first) => stored.clone().recolored(first.clone()),
            None => stored.clone(),
        };
        to_format(&Asset::Sff(source), format, &settings)
    }
}
