//! LZ5: a control byte, then eight packets that are each a run or a copy of earlier pixels.
//!
//! Which kind comes next cannot be predicted, so nothing branches on it: a run is a copy from a
//! table of flat blocks. Only the few packets that are longer than a block, or that overlap
//! themselves within one, take a branch.

#[cfg(target_arch = "x86_64")]
mod avx512;
mod batch;
mod groups;
mod pairs;
mod portable;

use fearless_simd::prelude::*;

use super::{
    Fault,
    block::{BLOCK, load, shuffles_bytes, store},
};

const LONGEST_PACKET: usize = 263;

/// For an `out` of 4 GiB or more, whose offsets do not fit a batch.
pub(super) use portable::expand as expand_any_size;

/// `out` is shorter than 4 GiB.
#[inline(always)]
pub(super) fn expand<S: Simd>(
    simd: S,
    src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        return avx512::expand(avx512, src, out, pixels);
    }
    if shuffles_bytes(simd) {
        groups::expand(simd, src, out, pixels)
    } else {
        portable::expand(simd, src, out, pixels)
    }
}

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
