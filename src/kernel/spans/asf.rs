//! ASF's spans: a count and an alpha, and then the indices unless the alpha is 0.
//!
//! Wherever alpha varies, most spans are one pixel in three bytes. With wide permutes, a row of
//! those is drawn at once.

use fearless_simd::{prelude::*, u8x64};

use super::{Input, Planes, WINDOW};
use crate::kernel::{
    Fault,
    block::{BLOCK, load, permutes_blocks},
};

/// The spans are so short that half a block is the quicker store.
const STEP: usize = BLOCK / 2;
/// The bytes that are searched for single pixels ahead of the walk, which then need not wait for
/// a vector compare at each step.
const STRETCH: usize = 16 * BLOCK;
/// The most single pixels drawn at once. Their bits fit a word loaded from any byte of a bitmap.
const ROW: usize = 18;

#[inline(always)]
pub(in crate::kernel) fn expand<S: Simd>(
    simd: S,
    src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    let tail = Input::tail(src);
    let mut input = Input::new(src, &tail);
    while permutes_blocks(simd) && planes.position + ROW < planes.pixels && input.left() > WINDOW {
        stretch(simd, &src[src.len() - input.left()..], &mut input, &mut planes)?;
    }
    while planes.wants_more(&input) {
        let window = input.bytes();
        planes.span::<STEP>(&mut input, 2, window[0].into(), window[1])?;
    }
    Ok(planes.finish())
}

/// Draws the spans that start in the next stretch. `rest` is the input, of more than a window.
#[inline(always)]
fn stretch<S: Simd>(
    simd: S,
    rest: &[u8],
    input: &mut Input<'_>,
    planes: &mut Planes<'_>,
) -> Result<(), Fault> {
    let len = STRETCH.min(rest.len() - WINDOW);
    // A bit for each byte at which a single pixel could start.
    let mut singles = [[0; 8]; STRETCH / BLOCK + 1];
    for (block, bits) in singles.iter_mut().enumerate().take(len.div_ceil(BLOCK) + 1) {
        let equals = |offset, value| {
            load(simd, rest, block * BLOCK + offset).simd_eq(u8x64::splat(simd, value)).to_bitmask()
        };
        *bits = (equals(0, 1) & !equals(1, 0)).to_le_bytes();
    }
    let every_third = |first: usize| u8x64::from_fn(simd, |lane| (3 * lane + first) as u8 % 64);
    let mut at = 0;
    while at < len && planes.position + ROW < planes.pixels {
        const STARTS: u64 = 0x9249_2492_4924_9249;
        let bits = singles.as_flattened()[at % STRETCH / 8..]
            .first_chunk()
            .map_or(0, |bytes| u64::from_le_bytes(*bytes));
        let size =
            ((!bits >> (at % 8) & STARTS) | 1 << (3 * ROW)).trailing_zeros() as usize % BLOCK;
        let (window, place) = (input.bytes(), planes.position..planes.position + STEP);
        let bytes = load(simd, window, 0);
        bytes.swizzle_dyn(every_third(1)).split().0.store_slice(&mut planes.alpha[place.clone()]);
        bytes.swizzle_dyn(every_third(2)).split().0.store_slice(&mut planes.indices[place]);
        planes.position += size / 3;
        planes.span::<STEP>(input, size + 2, window[size].into(), window[size + 1])?;
        at = rest.len() - input.left();
    }
    Ok(())
}
