//! The running totals of one file, held against the limits.

use std::ops::Range;

use crate::model::{Error, ErrorCode, Limit, Options, Result};

/// What reading a byte of coded data can cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Coding {
    Runs,
    /// A few bytes can make the inflater build new tables and give nothing.
    Deflate,
}

/// How many inflated bytes one byte of deflate data counts as when it is read again.
const DEFLATE_WEIGHT: u64 = 8;

#[derive(Clone, Debug)]
pub(crate) struct Budget {
    options: Options,
    pixels: u64,
    inflated: u64,
    read: u64,
    read_deflate: u64,
    furthest: u64,
}

impl Budget {
    pub(crate) fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            pixels: 0,
            inflated: 0,
            read: 0,
            read_deflate: 0,
            furthest: 0,
        }
    }

    /// Counts `count` frames of one size. Every walk along a table comes here or to
    /// [`read`](Self::read), so these two also heed the deadline.
    #[inline]
    pub(crate) fn frames(&mut self, (width, height): (u32, u32), count: u64) -> Result<()> {
        self.options.check_cancelled()?;
        let pixels = self.options.limits.frame_pixels(width, height)? as u64;
        self.pixels = self.pixels.saturating_add(pixels.saturating_mul(count));
        self.options.limits.check(Limit::TotalPixels, self.pixels)
    }

    pub(crate) fn inflate(&mut self, bytes: u64) -> Result<()> {
        self.inflated = self.inflated.saturating_add(bytes);
        self.options.limits.check(Limit::Inflated, self.inflated)
    }

    /// Counts coded bytes that the file holds. Packets that give no pixel are legal, so frames
    /// that share data could take quadratic time within the pixel limits. Whatever is read beyond
    /// the file's length so far must have been read before, and counts as inflated.
    #[inline]
    pub(crate) fn read(&mut self, range: Range<u64>, coding: Coding) -> Result<()> {
        self.options.check_cancelled()?;
        let len = range.end - range.start;
        self.furthest = self.furthest.max(range.end);
        self.read = self.read.saturating_add(len);
        if coding == Coding::Deflate {
            self.read_deflate = self.read_deflate.saturating_add(len);
        }
        let extra =
            self.read_deflate.saturating_sub(self.furthest).saturating_mul(DEFLATE_WEIGHT - 1);
        let again = self.read.saturating_sub(self.furthest).saturating_add(extra);
        let allowed = self.options.limits.get(Limit::Inflated);
        if self.inflated.saturating_add(again) > allowed {
            let found =
                format!("{} bytes inflated and {again} for data that is read again", self.inflated);
            return Err(Error::over_limit(Limit::Inflated, allowed, found));
        }
        Ok(())
    }
}

/// Refuses data that is too short for its picture even at `densest` bytes out for each byte in,
/// before a buffer is allocated for it.
pub(crate) fn could_fill(src: &[u8], densest: usize, bytes: usize) -> Result<()> {
    if src.len().saturating_mul(densest) < bytes {
        let expected = format!("at least {} bytes of data", bytes.div_ceil(densest));
        return Err(Error::new(ErrorCode::ShortData, expected, src.len()));
    }
    Ok(())
}

/// How far coded data may go on without giving anything. No encoder comes near it.
pub(crate) const LONGEST_IDLE: usize = 1 << 20;

#[cold]
pub(crate) fn idle(code: ErrorCode) -> Error {
    Error::new(code, "data that gives something", "over a mebibyte that gives nothing")
}

/// The start of `src` that `count` pixels could need at `sparsest` bytes each, with room for idle
/// packets. A kernel cannot be interrupted, so this is all that it is given.
#[inline]
pub(crate) fn needed(src: &[u8], sparsest: usize, count: usize) -> &[u8] {
    src.get(..count.saturating_mul(sparsest).saturating_add(LONGEST_IDLE)).unwrap_or(src)
}
