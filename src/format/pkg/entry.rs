//! One file inside a package.

use std::{borrow::Cow, fmt, io::Write};

use super::grammar::{NameCoding, Record};
use crate::{
    model::{Error, ErrorCode, Format, Options, Result},
    nested::inflate::Inflater,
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
    /// If the data is invalid, or its length is not the stated one.
    pub fn read(&self) -> Result<Vec<u8>> {
        let mut content = Vec::new();
        self.write_to(&mut content)?;
        Ok(content)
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
        let mut total = 0;
        let inflated = self
            .packed
            .ok_or_else(|| Error::truncated("the entry's data", offset))
            .and_then(|packed| {
                inflater.start().drain(packed, |piece| {
                    self.options.check_cancelled()?;
                    total += piece.len() as u64;
                    if total > self.size() { Err(mismatch(&"more")) } else { sink(piece) }
                })
            });
        inflated
            .and_then(|()| if total < self.size() { Err(mismatch(&total)) } else { Ok(()) })
            .map_err(|error| self.locate(error))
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
