//! One way to ask for bytes, whether the file is all there or still arriving.

use std::ops::{Deref, Range};

use super::grammar::{Field, Parsed, parse};
use crate::model::{Error, Result};

/// Bytes by their offset in the file.
///
/// Code that is written against this gives the same answer for a whole file and for any chunking
/// of it. A stream may halt it at any request and call it again later, so it must change no state
/// before its last request.
pub(crate) trait Source {
    type Chunk: Deref<Target = [u8]>;
    /// An error or, in a stream, a wait for more input.
    type Halt: From<Error>;

    /// Whether the file is at least `end` bytes long.
    fn reaches(&mut self, end: u64) -> Result<bool, Self::Halt>;

    /// `len` bytes at `offset`, or fewer where the file ends.
    fn window(&mut self, offset: u64, len: u64) -> Result<Self::Chunk, Self::Halt>;

    /// Promises that no byte before `offset` will be asked for again.
    fn release(&mut self, offset: u64);

    /// The bytes of `range`, unless the file ends first.
    fn range(&mut self, range: Range<u64>) -> Result<Option<Self::Chunk>, Self::Halt> {
        if !self.reaches(range.end)? {
            return Ok(None);
        }
        self.window(range.start, range.end - range.start).map(Some)
    }

    /// The record at `offset`, which the file must hold.
    fn record<T: Field>(
        &mut self,
        what: &str,
        offset: u64,
        grammar: impl FnOnce(&[u8]) -> Parsed<'_, T>,
    ) -> Result<T, Self::Halt> {
        Ok(self.try_record(what, offset, grammar)??)
    }

    /// As [`record`](Self::record), with the record's own fault kept apart from a halt.
    #[inline]
    fn try_record<T: Field>(
        &mut self,
        what: &str,
        offset: u64,
        grammar: impl FnOnce(&[u8]) -> Parsed<'_, T>,
    ) -> Result<Result<T>, Self::Halt> {
        Ok(parse(what, &self.window(offset, T::LEN)?, offset, grammar))
    }

    /// A table of `count` records, which the file must hold.
    fn table<T: Field>(
        &mut self,
        what: &str,
        offset: u64,
        count: u64,
    ) -> Result<Self::Chunk, Self::Halt> {
        if count == 0 {
            return self.window(offset, 0);
        }
        let table = self.range(offset..offset + count * T::LEN)?;
        Ok(table.ok_or_else(|| Error::truncated(&format!("{count} {what}"), offset))?)
    }
}

/// A file that is all there.
#[derive(Clone, Copy)]
pub(crate) struct Whole<'a>(pub(crate) &'a [u8]);

impl<'a> Whole<'a> {
    /// The part of `range` that is in the file.
    pub(crate) fn clipped(self, range: Range<u64>) -> &'a [u8] {
        let len = self.0.len() as u64;
        self.0.get(range.start.min(len) as usize..range.end.min(len) as usize).unwrap_or_default()
    }
}

impl std::fmt::Debug for Whole<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} bytes", self.0.len())
    }
}

impl<'a> Source for Whole<'a> {
    type Chunk = &'a [u8];
    type Halt = Error;

    fn reaches(&mut self, end: u64) -> Result<bool> {
        Ok(end <= self.0.len() as u64)
    }

    fn window(&mut self, offset: u64, len: u64) -> Result<&'a [u8]> {
        Ok(self.clipped(offset..offset.saturating_add(len)))
    }

    fn release(&mut self, _: u64) {}
}
