//! ASF, MPC and SHD: spans that are skipped or drawn.
//!
//! The planes are cleared first, so a skip of any length needs no loop. Every span then stores
//! one block, which also wipes what the span before it stored past its end.

pub(super) mod asf;
pub(super) mod mpc;

use std::hint::select_unpredictable as pick;

use super::{
    Fault,
    block::{BLOCK, Window},
    pixels_in, sizes_agree,
};

/// Holds the longest drawn span, 255 pixels, in whole blocks.
const SPAN: usize = 4 * BLOCK;
/// A span, its control bytes, and a block of other spans before it.
const WINDOW: usize = SPAN + 2 + BLOCK;

type Input<'a> = Window<'a, WINDOW>;

pub(super) struct Planes<'a> {
    indices: &'a mut [u8],
    alpha: &'a mut [u8],
    pixels: usize,
    position: usize,
}

impl<'a> Planes<'a> {
    #[inline]
    pub(super) fn new(indices: &'a mut [u8], alpha: &'a mut [u8]) -> Result<Self, Fault> {
        let pixels = pixels_in(indices)?;
        sizes_agree(indices.len() == alpha.len())?;
        indices[..pixels].fill(0);
        alpha[..pixels].fill(0);
        Ok(Self { indices, alpha, pixels, position: 0 })
    }

    #[inline(always)]
    fn wants_more(&self, input: &Input<'_>) -> bool {
        self.position < self.pixels && input.left() > 0
    }

    /// Stores `count` of the indices, at most 255, or a skip if `alpha` is 0, `STEP` bytes at a time.
    /// Returns how many indices that took.
    #[inline(always)]
    fn draw<const STEP: usize>(&mut self, source: &[u8], count: usize, alpha: u8) -> usize {
        let (source, drawn) = (&source[..SPAN], pick(alpha == 0, 0, count));
        let indices = &mut self.indices[self.position..self.position + SPAN];
        let alphas = &mut self.alpha[self.position..self.position + SPAN];
        indices[..STEP].copy_from_slice(pick(alpha == 0, &[0; STEP], &source[..STEP]));
        alphas[..STEP].fill(alpha);
        let mut done = STEP;
        while done < drawn {
            indices[done..done + STEP].copy_from_slice(&source[done..done + STEP]);
            alphas[done..done + STEP].fill(alpha);
            done += STEP;
        }
        drawn
    }

    /// Draws a span whose indices are at `at` in the input's window, and takes it off the input.
    #[inline(always)]
    fn span<const STEP: usize>(
        &mut self,
        input: &mut Input<'_>,
        at: usize,
        count: usize,
        alpha: u8,
    ) -> Result<(), Fault> {
        let drawn = self.draw::<STEP>(&input.bytes()[at..], count, alpha);
        if input.advance(at + drawn).is_none() {
            // A clipped span needs only the indices that land inside.
            input.advance(at + drawn.min(self.pixels - self.position)).ok_or(Fault::Short)?;
        }
        self.position += count;
        Ok(())
    }

    /// Wipes what the last span stored past its end, and returns the pixels covered.
    #[inline(always)]
    fn finish(self) -> usize {
        let covered = self.position.min(self.pixels);
        self.indices[covered..covered + BLOCK].fill(0);
        self.alpha[covered..covered + BLOCK].fill(0);
        covered
    }
}
