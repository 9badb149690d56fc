//! LZ5 a group at a time, for levels that shuffle 16 bytes: a short walk finds where its eight
//! packets start, and their fields are worked out at once, one packet to a lane.

use fearless_simd::{prelude::*, u8x16, u8x32, u8x64, u16x8, u32x8, u64x2};

use super::{
    batch::{Batch, lay_flat_blocks},
    pairs::step,
};
use crate::kernel::{
    Fault,
    block::{BLOCK, Window, running_sums},
};

const PACKETS: usize = 8;
/// A group is 25 bytes at most.
const WINDOW: usize = 32;
const FARTHEST_COPY: usize = 1024;

/// Where a group's packets lie in the window.
struct Walk<S: Simd> {
    starts: u16x8<S>,
    ends: u16x8<S>,
    size: usize,
}

#[inline(always)]
fn walk<S: Simd>(simd: S, window: &[u8; WINDOW], state: &mut usize) -> Walk<S> {
    let bytes = u8x32::from_slice(simd, window);
    let (low, high) = (bytes & 0xE0).interleave(bytes & 0x3F);
    let classes = low.combine(high).simd_eq(u8x64::splat(simd, 0)).to_bitmask();
    // The control byte has two class bits too.
    let (mut at, mut steps) = (2, 0);
    for pair in 0..PACKETS / 2 {
        let next = step(*state, window[0].into(), pair, classes >> at);
        steps |= (at as u64 | u64::from(next.starts) << 8) << (16 * pair);
        at += usize::from(next.advance);
        *state = next.state.into();
    }
    let steps = u16x8::from_bytes(u64x2::splat(simd, steps).to_bytes());
    let firsts = (steps & 255) >> 1;
    // The bit of a pair's second start is worth 2, 4 or 8.
    let starts = firsts.zip_low(firsts + (steps >> 10) + 1);
    let size = at / 2;
    Walk { starts, ends: starts.slide::<1>(u16x8::splat(simd, size as u16)), size }
}

/// The bytes at each of `places` and after it.
#[inline(always)]
fn two_bytes<S: Simd>(simd: S, window: &[u8; WINDOW], places: u16x8<S>) -> u16x8<S> {
    let (low, high) =
        (u8x16::from_slice(simd, &window[..16]), u8x16::from_slice(simd, &window[16..]));
    u16x8::from_bytes(low.concat_swizzle_dyn(high, (places * 0x0101 + 0x0100).to_bytes()))
}

/// For each lane, the top bits of the short copies up to it, the latest lowest. A short copy's
/// `scale` is 4, and any other's 1. `before` is the same for the group before.
#[inline(always)]
fn recycle<S: Simd>(simd: S, before: u16x8<S>, bits: u16x8<S>, scale: u16x8<S>) -> u16x8<S> {
    let (zero, one) = (u16x8::splat(simd, 0), u16x8::splat(simd, 1));
    let (bits, scale) = (bits + zero.slide::<7>(bits) * scale, one.slide::<7>(scale) * scale);
    let (bits, scale) = (bits + zero.slide::<6>(bits) * scale, one.slide::<6>(scale) * scale);
    let (bits, scale) = (bits + zero.slide::<4>(bits) * scale, one.slide::<4>(scale) * scale);
    bits + u16x8::splat(simd, before[PACKETS - 1]) * scale
}

#[inline(always)]
fn widen<S: Simd>(lanes: u16x8<S>) -> u32x8<S> {
    let (low, high) = lanes.widen();
    low.combine(high)
}

/// `out` is shorter than 4 GiB.
#[inline(always)]
pub(in crate::kernel) fn expand<S: Simd>(
    simd: S,
    src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    let flat = lay_flat_blocks(simd, out, pixels) as u32;
    let tail = Window::<WINDOW>::tail(src);
    let mut input = Window::<WINDOW>::new(src, &tail);
    let (mut position, mut state, mut recycled) = (0, 0, u16x8::splat(simd, 0));
    // Each batch is copied while the next is worked out, so that neither waits for the other.
    let (mut batches, mut turn) = ([Batch::<PACKETS>::EMPTY; 2], 0);
    while position < pixels {
        let window = input.bytes();
        let Walk { starts, ends, size } = walk(simd, window, &mut state);
        let (head, third) =
            (two_bytes(simd, window, starts), two_bytes(simd, window, starts + 2) & 255);
        let (first, second) = (head & 255, head >> 8);

        let control_bit = u16x8::from_fn(simd, |lane| 1 << lane);
        let is_copy = (u16x8::splat(simd, window[0].into()) & control_bit).simd_eq(control_bit);
        let is_long = (first & is_copy.select(u16x8::splat(simd, 0x3F), u16x8::splat(simd, 0xE0)))
            .simd_eq(u16x8::splat(simd, 0));
        let is_short_copy = is_copy & !is_long;
        recycled = recycle(
            simd,
            recycled,
            is_short_copy.select(first >> 6, u16x8::splat(simd, 0)),
            is_short_copy.select(u16x8::splat(simd, 4), u16x8::splat(simd, 1)),
        );
        let near = (ends - starts).simd_eq(u16x8::splat(simd, 1)).select(recycled & 255, second);
        let back = is_long.select(first << 2 | second, near) + 1;
        let length = is_copy.select(
            is_long.select(third + 3, (first & 63) + 1),
            is_long.select(second + 8, first >> 5),
        );
        let reached = running_sums(length);

        let to = widen(reached - length) + position as u32;
        let flat_block = widen((first & 31) << 6) + flat;
        let copies = widen(is_copy.select(back, u16x8::splat(simd, 0)));
        if position < FARTHEST_COPY || size > input.left() {
            first_fault([to.into(), copies.into(), widen(ends).into()], pixels, input.left())?;
        }
        let from = copies.simd_eq(u32x8::splat(simd, 0)).select(flat_block, to - copies);
        let one_block = is_copy
            .select(back.min(u16x8::splat(simd, BLOCK as u16)), u16x8::splat(simd, BLOCK as u16));
        let unfinished = length.simd_gt(one_block).to_bitmask() as u16;
        batches[turn % 2] =
            Batch { from: from.into(), to: to.into(), length: widen(length).into(), unfinished };
        turn += 1;
        if turn > 1 {
            batches[turn % 2].copy(simd, out);
        }
        position += usize::from(reached[PACKETS - 1]);
        input.advance(size.min(input.left()));
    }
    batches[(turn + 1) % 2].copy(simd, out);
    Ok(())
}

/// Only a packet that the picture needs can be at fault.
#[inline(always)]
fn first_fault(
    [to, back, end]: [[u32; PACKETS]; 3],
    pixels: usize,
    left: usize,
) -> Result<(), Fault> {
    for packet in (0..PACKETS).take_while(|&packet| (to[packet] as usize) < pixels) {
        if end[packet] as usize > left {
            return Err(Fault::Short);
        }
        if back[packet] > to[packet] {
            return Err(Fault::CopyBeforeStart);
        }
    }
    Ok(())
}
