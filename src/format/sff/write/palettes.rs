//! The palettes of a file being written.

use std::collections::HashMap;

use super::{encode::Encoded, fit};
use crate::{
    format::sff::Version,
    model::{Error, ErrorCode, Palette, Result, Rgba, SpriteKey},
};

#[derive(Clone, Debug)]
pub(super) struct Palettes {
    version: Version,
    entries: Vec<Entry>,
    first_seen: HashMap<Palette, u16>,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) key: SpriteKey,
    /// The earlier palette that this one duplicates.
    pub(super) link: Option<u16>,
    /// The colours as a reader will see them.
    pub(super) stored: Palette,
    given: Palette,
}

impl Palettes {
    pub(super) fn new(version: Version) -> Self {
        Self { version, entries: Vec::new(), first_seen: HashMap::new() }
    }

    pub(super) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(super) fn push(&mut self, key: SpriteKey, given: &Palette, link: bool) -> Result<usize> {
        let index: u16 = fit(self.entries.len(), "a palette index")?;
        let count = if given.len() <= 32 && self.version != Version::V101 { 32 } else { 256 };
        let colors = given.table().iter().take(count);
        let stored = match self.version {
            Version::V201 => colors.copied().collect(),
            _ => Palette::keyed(colors.map(|&[r, g, b, _]| [r, g, b])),
        };
        let first = *self.first_seen.entry(stored.clone()).or_insert(index);
        let link = (link && first != index).then_some(first);
        self.entries.push(Entry { key, link, stored, given: given.clone() });
        Ok(index.into())
    }

    /// The palette that stores the colours of palette `index`.
    pub(super) fn original(&self, index: u16) -> u16 {
        self.entries.get(usize::from(index)).and_then(|entry| entry.link).unwrap_or(index)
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
