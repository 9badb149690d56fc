//! Seeded choices, which are the same on every platform.

use std::ops::RangeInclusive;

use ::arbitrary::{Arbitrary, Unstructured};

/// SplitMix64.
pub(crate) struct Dice(u64);

impl Dice {
    /// The dice of one case, which do not depend on the cases before it.
    pub(crate) fn new(seed: u64, case: u64) -> Self {
        Self(Self(seed).next() ^ Self(!case).next())
    }

    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ mixed >> 31
    }

    pub(crate) fn below(&mut self, count: usize) -> usize {
        (self.next() % count.max(1) as u64) as usize
    }

    pub(crate) fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub(crate) fn within<T: Copy + Into<i64> + TryFrom<i64>>(
        &mut self,
        all: RangeInclusive<T>,
    ) -> T {
        let [least, most] = [*all.start(), *all.end()].map(Into::into);
        let offset = self.next() % (most - least + 1) as u64;
        T::try_from(least + offset as i64).unwrap_or(*all.start())
    }

    /// Favours numbers near 0, the ends, and those beside a power of two.
    pub(crate) fn edgy<T: Copy + Into<i64> + TryFrom<i64>>(&mut self, all: RangeInclusive<T>) -> T {
        let [least, most] = [*all.start(), *all.end()].map(Into::into);
        let sign = if least < 0 && self.one_in(2) { -1 } else { 1 };
        let number = match self.below(8) {
            0..=3 => least.max(0) + sign * self.within(0..=9),
            4 => sign * ((1 << self.below(most.max(1).ilog2() as usize + 1)) + self.within(-1..=1)),
            5 => self.pick(&[least, most]),
            _ => self.within(least..=most),
        };
        T::try_from(number.clamp(least, most)).unwrap_or(*all.start())
    }

    /// `plain`, except for one time in `count`.
    pub(crate) fn seldom<T>(
        &mut self,
        count: usize,
        plain: T,
        odd: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if self.one_in(count) { odd(self) } else { plain }
    }

    pub(crate) fn byte(&mut self) -> u8 {
        self.next() as u8
    }

    pub(crate) fn color(&mut self) -> [u8; 4] {
        let [r, g, b, a] = (self.next() as u32).to_le_bytes();
        [r, g, b, self.pick(&[a, a, 0, 255, 255])]
    }

    pub(crate) fn many<T>(
        &mut self,
        counts: RangeInclusive<u16>,
        mut one: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.within(counts)).map(|_| one(self)).collect()
    }

    /// One of the crate's packet streams.
    pub(crate) fn stream<T: for<'a> Arbitrary<'a>>(&mut self) -> Option<T> {
        let most = self.pick(&[60, 200, 900]);
        let entropy = self.many(30..=most, Self::byte);
        Unstructured::new(&entropy).arbitrary().ok()
    }
}
