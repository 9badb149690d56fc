//! The spans of MPC and SHD: a control byte or word, and then the indices of those that are drawn.

use std::hint::select_unpredictable as pick;

use fearless_simd::{prelude::*, u8x64};

use super::{Input, Planes};
use crate::kernel::{
    Fault,
    block::{BLOCK, load, store},
    planes::split_pairs,
};

/// The opacity of a shadow, as the engines draw it.
const SHADOW_ALPHA: u8 = 153;

/// The longest byte run.
const LONGEST: usize = 128;

/// From `LONGEST - n` on, the alpha of `n` drawn pixels and of the clear ones after them.
static OPACITY: [u8; 2 * LONGEST] = {
    let (mut opacity, mut at) = ([0; _], 0);
    while at < LONGEST {
        opacity[at] = 255;
        at += 1;
    }
    opacity
};

/// The length of a byte run, and whether it is drawn. 0x80 draws 128 pixels.
#[inline(always)]
fn byte_run(control: u8) -> (usize, bool) {
    let is_drawn = control <= 0x80;
    (usize::from(pick(is_drawn, control, control & 0x7F)), is_drawn)
}

#[inline(always)]
pub(in crate::kernel) fn expand_bytes<S: Simd>(
    simd: S,
    src: &[u8],
    mut planes: Planes<'_>,
) -> Result<usize, Fault> {
    let tail = Input::tail(src);
    let (mut input, mut position) = (Input::new(src, &tail), 0);
    // A skip and the span after it are one step. Nothing is stored past that span but zeros, so the
    // skip needs no store.
    while position < planes.pixels {
        let window = input.bytes();
        let (first, second) = (usize::from(window[0]), usize::from(window[1]));
        let (at, control) = pick(first > LONGEST, (2, second), (1, first));
        let (drawn, count) = pick(control > LONGEST, (0, control % LONGEST), (control, control));
        if input.advance(at + drawn).is_none() {
            break;
        }
        position += first.saturating_sub(LONGEST);
        let indices = &mut planes.indices[position..position + LONGEST];
        let alpha = &mut planes.alpha[position..position + LONGEST];
        let (source, opacity) = (&window[at..at + LONGEST], &OPACITY[LONGEST - drawn..][..LONGEST]);
        for block in [0, BLOCK] {
            let opacity = load(simd, opacity, block);
            store(load(simd, source, block) & opacity, indices, block);
            store(opacity, alpha, block);
            if drawn <= BLOCK {
                break;
            }
        }
        position += count;
    }
    planes.position = position;
    // What is left is cut off, which is a fault only if the picture needs it.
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
