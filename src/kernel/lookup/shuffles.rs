//! Look-up by byte shuffles, for pixels that use only index 0 and 31 neighbouring indices.

#[cfg(target_arch = "x86")]
use std::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use std::arch::x86_64::*;

use fearless_simd::{prelude::*, u8x16, u8x32, u16x8};

use super::{Block, Tracker, Used};
use crate::{kernel::block::Bits, model::Rgba};

const COLORS: u8 = 31;

/// Colour 0 in slot 0, and the colours after index `before` in slots 1 to 31.
#[derive(Clone, Copy)]
pub(super) struct FewColors {
    before: u8,
    /// By channel: slots 0 to 15, and then the bits in which slots 16 to 31 differ from those.
    tables: [[[u8; 16]; 4]; 2],
}

impl FewColors {
    /// The colours that are used, if they fit, and those that later pixels are likeliest to add.
    #[inline(always)]
    pub(super) fn around<S: Simd>(simd: S, used: Used, table: &[Rgba; 256]) -> Option<Self> {
        const LAST: u8 = u8::MAX - COLORS;
        let spare = (COLORS - 1).checked_sub(used.highest.checked_sub(used.lowest)?)?;
        // Artists keep to one end of the palette or the other.
        let before = match used {
            Used { highest: ..=COLORS, .. } => 0,
            _ if used.lowest > LAST => LAST,
            _ => (used.lowest - 1).saturating_sub(spare / 2),
        };
        let colors = &table.as_flattened()[4 * usize::from(before)..][..128];
        let low = u8x16::load_four_interleaved(simd, &colors[..64]);
        let high = u8x16::load_four_interleaved(simd, &colors[64..]);
        let is_first = u8x16::from_fn(simd, |lane| lane as u8).simd_eq(u8x16::splat(simd, 0));
        let mut tables = [[[0; 16]; 4]; 2];
        for channel in 0..4 {
            let low = is_first.select(u8x16::splat(simd, table[0][channel]), low[channel]);
            tables[0][channel] = low.into();
            tables[1][channel] = (high[channel] ^ low).into();
        }
        Some(Self { before, tables })
    }

    #[inline(always)]
    pub(super) fn holds(&self, used: Used) -> bool {
        used.lowest > self.before && used.highest <= self.before + COLORS
    }

    /// Looks the chosen blocks up, and returns what they use. They are right if this holds that.
    #[inline(always)]
    pub(super) fn look_up<S: Simd>(
        &self,
        simd: S,
        indices: &[Block<u8>],
        chosen: Bits,
        out: &mut [Block<Rgba>],
    ) -> Used {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(avx2) = simd.level().as_avx2() {
            return look_up_avx2(avx2, self, indices, chosen, out);
        }
        let mut tables = [[u8x16::splat(simd, 0); 4]; 2];
        for (vector, bytes) in tables.as_flattened_mut().iter_mut().zip(self.tables.as_flattened())
        {
            *vector = u8x16::from_slice(simd, bytes);
        }
        let ([low, high], mut tracker) = (tables, Tracker::new(simd));
        let before = u8x16::splat(simd, self.before);
        for at in chosen {
            tracker.add(u8x32::from_slice(simd, &indices[at]));
            let out = out[at].as_flattened_mut().as_chunks_mut::<64>().0;
            for (indices, out) in indices[at].as_chunks::<16>().0.iter().zip(out) {
                let slots = u8x16::from_slice(simd, indices).saturating_sub(before);
                let mut channels = low;
                for channel in 0..4 {
                    channels[channel] = low[channel].swizzle_dyn(slots & 15)
                        ^ high[channel].swizzle_dyn_precise(slots - 16);
                }
                store_pixels(channels, out);
            }
        }
        tracker.used()
    }
}

#[inline(always)]
fn store_pixels<S: Simd>([r, g, b, a]: [u8x16<S>; 4], out: &mut [u8; 64]) {
    if cfg!(target_arch = "aarch64") {
        return u8x16::store_four_interleaved([r, g, b, a], out);
    }
    let ((rg_low, rg_high), (ba_low, ba_high)) = (r.interleave(g), b.interleave(a));
    for ((rg, ba), out) in
        [(rg_low, ba_low), (rg_high, ba_high)].into_iter().zip(out.as_chunks_mut::<32>().0)
    {
        let (low, high) = u16x8::from_bytes(rg).interleave(u16x8::from_bytes(ba));
        low.combine(high).to_bytes().store_slice(out);
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
fearless_simd::kernel!(
    /// The same, with one permute of the indices in place of several for each vector of colours.
    #[inline(always)]
    fn look_up_avx2(
        simd: Avx2,
        colors: &FewColors,
        indices: &[Block<u8>],
        chosen: Bits,
        out: &mut [Block<Rgba>],
    ) -> Used {
        let mut tables = [[_mm256_setzero_si256(); 4]; 2];
        for (vector, bytes) in
            tables.as_flattened_mut().iter_mut().zip(colors.tables.as_flattened())
        {
            *vector = u8x32::block_splat(u8x16::from_slice(simd, bytes)).into();
        }
        let ([low, high], mut tracker) = (tables, Tracker::new(simd));
        // Unpacking stays within each half, and undoes this order. It is hidden, or the compiler
        // makes two permutes of it.
        let order = std::hint::black_box(_mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
        for at in chosen {
            let indices = u8x32::from_slice(simd, &indices[at]).into();
            let indices = u8x32::simd_from(simd, _mm256_permutevar8x32_epi32(indices, order));
            tracker.add(indices);
            let slots = indices.saturating_sub(u8x32::splat(simd, colors.before));
            // A shuffle goes by the low four bits, and gives 0 for a negative slot.
            let channel = |at: usize| {
                let low = _mm256_shuffle_epi8(low[at], slots.into());
                _mm256_xor_si256(low, _mm256_shuffle_epi8(high[at], (slots - 16).into()))
            };
            let (r, g, b, a) = (channel(0), channel(1), channel(2), channel(3));
            let (rg_low, rg_high) = (_mm256_unpacklo_epi8(r, g), _mm256_unpackhi_epi8(r, g));
            let (ba_low, ba_high) = (_mm256_unpacklo_epi8(b, a), _mm256_unpackhi_epi8(b, a));
            let pixels = [
                _mm256_unpacklo_epi16(rg_low, ba_low),
                _mm256_unpackhi_epi16(rg_low, ba_low),
                _mm256_unpacklo_epi16(rg_high, ba_high),
                _mm256_unpackhi_epi16(rg_high, ba_high),
            ];
            for (pixels, out) in pixels.into_iter().zip(super::eighths(&mut out[at])) {
                u8x32::simd_from(simd, pixels).store_slice(out);
            }
        }
        tracker.used()
    }
);
