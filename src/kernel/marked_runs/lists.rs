//! For levels that compress a block in one instruction.
//!
//! The first stage turns 64 bytes at a time into lists of lengths and colours, with no branch
//! and no load that waits for another. The second stores 32 bytes for each entry of the lists.

use fearless_simd::{mask8x64, prelude::*, u8x32, u8x64};

use super::Roles;
use crate::kernel::{
    Fault,
    block::{BLOCK, load, padded, store},
};

/// The longest entry. A longer run becomes two, one for each of its two bytes.
const STORE: usize = 32;
/// Entries stored between two checks of the position. Their offsets fit a byte.
const GROUP: usize = 8;
/// Entries listed before they are stored: enough to make the loops' exits rare.
const BATCH: usize = 512;

type List = [u8; BATCH + 2 * BLOCK];

#[inline(always)]
pub(super) fn expand<S: Simd>(
    simd: S,
    marker: u8,
    mut src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    let [mut lengths, mut colors]: [List; 2] = [[0; _]; 2];
    let mut roles = Roles::default();
    let (zero, one) = (u8x64::splat(simd, 0), u8x64::splat(simd, 1));
    let mut previous = zero;
    let mut position = 0;
    while position < pixels {
        if src.is_empty() {
            return Err(Fault::Short);
        }
        let mut listed = 0;
        while listed < BATCH && !src.is_empty() {
            let tail;
            let (window, present, followed) = match src.first_chunk::<{ BLOCK + 1 }>() {
                Some(window) => (window, u64::MAX, u64::MAX),
                None => {
                    tail = padded(src);
                    let present = u64::MAX >> (BLOCK - src.len());
                    (&tail, present, present >> 1)
                }
            };
            src = src.get(BLOCK..).unwrap_or_default();
            let (bytes, after) = (load(simd, window, 0), load(simd, window, 1));
            let before = previous.slide::<63>(bytes);
            previous = bytes;

            let (count_bits, color_bits) = roles.of(simd, marker, bytes);
            let is_count = mask8x64::from_bitmask(simd, count_bits);
            let is_color = mask8x64::from_bitmask(simd, color_bits);
            let length = is_count.select(bytes & 32, is_color.select(before & 31, one));
            let color = is_count.select(after, bytes);
            // A count at the very end has no colour, and so gives nothing.
            let wanted = !length.simd_eq(zero).to_bitmask() & present & (followed | !count_bits);
            let keep = mask8x64::from_bitmask(simd, wanted);
            store(length.compress(keep), &mut lengths, listed);
            store(color.compress(keep), &mut colors, listed);
            listed += wanted.count_ones() as usize;
        }
        lengths[listed..listed + GROUP].fill(0);

        let groups = lengths.as_chunks::<GROUP>().0.iter().zip(colors.as_chunks::<GROUP>().0);
        for (lengths, colors) in groups.take(listed.div_ceil(GROUP)) {
            if position >= pixels {
                break;
            }
            // 288 bytes from before the last pixel stay within the slack.
            let window = &mut out[position..position + 256 + STORE];
            let mut at = 0;
            for (&length, &color) in lengths.iter().zip(colors) {
                u8x32::splat(simd, color).store_slice(&mut window[at & 255..][..STORE]);
                at += usize::from(length);
            }
            position += at;
        }
    }
    Ok(())
}
