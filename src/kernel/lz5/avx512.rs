//! LZ5 sixteen packets at a time: a short walk finds where they start, vector code works out all
//! their fields at once, and what is left for each is one load and one store.

use std::arch::x86_64::*;

use fearless_simd::{kernel, prelude::*, u8x64, u32x16};

use super::{
    batch::{Batch, lay_flat_blocks},
    pairs::{STATE_SHIFT, step},
};
use crate::kernel::{
    Fault,
    block::{BLOCK, Window, load},
};

/// Two groups, which are 50 bytes at most.
const PACKETS: usize = 16;

/// Where a batch's packets lie in the window.
struct Walk {
    starts: u64,
    /// The two control bytes.
    copies: u16,
    size: usize,
    short_copies: usize,
}

kernel!(
    #[inline(always)]
    fn walk(simd: Avx512, window: &[u8; BLOCK], short_copies: usize) -> Walk {
        let bytes = load(simd, window, 0).into();
        let long_runs = _mm512_testn_epi8_mask(bytes, _mm512_set1_epi8(0xE0u8 as i8));
        let long_copies = _mm512_testn_epi8_mask(bytes, _mm512_set1_epi8(0x3F));
        let (mut at, mut starts, mut copies, mut state) = (0, 0, 0, short_copies << STATE_SHIFT);
        for group in 0..2 {
            let control = usize::from(window[at % BLOCK]);
            copies |= (control as u16) << (8 * group);
            at += 1;
            let classes = _pdep_u64(long_runs >> at, 0x5555_5555_5555_5555)
                | _pdep_u64(long_copies >> at, 0xAAAA_AAAA_AAAA_AAAA);
            let (mut advance, mut group_starts) = (0, 0);
            for pair in 0..4 {
                let pair = step(state, control, pair, classes >> advance);
                group_starts |= u64::from(pair.starts) << (advance / 2);
                advance += usize::from(pair.advance);
                state = pair.state.into();
            }
            starts |= group_starts << at;
            at += advance / 2;
        }
        Walk { starts, copies, size: at, short_copies: state >> STATE_SHIFT }
    }
);

/// The recycled bits of short copies whose fourth has not come yet: the earliest lowest, and
/// each pair reversed, so that reversing a whole byte gives a distance.
#[derive(Default)]
struct Recycled {
    bits: u64,
    copies: usize,
}

/// A batch's packets, one to a lane.
struct Fields {
    first: __m512i,
    back: __m512i,
    length: __m512i,
    /// Where each ends in the window.
    end: __m512i,
}

kernel!(
    #[inline(always)]
    fn fields(simd: Avx512, window: &[u8; BLOCK], walk: &Walk, recycled: &mut Recycled) -> Fields {
        let each = |value: i32| _mm512_set1_epi32(value);
        let places =
            _mm512_maskz_compress_epi8(walk.starts, u8x64::from_fn(simd, |lane| lane as u8).into());
        let places = _mm512_cvtepu8_epi32(_mm512_castsi512_si128(places));
        let three_bytes =
            _mm512_add_epi32(_mm512_mullo_epi32(places, each(0x01_0101)), each(0x02_0100));
        let packets = _mm512_permutexvar_epi8(three_bytes, load(simd, window, 0).into());
        let first = _mm512_and_si512(packets, each(255));
        let second = _mm512_and_si512(_mm512_srli_epi32::<8>(packets), each(255));
        let third = _mm512_and_si512(_mm512_srli_epi32::<16>(packets), each(255));

        let is_long = _mm512_testn_epi32_mask(
            packets,
            _mm512_mask_blend_epi32(walk.copies, each(0xE0), each(0x3F)),
        );
        let is_short_copy = u32::from(walk.copies & !is_long);
        let is_fourth = _pdep_u32(0x8888 >> recycled.copies, is_short_copy) as u16;
        let of_short_copies =
            |bit: i32| _pext_u32(_mm512_test_epi32_mask(packets, each(bit)).into(), is_short_copy);
        let new_bits = _pdep_u32(of_short_copies(0x80), 0x5555_5555)
            | _pdep_u32(of_short_copies(0x40), 0xAAAA_AAAA);
        let bits = recycled.bits | u64::from(new_bits) << (2 * recycled.copies);
        *recycled =
            Recycled { bits: bits >> (8 * is_fourth.count_ones()), copies: walk.short_copies };
        let reversed = _mm_gf2p8affine_epi64_epi8::<0>(
            _mm_cvtsi32_si128(bits as i32),
            _mm_set1_epi64x(0x8040_2010_0804_0201u64 as i64),
        );

        let low = _mm512_mask_expand_epi32(second, is_fourth, _mm512_cvtepu8_epi32(reversed));
        let back = _mm512_add_epi32(
            _mm512_mask_or_epi32(low, is_long, low, _mm512_slli_epi32::<2>(first)),
            each(1),
        );
        let run_length =
            _mm512_mask_add_epi32(_mm512_srli_epi32::<5>(first), is_long, second, each(8));
        let copy_length = _mm512_mask_add_epi32(
            _mm512_add_epi32(_mm512_and_si512(first, each(63)), each(1)),
            is_long,
            third,
            each(3),
        );
        let short_size = _mm512_mask_blend_epi32(walk.copies & !is_fourth, each(1), each(2));
        let end = _mm512_add_epi32(
            places,
            _mm512_mask_add_epi32(short_size, is_long, short_size, each(1)),
        );
        Fields {
            first,
            back,
            length: _mm512_mask_blend_epi32(walk.copies, run_length, copy_length),
            end,
        }
    }
);

kernel!(
    #[inline(always)]
    fn running_sums(_simd: Avx512, values: __m512i) -> __m512i {
        let zero = _mm512_setzero_si512();
        let sums = _mm512_add_epi32(values, _mm512_alignr_epi32::<15>(values, zero));
        let sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<14>(sums, zero));
        let sums = _mm512_add_epi32(sums, _mm512_alignr_epi32::<12>(sums, zero));
        _mm512_add_epi32(sums, _mm512_alignr_epi32::<8>(sums, zero))
    }
);

kernel!(
    /// `out` is shorter than 4 GiB.
    pub(in crate::kernel) fn expand(
        simd: Avx512,
        src: &[u8],
        out: &mut [u8],
        pixels: usize,
    ) -> Result<(), Fault> {
        let each = |value: usize| _mm512_set1_epi32(value as i32);
        let lanes = |vector: __m512i| <[u32; PACKETS]>::from(u32x16::simd_from(simd, vector));
        let flat = lay_flat_blocks(simd, out, pixels);
        let tail = Window::<BLOCK>::tail(src);
        let mut input = Window::<BLOCK>::new(src, &tail);
        let (mut position, mut recycled) = (0, Recycled::default());
        // Each batch is copied while the next is worked out, so that neither waits for the other.
        let (mut batches, mut turn) = ([Batch::EMPTY; 2], 0);
        while position < pixels {
            let window = input.bytes();
            let walk = walk(simd, window, recycled.copies);
            let Fields { first, back, length, end } = fields(simd, window, &walk, &mut recycled);
            let reached = running_sums(simd, length);
            let to = _mm512_add_epi32(_mm512_sub_epi32(reached, length), each(position));
            let is_early = _mm512_mask_cmpgt_epu32_mask(walk.copies, back, to);
            if is_early != 0 || walk.size > input.left() {
                // Only a packet that the picture needs can be at fault, and only the first.
                let is_cut = _mm512_cmpgt_epu32_mask(end, each(input.left().min(BLOCK)));
                let faults = (is_early | is_cut) & _mm512_cmplt_epu32_mask(to, each(pixels));
                if faults != 0 {
                    return Err(if is_cut >> faults.trailing_zeros() & 1 == 1 {
                        Fault::Short
                    } else {
                        Fault::CopyBeforeStart
                    });
                }
            }
            let flat_block = _mm512_add_epi32(
                _mm512_slli_epi32::<6>(_mm512_and_si512(first, each(31))),
                each(flat),
            );
            let from = _mm512_mask_sub_epi32(flat_block, walk.copies & !is_early, to, back);
            let unfinished = _mm512_cmpgt_epu32_mask(
                length,
                _mm512_mask_min_epu32(each(BLOCK), walk.copies, back, each(BLOCK)),
            );
            batches[turn % 2] =
                Batch { from: lanes(from), to: lanes(to), length: lanes(length), unfinished };
            turn += 1;
            if turn > 1 {
                batches[turn % 2].copy(simd, out);
            }
            position += lanes(reached)[PACKETS - 1] as usize;
            input.advance(walk.size.min(input.left()));
        }
        batches[(turn + 1) % 2].copy(simd, out);
        Ok(())
    }
);
