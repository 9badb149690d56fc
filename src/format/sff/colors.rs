//! Which sprites take the player's colours, and putting others in their place.

use super::{
    Version, act,
    player::{PLAYER_PALETTE, STANDING},
    record::Record,
    view::{Layout, Sff, Sprite},
};
use crate::{
    frames::Decoder,
    model::{Error, ErrorCode, Format, Palette, Result, SpriteKey, WarningCode, Warnings},
};

/// How many of a file's colours an error names.
const LISTED_COLORS: usize = 40;

/// The colours that stand in for the player's, and what is odd about them.
#[derive(Clone)]
pub(super) struct Act {
    pub(super) palette: Palette,
    pub(super) warnings: Warnings,
}

impl Sff<'_> {
    /// Recolours a character as a match does: `act` replaces the palette of every sprite that
    /// [takes it](Self::takes_act), and the grey ramp that stands in where a file has no palette.
    ///
    /// [`warnings`](Self::warnings) then says if it reaches no sprite, or leaves the player in
    /// nearly one colour.  Those stay warnings in strict mode, as the file is not at fault.
    #[must_use]
    pub fn with_act(self, act: Palette) -> Self {
        let mut sff = self.recolored(act);
        let odd = sff.judge_act();
        if let Some((act, code)) = sff.act.as_mut().zip(odd) {
            act.warnings.add(code, None);
        }
        sff
    }

    /// Version 2: shows the character in colour `number`, which is the file's palette 1,`number`.
    ///
    /// ```
    /// use spritenom::{Asset, sff::Sff};
    ///
    /// let bytes = std::fs::read("corpus/sff/robot.sff")?;
    /// let second = Asset::Sff(Sff::open(&bytes)?.with_palette(2)?);
    /// assert_ne!(second.digest()?, Asset::open(&bytes)?.digest()?);
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`NoSuchItem`](ErrorCode::NoSuchItem) if there is no such palette, as in all of version 1.
    pub fn with_palette(mut self, number: u16) -> Result<Self> {
        self.act = None;
        let keys = || (0..self.palette_count()).filter_map(|index| self.palette_info(index)?.key);
        if let Some(index) =
            keys().position(|key| key == SpriteKey::new(PLAYER_PALETTE.group, number))
        {
            let palette = self.palette(index)?;
            return Ok(self.with_act(palette));
        }
        let colors = keys().filter(|key| key.group == PLAYER_PALETTE.group).take(LISTED_COLORS);
        let colors: Vec<_> = colors.map(|key| key.number.to_string()).collect();
        let expected = match self.version() {
            Version::V101 => "an ACT file (--act), as SFF 1.01 has no numbered colours".to_owned(),
            _ => format!("one of the colours [{}]", colors.join(", ")),
        };
        let error = Error::new(ErrorCode::NoSuchItem, expected, format!("colour {number}"));
        Err(error.in_format(Format::Sff))
    }

    /// Whether a match shows this sprite in the colours that the player chose.
    ///
    /// In version 1 those are the sprites in the [slots](Sprite::slot) of 0,0 and 9000,0, and none
    /// if there is no 0,0. In version 2 they are the sprites on a palette named 1,1.
    ///
    /// ```
    /// use spritenom::{SpriteKey, sff::Sff};
    ///
    /// let bytes = std::fs::read("corpus/sff/robot_v1.sff")?;
    /// let sff = Sff::open(&bytes)?;
    /// assert!(sff.takes_act(sff.find(SpriteKey::new(0, 0)).unwrap().info().index));
    /// assert!(!(0..sff.image_count()).all(|index| sff.takes_act(index)));
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    pub fn takes_act(&self, index: usize) -> bool {
        self.record(index).is_some_and(|record| self.is_players(&record))
    }

    /// As [`with_act`](Self::with_act), with no warning.
    pub(crate) fn recolored(mut self, palette: Palette) -> Self {
        self.act = Some(Box::new(Act { palette, warnings: Warnings::default() }));
        self
    }

    fn is_players(&self, record: &Record) -> bool {
        match &self.layout {
            Layout::V1(chain) => record.slot.is_some() && chain.player_slots.contains(&record.slot),
            Layout::V2(_) => record.palette.is_some_and(|it| self.is_player_palette(it as usize)),
        }
    }

    /// In version 1: whether the palette came with one of the player's slots.
    pub(super) fn is_player_palette(&self, number: usize) -> bool {
        match &self.layout {
            Layout::V1(chain) => chain.player_slots.contains(&Some(chain.palettes[number].slot)),
            Layout::V2(tables) => tables.palette_node(number).key == PLAYER_PALETTE,
        }
    }

    /// The colours that replace this sprite's, if any do.
    #[inline]
    pub(super) fn act_of(&self, record: &Record) -> Option<&Palette> {
        let act = self.act.as_ref()?;
        (record.palette.is_none() || self.is_players(record)).then_some(&act.palette)
    }

    /// The colours that an indexed sprite is shown in.
    #[cfg(feature = "write")]
    pub(crate) fn colors_of(&self, sprite: &Sprite<'_>) -> Result<Palette> {
        let record = &sprite.record;
        self.act_of(record).cloned().map_or_else(|| self.stored_palette(record.palette), Ok)
    }

    fn judge_act(&self) -> Option<WarningCode> {
        let is_reached = |sprite: &Sprite<'_>| {
            sprite.slot().is_some() && self.act_of(&sprite.record).is_some()
                || sprite.lacks_palette()
        };
        let standing = self.find(STANDING).into_iter();
        let Some(witness) = standing.chain(self.sprites()).find(is_reached) else {
            return Some(WarningCode::ActUnused);
        };
        let mut decoder = Decoder::new();
        let frame = self.decode(witness.info().index, &mut decoder).ok()?;
        act::judge(frame.palette()?, frame.indices()?)
    }
}
