//! Writes SFF files of every version.

mod encode;
mod lz5;
mod lz5_parse;
mod node;
mod palettes;
mod pcx;
mod runs;
mod slots;
mod sprite;
mod v1;
mod v2;

use std::{collections::HashMap, sync::Arc};

use self::{encode::Encoded, node::Node, palettes::Palettes, sprite::Content};
use super::Version;
use crate::model::{Error, Format, Options, Palette, Result, SpriteKey, fit};

pub(crate) use encode::{Compressed, Encoder};
pub use sprite::Sprite;

const SIGNATURE: &[u8; 12] = b"ElecbyteSpr\0";
const HEADER_BYTES: usize = 512;
/// What is held for each sprite besides its data, and for each palette, while the lists grow.
const SPRITE_LEN: u64 = 768;
const PALETTE_LEN: u64 = 10 << 10;

/// Builds an SFF file from palettes and sprites.
///
/// Palettes are told apart by their index, never by their colours: in 1.01, sprites share or link
/// only if they name the same one. In version 2, every palette is stored with as many colours as
/// MUGEN needs for the depth of its sprites.
///
/// A call that fails leaves the writer as it was.
///
/// ```
/// use spritenom::sff::{Version, write::{Sprite, Writer}};
/// use spritenom::SpriteKey;
///
/// let mut writer = Writer::new(Version::V201);
/// let colors = [[0, 0, 0, 0], [255, 0, 0, 255]].into_iter().collect();
/// let red = writer.push_palette(SpriteKey::new(1, 1), &colors)?;
/// let idle = writer.push(Sprite::indexed(SpriteKey::new(0, 0), 2, 2, &[0, 1, 1, 0], red))?;
/// writer.push(Sprite::link(SpriteKey::new(0, 1), idle).axis(1, 2))?;
/// assert!(writer.finish()?.starts_with(b"ElecbyteSpr"));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Writer {
    version: Version,
    link_duplicates: bool,
    keeps_player: bool,
    palettes: Palettes,
    nodes: Vec<Node>,
    /// The first sprite with each picture.
    origins: HashMap<Arc<Encoded>, usize>,
    held_bytes: u64,
    encoder: Encoder,
}

impl Writer {
    /// A writer of `version` that links duplicates.
    pub fn new(version: Version) -> Self {
        Self {
            version,
            link_duplicates: true,
            keeps_player: false,
            palettes: Palettes::new(version),
            nodes: Vec::new(),
            origins: HashMap::new(),
            held_bytes: 0,
            encoder: Encoder::new(&Options::new()),
        }
    }

    /// Pays for the work and the memory from a job's account, and heeds its deadline.
    pub(crate) fn under(mut self, job: &Options) -> Self {
        self.encoder = Encoder::new(job);
        self
    }

    /// Sets whether a sprite or palette that equals an earlier one is stored as a link to it.
    pub fn link_duplicates(mut self, link: bool) -> Self {
        self.link_duplicates = link;
        self
    }

    /// In 1.01, has a match recolour the sprites on palette 1,1, as in version 2. That may change
    /// the order of the sprites.
    pub(crate) fn keep_player(mut self) -> Self {
        self.keeps_player = true;
        self
    }

    /// Adds a palette, padded to 32 or 256 colours, and returns the index that sprites name it by.
    ///
    /// Only 2.01 stores alpha. In the others index 0 is clear and the rest opaque, and a sprite
    /// that this would change is refused. Version 1.01 has no palette table: it keeps no key, and
    /// only the palettes that sprites use.
    ///
    /// # Errors
    /// [`Unrepresentable`](crate::ErrorCode::Unrepresentable) past 65,536 palettes.
    pub fn push_palette(&mut self, key: SpriteKey, palette: &Palette) -> Result<usize> {
        self.encoder.options.keep("palettes", PALETTE_LEN)?;
        self.palettes.push(key, palette).map_err(|e| e.in_format(Format::Sff))
    }

    /// Compresses and adds a sprite, and returns its index.
    ///
    /// # Errors
    /// [`Unrepresentable`](crate::ErrorCode::Unrepresentable) if the version or the chosen codec cannot
    /// hold the sprite's size, axis or colours; [`NoSuchItem`](crate::ErrorCode::NoSuchItem) if it names
    /// a palette or sprite that has not been added; [`BadArgument`](crate::ErrorCode::BadArgument) if
    /// its pixels do not match its size.
    pub fn push(&mut self, sprite: Sprite<'_>) -> Result<usize> {
        let index = self.nodes.len();
        let mut node = self.node(&sprite).map_err(|e| e.in_format(Format::Sff).in_frame(index))?;
        if self.link_duplicates && node.origin == index {
            let first = self.origins.entry(Arc::clone(&node.data));
            (node.data, node.origin) = (Arc::clone(first.key()), *first.or_insert(index));
        }
        let len = if node.origin == index { node.data.bytes.len() as u64 } else { 0 };
        self.encoder.options.keep("the output's sprites", SPRITE_LEN + len)?;
        self.held_bytes += len;
        self.nodes.push(node);
        Ok(index)
    }

    /// The whole file.
    ///
    /// # Errors
    /// [`Unrepresentable`](crate::ErrorCode::Unrepresentable) if it passes the format's 32-bit offsets.
    pub fn finish(mut self) -> Result<Vec<u8>> {
        let (nodes, palettes) = (&self.nodes, &self.palettes);
        let file = match self.version {
            Version::V101 => {
                let plan = slots::plan(nodes, palettes, self.keeps_player);
                v1::file(nodes, palettes, &plan, &self.encoder.options)
            }
            version => {
                v2::file(version, nodes, (palettes, self.link_duplicates), &mut self.encoder)
            }
        };
        file.map_err(|error| error.in_format(Format::Sff))
    }

    /// The bytes of sprite data that the file will hold so far.
    pub(crate) fn held_bytes(&self) -> u64 {
        self.held_bytes
    }

    fn node(&mut self, sprite: &Sprite) -> Result<Node> {
        let (data, palette, origin) = match sprite.content {
            Content::Pixels(..) | Content::Compressed(_) => {
                let colors =
                    sprite.palette.and_then(|index| self.palettes.given_len(index)).unwrap_or(256);
                let Compressed(data) = self.encoder.compress(self.version, sprite, colors)?;
                (data, sprite.palette, self.nodes.len())
            }
            Content::Link(index) => {
                let missing = || Error::no_such("a sprite", index, self.nodes.len());
                let target = self.nodes.get(index).ok_or_else(missing)?;
                let palette = sprite.palette.or(target.palette.map(usize::from));
                (Arc::clone(&target.data), palette, target.origin)
            }
        };
        // An empty sprite needs no palette, but with one it has a place among the slots.
        let is_needless =
            |&index: &usize| data.is_empty() && index >= self.palettes.entries().len();
        let palette = palette.filter(|index| data.depth <= 8 && !is_needless(index));
        let palette = palette.map(|index| self.palettes.check(index, &data)).transpose()?;
        let axis = [fit(sprite.axis.0, "an axis")?, fit(sprite.axis.1, "an axis")?];
        Ok(Node { key: sprite.key, axis, data, palette, origin, tdata: sprite.tdata })
    }
}
