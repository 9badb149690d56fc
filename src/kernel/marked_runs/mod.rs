//! RLE8 and PCX: a byte whose top two bits are the marker gives a count for the colour after it,
//! and every other byte is one pixel.

mod pairs;

use fearless_simd::{prelude::*, u8x64};

pub(super) use self::pairs::expand;
use super::block::{BLOCK, load, mask_of};

pub(super) const RLE8: u8 = 0x40;
pub(super) const PCX: u8 = 0xC0;

/// Tells counts from colours that only look like counts, across blocks.
#[derive(Default)]
struct Roles {
    /// 1 if the last block ended in a count.
    carry: u64,
}

impl Roles {
    /// The bit masks of the counts and of their colours.
    ///
    /// In a row of marked bytes the roles alternate. Subtracting the row from itself shifted
    /// flips an alternating pattern exactly when the row starts on an odd bit.
    #[inline(always)]
    fn of<S: Simd>(&mut self, simd: S, marker: u8, bytes: u8x64<S>) -> (u64, u64) {
        const ODD: u64 = 0xAAAA_AAAA_AAAA_AAAA;
        let marked = (bytes & 0xC0).simd_eq(u8x64::splat(simd, marker)).to_bitmask() & !self.carry;
        let alternating = ((marked << 1) | ODD).wrapping_sub(marked) ^ ODD;
        let counts = alternating & marked;
        let colors = (counts << 1) | self.carry;
        self.carry = counts >> 63;
        (counts, colors)
    }
}

/// How many bytes make at least `pixels`, without storing any.
#[inline(always)]
pub(super) fn measure<S: Simd>(simd: S, marker: u8, src: &[u8], mut pixels: u64) -> Option<usize> {
    let mut roles = Roles::default();
    let mut at = 0;
    // The extra byte is the colour of a count that ends the block.
    while at + BLOCK < src.len() {
        let bytes = load(simd, src, at);
        let carry = roles.carry;
        let (counts, colors) = roles.of(simd, marker, bytes);
        let runs = mask_of(simd, counts).select(bytes & 63, u8x64::splat(simd, 0));
        let made = u64::from(runs.pairwise_widening_add().reduce_sum())
            + u64::from((counts | colors).count_zeros());
        if made >= pixels {
            roles.carry = carry;
            break;
        }
        pixels -= made;
        at += BLOCK;
    }
    at += roles.carry as usize;
    while pixels > 0 {
        let byte = *src.get(at)?;
        let is_count = byte & 0xC0 == marker;
        pixels = pixels.saturating_sub(if is_count { u64::from(byte & 63) } else { 1 });
        at += 1 + usize::from(is_count);
    }
    (at <= src.len()).then_some(at)
}
