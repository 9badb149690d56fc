//! PNG's filters, for pixels of three or four bytes. Each pixel waits for the one before it, so its
//! samples are worked out together.

use fearless_simd::{i16x8, prelude::*, u8x16, u16x8, u32x4};

use super::Fault;

const NONE: u8 = 0;
const SUB: u8 = 1;
const UP: u8 = 2;
const AVERAGE: u8 = 3;
const PAETH: u8 = 4;

/// The first row has nothing `above`, which counts as zeros.
#[inline(always)]
pub(super) fn unfilter<S: Simd, const N: usize>(
    simd: S,
    filter: u8,
    row: &[u8],
    above: Option<&[u8]>,
    out: &mut [u8],
) -> Result<(), Fault> {
    match (filter, above) {
        (NONE, _) | (UP, None) => out.copy_from_slice(row),
        (UP, Some(above)) => {
            for ((byte, above), out) in row.iter().zip(above).zip(out) {
                *out = byte.wrapping_add(*above);
            }
        }
        (SUB, _) | (PAETH, None) => predict::<S, N, SUB>(simd, row, None, out),
        (AVERAGE, _) => predict::<S, N, AVERAGE>(simd, row, above, out),
        (PAETH, _) => predict::<S, N, PAETH>(simd, row, above, out),
        _ => return Err(Fault::BadPacket),
    }
    Ok(())
}

#[inline(always)]
fn samples<S: Simd, const N: usize>(simd: S, pixel: &[u8; N]) -> i16x8<S> {
    let mut word = [0; 4];
    word[..N].copy_from_slice(pixel);
    let bytes: u8x16<S> = u32x4::splat(simd, u32::from_ne_bytes(word)).to_bytes();
    bytes.widen().0.bitcast()
}

#[inline(always)]
fn predict<S: Simd, const N: usize, const FILTER: u8>(
    simd: S,
    row: &[u8],
    above: Option<&[u8]>,
    out: &mut [u8],
) {
    let zero = i16x8::splat(simd, 0);
    let (mut left, mut up_left) = (zero, zero);
    let ups = above.unwrap_or(row).as_chunks::<N>().0;
    for ((pixel, up), out) in row.as_chunks::<N>().0.iter().zip(ups).zip(out.as_chunks_mut::<N>().0)
    {
        let up = if above.is_some() { samples(simd, up) } else { zero };
        let guess = match FILTER {
            SUB => left,
            AVERAGE => (left + up) >> 1,
            _ => paeth(left, up, up_left),
        };
        (left, up_left) = ((samples(simd, pixel) + guess) & 255, up);
        let words: u16x8<S> = left.bitcast();
        let word = u32x4::from_bytes(words.relaxed_narrow(words))[0];
        out.copy_from_slice(&word.to_ne_bytes()[..N]);
    }
}

/// The one of the three that is nearest to `left + up - up_left`, the earliest if several are.
///
/// That is `up_left` only if it lies in the middle third between the other two. Else it is the
/// one of them that is farther from it.
#[inline(always)]
fn paeth<S: Simd>(left: i16x8<S>, up: i16x8<S>, up_left: i16x8<S>) -> i16x8<S> {
    let (low, high) = (left.min(up), left.max(up));
    let turn = up_left * 3 - up - left;
    turn.simd_gt(low).select(high.simd_gt(turn).select(up_left, low), high)
}
