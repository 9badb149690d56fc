//! Moving bytes between layouts.

use fearless_simd::prelude::*;

use super::block::{BLOCK, load, store};
use crate::model::Rgba;

/// How far into a buffer padded rows must start for [`close_rows`].
pub(crate) const ROW_LEAD: usize = BLOCK;

/// Moves `rows` rows that lie `stride` apart from `start` to the front, `width` apart.
///
/// `start` is at least [`ROW_LEAD`], so a block stored past a row's end never reaches bytes that
/// are still to be read. The buffer has a block of slack after the last row.
#[inline(always)]
pub(super) fn close_rows<S: Simd>(
    simd: S,
    buffer: &mut [u8],
    start: usize,
    width: usize,
    stride: usize,
    rows: usize,
) {
    for row in 0..rows {
        let (from, to) = (start + row * stride, row * width);
        let mut at = 0;
        while at < width {
            store(load(simd, buffer, from + at), buffer, to + at);
            at += BLOCK;
        }
    }
}

// The compiler vectorises the loops below; the token gives them its level's instructions.

#[inline(always)]
pub(super) fn split_pairs<S: Simd>(_: S, pairs: &[u8], first: &mut [u8], second: &mut [u8]) {
    for ((&pair, first), second) in pairs.as_chunks().0.iter().zip(first).zip(second) {
        let pair = u16::from_le_bytes(pair);
        (*first, *second) = (pair as u8, (pair >> 8) as u8);
    }
}

#[inline(always)]
pub(super) fn add_alpha<S: Simd>(_: S, rgb: &[[u8; 3]], out: &mut [Rgba]) {
    for (&[r, g, b], out) in rgb.iter().zip(out) {
        *out = [r, g, b, 255];
    }
}

#[inline(always)]
pub(super) fn any_beyond<S: Simd>(_: S, indices: &[u8], alpha: Option<&[u8]>, colors: u8) -> bool {
    if indices.iter().copied().max().is_none_or(|highest| highest < colors) {
        return false;
    }
    let is_drawn =
        |found, (&index, &alpha): (&u8, &u8)| found | if index >= colors { alpha } else { 0 };
    alpha.is_none_or(|alpha| indices.iter().zip(alpha).fold(0, is_drawn) != 0)
}
