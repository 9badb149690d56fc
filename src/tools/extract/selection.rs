//! What to extract.

use std::ops::RangeInclusive;

use crate::{
    asset::Asset,
    model::{Error, ErrorCode, Result, SpriteKey},
};

/// What [`extract`](super::extract) takes out, and what it does about damage.
///
/// ```
/// let portraits = spritenom::convert::Extraction::new().groups(9000..=9000).keep_going(true);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Extraction {
    indices: Vec<RangeInclusive<usize>>,
    groups: Vec<RangeInclusive<u16>>,
    sprites: Vec<SpriteKey>,
    pub(super) keep_going: bool,
}

impl Extraction {
    /// Everything, stopping at the first damage.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes only these pictures, tracks or entries, and those of other calls. The range may end
    /// past the last one.
    pub fn indices(mut self, indices: RangeInclusive<usize>) -> Self {
        self.indices.push(indices);
        self
    }

    /// SFF: takes only these groups, and those of other calls. With
    /// [`indices`](Self::indices), a sprite has to match both.
    pub fn groups(mut self, groups: RangeInclusive<u16>) -> Self {
        self.groups.push(groups);
        self
    }

    /// SFF: takes only the sprites of this name, and those of other calls and of
    /// [`groups`](Self::groups).
    pub fn sprite(mut self, key: SpriteKey) -> Self {
        self.sprites.push(key);
        self
    }

    /// Goes on past damaged pictures, palettes and entries, and marks them in the manifest. An
    /// SFF v1 chain that ends early also needs [`Options::keep_going`](crate::Options::keep_going).
    pub fn keep_going(mut self, keep_going: bool) -> Self {
        self.keep_going = keep_going;
        self
    }

    /// The chosen indices, ascending.
    pub(super) fn select(&self, asset: &Asset<'_>) -> Result<Vec<usize>> {
        let count = asset.image_count() + asset.tracks().count() + asset.entries().count();
        for range in &self.indices {
            Error::check_index("an", *range.start(), count)?;
        }
        let is_by_name = !self.groups.is_empty() || !self.sprites.is_empty();
        if is_by_name && !matches!(asset, Asset::Sff(_)) {
            let expected = "an SFF file, as no other has groups";
            return Err(Error::new(ErrorCode::BadArgument, expected, asset.format()));
        }
        if let Asset::Sff(sff) = asset {
            self.sprites.iter().try_for_each(|&key| sff.require(key).map(drop))?;
        }
        let is_named = |key: SpriteKey| {
            self.sprites.contains(&key) || self.groups.iter().any(|it| it.contains(&key.group))
        };
        let chosen: Vec<_> = (0..count)
            .filter(|index| {
                self.indices.is_empty() || self.indices.iter().any(|it| it.contains(index))
            })
            .filter(|&index| {
                !is_by_name || asset.image_info(index).and_then(|it| it.key).is_some_and(is_named)
            })
            .collect();
        if chosen.is_empty() && (is_by_name || !self.indices.is_empty()) {
            return Err(Error::new(ErrorCode::NoSuchItem, "something that is selected", "nothing"));
        }
        Ok(chosen)
    }
}
