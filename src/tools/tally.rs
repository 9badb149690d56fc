//! The bytes that a job writes, held against the limits before they are written.

use std::{
    io::{self, Seek, SeekFrom, Write},
    sync::{
        OnceLock,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use crate::model::{Error, Limit, Options, Result};

/// Work is spent, and the deadline heeded, once for so many bytes.
const BATCH: u64 = 16 << 10;
const BYTE_WORK: u64 = 4;

pub(crate) struct Tally<'a> {
    job: &'a Options,
    bytes: AtomicU64,
    /// Why a write was refused, which an I/O error cannot say.
    refusal: OnceLock<Error>,
}

pub(crate) struct Counted<'a, W> {
    out: W,
    tally: &'a Tally<'a>,
}

impl<'a> Tally<'a> {
    pub(crate) fn new(job: &'a Options) -> Self {
        Self::after(job, 0)
    }

    /// Goes on from what an earlier tally of the job came to.
    pub(crate) fn after(job: &'a Options, bytes: u64) -> Self {
        Self { job, bytes: bytes.into(), refusal: OnceLock::new() }
    }

    pub(crate) fn bytes(&self) -> u64 {
        self.bytes.load(Relaxed)
    }

    pub(crate) fn add(&self, bytes: u64) -> Result<()> {
        let before = self.bytes.fetch_add(bytes, Relaxed);
        let total = before + bytes;
        self.job
            .limits
            .check(Limit::Inflated, total)
            .map_err(|error| error.inside("the output"))?;
        match total / BATCH - before / BATCH {
            0 => Ok(()),
            batches => self.job.spend("the output", batches * BATCH * BYTE_WORK),
        }
    }

    pub(crate) fn count<W>(&'a self, out: W) -> Counted<'a, W> {
        Counted { out, tally: self }
    }

    /// The error that lies behind one of a counted writer.
    pub(crate) fn explain(&self, error: Error) -> Error {
        self.refusal.get().cloned().unwrap_or(error)
    }
}

impl<W: Write> Write for Counted<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.tally
            .add(bytes.len() as u64)
            .inspect_err(|error| _ = self.tally.refusal.set(error.clone()))?;
        self.out.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

impl<W: Seek> Seek for Counted<'_, W> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.out.seek(to)
    }
}
