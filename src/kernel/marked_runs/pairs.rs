//! Expanding the runs, two bytes at a time.
//!
//! If a run is counted at its first byte, any two bytes of the data give at most one pixel and then
//! a run. So each pair of bytes is one store, whatever it holds. The few that are longer than a
//! store are noted in a word, and finished afterwards.

use std::hint::black_box;

use fearless_simd::{prelude::*, u8x32, u8x64, u16x16, u16x32};

use super::Roles;
use crate::kernel::{
    Fault,
    block::{BLOCK, Bits, load, mask_of, padded, running_sums, shuffles_bytes},
};

/// The pairs in a batch.
const PAIRS: usize = 64;
/// The pairs whose lengths are summed together.
const GROUP: usize = 8;
const STORE: usize = 32;
/// A pair gives no more than two stores.
const REACH: usize = PAIRS * 2 * STORE;
const GROUP_REACH: usize = GROUP * 2 * STORE;

#[repr(align(64))]
struct Batch {
    /// The colour of each pair's first pixel, and above it that of the rest.
    colors: [u16; PAIRS],
    /// Where each pair's pixels end, counted from the start of its group.
    ends: [u16; PAIRS],
    /// A bit for each that one store does not finish.
    long: u64,
    /// Whether all are long, and of one colour.
    is_flat: bool,
}

impl Batch {
    /// Reads the next pairs off `src`.
    #[inline(always)]
    fn read<S: Simd>(&mut self, simd: S, marker: u8, roles: &mut Roles, src: &mut &[u8]) {
        let tail;
        let (window, present, followed) = match src.first_chunk::<{ 2 * PAIRS + 1 }>() {
            Some(window) => (window, u128::MAX, u128::MAX),
            None => {
                tail = padded(src);
                let present = u128::MAX.unbounded_shr((2 * PAIRS - src.len()) as u32);
                (&tail, present, present >> 1)
            }
        };
        *src = src.get(2 * PAIRS..).unwrap_or_default();
        let (zero, one) = (u8x64::splat(simd, 0), u8x64::splat(simd, 1));
        let [mut lengths, mut colors] = [[u16x32::splat(simd, 0); 2]; 2];
        for half in 0..2 {
            let at = half * BLOCK;
            let (bytes, after) = (load(simd, window, at), load(simd, window, at + 1));
            let (counts, run_colors) = roles.of(simd, marker, bytes);
            // A count at the very end has no colour, and so gives nothing.
            let is_count = mask_of(simd, counts & (followed >> at) as u64);
            let literals = !(counts | run_colors) & (present >> at) as u64;
            let is_literal = mask_of(simd, literals);
            let length = is_count.select(bytes & 63, is_literal.select(one, zero));
            let color = little_endian(is_count.select(after, bytes));
            let starts_empty = (little_endian(length) & 0xFF).simd_eq(u16x32::splat(simd, 0));
            lengths[half] = length.pairwise_widening_add();
            running_sums(lengths[half])
                .store_slice(&mut self.ends[half * PAIRS / 2..][..PAIRS / 2]);
            colors[half] = starts_empty.select(color & 0xFF00 | color >> 8, color);
            colors[half].store_slice(&mut self.colors[half * PAIRS / 2..][..PAIRS / 2]);
        }
        let lengths = lengths[0].saturating_narrow(lengths[1]);
        self.long = lengths.simd_gt(u8x64::splat(simd, STORE as u8)).to_bitmask();
        self.is_flat = self.long == u64::MAX && {
            let first = u8x64::splat(simd, self.colors[0] as u8);
            ((colors[0].to_bytes() ^ first) | (colors[1].to_bytes() ^ first))
                .simd_eq(zero)
                .all_true()
        };
    }

    /// Returns how many pixels it made. `order` spreads two colours over a store.
    #[inline(always)]
    fn store<S: Simd>(&self, simd: S, out: &mut [u8], order: u8x32<S>) -> usize {
        let (ends, colors) = (self.ends.as_chunks::<GROUP>().0, self.colors.as_chunks::<GROUP>().0);
        if self.is_flat {
            let length = ends.iter().map(|ends| usize::from(ends[GROUP - 1])).sum();
            out[..length].fill(self.colors[0] as u8);
            return length;
        }
        let out = &mut out[..REACH + GROUP_REACH + STORE];
        let (mut starts, mut start) = ([0; PAIRS / GROUP], 0);
        for group in 0..PAIRS / GROUP {
            let (out, mut at) = (&mut out[start % REACH..][..GROUP_REACH + STORE], 0);
            for (&colors, &end) in colors[group].iter().zip(&ends[group]) {
                let out = &mut out[at % GROUP_REACH..][..STORE];
                if shuffles_bytes(simd) {
                    u16x16::splat(simd, colors)
                        .to_bytes()
                        .swizzle_dyn_within_blocks(order)
                        .store_slice(out);
                } else {
                    out.fill((colors >> 8) as u8);
                    out[0] = colors as u8;
                }
                at = usize::from(end);
            }
            starts[group] = start;
            start += at;
        }
        for pair in Bits(self.long) {
            let last = (starts[pair / GROUP] + usize::from(self.ends[pair]) - STORE) % REACH;
            u8x32::splat(simd, (self.colors[pair] >> 8) as u8)
                .store_slice(&mut out[last..][..STORE]);
        }
        start
    }
}

#[inline(always)]
fn little_endian<S: Simd>(bytes: u8x64<S>) -> u16x32<S> {
    let words = u16x32::from_bytes(bytes);
    if cfg!(target_endian = "big") { words.swap_bytes() } else { words }
}

#[inline(always)]
pub(in crate::kernel) fn expand<S: Simd>(
    simd: S,
    marker: u8,
    mut src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    // Hidden, or the compiler makes two shuffles of it.
    let order = black_box(u8x32::from_fn(simd, |lane| u8::from(lane > 0)));
    let (mut roles, mut position) = (Roles::default(), 0);
    let empty = || Batch { colors: [0; _], ends: [0; _], long: 0, is_flat: false };
    // Each batch is read before the one before it is stored, so that neither waits for the other.
    let (mut this, mut next) = (&mut empty(), &mut empty());
    this.read(simd, marker, &mut roles, &mut src);
    let mut has_more = true;
    while position < pixels {
        if !has_more {
            return Err(Fault::Short);
        }
        has_more = !src.is_empty();
        next.read(simd, marker, &mut roles, &mut src);
        position += this.store(simd, &mut out[position..], order);
        (this, next) = (next, this);
    }
    Ok(())
}
