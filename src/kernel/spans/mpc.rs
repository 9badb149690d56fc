//! The spans of MPC and SHD: a control byte or word, and then the indices of those that are drawn.

use std::hint::select_unpredictable as pick;

use fearless_simd::{prelude::*, u8x64};

use super::{Input, Planes};
use crate::kernel::{
    Fault,
    block::{BLOCK, store},
    planes::split_pairs,
};

/// The opacity of a shadow, as the engines draw it.
const SHADOW_ALPHA: u8 = 153;

/// The length of a byte run, and whether it is drawn. 0x80 draws 128 pixels.
#[inline(always)]
fn byte_run(control: u8) -> (usize, bool) {
    let is_drawn = control <= 0x80;
    (usize::from(pick(is_drawn, control, control & 0x7F)), is_drawn)
}

#[inline(always)]
pub(in crate::kernel) fn expand_bytes<S: Simd>(
    _: S,
    src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    let tail = Input::tail(src);
    let mut input = Input::new(src, &tail);
    while planes.wants_more(&input) {
        let (count, is_drawn) = byte_run(input.bytes()[0]);
        planes.span::<BLOCK>(&mut input, 1, count, pick(is_drawn, 255, 0))?;
    }
    Ok(planes.finish())
}

#[inline(always)]
pub(in crate::kernel) fn expand_words<S: Simd>(
    simd: S,
    src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    let tail = Input::tail(src);
    let mut input = Input::new(src, &tail);
    while planes.wants_more(&input) {
        let (&control, rest) =
            src[src.len() - input.left()..].split_first_chunk().ok_or(Fault::Short)?;
        match usize::from(u16::from_le_bytes(control)) {
            count @ 0..=0xFF => planes.span::<BLOCK>(&mut input, 2, count, 255)?,
            skip @ 0x8000.. => planes.span::<BLOCK>(&mut input, 2, skip - 0x8000, 0)?,
            blended @ 0x4000..=0x40FF => {
                let (position, count) =
                    (planes.position, (blended - 0x4000).min(planes.pixels - planes.position));
                input.advance(2 + 2 * count).ok_or(Fault::Short)?;
                split_pairs(
                    simd,
                    &rest[..2 * count],
                    &mut planes.alpha[position..],
                    &mut planes.indices[position..],
                );
                planes.position += count;
            }
            _ => return Err(Fault::BadPacket),
        }
    }
    Ok(planes.finish())
}

#[inline(always)]
pub(in crate::kernel) fn expand_shadow<S: Simd>(
    simd: S,
    src: &[u8],
    alpha: &mut [u8],
    pixels: usize,
) -> usize {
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
