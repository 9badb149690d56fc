//! To SFF.

use super::sff_palettes::Table;
use crate::{
    format::sff::{
        Codec, Sff, Version,
        write::{Sprite, Writer},
    },
    model::{Palette, Result, SpriteKey},
    tools::convert::{
        job::Job,
        picture::{Picture, Pictures, Planes},
    },
};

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

    pub(crate) fn sprite<'a>(
        &mut self,
        key: SpriteKey,
        picture: Picture<'a>,
        palette: usize,
    ) -> Sprite<'a> {
        let (width, height) = (picture.info.width, picture.info.height);
        let (sprite, is_indexed) = match picture.planes {
            _ if picture.info.pixel_count() == 0 => return Sprite::empty(key),
            Planes::Indexed { indices, .. } => {
                (Sprite::indexed(key, width, height, indices, palette), true)
            }
            Planes::Rgba(rgba) => (Sprite::rgba(key, width, height, rgba), false),
        };
        let codec = self.codec.filter(|codec| match codec {
            Codec::Raw | Codec::Pcx => true,
            Codec::Png24 | Codec::Png32 => !is_indexed,
            _ => is_indexed,
        });
        self.other_kind += usize::from(codec != self.codec);
        self.true_color += usize::from(!is_indexed && codec != Some(Codec::Raw));
        codec.into_iter().fold(sprite, Sprite::codec)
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

pub(crate) fn convert(
    sff: &Sff<'_>,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let mut builder = Builder::new(sff.version(), job);
    let table = Table::of(sff, 0..sff.image_count(), job.options)?;
    for &(key, index) in &table.entries {
        builder.add_palette(key, &sff.palette(index)?)?;
    }
    let mut stand_in = None;
    for (index, source) in sff.sprites().enumerate() {
        let picture = pictures.get(index)?;
        let palette = match (picture.planes, table.slot(sff, index).or(stand_in)) {
            (_, Some(slot)) => slot,
            (Planes::Indexed { palette, .. }, None) => {
                *stand_in.insert(builder.add_palette(table.spare_key(), palette)?)
            }
            (Planes::Rgba(_), None) => 0,
        };
        let sprite = match picture.info.link {
            Some(target) => Sprite::link(source.key(), target).palette(palette),
            None => builder.sprite(source.key(), picture, palette),
        };
        let (x, y) = source.axis();
        builder.writer.push(sprite.axis(x.into(), y.into()))?;
        job.check_output(builder.writer.held_bytes())?;
    }
    builder.finish(job)
}
