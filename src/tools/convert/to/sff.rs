//! To SFF.

use super::sff_palettes::Table;
use crate::{
    format::sff::{
        Codec, Sff, Version,
        write::{Compressed, Encoder, Sprite, Writer},
    },
    model::{Format, Options, Palette, Result, SpriteKey},
    tools::convert::{
        job::Job,
        picture::{AssetPictures, Picture, Planes},
    },
};

/// Compresses pictures in the chosen version and codec, on any thread.
pub(crate) struct Compressor {
    encoder: Encoder,
    version: Version,
    codec: Option<Codec>,
}

pub(crate) struct Prepared {
    pixels: Compressed,
    is_other_kind: bool,
    is_true_color: bool,
}

impl Compressor {
    /// `index` is the sprite's, for an error.
    pub(crate) fn compress(&mut self, picture: Picture<'_>, index: usize) -> Result<Prepared> {
        let (key, width, height) = (SpriteKey::new(0, 0), picture.info.width, picture.info.height);
        let is_drawn = picture.info.pixel_count() > 0;
        let (sprite, is_indexed) = match picture.planes {
            _ if !is_drawn => (Sprite::empty(key), true),
            Planes::Indexed { indices, .. } => {
                (Sprite::indexed(key, width, height, indices, 0), true)
            }
            Planes::Rgba(rgba) => (Sprite::rgba(key, width, height, rgba), false),
        };
        let codec = self.codec.filter(|codec| match codec {
            Codec::Raw | Codec::Pcx => true,
            Codec::Png24 | Codec::Png32 => !is_indexed,
            _ => is_indexed,
        });
        let pixels =
            self.encoder.compress(self.version, &codec.into_iter().fold(sprite, Sprite::codec));
        Ok(Prepared {
            pixels: pixels.map_err(|error| error.in_format(Format::Sff).in_frame(index))?,
            is_other_kind: is_drawn && codec != self.codec,
            is_true_color: !is_indexed && codec != Some(Codec::Raw),
        })
    }
}

/// A writer that applies the chosen version and codec, and notes what they leave out.
pub(crate) struct Builder {
    pub(crate) writer: Writer,
    pub(crate) version: Version,
    source: Version,
    codec: Option<Codec>,
    palettes: usize,
    translucent_palettes: usize,
    other_kind: usize,
    true_color: usize,
}

impl Builder {
    pub(crate) fn new(source: Version, job: &Job<'_>) -> Self {
        let version = job.settings.sff_version.unwrap_or(source);
        let (writer, codec) = (Writer::new(version).under(job.options), job.settings.codec);
        Self {
            writer,
            version,
            source,
            codec,
            palettes: 0,
            translucent_palettes: 0,
            other_kind: 0,
            true_color: 0,
        }
    }

    pub(crate) fn add_palette(&mut self, key: SpriteKey, palette: &Palette) -> Result<usize> {
        let mut alphas = palette.colors().iter().map(|color| color[3]);
        let is_keyed =
            alphas.next().is_none_or(|alpha| alpha == 0) && alphas.all(|alpha| alpha == 255);
        self.palettes += 1;
        self.translucent_palettes += usize::from(!is_keyed);
        self.writer.push_palette(key, palette)
    }

    pub(crate) fn compressors<'a>(&self, job: &'a Options) -> impl Fn() -> Compressor + use<'a> {
        let (version, codec) = (self.version, self.codec);
        move || Compressor { encoder: Encoder::new(job), version, codec }
    }

    pub(crate) fn sprite<'a>(
        &mut self,
        key: SpriteKey,
        prepared: &'a Prepared,
        palette: usize,
    ) -> Sprite<'a> {
        self.other_kind += usize::from(prepared.is_other_kind);
        self.true_color += usize::from(prepared.is_true_color);
        Sprite::compressed(key, &prepared.pixels).palette(palette)
    }

    pub(crate) fn finish(self, job: &mut Job<'_>) -> Result<Vec<u8>> {
        if let (Some(codec), count @ 1..) = (self.codec, self.other_kind) {
            job.note(format_args!(
                "{count} sprites are not of {codec}'s kind, and keep the default"
            ));
        }
        if let (Version::V200, count @ 1..) = (self.version, self.true_color) {
            job.note(format_args!(
                "MUGEN 1.0 does not read the PNG in {count} true-colour sprites"
            ));
        }
        if self.version == Version::V101 && self.source != Version::V101 && self.palettes > 0 {
            job.note("SFF 1.01 drops the palettes' keys, and palettes that no sprite uses");
        }
        if let (Version::V101 | Version::V200, count @ 1..) =
            (self.version, self.translucent_palettes)
        {
            let version = self.version;
            job.note(format_args!(
                "SFF {version} drops alpha that no sprite shows in {count} palettes"
            ));
        }
        self.writer.finish()
    }
}

enum Content {
    Link(usize),
    Pixels(Prepared),
}

pub(crate) fn convert(
    sff: &Sff<'_>,
    pictures: &mut AssetPictures<'_>,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let mut builder = Builder::new(sff.version(), job);
    let table = Table::of(sff, 0..sff.image_count(), job.options)?;
    for &(key, index) in &table.entries {
        builder.add_palette(key, &sff.palette(index)?)?;
    }
    let mut stand_in = None;
    let prepare = |compressor: &mut Compressor, picture: Picture<'_>| {
        let palette = match picture.planes {
            Planes::Indexed { palette, .. } => Some(palette.clone()),
            Planes::Rgba(_) => None,
        };
        let content = match picture.info.link {
            Some(target) => Content::Link(target),
            None => Content::Pixels(compressor.compress(picture, picture.info.index)?),
        };
        Ok((content, palette))
    };
    let all = (sff.image_count(), |index| index);
    pictures.each(all, builder.compressors(job.options), prepare, |index, prepared| {
        let ((content, palette), Some(source)) = (prepared??, sff.sprite(index)) else {
            return Ok(());
        };
        let palette = match (palette, table.slot(sff, index).or(stand_in)) {
            (_, Some(slot)) => slot,
            (Some(palette), None) => {
                *stand_in.insert(builder.add_palette(table.spare_key(), &palette)?)
            }
            (None, None) => 0,
        };
        let sprite = match &content {
            Content::Link(target) => Sprite::link(source.key(), *target).palette(palette),
            Content::Pixels(prepared) => builder.sprite(source.key(), prepared, palette),
        };
        let (x, y) = source.axis();
        builder.writer.push(sprite.axis(x.into(), y.into()))?;
        job.check_output(builder.writer.held_bytes())
    })?;
    builder.finish(job)
}
