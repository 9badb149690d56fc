//! One PNG from bands of rows that are compressed apart, and so on any thread.

use std::io::Write;

use zlib_rs::{DeflateFlush, adler32::adler32_combine};

use super::{Picture, PngWriter, Samples, write_chunk, write_head};
use crate::{
    model::{Options, Result},
    source::{Leased, Outflow},
};

const ZLIB_HEADER: [u8; 2] = [0x78, 0x9C];
/// A final block with nothing in it.
const LAST_BLOCK: [u8; 2] = [3, 0];

/// Deflate blocks that end on a byte, with the checksum and the length of what they hold.
pub(crate) struct Band {
    data: Leased,
    adler: u32,
    len: u64,
}

pub(crate) struct BandWriter(PngWriter);

impl BandWriter {
    pub(crate) fn new(level: i32) -> Self {
        Self(PngWriter { is_bare: true, ..PngWriter::new(level) })
    }

    pub(crate) fn compress(
        &mut self,
        rows: Picture<'_>,
        is_filtered: bool,
        options: &Options,
    ) -> Result<Band> {
        let mut out = Outflow::new("a PNG", options);
        let end = DeflateFlush::SyncFlush;
        let adler = self.0.rows(rows, (is_filtered, end), options, |data| out.push(data))?;
        let (bytes, lease) = out.finish(Ok(()))?;
        let len = rows.bytes.len() as u64 + u64::from(rows.size.1);
        Ok(Band { data: Leased::new(bytes, lease), adler, len })
    }
}

/// Writes bands from the top.
pub(crate) struct Joiner<'a> {
    out: &'a mut dyn Write,
    /// What the next chunk starts with.
    lead: &'static [u8],
    adler: u32,
}

impl<'a> Joiner<'a> {
    pub(crate) fn start(
        out: &'a mut dyn Write,
        size: (u32, u32),
        samples: Samples<'_>,
    ) -> Result<Self> {
        write_head(out, size, samples).map(|()| Self { out, lead: &ZLIB_HEADER, adler: 1 })
    }

    pub(crate) fn push(&mut self, band: Band) -> Result<()> {
        self.adler = adler32_combine(self.adler, band.adler, band.len);
        band.data.chunks(1 << 30).try_for_each(|data| {
            write_chunk(self.out, b"IDAT", &[std::mem::take(&mut self.lead), data])
        })
    }

    pub(crate) fn finish(self) -> Result<()> {
        write_chunk(self.out, b"IDAT", &[&LAST_BLOCK, &self.adler.to_be_bytes()])?;
        write_chunk(self.out, b"IEND", &[])
    }
}
