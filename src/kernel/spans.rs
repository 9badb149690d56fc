//! ASF, MPC and SHD: spans that are skipped or drawn.
//!
//! The planes are cleared first, so a skip of any length needs no loop. Every span then stores
//! one block, which also wipes what the span before it stored past its end.

use std::hint::select_unpredictable as pick;

use fearless_simd::{prelude::*, u8x64};

use super::{
    Fault,
    block::{BLOCK, load, store},
    pixels_in, sizes_agree,
};

/// The opacity of a shadow, as the engines draw it.
const SHADOW_ALPHA: u8 = 153;
/// Holds the longest drawn span, 255 pixels, in whole blocks.
const SPAN: usize = 4 * BLOCK;

pub(super) struct Planes<'a> {
    indices: &'a mut [u8],
    alpha: &'a mut [u8],
    pixels: usize,
    position: usize,
}

impl<'a> Planes<'a> {
    #[inline]
    pub(super) fn new(indices: &'a mut [u8], alpha: &'a mut [u8]) -> Result<Self, Fault> {
        let pixels = pixels_in(indices)?;
        sizes_agree(indices.len() == alpha.len())?;
        indices[..pixels].fill(0);
        alpha[..pixels].fill(0);
        Ok(Self { indices, alpha, pixels, position: 0 })
    }

    #[inline(always)]
    fn is_full(&self) -> bool {
        self.position >= self.pixels
    }

    /// Draws `count` indices from `src`, at most 255, or skips `count` pixels if `alpha` is 0.
    /// Returns the rest of `src`.
    #[inline(always)]
    fn span<'s, S: Simd>(
        &mut self,
        simd: S,
        src: &'s [u8],
        count: usize,
        alpha: u8,
    ) -> Result<&'s [u8], Fault> {
        let drawn = pick(alpha == 0, 0, count);
        let indices = &mut self.indices[self.position..self.position + SPAN];
        let alphas = &mut self.alpha[self.position..self.position + SPAN];
        let opacity = u8x64::splat(simd, alpha);
        store(opacity, alphas, 0);
        let rest = if let Some(window) = src.first_chunk::<SPAN>() {
            let keep = u8x64::splat(simd, pick(alpha == 0, 0, 255));
            store(load(simd, window, 0) & keep, indices, 0);
            let mut at = BLOCK;
            while at < drawn {
                store(load(simd, window, at), indices, at);
                store(opacity, alphas, at);
                at += BLOCK;
            }
            &src[drawn..]
        } else {
            // Near the end of the data. A clipped span needs only the indices that land inside.
            let needed = drawn.min(self.pixels - self.position);
            let (bytes, rest) = src.split_at_checked(needed).ok_or(Fault::Short)?;
            store(u8x64::splat(simd, 0), indices, 0);
            indices[..needed].copy_from_slice(bytes);
            alphas[..needed].fill(alpha);
            rest
        };
        self.position += count;
        Ok(rest)
    }

    /// Wipes what the last span stored past its end, and returns the pixels covered.
    #[inline(always)]
    fn finish(self) -> usize {
        let covered = self.position.min(self.pixels);
        self.indices[covered..covered + BLOCK].fill(0);
        self.alpha[covered..covered + BLOCK].fill(0);
        covered
    }
}

#[inline(always)]
pub(super) fn asf<S: Simd>(
    simd: S,
    mut src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    while !planes.is_full() && !src.is_empty() {
        let (&[count, alpha], rest) = src.split_first_chunk().ok_or(Fault::Short)?;
        src = planes.span(simd, rest, count.into(), alpha)?;
    }
    Ok(planes.finish())
}

/// The length of a byte run, and whether it is drawn. 0x80 draws 128 pixels.
#[inline(always)]
fn byte_run(control: u8) -> (usize, bool) {
    let is_drawn = control <= 0x80;
    (usize::from(pick(is_drawn, control, control & 0x7F)), is_drawn)
}

#[inline(always)]
pub(super) fn mpc_bytes<S: Simd>(
    simd: S,
    mut src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    while !planes.is_full()
        && let Some((&control, rest)) = src.split_first()
    {
        let (count, is_drawn) = byte_run(control);
        src = planes.span(simd, rest, count, pick(is_drawn, 255, 0))?;
    }
    Ok(planes.finish())
}

#[inline(always)]
pub(super) fn mpc_words<S: Simd>(
    simd: S,
    mut src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    while !planes.is_full() && !src.is_empty() {
        let (&control, rest) = src.split_first_chunk().ok_or(Fault::Short)?;
        src = match usize::from(u16::from_le_bytes(control)) {
            count @ 0..=0xFF => planes.span(simd, rest, count, 255)?,
            skip @ 0x8000.. => planes.span(simd, rest, skip - 0x8000, 0)?,
            blended @ 0x4000..=0x40FF => {
                let count = (blended - 0x4000).min(planes.pixels - planes.position);
                let (pairs, rest) = rest.split_at_checked(2 * count).ok_or(Fault::Short)?;
                let (alpha, indices) =
                    (&mut planes.alpha[planes.position..], &mut planes.indices[planes.position..]);
                super::planes::split_pairs(simd, pairs, alpha, indices);
                planes.position += count;
                rest
            }
            _ => return Err(Fault::BadPacket),
        };
    }
    Ok(planes.finish())
}

#[inline(always)]
pub(super) fn shd<S: Simd>(simd: S, src: &[u8], alpha: &mut [u8], pixels: usize) -> usize {
    let mut position = 0;
    for &control in src {
        if position >= pixels {
            break;
        }
        let (count, is_drawn) = byte_run(control);
        let opacity = u8x64::splat(simd, pick(is_drawn, SHADOW_ALPHA, 0));
        store(opacity, alpha, position);
        store(opacity, alpha, position + BLOCK);
        position += count;
    }
    let covered = position.min(pixels);
    alpha[covered..pixels].fill(0);
    covered
}
