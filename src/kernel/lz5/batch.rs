//! Carrying out packets that are already parsed.

use std::hint::select_unpredictable as pick;

use fearless_simd::{prelude::*, u8x64};

use super::{LONGEST_PACKET, finish_overlap};
use crate::kernel::{
    SLACK,
    block::{BLOCK, load, store},
};

/// The flat blocks lie in the slack, past anything that a last batch of 16 can store.
const FLAT_GAP: usize = 16 * LONGEST_PACKET + BLOCK;
const _: () = assert!(FLAT_GAP + BLOCK + 32 * BLOCK <= SLACK);

/// Stores a block of each colour for runs to copy, and returns where the first is.
#[inline(always)]
pub(super) fn lay_flat_blocks<S: Simd>(simd: S, out: &mut [u8], pixels: usize) -> usize {
    let earliest = pixels + FLAT_GAP;
    let flat = earliest + (out.as_ptr().addr() + earliest).wrapping_neg() % BLOCK;
    for color in 0..32 {
        store(u8x64::splat(simd, color as u8), out, flat + color * BLOCK);
    }
    flat
}

/// Copies within the output buffer.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Batch<const PACKETS: usize> {
    pub(super) from: [u32; PACKETS],
    pub(super) to: [u32; PACKETS],
    pub(super) length: [u32; PACKETS],
    /// A bit for each that one block does not finish.
    pub(super) unfinished: u16,
}

impl<const PACKETS: usize> Batch<PACKETS> {
    pub(super) const EMPTY: Self = Self { from: [0; _], to: [0; _], length: [0; _], unfinished: 0 };

    #[inline(always)]
    pub(super) fn copy<S: Simd>(&self, simd: S, out: &mut [u8]) {
        // No offset comes near this, but clamping is cheaper than the checks that it saves.
        let Some(last) = out.len().checked_sub(5 * BLOCK) else { return };
        for packet in 0..PACKETS {
            let (from, to) =
                (last.min(self.from[packet] as usize), last.min(self.to[packet] as usize));
            store(load(simd, out, from), out, to);
            if self.unfinished >> packet & 1 == 0 {
                continue;
            }
            let back = to.wrapping_sub(from);
            if back < BLOCK {
                finish_overlap(simd, out, from, back, self.length[packet] as usize);
                continue;
            }
            // A run, whose flat block lies ahead, repeats that one block.
            let step = pick(from < to, BLOCK, 0);
            for block in 1..4 {
                store(load(simd, out, from + block * step), out, to + block * BLOCK);
            }
            out.copy_within(from + 4 * step..from + 4 * step + 8, to + 4 * BLOCK);
        }
    }
}
