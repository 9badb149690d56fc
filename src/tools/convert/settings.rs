//! The choices that an output format leaves open.

use std::collections::BTreeMap;

use crate::{
    format::{msf, sff},
    model::Palette,
};

/// How [`to_format`](super::to_format) and [`pack`](crate::convert::pack) write. Settings for another
/// format than the output's are ignored.
///
/// ```
/// use spritenom::{convert::Settings, sff::Engine};
///
/// let for_mugen_1_0 = Settings::new().engine(Engine::Mugen10).lossy(true).verify(true);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Settings {
    pub(crate) verify: bool,
    pub(crate) lossy: bool,
    pub(crate) quality: Option<u8>,
    pub(crate) sff_version: Option<sff::Version>,
    pub(crate) codec: Option<sff::Codec>,
    pub(crate) engine: Option<sff::Engine>,
    pub(crate) colors: BTreeMap<u16, Palette>,
    pub(crate) own_portraits: bool,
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
    /// source: pixels, and the names, delays, timeline and keyframes that the format holds, and in
    /// SFF the sprites that take the player's colours.
    pub fn verify(mut self, verify: bool) -> Self {
        self.verify = verify;
        self
    }

    /// Makes h5animate's colours lossy, lets MIF round colours, and lets MSF and MIF drop the
    /// names, timeline, delays or anchor that they cannot hold. Below SFF 2.01 it reduces true
    /// colour and translucency to a palette. Each loss is noted.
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

    /// SFF: the version. The default is the [`engine`](Self::engine)'s, or else the source's.
    pub fn sff_version(mut self, version: sff::Version) -> Self {
        self.sff_version = Some(version);
        self
    }

    /// SFF: the codec for every sprite of its kind, indexed or true-colour. By default each sprite
    /// gets the smallest. LZ5 and RLE5 are used only with palettes of 32 colours, as MUGEN needs.
    pub fn codec(mut self, codec: sff::Codec) -> Self {
        self.codec = Some(codec);
        self
    }

    /// SFF: writes for this engine. That chooses the version and the codecs, and mends what the
    /// engine would not show: an empty sprite becomes one clear pixel, and true colour gets a
    /// palette, which takes [`lossy`](Self::lossy) unless the result is exact.
    pub fn engine(mut self, engine: sff::Engine) -> Self {
        self.engine = Some(engine);
        self
    }

    /// SFF: stores `palette` as the player's colour `number`, which is palette 1,`number`. That is
    /// where version 2 keeps what version 1 has in ACT files. Version 1.01 keeps only colour 1.
    ///
    /// ```
    /// use spritenom::{Asset, Format, Palette, convert::{Settings, to_format}, sff::{Engine, Sff}};
    ///
    /// let old = std::fs::read("corpus/sff/robot_v1.sff")?;
    /// let red = Palette::from_act(&std::fs::read("corpus/sff/robot_red.act")?)?;
    /// let settings = Settings::new().engine(Engine::Mugen10).color(2, red);
    /// let new = to_format(&Asset::open(&old)?, Format::Sff, &settings)?;
    /// assert!(Sff::open(new.bytes())?.with_palette(2).is_ok());
    /// # Ok::<(), spritenom::Error>(())
    /// ```
    pub fn color(mut self, number: u16, palette: Palette) -> Self {
        self.colors.insert(number, palette);
        self
    }

    /// SFF version 2: gives a portrait a palette of its own if it has colours of its own but lies
    /// in one of the player's slots. The select screen then shows it as it does in version 1, and a
    /// match no longer recolours it. By default it stays with the player, and that is noted.
    pub fn own_portraits(mut self, own_portraits: bool) -> Self {
        self.own_portraits = own_portraits;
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
