//! Palette look-up in registers: the palette as four planes of 256 bytes, read by byte permutes.

#[cfg(target_arch = "x86")]
use std::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use fearless_simd::{kernel, prelude::*, u8x64};

use crate::kernel::block::{BLOCK, load, padded, store};
use crate::model::Rgba;

/// One channel of all 256 colours.
type Plane = [__m512i; 4];

kernel!(
    #[inline(always)]
    fn plane(simd: Avx512, table: &[Rgba; 256], channel: u8) -> Plane {
        let every_fourth: __m512i =
            u8x64::from_fn(simd, |lane| (lane as u8 % 32) * 4 + channel).into();
        let mut plane = [every_fourth; 4];
        for (quarter, colors) in plane.iter_mut().zip(table.as_flattened().as_chunks::<256>().0) {
            let low = _mm512_permutex2var_epi8(
                load(simd, colors, 0).into(),
                every_fourth,
                load(simd, colors, 64).into(),
            );
            let high = _mm512_permutex2var_epi8(
                load(simd, colors, 128).into(),
                every_fourth,
                load(simd, colors, 192).into(),
            );
            *quarter = _mm512_mask_blend_epi64(0xF0, low, high);
        }
        plane
    }
);

kernel!(
    /// Loads 64 bytes, ordered so that the unpacking in [`interleave`], which stays within
    /// 16-byte lanes, leaves the pixels in reading order.
    #[inline(always)]
    fn load_transposed(simd: Avx512, bytes: &[u8; BLOCK]) -> __m512i {
        let order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
        _mm512_permutexvar_epi32(order, load(simd, bytes, 0).into())
    }
);

kernel!(
    #[inline(always)]
    fn look_up(_simd: Avx512, plane: &Plane, indices: __m512i) -> __m512i {
        let low = _mm512_permutex2var_epi8(plane[0], indices, plane[1]);
        let high = _mm512_permutex2var_epi8(plane[2], indices, plane[3]);
        _mm512_mask_blend_epi8(_mm512_movepi8_mask(indices), low, high)
    }
);

kernel!(
    #[inline(always)]
    fn interleave(simd: Avx512, channels: [__m512i; 4], out: &mut [Rgba; BLOCK]) {
        let [r, g, b, a] = channels;
        let (rg_low, rg_high) = (_mm512_unpacklo_epi8(r, g), _mm512_unpackhi_epi8(r, g));
        let (ba_low, ba_high) = (_mm512_unpacklo_epi8(b, a), _mm512_unpackhi_epi8(b, a));
        let out = out.as_flattened_mut();
        store(_mm512_unpacklo_epi16(rg_low, ba_low).simd_into(simd), out, 0);
        store(_mm512_unpackhi_epi16(rg_low, ba_low).simd_into(simd), out, 64);
        store(_mm512_unpacklo_epi16(rg_high, ba_high).simd_into(simd), out, 128);
        store(_mm512_unpackhi_epi16(rg_high, ba_high).simd_into(simd), out, 192);
    }
);

kernel!(
    #[inline(always)]
    fn indexed_block(
        simd: Avx512,
        planes: &[Plane; 4],
        indices: &[u8; BLOCK],
        out: &mut [Rgba; BLOCK],
    ) {
        let indices = load_transposed(simd, indices);
        let [r, g, b, a] = planes;
        // Many sprites keep to the lower half of their palette, which is half the work.
        if _mm512_movepi8_mask(indices) == 0 {
            let lower = |plane: &Plane| _mm512_permutex2var_epi8(plane[0], indices, plane[1]);
            return interleave(simd, [lower(r), lower(g), lower(b), lower(a)], out);
        }
        let channels = [
            look_up(simd, r, indices),
            look_up(simd, g, indices),
            look_up(simd, b, indices),
            look_up(simd, a, indices),
        ];
        interleave(simd, channels, out);
    }
);

kernel!(
    #[inline(always)]
    fn alpha_block(
        simd: Avx512,
        planes: &[Plane; 3],
        indices: &[u8; BLOCK],
        alpha: &[u8; BLOCK],
        out: &mut [Rgba; BLOCK],
    ) {
        let (indices, alpha) = (load_transposed(simd, indices), load_transposed(simd, alpha));
        let drawn = _mm512_test_epi8_mask(alpha, alpha);
        let mut channels = [alpha; 4];
        for (channel, plane) in channels.iter_mut().zip(planes) {
            *channel = _mm512_maskz_mov_epi8(drawn, look_up(simd, plane, indices));
        }
        interleave(simd, channels, out);
    }
);

kernel!(
    pub(in crate::kernel) fn indexed(
        simd: Avx512,
        indices: &[u8],
        table: &[Rgba; 256],
        out: &mut [Rgba],
    ) {
        let planes = [
            plane(simd, table, 0),
            plane(simd, table, 1),
            plane(simd, table, 2),
            plane(simd, table, 3),
        ];
        let (indices, indices_rest) = indices.as_chunks();
        let (out, out_rest) = out.as_chunks_mut();
        for (indices, out) in indices.iter().zip(out) {
            indexed_block(simd, &planes, indices, out);
        }
        let mut last = [[0; 4]; BLOCK];
        indexed_block(simd, &planes, &padded(indices_rest), &mut last);
        out_rest.copy_from_slice(&last[..out_rest.len()]);
    }
);

kernel!(
    pub(in crate::kernel) fn with_alpha(
        simd: Avx512,
        indices: &[u8],
        alpha: &[u8],
        table: &[Rgba; 256],
        out: &mut [Rgba],
    ) {
        let planes = [plane(simd, table, 0), plane(simd, table, 1), plane(simd, table, 2)];
        let (indices, indices_rest) = indices.as_chunks();
        let (alpha, alpha_rest) = alpha.as_chunks();
        let (out, out_rest) = out.as_chunks_mut();
        for ((indices, alpha), out) in indices.iter().zip(alpha).zip(out) {
            alpha_block(simd, &planes, indices, alpha, out);
        }
        let mut last = [[0; 4]; BLOCK];
        alpha_block(simd, &planes, &padded(indices_rest), &padded(alpha_rest), &mut last);
        out_rest.copy_from_slice(&last[..out_rest.len()]);
    }
);
