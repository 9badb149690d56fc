//! From indices to colours.
//!
//! AVX-512 holds a whole palette in registers. The other levels go over a strip of blocks twice.
//! Most blocks of a sprite are of one colour, but which cannot be predicted. So the first pass
//! fills every block with its first colour, and notes the mixed ones in a word. The second looks
//! only those up: by byte shuffles if the strip keeps to a few colours, or else in the table.

mod alpha;
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
pub(super) mod avx512;
mod shuffles;
mod table;
mod used;

use std::hint::black_box;

use fearless_simd::{prelude::*, u8x32, u32x8};

pub(super) use self::alpha::with_alpha;
use self::{
    shuffles::FewColors,
    used::{Tracker, Used},
};
use super::block::{Bits, shuffles_bytes};
use crate::model::Rgba;

const LANES: usize = 32;
/// A bit for each block fits a word, and the colours stay in the first-level cache.
const STRIP: usize = 64;
/// With this many mixed blocks in a strip, shuffling all of them is quicker than two passes.
const BUSY: u32 = 20;
/// A picture whose strips keep changing their colours gets no more guesses than this in a row.
const WRONG_GUESSES: u8 = 3;

type Block<T> = [T; LANES];

#[inline(always)]
pub(super) fn indexed<S: Simd>(simd: S, indices: &[u8], table: &[Rgba; 256], out: &mut [Rgba]) {
    let (indices, indices_rest) = indices.as_chunks::<LANES>();
    let (out, out_rest) = out.as_chunks_mut::<LANES>();
    // After a busy strip, the next is guessed to be like it.
    let (mut guess, mut wrong_guesses) = (None::<FewColors>, 0);
    for (indices, out) in indices.chunks(STRIP).zip(out.chunks_mut(STRIP)) {
        if let Some(colors) = &guess {
            let used = colors.look_up(simd, indices, Bits::first(indices.len()), out);
            let was_right = colors.holds(used);
            if !was_right || used.highest == 0 {
                guess = None;
            }
            if was_right {
                wrong_guesses = 0;
                continue;
            }
            wrong_guesses += 1;
        }
        let (mixed, tracker) = fill_blocks(simd, indices, table, out);
        if mixed.0 == 0 {
            continue;
        }
        if shuffles_bytes(simd)
            && let Some(colors) = FewColors::around(simd, tracker.used(), table)
        {
            colors.look_up(simd, indices, mixed, out);
            if wrong_guesses < WRONG_GUESSES && mixed.0.count_ones() >= BUSY {
                guess = Some(colors);
            }
        } else {
            table::look_up(simd, indices, mixed, table, out);
        }
    }
    for (&index, out) in indices_rest.iter().zip(out_rest) {
        *out = table[usize::from(index)];
    }
}

/// Fills each block of a strip with its first colour, and returns those for which that is wrong.
#[inline(always)]
fn fill_blocks<S: Simd>(
    simd: S,
    indices: &[Block<u8>],
    table: &[Rgba; 256],
    out: &mut [Block<Rgba>],
) -> (Bits, Tracker<S>) {
    let (mut mixed, mut tracker) = (0u64, Tracker::new(simd));
    // Hidden, or the compiler takes a block's first byte out of the vector, which is slower.
    for ((block, again), out) in indices.iter().zip(black_box(indices)).zip(out) {
        let vector = u8x32::from_slice(simd, block);
        tracker.add(vector);
        mixed = 2 * mixed + u64::from(!vector.simd_eq(u8x32::splat(simd, block[0])).all_true());
        let color = u32x8::splat(simd, u32::from_ne_bytes(table[usize::from(again[0])]));
        for out in eighths(out) {
            color.to_bytes().store_slice(out);
        }
    }
    (Bits(mixed.reverse_bits() >> (64 - indices.len())), tracker)
}

/// Room for eight pixels each.
#[inline(always)]
fn eighths(pixels: &mut [Rgba]) -> &mut [[u8; 32]] {
    pixels.as_flattened_mut().as_chunks_mut().0
}
