//! LZ5: a control byte, then eight packets that are each a run or a copy of earlier pixels.
//!
//! Which kind comes next cannot be predicted, so nothing branches on it: a run is a copy from a
//! table of flat blocks. Only the few packets that are longer than a block, or that overlap
//! themselves within one, take a branch.

#[cfg(target_arch = "x86_64")]
pub(super) mod avx512;
pub(super) mod portable;

use fearless_simd::prelude::*;

use super::block::{BLOCK, load, store};

const LONGEST_PACKET: usize = 263;

/// Finishes a copy from less than a block back, whose first block is stored. Only `back` bytes of
/// that block are right; each further copy from the same start doubles them.
#[inline(always)]
fn finish_overlap<S: Simd>(simd: S, out: &mut [u8], from: usize, back: usize, length: usize) {
    let end = from + back + length;
    let mut distance = back;
    while distance < BLOCK {
        distance *= 2;
        if from + distance >= end {
            return;
        }
        store(load(simd, out, from), out, from + distance);
    }
    let mut to = from + distance + BLOCK;
    while to < end {
        store(load(simd, out, to - distance), out, to);
        to += BLOCK;
    }
}
