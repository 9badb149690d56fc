//! What to extract.

use std::ops::RangeInclusive;

use crate::{
    asset::Asset,
    model::{Error, ErrorCode, Result},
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

    /// Goes on past damaged pictures, palettes and entries, and marks them in the manifest.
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
        if !self.groups.is_empty() && !matches!(asset, Asset::Sff(_)) {
            let expected = "an SFF file, as no other has groups";
            return Err(Error::new(ErrorCode::BadArgument, expected, asset.format()));
        }
        let group = |index| Some(asset.image_info(index)?.key?.group);
        let chosen: Vec<_> = (0..count)
            .filter(|&index| allows(&self.indices, || Some(index)))
            .filter(|&index| allows(&self.groups, || group(index)))
            .collect();
        if chosen.is_empty() && self.indices.len() + self.groups.len() > 0 {
            return Err(Error::new(ErrorCode::NoSuchItem, "something that is selected", "nothing"));
        }
        Ok(chosen)
    }
}

fn allows<T: PartialOrd>(ranges: &[RangeInclusive<T>], value: impl FnOnce() -> Option<T>) -> bool {
    ranges.is_empty()
        || value().is_some_and(|value| ranges.iter().any(|range| range.contains(&value)))
}
