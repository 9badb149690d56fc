//! A sprite to be written.

use super::Compressed;
use crate::{format::sff::Codec, model::SpriteKey};

/// A sprite for [`Writer::push`](super::Writer::push). Rows run top to bottom, with no padding.
///
/// ```
/// use spritenom::sff::{Codec, Version, write::{Sprite, Writer}};
/// use spritenom::SpriteKey;
///
/// let glow = Sprite::rgba(SpriteKey::new(7000, 0), 1, 1, &[255, 200, 0, 128]).axis(0, 40);
/// assert!(Writer::new(Version::V201).push(glow.codec(Codec::Png32)).is_ok());
/// assert!(Writer::new(Version::V101).push(glow).is_err());
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Sprite<'a> {
    pub(super) key: SpriteKey,
    pub(super) content: Content<'a>,
    pub(super) axis: (i64, i64),
    pub(super) palette: Option<usize>,
    pub(super) codec: Option<Codec>,
    pub(super) tdata: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Content<'a> {
    Pixels((u32, u32), Pixels<'a>),
    Compressed(&'a Compressed),
    Link(usize),
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Pixels<'a> {
    Indexed(&'a [u8]),
    Rgb(&'a [u8]),
    Rgba(&'a [u8]),
}

impl<'a> Sprite<'a> {
    /// One index a pixel, into a palette from [`push_palette`](super::Writer::push_palette).
    pub fn indexed(
        key: SpriteKey,
        width: u32,
        height: u32,
        indices: &'a [u8],
        palette: usize,
    ) -> Self {
        Self::new(key, Content::Pixels((width, height), Pixels::Indexed(indices))).palette(palette)
    }

    /// Three bytes a pixel, all opaque.
    pub fn rgb(key: SpriteKey, width: u32, height: u32, rgb: &'a [u8]) -> Self {
        Self::new(key, Content::Pixels((width, height), Pixels::Rgb(rgb)))
    }

    /// Four bytes a pixel, with straight alpha. Version 1.01 takes it only if all are opaque.
    pub fn rgba(key: SpriteKey, width: u32, height: u32, rgba: &'a [u8]) -> Self {
        Self::new(key, Content::Pixels((width, height), Pixels::Rgba(rgba)))
    }

    /// A sprite with no pixels.
    pub fn empty(key: SpriteKey) -> Self {
        Self::new(key, Content::Pixels((0, 0), Pixels::Indexed(&[])))
    }

    /// The pixels and palette of the earlier sprite `target`, under another key and axis.
    ///
    /// Where no link can say this (another palette in 1.01, one of another size in version 2, or a
    /// target past index 65,535), the pixels are stored again.
    pub fn link(key: SpriteKey, target: usize) -> Self {
        Self::new(key, Content::Link(target))
    }

    /// Sets the anchor, measured from the top-left pixel. The default is 0,0.
    pub fn axis(mut self, x: i64, y: i64) -> Self {
        self.axis = (x, y);
        self
    }

    /// Sets the palette of a sprite or a link. True colour ignores it.
    pub fn palette(mut self, palette: usize) -> Self {
        self.palette = Some(palette);
        self
    }

    /// Sets the codec. Links and empty sprites ignore it.
    ///
    /// By default indices get the smallest codec of the file's version, and true colour gets PCX
    /// in 1.01 and PNG in the others. MUGEN 1.0 reads no PNG, but 2.00 files that hold it exist,
    /// so the writer allows it. RLE5 and LZ5 hold only indices below 32, and give way to a codec
    /// of depth 8 unless the palette is stored with 32 colours: MUGEN exits otherwise.
    pub fn codec(mut self, codec: Codec) -> Self {
        self.codec = Some(codec);
        self
    }

    /// Puts the data in the block that MUGEN decompresses on loading. Version 1.01 has none.
    pub fn tdata(mut self, tdata: bool) -> Self {
        self.tdata = tdata;
        self
    }

    pub(crate) fn compressed(key: SpriteKey, pixels: &'a Compressed) -> Self {
        Self::new(key, Content::Compressed(pixels))
    }

    fn new(key: SpriteKey, content: Content<'a>) -> Self {
        Self { key, content, axis: (0, 0), palette: None, codec: None, tdata: false }
    }
}
