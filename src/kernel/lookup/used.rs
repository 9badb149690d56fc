//! The range of indices that some pixels use.

use fearless_simd::{prelude::*, u8x32};

/// Index 0 is left out. With no other, `lowest` is 255 and `highest` 0.
#[derive(Clone, Copy)]
pub(super) struct Used {
    pub(super) lowest: u8,
    pub(super) highest: u8,
}

pub(super) struct Tracker<S: Simd> {
    /// One less than the lowest, so that index 0 wraps round and counts for nothing.
    below_lowest: u8x32<S>,
    highest: u8x32<S>,
}

impl<S: Simd> Tracker<S> {
    #[inline(always)]
    pub(super) fn new(simd: S) -> Self {
        Self { below_lowest: u8x32::splat(simd, 254), highest: u8x32::splat(simd, 0) }
    }

    #[inline(always)]
    pub(super) fn add(&mut self, indices: u8x32<S>) {
        self.below_lowest = self.below_lowest.min(indices - 1);
        self.highest = self.highest.max(indices);
    }

    #[inline(always)]
    pub(super) fn used(self) -> Used {
        Used { lowest: self.below_lowest.reduce_min() + 1, highest: self.highest.reduce_max() }
    }
}
