//! Fixed-size loads and stores, each with one bounds check.

use fearless_simd::{prelude::*, u8x64};

pub(super) const BLOCK: usize = 64;

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, bytes: &[u8], at: usize) -> u8x64<S> {
    u8x64::from_slice(simd, &bytes[at..at + BLOCK])
}

#[inline(always)]
pub(super) fn store<S: Simd>(block: u8x64<S>, bytes: &mut [u8], at: usize) {
    block.store_slice(&mut bytes[at..at + BLOCK]);
}

/// The first `N` bytes, with zeros for any that are missing.
#[inline(always)]
pub(super) fn padded<const N: usize>(bytes: &[u8]) -> [u8; N] {
    let mut padded = [0; N];
    let len = bytes.len().min(N);
    padded[..len].copy_from_slice(&bytes[..len]);
    padded
}
