//! The palettes of a file being written.

use super::{encode::Encoded, fit, node::Node};
use crate::{
    format::sff::{Version, player::PLAYER_PALETTE},
    model::{Error, ErrorCode, Palette, Result, Rgba, SpriteKey},
};

/// The colours of a palette for sprites of depth 5. One for depth 8 has 256.
pub(super) const NARROW: usize = 32;

#[derive(Clone, Debug)]
pub(super) struct Palettes {
    version: Version,
    entries: Vec<Entry>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) key: SpriteKey,
    /// All 256 colours, as a reader will see them.
    pub(super) stored: Palette,
    given: Palette,
}

impl Palettes {
    pub(super) fn new(version: Version) -> Self {
        Self { version, entries: Vec::new() }
    }

    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(super) fn entry(&self, index: u16) -> &Entry {
        &self.entries[usize::from(index)]
    }

    pub(super) fn push(&mut self, key: SpriteKey, given: &Palette) -> Result<usize> {
        let index: u16 = fit(self.entries.len(), "a palette index")?;
        let colors = given.table().iter();
        let stored = match self.version {
            Version::V201 => colors.copied().collect(),
            _ => Palette::keyed(colors.map(|&[r, g, b, _]| [r, g, b])),
        };
        self.entries.push(Entry { key, stored, given: given.clone() });
        Ok(index.into())
    }

    /// How many colours palette `index` was given.
    pub(super) fn given_len(&self, index: usize) -> Option<usize> {
        self.entries.get(index).map(|entry| entry.given.len())
    }

    fn is_short(&self, index: usize) -> bool {
        self.entries[index].given.len() <= NARROW
    }

    /// For each palette, whether it is stored with 32 colours. MUGEN needs that of every palette
    /// under depth 5 and of none under depth 8, and it swaps the player's colours only if they
    /// are of one size.
    pub(super) fn narrow(&self, nodes: &[Node]) -> Vec<bool> {
        let mut narrow: Vec<_> = (0..self.entries.len()).map(|it| self.is_short(it)).collect();
        let deep = nodes.iter().filter(|node| node.data.depth == 8 && !node.data.is_empty());
        deep.filter_map(|node| node.palette).for_each(|index| narrow[usize::from(index)] = false);
        // A long palette that sprites are drawn in is theirs, whatever its name.
        let mut is_choice: Vec<_> =
            self.entries.iter().map(|it| it.key.group == PLAYER_PALETTE.group).collect();
        for index in nodes.iter().filter_map(|node| node.palette).map(usize::from) {
            is_choice[index] &= self.is_short(index) || self.entries[index].key == PLAYER_PALETTE;
        }
        let choices = || (0..self.entries.len()).filter(|&index| is_choice[index]);
        if choices().any(|index| !narrow[index]) {
            choices().for_each(|index| narrow[index] = false);
        }
        narrow
    }

    /// Checks that palette `index` exists, and that storing it changes no colour that `data` uses.
    pub(super) fn check(&self, index: usize, data: &Encoded) -> Result<u16> {
        let missing = || Error::no_such("a palette", index, self.entries.len());
        let entry = self.entries.get(index).ok_or_else(missing)?;
        for &used in &data.used_indices {
            let alpha = |palette: &Palette| {
                let [.., alpha]: Rgba = palette.table()[usize::from(used)];
                alpha
            };
            let (given, stored) = (alpha(&entry.given), alpha(&entry.stored));
            if given != stored {
                let expected = format!("alpha {stored} at index {used} in SFF {}", self.version);
                let found = format!("alpha {given}, which needs 2.01");
                return Err(Error::new(ErrorCode::Unrepresentable, expected, found));
            }
        }
        fit(index, "a palette index")
    }
}
