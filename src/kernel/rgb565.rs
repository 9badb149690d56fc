//! MIF's colours: RGB565 with the low bits zero-filled, and alpha from 0 to 32.

use fearless_simd::{prelude::*, u8x32, u8x64, u16x32};

use super::block::padded;
use crate::model::Rgba;

const LANES: usize = 32;

#[inline(always)]
pub(super) fn widen<S: Simd>(simd: S, rgb: &[[u8; 2]], alpha: Option<&[u8]>, out: &mut [Rgba]) {
    const OPAQUE: [u8; LANES] = [32; LANES];
    let (rgb, rgb_rest) = rgb.as_flattened().as_chunks();
    let (out, out_rest) = out.as_flattened_mut().as_chunks_mut();
    let alpha_rest = match alpha {
        Some(alpha) => {
            let (alpha, rest) = alpha.as_chunks();
            for ((rgb, alpha), out) in rgb.iter().zip(alpha).zip(out) {
                widen_block(simd, rgb, alpha, out);
            }
            padded(rest)
        }
        None => {
            for (rgb, out) in rgb.iter().zip(out) {
                widen_block(simd, rgb, &OPAQUE, out);
            }
            OPAQUE
        }
    };
    let mut last = [0; 4 * LANES];
    widen_block(simd, &padded(rgb_rest), &alpha_rest, &mut last);
    out_rest.copy_from_slice(&last[..out_rest.len()]);
}

#[inline(always)]
fn widen_block<S: Simd>(
    simd: S,
    rgb: &[u8; 2 * LANES],
    alpha: &[u8; LANES],
    out: &mut [u8; 4 * LANES],
) {
    let little_endian =
        |words: u16x32<S>| if cfg!(target_endian = "big") { words.swap_bytes() } else { words };
    let color = little_endian(u8x64::from_slice(simd, rgb).bitcast());
    let (low, high) = u8x32::from_slice(simd, alpha).widen();
    let alpha = (low.combine(high) << 3).min(u16x32::splat(simd, 255));
    let red_green = (color >> 8 & 0x00F8) | (color << 5 & 0xFC00);
    let blue_alpha = (color << 3 & 0x00F8) | alpha << 8;
    let (first, second) = little_endian(red_green).interleave(little_endian(blue_alpha));
    first.to_bytes().store_slice(&mut out[..2 * LANES]);
    second.to_bytes().store_slice(&mut out[2 * LANES..]);
}
