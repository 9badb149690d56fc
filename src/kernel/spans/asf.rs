//! ASF's spans: a count and an alpha, and then the indices unless the alpha is 0.
//!
//! Wherever alpha varies, most spans are one pixel in three bytes. With byte shuffles, a row of
//! those is drawn at once.

use fearless_simd::{prelude::*, u8x16, u8x64};

use super::{Input, Planes, WINDOW};
use crate::kernel::{
    Fault,
    block::{BLOCK, load, permutes_blocks, shuffles_bytes},
};

/// The spans are so short that half a block is the quicker store.
const STEP: usize = BLOCK / 2;
/// The bytes that are searched for single pixels ahead of the walk, which then need not wait for
/// a vector compare at each step.
const STRETCH: usize = 16 * BLOCK;
/// The most single pixels drawn at once. Their bits fit a word loaded from any byte of a bitmap.
const ROW: usize = 16;
/// With one single pixel in this many bytes, looking for rows costs about what it saves.
const FEW: usize = 8;

#[inline(always)]
pub(in crate::kernel) fn expand<S: Simd>(
    simd: S,
    mut src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    while shuffles_bytes(simd) && planes.position + ROW < planes.pixels && src.len() > WINDOW {
        src = &src[stretch(simd, src, &mut planes)..];
    }
    let tail = Input::tail(src);
    let mut input = Input::new(src, &tail);
    while planes.wants_more(&input) {
        let window = input.bytes();
        planes.span::<STEP>(&mut input, 2, window[0].into(), window[1])?;
    }
    Ok(planes.finish())
}

/// Draws the spans that start in the next stretch of `src`, which is longer than a window. Returns
/// their bytes.
#[inline(always)]
fn stretch<S: Simd>(simd: S, src: &[u8], planes: &mut Planes<'_>) -> usize {
    let len = STRETCH.min(src.len() - WINDOW);
    // A bit for each byte at which no single pixel could start.
    let (mut others, mut singles) = ([[0; 8]; STRETCH / BLOCK + 1], 0);
    for (block, bits) in others.iter_mut().enumerate().take(len.div_ceil(BLOCK) + 1) {
        let (count, alpha) = (load(simd, src, block * BLOCK), load(simd, src, block * BLOCK + 1));
        let is_other = !count.simd_eq(u8x64::splat(simd, 1)) | alpha.simd_eq(u8x64::splat(simd, 0));
        *bits = is_other.to_bitmask().to_le_bytes();
        singles += is_other.to_bitmask().count_zeros();
    }
    let (mut at, last) = (0, planes.pixels - ROW);
    if (singles as usize) < len / FEW {
        while at < len && planes.position < last {
            let window = &src[at..at + WINDOW];
            let count = usize::from(window[0]);
            at += 2 + planes.draw::<STEP>(&window[2..], count, window[1]);
            planes.position += count;
        }
        return at;
    }
    while at < len && planes.position < last {
        const STARTS: u64 = 0x9249_2492_4924_9249;
        let bits = others.as_flattened()[at / 8..]
            .first_chunk()
            .map_or(0, |bytes| u64::from_le_bytes(*bytes));
        let row = ((bits >> (at % 8) & STARTS) | 1 << (3 * ROW)).trailing_zeros() as usize;
        let (window, place) = (&src[at..at + WINDOW], planes.position..planes.position + ROW);
        every_third(simd, window, 1).store_slice(&mut planes.alpha[place.clone()]);
        every_third(simd, window, 2).store_slice(&mut planes.indices[place]);
        planes.position += row / 3;
        let (count, alpha) = (usize::from(window[row]), window[row + 1]);
        at += row + 2;
        at += planes.draw::<STEP>(&window[row + 2..], count, alpha);
        planes.position += count;
    }
    at
}

/// One byte of each of a row of single pixels.
#[inline(always)]
fn every_third<S: Simd>(simd: S, window: &[u8], first: u8) -> u8x16<S> {
    let places = u8x16::from_fn(simd, |lane| 3 * lane as u8 + first);
    if permutes_blocks(simd) {
        return load(simd, window, 0).swizzle_dyn(u8x64::block_splat(places)).split().0.split().0;
    }
    let mut row = u8x16::splat(simd, 0);
    for at in [0, 16, 32] {
        row |= u8x16::from_slice(simd, &window[at..at + 16]).swizzle_dyn_precise(places - at as u8);
    }
    row
}
