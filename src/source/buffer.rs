//! Scratch memory that is allocated once.

/// A vector store that straddles two cache lines costs double.
const ALIGNMENT: usize = 64;

/// Bytes that start on a cache line, only ever grow, and are not cleared between uses.
#[derive(Default)]
pub(crate) struct Buffer {
    bytes: Vec<u8>,
    start: usize,
}

impl Buffer {
    /// `len` bytes. They keep their content unless the buffer has to grow.
    #[inline]
    pub(crate) fn sized(&mut self, len: usize) -> &mut [u8] {
        if self.bytes.len() - self.start < len {
            self.grow(len);
        }
        &mut self.bytes[self.start..self.start + len]
    }

    #[cold]
    fn grow(&mut self, len: usize) {
        // Growing by half keeps ever larger frames linear; untouched pages cost nothing.
        let len = len.max(self.bytes.len() / 2 * 3);
        self.bytes = Vec::new();
        self.bytes = vec![0; len + ALIGNMENT];
        self.start = self.bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
    }
}
