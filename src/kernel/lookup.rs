//! Palette look-up by table, for processors without wide byte permutes.
//!
//! Sprites are mostly flat background, so a block of one index is filled instead of looked up.

use fearless_simd::{prelude::*, u8x32};

use crate::model::Rgba;

const LANES: usize = 32;

#[inline(always)]
fn is_all<S: Simd>(simd: S, bytes: &[u8; LANES], value: u8) -> bool {
    u8x32::from_slice(simd, bytes).simd_eq(u8x32::splat(simd, value)).all_true()
}

#[inline(always)]
fn look_up(indices: &[u8], table: &[Rgba; 256], out: &mut [Rgba]) {
    for (&index, out) in indices.iter().zip(out) {
        *out = table[usize::from(index)];
    }
}

#[inline(always)]
fn apply_alpha(alpha: &[u8], out: &mut [Rgba]) {
    for (&alpha, out) in alpha.iter().zip(out) {
        let color = u32::from_le_bytes(*out) & 0x00FF_FFFF | u32::from(alpha) << 24;
        *out = if alpha == 0 { 0 } else { color }.to_le_bytes();
    }
}

#[inline(always)]
pub(super) fn indexed<S: Simd>(simd: S, indices: &[u8], table: &[Rgba; 256], out: &mut [Rgba]) {
    let (indices, indices_rest) = indices.as_chunks::<LANES>();
    let (out, out_rest) = out.as_chunks_mut::<LANES>();
    for (indices, out) in indices.iter().zip(out) {
        if is_all(simd, indices, indices[0]) {
            *out = [table[usize::from(indices[0])]; LANES];
        } else {
            look_up(indices, table, out);
        }
    }
    look_up(indices_rest, table, out_rest);
}

#[inline(always)]
pub(super) fn with_alpha<S: Simd>(
    simd: S,
    indices: &[u8],
    alpha: &[u8],
    table: &[Rgba; 256],
    out: &mut [Rgba],
) {
    let (indices, indices_rest) = indices.as_chunks::<LANES>();
    let (alpha, alpha_rest) = alpha.as_chunks::<LANES>();
    let (out, out_rest) = out.as_chunks_mut::<LANES>();
    for ((indices, alpha), out) in indices.iter().zip(alpha).zip(out) {
        if is_all(simd, alpha, 0) {
            *out = [[0; 4]; LANES];
        } else {
            look_up(indices, table, out);
            apply_alpha(alpha, out);
        }
    }
    look_up(indices_rest, table, out_rest);
    apply_alpha(alpha_rest, out_rest);
}
