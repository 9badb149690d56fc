//! Look-up in the table, a pixel at a time.

use std::hint::black_box;

use fearless_simd::{prelude::*, u32x8};

use super::{Block, eighths};
use crate::{kernel::block::Bits, model::Rgba};

/// Eight colours, each with its bytes in the order of memory.
#[inline(always)]
pub(super) fn eight<S: Simd>(simd: S, indices: &[u8; 8], table: &[Rgba; 256]) -> u32x8<S> {
    // Loads are what limits this, so each brings two indices.
    let pairs = indices.as_chunks().0;
    u32x8::from_fn(simd, |lane| {
        let index = usize::from(u16::from_le_bytes(pairs[lane / 2])) >> (lane % 2 * 8);
        u32::from_ne_bytes(table[index % 256])
    })
}

#[inline(always)]
pub(super) fn look_up<S: Simd>(
    simd: S,
    indices: &[Block<u8>],
    chosen: Bits,
    table: &[Rgba; 256],
    out: &mut [Block<Rgba>],
) {
    // With no work for the vector to do, the compiler would store its colours one by one.
    let zero = u32x8::splat(simd, black_box(0));
    for at in chosen {
        for (indices, out) in indices[at].as_chunks().0.iter().zip(eighths(&mut out[at])) {
            (eight(simd, indices, table) | zero).to_bytes().store_slice(out);
        }
    }
}
