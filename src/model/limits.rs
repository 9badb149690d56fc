//! Ceilings on what one file may ask for.

use std::fmt;

use super::{Error, ErrorCode, Result};

/// One of the ceilings in [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// Bytes of input.
    Input,
    /// Frames, tracks, entries or steps in a file.
    Frames,
    /// Pixels in one frame, sheet or canvas.
    FramePixels,
    /// Pixels in all frames together.
    TotalPixels,
    /// Bytes inflated, bytes read again because frames share them, and bytes of drawn or
    /// extracted output.
    Inflated,
    /// Bytes allocated for one file at once, besides the input itself. `u64::MAX` is no limit.
    Memory,
    /// Steps of work to read one file, each about a nanosecond on a desktop processor. Converting,
    /// comparing or drawing it may take twice as many for each 100 kB of input. Unlike a
    /// deadline, it gives the same verdict on every machine. `u64::MAX` is no limit.
    Work,
}

impl Limit {
    pub(crate) const fn code(self) -> ErrorCode {
        match self {
            Self::Input => ErrorCode::InputLimit,
            Self::Frames => ErrorCode::FramesLimit,
            Self::FramePixels => ErrorCode::FramePixelsLimit,
            Self::TotalPixels => ErrorCode::TotalPixelsLimit,
            Self::Inflated => ErrorCode::InflatedLimit,
            Self::Memory => ErrorCode::MemoryLimit,
            Self::Work => ErrorCode::WorkLimit,
        }
    }

    const fn unit(self) -> &'static str {
        match self {
            Self::Input | Self::Inflated | Self::Memory => "bytes",
            Self::Work => "steps",
            Self::Frames => "items",
            Self::FramePixels | Self::TotalPixels => "pixels",
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Input => "input",
            Self::Frames => "frames",
            Self::FramePixels => "frame-pixels",
            Self::TotalPixels => "total-pixels",
            Self::Inflated => "inflated",
            Self::Memory => "memory",
            Self::Work => "work",
        })
    }
}

/// Ceilings that are checked before the memory or the work is spent.
///
/// ```
/// use spritenom::{Limit, Limits};
///
/// let limits = Limits::upload().with(Limit::Frames, 1000);
/// assert_eq!(limits.get(Limit::Frames), 1000);
/// assert_eq!(limits.get(Limit::Input), 256 << 20);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Limits([u64; 7]);

impl Limits {
    /// The default: 1 GiB of input, 1,048,576 frames, 64 Mi pixels in a frame, 4 Gi pixels in a
    /// file and 2 GiB inflated, with no limit on memory or work.
    pub const fn new() -> Self {
        Self([1 << 30, 1 << 20, 64 << 20, 4 << 30, 2 << 30, u64::MAX, u64::MAX])
    }

    /// For files from strangers: 256 MiB of input, 65,536 frames, 16 Mi pixels in a frame,
    /// 1 Gi pixels in a file, 512 MiB inflated, 512 MiB of memory and 2,560 Mi steps of work.
    pub const fn upload() -> Self {
        Self([256 << 20, 1 << 16, 16 << 20, 1 << 30, 512 << 20, 512 << 20, 2560 << 20])
    }

    /// These limits with one of them changed.
    #[must_use]
    pub const fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = value;
        self
    }

    /// The largest value that `limit` allows.
    pub const fn get(&self, limit: Limit) -> u64 {
        self.0[limit as usize]
    }

    #[inline]
    pub(crate) fn check(&self, limit: Limit, value: u64) -> Result<()> {
        let allowed = self.get(limit);
        if value > allowed {
            return Err(Error::over_limit(limit, allowed, format!("{value} {}", limit.unit())));
        }
        Ok(())
    }

    /// Checks a count of frames, tracks or entries that the field at `offset` states.
    pub(crate) fn check_count(&self, count: impl Into<u64>, offset: u64) -> Result<()> {
        self.check(Limit::Frames, count.into()).map_err(|error| error.at(offset))
    }

    /// How many inflated bytes may be held in memory at once, other than as a frame: an eighth
    /// of the inflated limit, but 32 MiB at least. A few kilobytes inflate to gigabytes.
    pub(crate) fn held(&self) -> u64 {
        (self.get(Limit::Inflated) / 8).max(32 << 20)
    }

    pub(crate) fn check_held(&self, what: &str, bytes: u64) -> Result<()> {
        if bytes > self.held() {
            let found = format!(
                "{bytes} bytes of {what} to hold at once, which may be an eighth of the limit"
            );
            return Err(Error::over_limit(Limit::Inflated, self.held(), found));
        }
        Ok(())
    }

    /// The pixel count of a frame that is within the limit, and small enough that its size in
    /// bytes, at up to 8 a pixel and with slack, fits a `usize`.
    #[inline]
    pub(crate) fn frame_pixels(&self, width: u32, height: u32) -> Result<usize> {
        const ADDRESSABLE: u64 = (usize::MAX / 32) as u64;
        let pixels = u64::from(width) * u64::from(height);
        let allowed = self.get(Limit::FramePixels).min(ADDRESSABLE);
        if pixels > allowed {
            let found = format!("{pixels} pixels ({width} x {height})");
            return Err(Error::over_limit(Limit::FramePixels, allowed, found));
        }
        Ok(pixels as usize)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Limits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Limits")
            .field("input", &self.get(Limit::Input))
            .field("frames", &self.get(Limit::Frames))
            .field("frame_pixels", &self.get(Limit::FramePixels))
            .field("total_pixels", &self.get(Limit::TotalPixels))
            .field("inflated", &self.get(Limit::Inflated))
            .field("memory", &self.get(Limit::Memory))
            .field("work", &self.get(Limit::Work))
            .finish()
    }
}
