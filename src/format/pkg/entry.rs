//! One file inside a package.

use std::{borrow::Cow, fmt, io::Write};

use super::grammar::{NameCoding, Record};
use crate::{
    model::{Error, ErrorCode, Format, Lease, Options, Result},
    nested::inflate::{Inflater, Wrapper},
    source::Outflow,
};

impl<'a> Record<'a> {
    /// The name, and whether it was valid.
    pub(super) fn decode_name(&self) -> (Cow<'a, str>, bool) {
        let encoding =
            if self.coding == NameCoding::Gbk { encoding_rs::GBK } else { encoding_rs::UTF_16LE };
        let (name, had_errors) = encoding.decode_without_bom_handling(self.name);
        (name, !had_errors)
    }
}

/// One entry of a [`Pkg`](super::Pkg), not yet inflated.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub(super) index: usize,
    pub(super) record: Record<'a>,
    /// `None` if the file ends first.
    pub(super) packed: Option<&'a [u8]>,
    pub(crate) options: &'a Options,
}

impl<'a> Entry<'a> {
    /// The position in the index, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The name, usually a relative path with backslashes. It comes from the input, and may be
    /// absolute or hold `..`: do not join it to a folder as it is.
    pub fn name(&self) -> Cow<'a, str> {
        self.record.decode_name().0
    }

    /// The name as it is stored, in GBK or UTF-16LE.
    pub fn name_bytes(&self) -> &'a [u8] {
        self.record.name
    }

    /// The stated length of the content.
    pub fn size(&self) -> u64 {
        self.record.size.into()
    }

    /// The stored zlib stream, unless the file ends inside it.
    pub fn data(&self) -> Option<&'a [u8]> {
        self.packed
    }

    /// Inflates the content.
    ///
    /// # Errors
    /// If the data is invalid, its length is not the stated one, or it is over the memory limit.
    pub fn read(&self) -> Result<Vec<u8>> {
        self.read_leased().map(|(content, _)| content)
    }

    pub(crate) fn read_leased(&self) -> Result<(Vec<u8>, Lease)> {
        let mut content = Outflow::new("an entry", self.options);
        let inflated = self.inflate(&mut Inflater::default(), |piece| content.push(piece));
        content.finish(inflated)
    }

    /// Inflates the content into `out`, a piece at a time, and never past the stated length.
    ///
    /// # Errors
    /// As [`read`](Self::read), or if writing fails. Part of the content may have been written.
    pub fn write_to(&self, mut out: impl Write) -> Result<()> {
        self.inflate(&mut Inflater::default(), |piece| Ok(out.write_all(piece)?))
    }

    pub(crate) fn inflate(
        &self,
        inflater: &mut Inflater,
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let offset = u64::from(self.record.offset);
        let mismatch = |found: &dyn fmt::Display| {
            Error::new(ErrorCode::SizeMismatch, format!("{} bytes of content", self.size()), found)
        };
        let (mut total, mut sink_failed) = (0, false);
        let inflated = self
            .packed
            .ok_or_else(|| Error::truncated("the entry's data", offset))
            .and_then(|packed| {
                let meter = self.options.meter_once(self.index);
                let drained = inflater.drain(Wrapper::Zlib, packed, meter, |piece| {
                    total += piece.len() as u64;
                    let taken =
                        if total > self.size() { Err(mismatch(&"more")) } else { sink(piece) };
                    sink_failed = taken.is_err();
                    taken
                });
                // The entry is whole, so deflate data that ends early is malformed. The sink's errors pass.
                drained.map_err(|error| {
                    if sink_failed { error } else { error.malformed(ErrorCode::BadCompression) }
                })
            });
        inflated
            .and_then(|()| if total < self.size() { Err(mismatch(&total)) } else { Ok(()) })
            .map_err(|error| self.locate(error))
    }

    /// Whether two entries inflate to the same bytes. Neither is held whole.
    #[cfg(feature = "write")]
    pub(crate) fn has_content_of(
        &self,
        other: &Entry<'_>,
        [own, others]: &mut [Inflater; 2],
    ) -> Result<bool> {
        other.inflate(others, |_| Ok(()))?;
        let mut inflation = others.start(true, other.options.meter_once(other.index));
        let (mut packed, mut is_same) =
            (other.packed.unwrap_or_default(), self.size() == other.size());
        let theirs = &mut [0; crate::nested::inflate::PIECE_LEN];
        self.inflate(own, |piece| {
            let mut filled = 0;
            inflation.fill(&mut packed, &mut theirs[..piece.len()], &mut filled)?;
            is_same &= theirs[..filled] == *piece;
            Ok(())
        })?;
        Ok(is_same)
    }

    pub(crate) fn locate(&self, error: Error) -> Error {
        error.in_format(Format::Pkg).in_frame(self.index).at(self.record.offset.into())
    }
}

impl fmt::Debug for Entry<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry")
            .field("index", &self.index)
            .field("name", &self.name())
            .field("size", &self.size())
            .finish()
    }
}
