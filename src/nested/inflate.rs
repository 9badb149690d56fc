//! zlib data, inflated into memory that the caller has already accounted for.

use flate2::{Decompress, FlushDecompress, Status};

use crate::model::{Error, ErrorCode, Result};

/// An inflater that is allocated on first use and reset after that.
#[derive(Default)]
pub(crate) struct Inflater(Option<Decompress>);

/// One stream being inflated.
pub(crate) struct Inflation<'a> {
    state: &'a mut Decompress,
    pub(crate) has_ended: bool,
}

impl Inflater {
    pub(crate) fn start(&mut self) -> Inflation<'_> {
        let state = self.0.get_or_insert_with(|| Decompress::new(true));
        state.reset(true);
        Inflation { state, has_ended: false }
    }
}

impl Inflation<'_> {
    /// Inflates until `src` is used up, `out` is full or the stream ends. Returns the bytes made.
    pub(crate) fn fill(&mut self, src: &mut &[u8], out: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while !self.has_ended && filled < out.len() {
            let before = (self.state.total_in(), self.state.total_out());
            let status = self.state.decompress(src, &mut out[filled..], FlushDecompress::None);
            let status = status.map_err(|error| {
                Error::new(ErrorCode::BadCompression, "valid deflate data", error)
            })?;
            let (used, made) =
                (self.state.total_in() - before.0, self.state.total_out() - before.1);
            *src = &src[used as usize..];
            filled += made as usize;
            self.has_ended = status == Status::StreamEnd;
            if used == 0 && made == 0 || src.is_empty() && filled < out.len() {
                break;
            }
        }
        Ok(filled)
    }

    /// Hands all of the stream in `src` to `sink`, a piece at a time.
    pub(crate) fn drain(
        &mut self,
        mut src: &[u8],
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let mut piece = [0; 32 << 10];
        loop {
            let made = self.fill(&mut src, &mut piece)?;
            sink(&piece[..made])?;
            if self.has_ended {
                return Ok(());
            }
            if made < piece.len() {
                return Err(Error::new(
                    ErrorCode::BadCompression,
                    "whole deflate data",
                    "data that ends early",
                ));
            }
        }
    }
}
