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

/// Whether this level moves bytes about a whole block in one instruction.
#[inline(always)]
pub(super) fn permutes_blocks<S: Simd>(_simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    if _simd.level().as_avx512().is_some() {
        return true;
    }
    false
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
