//! RLE5: groups of one long run and up to 127 one-byte runs of 1 to 8 pixels.

use fearless_simd::{prelude::*, u8x64, u64x8};

use super::{
    Fault,
    block::{BLOCK, Window, padded, permutes_blocks, shuffles_bytes, store},
};

/// A group's three-byte head, 127 short runs, and room to load the last of them as a word.
const WINDOW: usize = 3 + 128 + 8;
const EACH_BYTE: u64 = 0x0101_0101_0101_0101;

#[inline(always)]
pub(super) fn expand<S: Simd>(
    simd: S,
    src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    let tail = Window::<WINDOW>::tail(src);
    let (mut input, mut position) = (Window::new(src, &tail), 0);
    while position < pixels {
        let window = input.bytes();
        let has_color = usize::from(window[1] >> 7);
        let head = 2 + has_color;
        let mut runs = usize::from(window[1] & 127);
        if input.advance(head + runs).is_none() {
            // The picture may be full before the runs that are missing.
            runs = input.left().checked_sub(head).ok_or(Fault::Short)?;
            input.advance(head + runs);
        }

        let color = u8x64::splat(simd, window[2] * has_color as u8);
        let target = &mut out[position..position + 256];
        store(color, target, 0);
        if usize::from(window[0]) >= BLOCK {
            for block in 1..4 {
                store(color, target, block * BLOCK);
            }
        }
        position += usize::from(window[0]) + 1;

        // The first eight go out even if there are none: that is cheaper than asking.
        let mut at = head;
        loop {
            let word = u64::from_le_bytes(padded(&window[at & 127..][..8]));
            position +=
                short_runs(simd, word, runs.min(8), &mut out[position..position + 2 * BLOCK]);
            if runs <= 8 || position >= pixels {
                break;
            }
            runs -= 8;
            at += 8;
        }
    }
    Ok(())
}

/// Stores the first `count` one-byte runs in `word`, and returns their length.
#[inline(always)]
fn short_runs<S: Simd>(simd: S, word: u64, count: usize, out: &mut [u8]) -> usize {
    let present = !u64::MAX.unbounded_shl(8 * count as u32);
    let lengths = ((word >> 5 & (7 * EACH_BYTE)) + EACH_BYTE) & present;
    let ends = lengths.wrapping_mul(EACH_BYTE);
    let colors = word & (31 * EACH_BYTE);
    if permutes_blocks(simd) {
        // Eight lanes for each run, of which its length are kept.
        let run_of_lane = u8x64::from_fn(simd, |lane| lane as u8 / 8);
        let place_in_run = u8x64::from_fn(simd, |lane| lane as u8 % 8);
        let colors = u64x8::splat(simd, colors).to_bytes().swizzle_dyn_within_blocks(run_of_lane);
        let lengths = u64x8::splat(simd, lengths).to_bytes().swizzle_dyn_within_blocks(run_of_lane);
        store(colors.compress(place_in_run.simd_lt(lengths)), out, 0);
        return (ends >> 56) as usize;
    }
    if shuffles_bytes(simd) {
        // Sixteen lanes for each two runs: the first for its length, and the second for the rest.
        let bytes = u64x8::splat(simd, word).to_bytes();
        let first_run = u8x64::from_fn(simd, |lane| lane as u8 / 16 * 2);
        // Where a run's byte keeps its length, which is one less than that.
        let places = u8x64::from_fn(simd, |lane| (lane as u8 % 16).min(7) << 5);
        let is_late = u8x64::from_fn(simd, |lane| u8::from(lane % 16 > 7));
        let is_first = bytes.swizzle_dyn_within_blocks(first_run).simd_ge(places);
        let run = is_first.select(first_run + is_late, first_run + 1);
        let pairs: [u8; BLOCK] = (bytes & 31).swizzle_dyn_within_blocks(run).into();
        for (pair, pixels) in pairs.as_chunks::<16>().0.iter().enumerate() {
            let start = (ends << 8 >> (16 * pair)) as usize % BLOCK;
            out[start..start + 16].copy_from_slice(pixels);
        }
        return (ends >> 56) as usize;
    }
    for (start, color) in (ends << 8).to_le_bytes().into_iter().zip(colors.to_le_bytes()) {
        out[usize::from(start & 63)..][..8]
            .copy_from_slice(&(u64::from(color) * EACH_BYTE).to_le_bytes());
    }
    (ends >> 56) as usize
}
