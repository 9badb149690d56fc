//! An SFF file's palettes as a table with keys, which version 1 does not have.

use std::collections::{BTreeSet, HashMap};

use crate::{
    format::sff::{Sff, Version},
    model::{Error, ErrorCode, Options, Result, SpriteKey},
};

/// The palette that a match replaces with the player's choice.
const PLAYER: SpriteKey = SpriteKey::new(1, 1);
/// The sprites whose palettes a match replaces in version 1.
const PLAYER_SPRITES: [SpriteKey; 2] = [SpriteKey::new(0, 0), SpriteKey::new(9000, 0)];
/// Group 1 is for the player's choices, so the other palettes of version 1 are numbered in this.
const OTHERS: u16 = 2;
/// What the table holds for each palette, while it grows.
const ENTRY_LEN: u64 = 192;

pub(crate) struct Table {
    /// Each key, with the file's palette that gives its colours.
    pub(crate) entries: Vec<(SpriteKey, usize)>,
    slots: HashMap<usize, usize>,
}

impl Table {
    /// Every palette of version 2, or those of version 1 that the given sprites use.
    pub(crate) fn of(
        sff: &Sff<'_>,
        sprites: impl Iterator<Item = usize>,
        job: &Options,
    ) -> Result<Self> {
        job.keep("palettes", ENTRY_LEN * sff.palette_count() as u64)?;
        let mut table = Self { entries: Vec::new(), slots: HashMap::new() };
        if sff.version() == Version::V101 {
            table.name(sff, sprites.filter_map(|index| sff.sprite(index)?.palette()).collect())?;
        } else {
            for index in 0..sff.palette_count() {
                table.add(
                    sff.palette_info(index).and_then(|info| info.key).unwrap_or(PLAYER),
                    index,
                );
            }
        }

        Ok(table)
    }

    fn name(&mut self, sff: &Sff<'_>, mut used: BTreeSet<usize>) -> Result<()> {
        for index in PLAYER_SPRITES.into_iter().filter_map(|key| sff.find(key)?.palette()) {
            match self.entries.first() {
                _ if !used.contains(&index) => continue,
                None => self.add(PLAYER, index),
                Some(&(_, player)) if sff.palette(player)? == sff.palette(index)? => {
                    self.slots.insert(index, 0);
                }
                Some(_) => continue,
            }
            used.remove(&index);
        }
        let too_many = |_| Error::new(ErrorCode::Unrepresentable, "at most 65536 palettes", "more");
        for (number, index) in used.into_iter().enumerate() {
            self.add(SpriteKey::new(OTHERS, u16::try_from(number).map_err(too_many)?), index);
        }
        Ok(())
    }

    fn add(&mut self, key: SpriteKey, index: usize) {
        self.slots.insert(index, self.entries.len());
        self.entries.push((key, index));
    }

    /// Where a sprite's palette is in the table, unless the file gives it none.
    pub(crate) fn slot(&self, sff: &Sff<'_>, sprite: usize) -> Option<usize> {
        self.slots.get(&sff.sprite(sprite)?.palette()?).copied()
    }

    /// A key for the palette that stands in where the file gives none.
    pub(crate) fn spare_key(&self) -> SpriteKey {
        let is_taken = self.entries.iter().any(|&(key, _)| key == PLAYER);
        if is_taken { SpriteKey::new(u16::MAX, u16::MAX) } else { PLAYER }
    }
}
