//! LZ5 a packet at a time, for levels with no byte shuffle, with a table in the place of branches.

use std::hint::select_unpredictable as pick;

use fearless_simd::prelude::*;

use super::{LONGEST_PACKET, finish_overlap};
use crate::kernel::{
    Fault,
    block::{BLOCK, Window, load, store},
};

/// A group is 25 bytes at most. The rest lets an offset be masked instead of checked.
const WINDOW: usize = 33;

#[repr(align(64))]
struct Flat([[u8; BLOCK]; 32]);

static FLAT: Flat = {
    let (mut blocks, mut color) = ([[0; BLOCK]; 32], 0);
    while color < 32 {
        blocks[color] = [color as u8; BLOCK];
        color += 1;
    }
    Flat(blocks)
};

/// What a packet's first byte says. The masks choose which of its other bytes count.
#[derive(Clone, Copy)]
#[repr(align(8))]
struct Packet {
    size: u8,
    length: u8,
    /// For the packet's last byte.
    length_mask: u8,
    /// For its second byte.
    back_mask: u8,
    back: u16,
    /// For the state: recycled bits from the top down, and a count of short copies at the bottom.
    state_mask: u8,
    state_step: u8,
}

impl Packet {
    const RUN: Self = Self {
        size: 1,
        length: 0,
        length_mask: 0,
        back_mask: 0,
        back: 0,
        state_mask: 0xFF,
        state_step: 0,
    };

    const fn new(short_copies: u8, is_copy: bool, first: u8) -> Self {
        let (top, low) = (first >> 6, first & 63);
        match (is_copy, short_copies) {
            (false, _) if first < 32 => Self { size: 2, length: 8, length_mask: 0xFF, ..Self::RUN },
            (false, _) => Self { length: first >> 5, ..Self::RUN },
            _ if low == 0 => Self {
                size: 3,
                length: 3,
                length_mask: 0xFF,
                back_mask: 0xFF,
                back: first as u16 * 4 + 1,
                ..Self::RUN
            },
            (_, 3) => Self { length: low + 1, back: top as u16 + 1, state_mask: 0, ..Self::RUN },
            _ => Self {
                size: 2,
                length: low + 1,
                back_mask: 0xFF,
                back: 1,
                state_step: (top << (6 - 2 * short_copies)) + 1,
                ..Self::RUN
            },
        }
    }
}

/// By the count of short copies and the control bit, then by the first byte.
static PACKETS: [[Packet; 256]; 8] = {
    let (mut packets, mut index) = ([[Packet::RUN; 256]; 8], 0);
    while index < 8 * 256 {
        packets[index / 256][index % 256] =
            Packet::new((index / 512) as u8, index / 256 % 2 == 1, index as u8);
        index += 1;
    }
    packets
};

#[inline(always)]
pub(in crate::kernel) fn expand<S: Simd>(
    simd: S,
    src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    let tail = Window::<WINDOW>::tail(src);
    let mut input = Window::<WINDOW>::new(src, &tail);
    let (mut position, mut state) = (0, 0u8);
    while position < pixels {
        let (window, mut at) = (input.bytes(), 1);
        for bit in 0..8 {
            let kind = usize::from(window[0]) >> bit & 1;
            let (first, second) = (usize::from(window[at & 31]), window[(at & 31) + 1]);
            let packet = &PACKETS[usize::from(state & 3) * 2 + kind][first];
            at += usize::from(packet.size);
            let length = usize::from(packet.length)
                + usize::from(window[(at - 1) & 31] & packet.length_mask);
            // The bits that the fourth short copy clears from the state are its distance.
            let kept = state & packet.state_mask;
            let back = usize::from(packet.back)
                + usize::from((second & packet.back_mask) | ((state ^ kept) & !3));
            state = kept + packet.state_step;

            let Some(from) = position.checked_sub(back) else {
                return Err(if at > input.left() { Fault::Short } else { Fault::CopyBeforeStart });
            };
            let flat = &FLAT.0[first & 31];
            store(load(simd, pick(kind == 1, &out[from..from + BLOCK], flat), 0), out, position);
            // A run's `back` is 0, which wraps to no overlap at all.
            if length - 1 > back.wrapping_sub(1).min(BLOCK - 1) {
                if back.wrapping_sub(1) < BLOCK - 1 {
                    finish_overlap(simd, out, from, back, length);
                } else {
                    for block in 1..=LONGEST_PACKET / BLOCK {
                        let source = pick(kind == 1, &out[from + block * BLOCK..][..BLOCK], flat);
                        store(load(simd, source, 0), out, position + block * BLOCK);
                    }
                }
            }
            position += length;
            if position >= pixels {
                break;
            }
        }
        input.advance(at).ok_or(Fault::Short)?;
    }
    Ok(())
}
