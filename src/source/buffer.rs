//! Scratch memory that is allocated once.

use crate::model::{Lease, Options, Result};

/// A vector store that straddles two cache lines costs double.
const ALIGNMENT: usize = 64;
/// Under a memory limit, a buffer goes on to the next file only if it is under this part of it.
const KEPT_PART: u64 = 64;

/// Bytes that start on a cache line, only ever grow, and are not cleared between uses.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    start: usize,
    /// For the most that this file has asked for, so that no verdict depends on earlier files.
    lease: Lease,
}

impl Buffer {
    pub(crate) fn new(options: &Options) -> Self {
        Self { lease: options.share(), ..Self::default() }
    }

    /// Counts the buffer as another file's from now on. Its content may be lost.
    pub(crate) fn assign(&mut self, options: &Options) {
        self.lease = options.share();
        if self.lease.allowed().is_some_and(|all| self.bytes.len() as u64 > all / KEPT_PART) {
            (self.bytes, self.start) = (Vec::new(), 0);
        }
    }

    /// `len` bytes. They keep their content unless the buffer has to grow.
    #[inline]
    pub(crate) fn sized(&mut self, len: usize) -> Result<&mut [u8]> {
        self.reserve(len)?;
        Ok(self.reserved(len))
    }

    /// Pays for `len` bytes, and allocates none.
    #[inline]
    pub(crate) fn reserve(&mut self, len: usize) -> Result<()> {
        self.lease.cover("pixels", (len + ALIGNMENT) as u64)
    }

    /// As [`sized`](Self::sized), for bytes that are paid for.
    #[inline]
    pub(crate) fn reserved(&mut self, len: usize) -> &mut [u8] {
        if self.bytes.len() - self.start < len {
            self.grow(len);
        }
        &mut self.bytes[self.start..self.start + len]
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        // Growing by half saves allocations, and untouched pages cost nothing.
        let ahead = if self.lease.allowed().is_some() { 0 } else { self.bytes.len() / 2 * 3 };
        self.bytes = Vec::new();
        self.bytes = vec![0; len.max(ahead) + ALIGNMENT];
        self.start = self.bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
    }
}
