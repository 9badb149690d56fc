//! Palettes, as ACT files and in the manifest. Equal ones are written once, but never one of the
//! player's with another, so that editing its ACT recolours what a match would.

use std::collections::{HashMap, HashSet};

use super::output::Output;
use crate::{
    format::sff::player::PLAYER_PALETTE,
    model::{Palette, Result, SpriteKey},
    tools::manifest::{self, Bytes, Color, Int},
};

#[derive(Default)]
pub(super) struct Palettes {
    pub(super) listed: Vec<manifest::Palette>,
    ids: HashSet<String>,
    first_with: HashMap<(Palette, bool), usize>,
}

impl Palettes {
    /// Returns the palette's place in the list.
    pub(super) fn add(
        &mut self,
        key: Option<SpriteKey>,
        palette: Result<Palette>,
        output: &mut Output<'_>,
    ) -> Result<usize> {
        output.job.keep("palettes", manifest::ITEM_LEN)?;
        let slot = self.listed.len();
        let mut id = key.map_or("palette".into(), |key| format!("{}-{}", key.group, key.number));
        if !self.ids.insert(id.clone()) {
            id = format!("{id}_{slot}");
        }
        let (group, number) = key.map(|key| (Int(key.group), Int(key.number))).unzip();
        let mut listed = manifest::Palette { id, group, number, ..Default::default() };
        let palette = palette
            .map(|palette| (palette, key.is_some_and(|key| key.group == PLAYER_PALETTE.group)));
        match palette.map(|palette| (self.first_with.get(&palette).copied(), palette)) {
            Err(error) => listed.damaged = Some(output.tolerate(error)?),
            Ok((Some(first), _)) => listed.link = Some(self.listed[first].id.clone()),
            Ok((None, (palette, is_player))) => {
                // Its colours twice in the manifest, and once in a map that grows.
                output.job.keep("palettes", 6 * size_of::<Palette>() as u64)?;
                let name = format!("palettes/{}.act", listed.id);
                output.write(&name, |out| out.write_all(&palette.to_act()))?;
                listed.file = Some(name);
                listed.colors = Some(palette.colors().iter().copied().map(Color).collect());
                listed.original = Some(Bytes(palette.colors().as_flattened().to_vec()));
                self.first_with.insert((palette, is_player), slot);
            }
        }
        self.listed.push(listed);
        Ok(slot)
    }
}
