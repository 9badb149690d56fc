//! The slow part of adding a sprite, on any thread: mending it for the engine, and compressing it.

use super::sff_mend::{self, Repair, Used};
use crate::{
    format::sff::{
        Codec, Engine, Version,
        write::{Compressed, Encoder, Sprite},
    },
    model::{Format, Options, Palette, Result, SpriteKey},
    tools::convert::{
        Settings,
        picture::{Picture, Planes, Scratch},
    },
};

/// A picture that is ready for the builder. The default is an empty one.
#[derive(Default)]
pub(crate) struct Prepared {
    /// `None` if it is empty, or stays a link.
    pub(super) pixels: Option<Compressed>,
    /// The palette of an indexed picture, and the indices that it uses.
    pub(crate) shown: Option<(Palette, Used)>,
    /// The palette that it has been given instead.
    pub(super) reduced: Option<Palette>,
    pub(super) is_reindexed: bool,
    pub(super) loses_colors: bool,
    /// The chosen codec is not for pictures of its kind.
    pub(super) is_other_kind: bool,
}

pub(crate) struct Compressor<'a> {
    encoder: Encoder,
    version: Version,
    settings: &'a Settings,
    job: &'a Options,
}

/// Whether palettes are made to fit a version with no alpha.
pub(super) fn mends_alpha(version: Version, settings: &Settings) -> bool {
    version < Version::V201 && (settings.engine.is_some() || settings.lossy)
}

impl<'a> Compressor<'a> {
    pub(super) fn new(version: Version, settings: &'a Settings, job: &'a Options) -> Self {
        Self { encoder: Encoder::new(job), version, settings, job }
    }

    /// A picture that `stays_link` is only looked over. `index` is the sprite's, for an error.
    pub(crate) fn prepare(
        &mut self,
        picture: Picture<'_>,
        stays_link: bool,
        index: usize,
    ) -> Result<Prepared> {
        let (mut prepared, mut repair) = (Prepared::default(), Repair::Nothing);
        if picture.info.pixel_count() == 0 {
            return Ok(prepared);
        }
        if let Planes::Indexed { indices, palette, .. } = picture.planes {
            self.job.spend("looking a sprite over", 2 * indices.len() as u64)?;
            let used = Used::of(indices);
            // Padding would make the indices beyond a short palette opaque.
            let is_padded = self.version < Version::V201 && palette.is_keyed();
            if is_padded || mends_alpha(self.version, self.settings) {
                repair = sff_mend::repair(&used, palette);
                prepared.loses_colors =
                    used.indices().any(|at| !matches!(palette.table()[at][3], 0 | 255));
            }
            prepared.shown = Some((palette.clone(), used));
        }
        if !stays_link {
            self.mend(picture, repair, &mut prepared)
                .map_err(|error| error.in_format(Format::Sff).in_frame(index))?;
        }
        Ok(prepared)
    }

    fn shows_true_color(&self) -> bool {
        match self.settings.engine {
            _ if self.version == Version::V201 => true,
            Some(engine) => engine != Engine::Mugen10 && self.version != Version::V101,
            None => !self.settings.lossy,
        }
    }

    fn mend(
        &mut self,
        picture: Picture<'_>,
        repair: Repair,
        prepared: &mut Prepared,
    ) -> Result<()> {
        let (key, width, height) = (SpriteKey::default(), picture.info.width, picture.info.height);
        let (changed, _lease);
        let (indices, colors) = match (picture.planes, repair) {
            (Planes::Rgba(rgba), _) if self.shows_true_color() => {
                return self.compress(Sprite::rgba(key, width, height, rgba), None, prepared);
            }
            (Planes::Indexed { indices, palette, .. }, Repair::Nothing) => (indices, palette.len()),
            (Planes::Indexed { indices, palette, .. }, Repair::MoveClear) => {
                _lease = self.job.lease("a sprite", indices.len() as u64)?;
                changed = sff_mend::move_clear(indices, palette);
                (&changed[..], palette.len())
            }
            (planes, _) => {
                let reduced =
                    sff_mend::reduce(planes.rgba(&mut Scratch::new(self.job))?, self.job)?;
                _lease = self.job.lease("a sprite", reduced.indices.len() as u64)?;
                (changed, prepared.loses_colors) = (reduced.indices, !reduced.is_exact);
                (&changed[..], prepared.reduced.insert(reduced.palette).len())
            }
        };
        prepared.is_reindexed = repair != Repair::Nothing;
        self.compress(Sprite::indexed(key, width, height, indices, 0), Some(colors), prepared)
    }

    /// `colors` is the length of an indexed sprite's palette.
    fn compress(
        &mut self,
        sprite: Sprite<'_>,
        colors: Option<usize>,
        prepared: &mut Prepared,
    ) -> Result<()> {
        let codec = self.settings.codec.filter(|codec| match codec {
            // The engines agree on true colour only as PNG.
            Codec::Raw => colors.is_some() || self.settings.engine.is_none(),
            Codec::Pcx => true,
            Codec::Png24 | Codec::Png32 => colors.is_none(),
            _ => colors.is_some(),
        });
        let sprite = codec.into_iter().fold(sprite, Sprite::codec);
        prepared.is_other_kind = codec != self.settings.codec;
        prepared.pixels =
            Some(self.encoder.compress(self.version, &sprite, colors.unwrap_or(256))?);
        Ok(())
    }
}
