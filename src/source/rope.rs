//! The part of a stream that has arrived and is still needed.

use std::collections::VecDeque;

use bytes::{Bytes, BytesMut};

use super::{Leased, Source};
use crate::model::{Error, Options, Result};

/// Chunks below this size are copied together when they cannot be used alone, so that a sender
/// who drips bytes does not cost a list entry for each.
const SMALL_CHUNK: usize = 4096;
/// With this many chunks waiting, small ones are always copied together.
const MANY_CHUNKS: usize = 1024;

/// The most that is copied between two looks at the deadline.
const COPY_STEP: usize = 8 << 20;

/// Why a stream's machine stopped.
#[derive(Debug)]
pub(crate) enum Halt {
    Pending,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Chunks in file order, each with its offset.
#[derive(Debug, Default)]
pub(crate) struct Rope {
    options: Options,
    chunks: VecDeque<(u64, Bytes)>,
    /// Small chunks, gathered. They follow the last of `chunks`.
    gathered: BytesMut,
    received: u64,
    released: u64,
    /// The offset that the last request waited for.
    awaited: u64,
    ended: bool,
}

/// Copies `parts` together, which are `len` bytes in all.
fn join(parts: impl Iterator<Item = Bytes>, len: u64, options: &Options) -> Result<Leased> {
    let lease = options.lease("input that is copied together", len)?;
    let mut joined = Vec::with_capacity(len as usize);
    for part in parts {
        for step in part.chunks(COPY_STEP) {
            options.check_cancelled()?;
            joined.extend_from_slice(step);
        }
    }
    Ok(Leased::new(joined, lease))
}

impl Rope {
    pub(crate) fn new(options: &Options) -> Self {
        Self { options: options.clone(), ..Self::default() }
    }

    pub(crate) fn push(&mut self, mut chunk: Bytes) {
        let unwanted = self.released.saturating_sub(self.received).min(chunk.len() as u64);
        let start = self.received + unwanted;
        let end = self.received + chunk.len() as u64;
        chunk = chunk.slice(unwanted as usize..);
        if chunk.len() < SMALL_CHUNK && (end < self.awaited || self.chunks.len() >= MANY_CHUNKS) {
            if self.gathered.len() >= 16 * SMALL_CHUNK {
                self.seal();
            }
            self.gathered.extend_from_slice(&chunk);
        } else if !chunk.is_empty() {
            self.seal();
            self.chunks.push_back((start, chunk));
        }
        self.received = end;
    }

    fn seal(&mut self) {
        if !self.gathered.is_empty() {
            let start = self.received - self.gathered.len() as u64;
            self.chunks.push_back((start, self.gathered.split().freeze()));
        }
    }

    /// The whole file, of which nothing was released. Each chunk is dropped once it is copied, so
    /// the file is not held twice.
    pub(crate) fn take_all(&mut self) -> Result<Bytes, Halt> {
        self.reaches(u64::MAX)?;
        self.seal();
        self.released = u64::MAX;
        if self.chunks.len() <= 1 {
            return Ok(self.chunks.pop_front().map(|(_, chunk)| chunk).unwrap_or_default());
        }
        let joined =
            join(self.chunks.drain(..).map(|(_, chunk)| chunk), self.received, &self.options)?;
        // The copy is now the input itself, which does not count.
        Ok(joined.bytes.into())
    }

    pub(crate) fn end(&mut self) {
        self.ended = true;
    }

    pub(crate) fn has_ended(&self) -> bool {
        self.ended
    }

    pub(crate) fn received(&self) -> u64 {
        self.received
    }

    /// How many bytes have arrived and are not released.
    pub(crate) fn held(&self) -> u64 {
        self.received.saturating_sub(self.released)
    }

    /// Whether the request that last had to wait would wait again. Not retrying it until then
    /// keeps one byte at a time linear.
    pub(crate) fn is_waiting(&self) -> bool {
        !self.ended && self.received < self.awaited
    }
}

impl Source for Rope {
    type Chunk = Bytes;
    type Halt = Halt;

    fn reaches(&mut self, end: u64) -> Result<bool, Halt> {
        if end > self.received && !self.ended {
            self.awaited = end;
            return Err(Halt::Pending);
        }
        Ok(end <= self.received)
    }

    fn window(&mut self, offset: u64, len: u64) -> Result<Bytes, Halt> {
        if len == 0 {
            return Ok(Bytes::new());
        }
        let end = offset.saturating_add(len);
        self.reaches(end)?;
        let end = end.min(self.received);
        if offset >= end {
            return Ok(Bytes::new());
        }
        debug_assert!(offset >= self.released, "a released byte was asked for");
        if end > self.received - self.gathered.len() as u64 {
            self.seal();
        }
        let first =
            self.chunks.partition_point(|(start, chunk)| start + chunk.len() as u64 <= offset);
        let chunks = self.chunks.range(first..).take_while(|(start, _)| *start < end);
        let parts = chunks.map(|(start, chunk)| {
            chunk.slice(
                offset.saturating_sub(*start) as usize
                    ..(end - start).min(chunk.len() as u64) as usize,
            )
        });
        let mut parts = parts.peekable();
        if let Some(whole) = parts.next_if(|part| part.len() as u64 == end - offset) {
            return Ok(whole);
        }
        Ok(join(parts, end - offset, &self.options)?.into())
    }

    fn release(&mut self, offset: u64) {
        self.released = self.released.max(offset);
        if self.released >= self.received {
            self.gathered.clear();
        }
        while self
            .chunks
            .front()
            .is_some_and(|(start, chunk)| start + chunk.len() as u64 <= self.released)
        {
            self.chunks.pop_front();
        }
    }
}
