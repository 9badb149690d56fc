//! An SFF file's palettes as a table with keys, which version 1 does not have.

use std::collections::HashMap;

use crate::{
    format::sff::{
        Sff, Sprite, Version,
        player::{PLAYER_PALETTE, STANDING},
    },
    model::{Error, ErrorCode, Options, Palette, Result, SpriteKey},
};

/// Group 1 is for the player's choices, so the other palettes of version 1 are numbered in this.
const OTHERS: u16 = 2;
/// What the table holds for each palette, while it grows.
const ENTRY_LEN: u64 = 768;

/// A sprite's slot, and the palette that it is shown in.
type Identity = (Option<usize>, Option<usize>);

fn identity(sprite: &Sprite<'_>) -> Identity {
    (sprite.slot(), sprite.palette())
}

enum Colors<'a> {
    OfPalette(usize),
    OfSprite(Sprite<'a>),
}

pub(crate) struct Table<'a> {
    sff: &'a Sff<'a>,
    job: &'a Options,
    entries: Vec<(SpriteKey, Colors<'a>)>,
    places: HashMap<Identity, usize>,
}

impl<'a> Table<'a> {
    /// Every palette of version 2, or the slots of version 1 that the given sprites are in.
    ///
    /// The player's slots are named 1,1. They become one entry unless they are shown in different
    /// colours or have to stay `apart`: the engines replace every palette of that name.
    pub(crate) fn of(
        sff: &'a Sff<'a>,
        sprites: impl Iterator<Item = usize> + Clone,
        apart: bool,
        job: &'a Options,
    ) -> Result<Self> {
        let mut table = Self { sff, job, entries: Vec::new(), places: HashMap::new() };
        if sff.version() != Version::V101 {
            for index in 0..sff.palette_count() {
                let key = sff.palette_info(index).and_then(|info| info.key).unwrap_or_default();
                table.add((Some(index), Some(index)), key, Colors::OfPalette(index))?;
            }
        }
        // First, so that its colours are the ones that the engines find under the name.
        let standing = sff.find(STANDING).filter(|_| sprites.clone().any(|it| sff.takes_act(it)));
        let (mut players, mut others) = (Vec::new(), 0..=u16::MAX);
        for sprite in standing.into_iter().chain(sprites.filter_map(|index| sff.sprite(index))) {
            let has_colors = sprite.slot().is_some() || sprite.lacks_palette();
            if !has_colors || table.places.contains_key(&identity(&sprite)) {
                continue;
            }
            // An ACT replaces the grey ramp too, and can go on doing so where the name is free.
            let is_free = || table.entries.iter().all(|(key, _)| *key != PLAYER_PALETTE);
            let key = if sff.takes_act(sprite.info().index) || sprite.lacks_palette() && is_free() {
                let colors = sff.colors_of(&sprite)?;
                if let Some(&(_, place)) = players.iter().find(|(it, _)| !apart && *it == colors) {
                    table.places.insert(identity(&sprite), place);
                    continue;
                }
                players.push((colors, table.entries.len()));
                PLAYER_PALETTE
            } else if sff.version() == Version::V101 {
                let too_many =
                    || Error::new(ErrorCode::Unrepresentable, "at most 65536 palettes", "more");
                SpriteKey::new(OTHERS, others.next().ok_or_else(too_many)?)
            } else {
                SpriteKey::new(u16::MAX, u16::MAX)
            };
            table.add(identity(&sprite), key, Colors::OfSprite(sprite))?;
        }
        Ok(table)
    }

    fn add(&mut self, identity: Identity, key: SpriteKey, colors: Colors<'a>) -> Result<()> {
        self.job.keep("palettes", ENTRY_LEN)?;
        self.places.insert(identity, self.entries.len());
        self.entries.push((key, colors));
        Ok(())
    }

    /// Each key with its colours, unless they are damaged.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (SpriteKey, Result<Palette>)> {
        self.entries.iter().map(|(key, colors)| match colors {
            Colors::OfPalette(index) => (*key, self.sff.palette(*index)),
            Colors::OfSprite(sprite) => (*key, self.sff.colors_of(sprite)),
        })
    }

    /// Where a sprite's palette is in the table, unless it needs none.
    pub(crate) fn place(&self, sprite: &Sprite<'_>) -> Option<usize> {
        let has_colors = sprite.slot().is_some() || sprite.lacks_palette();
        self.places.get(&identity(sprite)).copied().filter(|_| has_colors)
    }
}
