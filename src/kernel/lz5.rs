//! LZ5: a control byte, then eight packets that are each a run or a copy of earlier pixels.

use std::hint::select_unpredictable as pick;

use fearless_simd::{prelude::*, u8x64};

use super::{
    Fault,
    block::{BLOCK, load, padded, store},
};

const WINDOW: usize = 36;

#[inline(always)]
pub(super) fn expand<S: Simd>(
    simd: S,
    src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    let tail: [u8; 2 * WINDOW] = padded(&src[src.len().saturating_sub(WINDOW)..]);
    let tail_len = src.len().min(WINDOW);
    let (mut left, mut src, mut position) = (src.len(), src, 0);
    let (mut recycled, mut short_copies) = (0usize, 0usize);
    while position < pixels {
        let Some(window) = src.first_chunk::<WINDOW>() else {
            src = &tail[tail_len - left..];
            continue;
        };
        let mut at = 1;
        for bit in 0..8 {
            let is_copy = window[0] >> bit & 1 != 0;
            let [first, second, third] = [0, 1, 2].map(|i| usize::from(window[(at & 31) + i]));
            let is_long = first & pick(is_copy, 0x3F, 0xE0) == 0;
            let is_short_copy = is_copy & !is_long;
            short_copies += usize::from(is_short_copy);
            recycled = pick(is_short_copy, recycled << 2 | first >> 6, recycled);
            let is_fourth = is_short_copy & (short_copies & 3 == 0);
            at += 1 + usize::from(is_copy) + usize::from(is_long) - usize::from(is_fourth);
            let length = pick(
                is_copy,
                pick(is_long, third + 3, (first & 63) + 1),
                pick(is_long, second + 8, first >> 5),
            );
            let back = pick(is_fourth, recycled & 255, pick(is_long, first << 2, 0) | second) + 1;
            if at > left {
                return Err(Fault::Short);
            }
            if !is_copy {
                let color = u8x64::splat(simd, first as u8 & 31);
                store(color, out, position);
                if length > BLOCK {
                    (1..5).for_each(|block| store(color, out, position + block * BLOCK));
                }
            } else {
                let from = position.checked_sub(back).ok_or(Fault::CopyBeforeStart)?;
                store(load(simd, out, from), out, position);
                if length > back.min(BLOCK) {
                    long_copy(simd, out, from, back, length);
                }
            }
            position += length;
            if position >= pixels {
                return Ok(());
            }
        }
        src = &src[at..];
        left -= at;
    }
    Ok(())
}

/// Finishes a copy whose first block is stored. Where the ranges overlap, only `back` bytes of
/// that block are right; each further copy from the same start doubles them.
#[inline(always)]
fn long_copy<S: Simd>(simd: S, out: &mut [u8], from: usize, back: usize, length: usize) {
    let end = from + back + length;
    let mut distance = back;
    while distance < BLOCK {
        distance *= 2;
        if from + distance >= end {
            return;
        }
        store(load(simd, out, from), out, from + distance);
    }
    for to in (from + distance + BLOCK..end).step_by(BLOCK) {
        store(load(simd, out, to - distance), out, to);
    }
}
