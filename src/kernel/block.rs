//! What the kernels share: fixed-size loads and stores, each with one bounds check, and small
//! steps on vectors.

use fearless_simd::{mask8x64, prelude::*, u8x64};

pub(super) const BLOCK: usize = 64;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, bytes: &[u8], at: usize) -> u8x64<S> {
    u8x64::from_slice(simd, &bytes[at..at + BLOCK])
}

#[inline(always)]
pub(super) fn store<S: Simd>(block: u8x64<S>, bytes: &mut [u8], at: usize) {
    block.store_slice(&mut bytes[at..at + BLOCK]);
}

/// Whether this level moves bytes about a whole block in one instruction.
#[inline(always)]
pub(super) fn permutes_blocks<S: Simd>(_simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if _simd.level().as_avx512().is_some() {
        return true;
    }
    false
}

/// Whether this level looks bytes up in a vector of 16 in one instruction. All such are
/// little-endian.
#[inline(always)]
pub(super) fn shuffles_bytes<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return !simd.level().is_fallback() && cfg!(target_endian = "little");
}

/// The first `N` bytes, with zeros for any that are missing.
#[inline(always)]
pub(super) fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut padded = [0; N];
    let len = bytes.len().min(N);
    padded[..len].copy_from_slice(&bytes[..len]);
    padded
}

/// The next `N` bytes of some data, always whole: near the end they come from a copy that has
/// zeros after it. So a kernel needs no second, checked loop.
pub(super) struct Window<'a, const N: usize> {
    rest: &'a [u8],
    /// How many bytes of `rest` are data.
    left: usize,
    tail: &'a [[u8; N]; 2],
}

impl<'a, const N: usize> Window<'a, N> {
    /// The last `N` bytes of `src`, with zeros before them if it is shorter, and then `N` zeros.
    #[inline(always)]
    pub(super) fn tail(src: &[u8]) -> [[u8; N]; 2] {
        let mut tail = [[0; N]; 2];
        match src.last_chunk() {
            Some(last) => tail[0] = *last,
            None => tail[0][N - src.len()..].copy_from_slice(src),
        }
        tail
    }

    #[inline(always)]
    pub(super) fn new(src: &'a [u8], tail: &'a [[u8; N]; 2]) -> Self {
        Self { rest: src, left: src.len(), tail }
    }

    #[inline(always)]
    pub(super) fn left(&self) -> usize {
        self.left
    }

    #[inline(always)]
    pub(super) fn bytes(&mut self) -> &'a [u8; N] {
        if let Some(bytes) = self.rest.first_chunk() {
            return bytes;
        }
        self.rest = &self.tail.as_flattened()[N - self.left..];
        self.rest.first_chunk().unwrap_or(&self.tail[1])
    }

    /// `None` if fewer than `count` bytes are left.
    #[inline(always)]
    pub(super) fn advance(&mut self, count: usize) -> Option<()> {
        self.left = self.left.checked_sub(count)?;
        self.rest = self.rest.get(count..)?;
        Some(())
    }
}

/// The places of a word's set bits, lowest first.
#[derive(Clone, Copy)]
pub(super) struct Bits(pub(super) u64);

impl Bits {
    /// The lowest `count`, which is from 1 to 64.
    #[inline(always)]
    pub(super) fn first(count: usize) -> Self {
        Self(u64::MAX >> (64 - count))
    }
}

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let at = (self.0 != 0).then(|| self.0.trailing_zeros() as usize)?;
        self.0 &= self.0 - 1;
        Some(at)
    }
}

/// Each lane plus those before it among its eight, which is as far as lanes slide cheaply.
#[inline(always)]
pub(super) fn running_sums<S: Simd, V: SimdInt<S, Element = u16>>(lanes: V) -> V {
    let zero = V::splat(lanes.token(), 0);
    let sums = lanes + zero.slide_within_blocks::<7>(lanes);
    let sums = sums + zero.slide_within_blocks::<6>(sums);
    sums + zero.slide_within_blocks::<4>(sums)
}

/// A lane for each bit.
#[inline(always)]
pub(super) fn mask_of<S: Simd>(simd: S, bits: u64) -> mask8x64<S> {
    if shuffles_bytes(simd) {
        return mask8x64::from_bitmask(simd, bits);
    }
    // Without a shuffle, that would take each bit apart.
    let mut spread = [[0; 8]; 8];
    for (spread, byte) in spread.iter_mut().zip(bits.to_le_bytes()) {
        *spread = (u64::from(byte) * 0x0101_0101_0101_0101).to_ne_bytes();
    }
    let own_bit = u8x64::from_fn(simd, |lane| 1 << (lane % 8));
    (u8x64::from_slice(simd, spread.as_flattened()) & own_bit).simd_eq(own_bit)
}
