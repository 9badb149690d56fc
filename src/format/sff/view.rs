//! An opened SFF file.

use std::{fmt, sync::OnceLock};

use super::{
    Codec, Engine, Finding, FindingCode, Version, chain::Chain, colors::Act, grammar::Preamble,
    pcx, pixels, record::Record, stream, v2::Tables,
};
use crate::{
    format::view::{Images, Open, View, pictures_as_in_public},
    frames::{Decoder, Frame, FrameMachine},
    model::{Error, Format, ImageInfo, Options, Palette, Result, SpriteKey, WarningCode, Warnings},
    source::{Budget, FileId, Halt, Rope, Source, Whole},
};

/// An SFF file of any version, borrowed.
#[derive(Clone)]
pub struct Sff<'a> {
    data: Whole<'a>,
    options: Options,
    id: FileId,
    pub(super) layout: Layout<'a>,
    pub(super) act: Option<Box<Act>>,
    /// Keys with their sprites, sorted when first needed.
    by_key: OnceLock<Vec<(SpriteKey, u32)>>,
}

#[derive(Clone)]
pub(super) enum Layout<'a> {
    V1(Chain),
    V2(Tables<&'a [u8]>),
}

pub(super) fn read_version<S: Source>(source: &mut S) -> Result<Version, S::Halt> {
    Ok(source.record("an SFF header", 0, Preamble::grammar)?.version())
}

impl<'a> Layout<'a> {
    fn read(mut source: Whole<'a>, options: &Options) -> Result<Self> {
        if read_version(&mut source)? != Version::V101 {
            let tables = Tables::read(&mut source, options)?;
            let mut budget = Budget::new(options);
            for index in 0..tables.count() {
                tables.charge(&mut budget, &tables.payload(&mut source, index)?, index)?;
            }
            return Ok(Self::V2(tables));
        }
        Chain::read(source, options).map(Self::V1)
    }
}

impl<'a> Sff<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If the header or the nodes are invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Sff, data, |options| {
            let layout = Layout::read(Whole(data), options)?;
            let (options, id) = (options.clone(), FileId::unique());
            Ok(Self { data: Whole(data), options, id, layout, act: None, by_key: OnceLock::new() })
        })
    }

    /// The file's version.
    pub fn version(&self) -> Version {
        match &self.layout {
            Layout::V1(_) => Version::V101,
            Layout::V2(tables) => tables.header.preamble.version(),
        }
    }

    /// How many sprites there are, links included.
    pub fn image_count(&self) -> usize {
        match &self.layout {
            Layout::V1(Chain { records, .. }) => records.len(),
            Layout::V2(tables) => tables.count(),
        }
    }

    /// A sprite's size, place and name.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        Some(self.record(index)?.info(index))
    }

    #[inline]
    pub(super) fn record(&self, index: usize) -> Option<Record> {
        match &self.layout {
            Layout::V1(Chain { records, .. }) => records.get(index).cloned(),
            Layout::V2(tables) if index < tables.count() => {
                Some(tables.record(index, tables.payload(&mut { self.data }, index).ok()?))
            }
            Layout::V2(_) => None,
        }
    }

    /// A sprite by its position in the file.
    pub fn sprite(&self, index: usize) -> Option<Sprite<'a>> {
        let record = self.record(index)?;
        Some(Sprite { index, data: self.data.clipped(record.payload.data.clone()), record })
    }

    /// Every sprite, in file order.
    pub fn sprites(&self) -> impl Iterator<Item = Sprite<'a>> {
        (0..self.image_count()).filter_map(|index| self.sprite(index))
    }

    /// The first sprite with this group and number.
    pub fn find(&self, key: SpriteKey) -> Option<Sprite<'a>> {
        let by_key = self.by_key.get_or_init(|| {
            let mut keys: Vec<_> = self.sprites().map(|sprite| sprite.key()).zip(0..).collect();
            keys.sort_unstable();
            keys
        });
        let &(found, index) = by_key.get(by_key.partition_point(|&(other, _)| other < key))?;
        self.sprite(index as usize).filter(|_| found == key)
    }

    /// As [`find`](Self::find), with an error that says what the group does have.
    #[cfg(feature = "write")]
    pub(crate) fn require(&self, key: SpriteKey) -> Result<Sprite<'a>> {
        self.find(key).ok_or_else(|| {
            let group = self.sprites().map(|it| it.key()).filter(|it| it.group == key.group);
            let expected = match group.take(20).map(|it| it.to_string()).collect::<Vec<_>>() {
                near if near.is_empty() => format!("a group that the file has, not {}", key.group),
                near => format!("a sprite such as {}", near.join(" or ")),
            };
            Error::new(crate::model::ErrorCode::NoSuchItem, expected, key)
        })
    }

    /// How many palettes there are. In version 1, each sprite with its own adds one.
    pub fn palette_count(&self) -> usize {
        match &self.layout {
            Layout::V1(chain) => chain.palettes.len(),
            Layout::V2(tables) => tables.palette_count(),
        }
    }

    /// A palette's name and link.
    pub fn palette_info(&self, index: usize) -> Option<PaletteInfo> {
        (index < self.palette_count()).then(|| match &self.layout {
            Layout::V1(_) => PaletteInfo { key: None, link: None },
            Layout::V2(tables) => PaletteInfo {
                key: Some(tables.palette_node(index).key),
                link: tables.palette_link(index).map(usize::from),
            },
        })
    }

    /// A palette's colours, after any ACT override. A link that leads nowhere has none.
    ///
    /// # Errors
    /// If there is no such palette, or the file ends inside it.
    pub fn palette(&self, index: usize) -> Result<Palette> {
        if index >= self.palette_count() {
            return Err(Error::no_such("a palette", index, self.palette_count()));
        }
        match self.act.as_ref().filter(|_| self.is_player_palette(index)) {
            Some(act) => Ok(act.palette.clone()),
            None => self
                .stored_palette(Some(index as u32))
                .map_err(|error| error.in_format(Format::Sff)),
        }
    }

    pub(super) fn stored_palette(&self, number: Option<u32>) -> Result<Palette> {
        let Some(number) = number.map(|number| number as usize) else {
            return Ok(Palette::gray_ramp());
        };
        match &self.layout {
            Layout::V1(chain) => {
                let start = chain.palettes[number].offset;
                Ok(pcx::palette(self.data.clipped(start..start + pcx::PALETTE_LEN as u64)))
            }
            Layout::V2(tables) => match tables.palette_range(number) {
                Some(range) => tables.palette(&range, { self.data }.range(range.clone())?),
                None => Ok(Palette::new()),
            },
        }
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster, as
    /// it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images::of(self)
    }

    /// What is odd about the [ACT](Self::with_act). Each [`Frame`] has the warnings of its sprite.
    pub fn warnings(&self) -> &Warnings {
        self.act.as_ref().map_or(Warnings::NONE, |act| &act.warnings)
    }

    /// What keeps `engine` from loading the file or from drawing it right: the file's own finding
    /// first, then each sprite's. It decodes nothing, so it finds no damage.
    /// [`Engine`] has an example.
    pub fn findings(&self, engine: Engine) -> impl Iterator<Item = Finding> {
        let of_file = Finding { engine, code: FindingCode::Version, sprite: None };
        let of_sprites = self.sprites().flat_map(move |Sprite { index, record, data }| {
            let sizes = match &self.layout {
                Layout::V1(_) => None,
                Layout::V2(tables) => Some(tables.depth_and_colors(index)),
            };
            let sprite = Some((index, record.key));
            engine.broken_by(&record, data, sizes).map(move |code| Finding { engine, code, sprite })
        });
        (self.version() > engine.newest()).then_some(of_file).into_iter().chain(of_sprites)
    }

    /// Version 1: the error at which the chain of sprites ends before its count, in a file that
    /// was opened with [`Options::keep_going`].
    pub fn early_end(&self) -> Option<&Error> {
        match &self.layout {
            Layout::V1(chain) => chain.early_end.as_deref().map(|error| &error.0),
            Layout::V2(_) => None,
        }
    }

    /// Decodes a sprite. A link gives its target's pixels.
    ///
    /// # Errors
    /// If there is no such sprite, or its data is invalid. The other sprites stay readable.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        let mut record = self
            .record(index)
            .ok_or_else(|| Error::no_such("a sprite", index, self.image_count()))?;
        let data = self.data.clipped(record.payload.data.clone());
        let act = self.act_of(&record);
        record.warnings.remove_if(act.is_some(), WarningCode::MissingPalette);
        pixels::decode((&record, index), data, &self.options, decoder, |cache| match act {
            Some(act) => Ok(act),
            None => cache.get(self.id, record.palette, || self.stored_palette(record.palette)),
        })
    }
}

impl View for Sff<'_> {
    fn format(&self) -> Format {
        Format::Sff
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn warnings(&self) -> &Warnings {
        self.warnings()
    }

    fn is_alias(&self, index: usize) -> bool {
        match &self.layout {
            Layout::V1(Chain { records, .. }) => records.get(index).is_some_and(Record::is_alias),
            Layout::V2(tables) => tables.link(index).is_some() && !tables.is_recolored(index),
        }
    }

    #[cfg(feature = "write")]
    fn decoding_work(&self, index: usize) -> u64 {
        use crate::format::view::{nested_work, runs_work};
        self.sprite(index).map_or(0, |sprite| match sprite.codec() {
            Some(Codec::Png8 | Codec::Png24 | Codec::Png32) => {
                nested_work(sprite.info(), sprite.data(), 12)
            }
            _ => runs_work(sprite.info(), sprite.data()),
        })
    }

    pictures_as_in_public!();
}

impl<'a> Open<'a> for Sff<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[(super::SIGNATURE, Format::Sff)];
    type Machine = Box<dyn FrameMachine>;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        stream::start(input, options)
    }
}

impl fmt::Debug for Sff<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sff")
            .field("version", &self.version())
            .field("sprites", &self.image_count())
            .finish_non_exhaustive()
    }
}

/// The name and link of a palette.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct PaletteInfo {
    /// The group and number, which version 1 does not have.
    pub key: Option<SpriteKey>,
    /// The earlier palette whose colours this one uses.
    pub link: Option<usize>,
}

/// One sprite of an [`Sff`], not yet decoded.
#[derive(Clone)]
pub struct Sprite<'a> {
    index: usize,
    pub(super) record: Record,
    data: &'a [u8],
}

impl<'a> Sprite<'a> {
    /// The size, place, name and link.
    pub fn info(&self) -> ImageInfo {
        self.record.info(self.index)
    }

    /// The group and number.
    pub fn key(&self) -> SpriteKey {
        self.record.key
    }

    /// The anchor, measured from the top-left corner.
    pub fn axis(&self) -> (i16, i16) {
        self.record.axis
    }

    /// How the pixels are stored, unless the codec is unknown or the link leads nowhere.
    pub fn codec(&self) -> Option<Codec> {
        self.record.payload.codec()
    }

    /// The index of the palette in use, unless the sprite is true-colour or the file has none.
    pub fn palette(&self) -> Option<usize> {
        self.record.palette.map(|number| number as usize)
    }

    /// The identity of the sprite's palette, apart from its colours: a match recolours the sprites
    /// of one slot together. In version 1 each sprite that is flagged as having its own palette
    /// opens a slot; in version 2 it is the palette's index. True colour has none.
    pub fn slot(&self) -> Option<usize> {
        self.record.slot.or(self.record.palette).map(|slot| slot as usize)
    }

    /// Whether it has indices to show, and the file no colours for them.
    pub(crate) fn lacks_palette(&self) -> bool {
        let is_indexed = self.record.slot.is_some()
            || self.record.payload.storage.may_be_indexed() && self.codec() != Some(Codec::Pcx);
        is_indexed && self.record.palette.is_none() && self.info().pixel_count() > 0
    }

    /// The stored bytes: a PCX file, raw pixels, or a four-byte length and then coded data.
    /// A link gives its target's.
    pub fn data(&self) -> &'a [u8] {
        self.data
    }
}

impl fmt::Debug for Sprite<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sprite")
            .field("info", &self.info())
            .field("codec", &self.codec())
            .finish_non_exhaustive()
    }
}
