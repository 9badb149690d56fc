//! Look-up for pixels that have an alpha of their own.
//!
//! A strip is cleared, and then only the groups of eight in which something is drawn are looked up.

use fearless_simd::{prelude::*, u8x32, u32x8, u64x4};

use super::{LANES, eighths, table::eight};
use crate::{kernel::block::Bits, model::Rgba};

/// A bit for each eight fits a word.
const STRIP: usize = 8 * 64;
const COLOR_BITS: u32 = u32::from_ne_bytes([255, 255, 255, 0]);
const ALPHA_SHIFT: u32 = (!COLOR_BITS).trailing_zeros();

#[inline(always)]
pub(in crate::kernel) fn with_alpha<S: Simd>(
    simd: S,
    indices: &[u8],
    alpha: &[u8],
    table: &[Rgba; 256],
    out: &mut [Rgba],
) {
    let (indices, indices_rest) = indices.split_at(indices.len() / LANES * LANES);
    let (alpha, alpha_rest) = alpha.split_at(indices.len());
    let (out, out_rest) = out.split_at_mut(indices.len());
    let zero = u32x8::splat(simd, 0);
    let strips = indices.chunks(STRIP).zip(alpha.chunks(STRIP));
    for ((indices, alpha), out) in strips.zip(out.chunks_mut(STRIP)) {
        let drawn = clear(simd, alpha, out);
        let indices = indices.as_chunks().0;
        let alpha = &alpha.as_chunks().0[..indices.len()];
        let out = &mut eighths(out)[..indices.len()];
        for at in drawn {
            let word = u64::from_ne_bytes(alpha[at]);
            let bytes = u64x4::from_fn(simd, |lane| if lane == 0 { word } else { 0 }).to_bytes();
            let alpha = bytes.widen().0.widen().0;
            let colors = eight(simd, &indices[at], table) & COLOR_BITS | alpha << ALPHA_SHIFT;
            alpha.simd_eq(zero).select(zero, colors).to_bytes().store_slice(&mut out[at]);
        }
    }
    for ((&index, &alpha), out) in indices_rest.iter().zip(alpha_rest).zip(out_rest) {
        let [red, green, blue, _] = table[usize::from(index)];
        *out = if alpha == 0 { [0; 4] } else { [red, green, blue, alpha] };
    }
}

/// Clears a strip, and returns the groups of eight that are not to stay so.
#[inline(always)]
fn clear<S: Simd>(simd: S, alpha: &[u8], out: &mut [Rgba]) -> Bits {
    let (zero, mut unseen) = (u64x4::splat(simd, 0), 0);
    let blocks = alpha.as_chunks::<LANES>().0.iter().zip(out.as_chunks_mut::<LANES>().0);
    for (block, (alpha, out)) in blocks.enumerate() {
        let groups = u64x4::from_bytes(u8x32::from_slice(simd, alpha));
        unseen |= groups.simd_eq(zero).to_bitmask() << (4 * block);
        for out in eighths(out) {
            zero.to_bytes().store_slice(out);
        }
    }
    Bits(!unseen & Bits::first(alpha.len() / 8).0)
}
