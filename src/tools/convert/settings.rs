//! The choices that an output format leaves open.

use crate::format::{msf, sff};

/// How [`to_format`](super::to_format) and [`pack`](crate::convert::pack) write. Settings for another
/// format than the output's are ignored.
///
/// ```
/// use spritenom::{convert::Settings, sff::{Codec, Version}};
///
/// let for_mugen_1_0 = Settings::new().sff_version(Version::V200).codec(Codec::Rle8).verify(true);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings {
    pub(crate) verify: bool,
    pub(crate) lossy: bool,
    pub(crate) quality: Option<u8>,
    pub(crate) sff_version: Option<sff::Version>,
    pub(crate) codec: Option<sff::Codec>,
    pub(crate) msf_version: Option<msf::Version>,
    pub(crate) pixel_format: Option<msf::PixelFormat>,
    pub(crate) zstd_level: Option<Option<i32>>,
}

impl Settings {
    /// Lossless, unverified, and as each setting describes its default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Decodes the whole output before returning it. A conversion is also compared with its
    /// source: pixels, and the names, delays, timeline and keyframes that the format holds.
    pub fn verify(mut self, verify: bool) -> Self {
        self.verify = verify;
        self
    }

    /// Makes h5animate's colours lossy, lets MIF round colours, and lets MSF and MIF drop the
    /// names, timeline, delays or anchor that they cannot hold. Each loss is noted.
    pub fn lossy(mut self, lossy: bool) -> Self {
        self.lossy = lossy;
        self
    }

    /// h5animate: makes the colours lossy, at a quality from 0 to 100. [`lossy`](Self::lossy) alone
    /// gives 90.
    pub fn quality(mut self, quality: u8) -> Self {
        self.quality = Some(quality);
        self
    }

    /// SFF: the version. The default is the source's.
    pub fn sff_version(mut self, version: sff::Version) -> Self {
        self.sff_version = Some(version);
        self
    }

    /// SFF: the codec for every sprite of its kind, indexed or true-colour. By default each sprite
    /// gets the smallest.
    pub fn codec(mut self, codec: sff::Codec) -> Self {
        self.codec = Some(codec);
        self
    }

    /// MSF: the version. The default is 2, or in packing the manifest's.
    pub fn msf_version(mut self, version: msf::Version) -> Self {
        self.msf_version = Some(version);
        self
    }

    /// MSF: the pixel format, which is refused if it would lose pixels. By default an MSF file
    /// keeps its own; ASF, MPC and SHD get `Indexed8Alpha8`; and what does not fit gets `Rgba8`.
    pub fn pixel_format(mut self, format: msf::PixelFormat) -> Self {
        self.pixel_format = Some(format);
        self
    }

    /// MSF: the zstd level, or `None` for no compression. The default is 3, unless a manifest
    /// says that the file is not compressed.
    pub fn zstd_level(mut self, level: Option<i32>) -> Self {
        self.zstd_level = Some(level);
        self
    }
}
