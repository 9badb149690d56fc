//! How much of a stream may be let go.

use crate::model::{Options, Result};

/// For each frame of a table, the lowest offset that it or any later frame needs.
pub(crate) struct Floors(Vec<u64>);

impl Floors {
    /// `offsets` gives `None` for a frame that needs no bytes.
    pub(crate) fn new(
        offsets: impl ExactSizeIterator<Item = Option<u64>>,
        options: &Options,
    ) -> Result<Self> {
        options.keep("a table", (offsets.len() * size_of::<u64>()) as u64)?;
        let mut floors: Vec<_> = offsets.map(|offset| offset.unwrap_or(u64::MAX)).collect();
        let mut lowest = u64::MAX;
        for floor in floors.iter_mut().rev() {
            lowest = lowest.min(*floor);
            *floor = lowest;
        }
        Ok(Self(floors))
    }

    pub(crate) fn get(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(u64::MAX)
    }
}
