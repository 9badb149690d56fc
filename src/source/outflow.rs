//! Bytes on their way into memory, paid for as they come.

use std::io::{self, Write};

use crate::model::{Error, Lease, Options, Result};

pub(crate) struct Outflow {
    what: &'static str,
    bytes: Vec<u8>,
    lease: Lease,
    /// Why a write failed, which an I/O error cannot say.
    failure: Option<Error>,
}

impl Outflow {
    pub(crate) fn new(what: &'static str, options: &Options) -> Self {
        Self { what, bytes: Vec::new(), lease: options.share(), failure: None }
    }

    pub(crate) fn push(&mut self, bytes: &[u8]) -> Result<()> {
        self.lease.reserve(self.what, &mut self.bytes, bytes.len())?;
        self.bytes.extend_from_slice(bytes);
        Ok(())
    }

    /// The bytes, given the result of writing them, and what pays for them.
    pub(crate) fn finish(self, written: Result<()>) -> Result<(Vec<u8>, Lease)> {
        self.failure.map_or(written, Err).map(|()| (self.bytes, self.lease))
    }
}

impl Write for Outflow {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.push(bytes).inspect_err(|error| self.failure = Some(error.clone()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
