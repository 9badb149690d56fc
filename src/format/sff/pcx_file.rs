//! A PCX file on its own, as authors keep their sprites.

use super::{
    grammar::PcxHeader,
    pcx::{PALETTE_LEN, Tail},
};
use crate::{
    kernel::Kernels,
    model::{Error, ErrorCode, Result},
    source::Buffer,
};

/// 8 bits a pixel with a palette, or 24 with none.
pub(crate) struct PcxFile<'a> {
    bytes: &'a [u8],
    header: PcxHeader,
    palette: Option<&'a [u8]>,
}

impl<'a> PcxFile<'a> {
    /// The first byte.
    pub(crate) const SIGNATURE: u8 = 0x0A;

    pub(crate) fn parse(bytes: &'a [u8]) -> Result<Self> {
        let header = PcxHeader::parse(bytes, 0)?;
        let lacks = |what| Err(Error::new(ErrorCode::ShortData, what, "none in this PCX file"));
        let palette = match header.is_rgb() {
            true => None,
            false if header.is_empty() => return lacks("pixels"),
            false => match header.tail(bytes, Kernels::fastest()) {
                Tail::Palette(at) => bytes.get(at..at + PALETTE_LEN),
                _ => return lacks("a palette after the last pixel"),
            },
        };
        Ok(Self { bytes, header, palette })
    }

    pub(crate) fn size(&self) -> (u32, u32) {
        (self.header.bounds.width().into(), self.header.bounds.height().into())
    }

    pub(crate) fn padded_len(&self) -> u64 {
        self.header.padded_len()
    }

    /// Red, green and blue for each index.
    pub(crate) fn palette(&self) -> Option<&'a [u8]> {
        self.palette
    }

    /// Indices if there is a palette, and otherwise RGB.
    pub(crate) fn pixels<'b>(
        &self,
        (rows, rgb): (&'b mut Buffer, &'b mut Buffer),
    ) -> Result<&'b [u8]> {
        let rows = self.header.rows_of(self.bytes, Kernels::fastest(), rows)?;
        if self.header.is_rgb() { self.header.interleave(rows, rgb) } else { Ok(rows) }
    }
}
