//! Drawing and trimming every frame. Equal ones, such as SFF links, get one tile.

use std::collections::HashMap;

use super::tile::Tile;
use crate::{
    asset::Asset,
    frames::Decoder,
    model::{Limit, Options, Result, Warning},
    tools::export::{
        Exporter,
        canvas::{CLEAR, Canvas},
        rect::Rect,
        scene::{Scene, Shot, check_work},
    },
};

/// Tiles beyond this many bytes are decoded again for their page, where that is cheap.
const MOST_KEPT: u64 = 64 << 20;

/// What the atlas holds of one frame.
pub(super) struct Cut {
    /// The frame before trimming, measured from the anchor.
    pub(super) source: Rect,
    /// The part that is kept, measured from the corner of `source`.
    pub(super) kept: Rect,
    pub(super) tile: usize,
}

/// A distinct tile, and the first frame that shows it.
pub(super) struct Original {
    pub(super) size: (u32, u32),
    pub(super) frame: usize,
    pub(super) tile: Option<Tile>,
}

fn source_of(shot: &Shot) -> Rect {
    shot.area.or_pixel_of(Rect::default())
}

/// Makes tiles of pictures that need no drawing, in any order and on any thread.
#[derive(Clone, Copy)]
pub(super) struct Pictures<'a> {
    asset: &'a Asset<'a>,
    job: &'a Options,
    trim: bool,
    shots: &'a [Shot],
    blank: Option<usize>,
}

impl<'a> Pictures<'a> {
    pub(super) fn of(exporter: &'a Exporter<'a>, scene: &'a Scene<'_>) -> Option<Self> {
        let Exporter { asset, job, trim, .. } = exporter;
        let is_plain = exporter.scale == 1 && exporter.action.is_none();
        (is_plain && asset.has_independent_pictures()).then_some(Self {
            asset,
            job,
            trim: *trim,
            shots: &scene.shots,
            blank: scene.blank,
        })
    }

    /// The tile of a frame, the part of it that is kept, and the picture's warnings.
    fn cut(self, at: usize, decoder: &mut Decoder) -> Result<(Tile, Rect, Vec<Warning>)> {
        let picture = (self.blank != Some(at)).then_some(self.shots[at].number as usize);
        let frame =
            picture.map(|index| self.asset.decode_for(self.job, index, decoder)).transpose()?;
        let warnings = frame.iter().flat_map(|frame| frame.warnings()).collect();
        let (tile, kept) = match frame.filter(|frame| frame.info().pixel_count() > 0) {
            Some(frame) => Tile::of_frame(frame, self.trim, self.job)?,
            None => Tile::of_rgba(&CLEAR, (1, 1), false, self.job)?,
        };
        Ok((tile, kept, warnings))
    }

    /// Makes again the tiles of these frames.
    pub(super) fn recut(self, frames: &[usize]) -> Result<Vec<Tile>> {
        let mut tiles = Vec::with_capacity(frames.len());
        self.job.without_progress().in_order(
            (frames.len(), |at| self.shots[frames[at]].area.pixel_count()),
            (&mut Decoder::new(), Decoder::new),
            |decoder, at| self.cut(frames[at], decoder),
            |_, cut| cut.map(|(tile, ..)| tiles.push(tile)),
        )?;
        Ok(tiles)
    }
}

#[derive(Default)]
pub(super) struct Cutting {
    /// One for each frame.
    pub(super) cuts: Vec<Cut>,
    pub(super) originals: Vec<Original>,
    /// Only the first tile with a sum is ever compared, so clashing sums cost no time.
    first_with: HashMap<((u32, u32), u32), usize>,
    held: u64,
    decoder: Decoder,
}

impl Cutting {
    pub(super) fn of(exporter: &Exporter<'_>, scene: &mut Scene<'_>) -> Result<Self> {
        let sources = || scene.shots.iter().map(source_of);
        sources().try_for_each(|source| source.check(exporter.limits(), "a frame as drawn"))?;
        let pixels = sources().map(Rect::pixel_count).fold(0, u64::saturating_add);
        check_work(exporter, pixels, "the frames as they are drawn")?;

        let (mut this, job, count) = (Self::default(), &exporter.job, scene.shots.len());
        let mut warnings = std::mem::take(&mut scene.warnings);
        if let Some(pictures) = Pictures::of(exporter, scene) {
            job.in_order(
                (count, |at| pictures.shots[at].area.pixel_count()),
                (&mut Decoder::new(), Decoder::new),
                |decoder, at| pictures.cut(at, decoder).map(|cut| (cut.0.sum(), cut)),
                |at, cut| {
                    let (sum, (tile, kept, odd)) = cut?;
                    warnings.extend(odd);
                    this.add((source_of(&pictures.shots[at]), kept), (tile, sum), Some(pictures))
                },
            )?;
            scene.warnings = warnings;
            return Ok(this);
        }
        scene.warnings = warnings;
        let mut canvas = Canvas::new(job);
        for at in 0..count {
            let source = source_of(&scene.shots[at]);
            canvas.reset(source, CLEAR)?;
            scene.draw(at, &mut canvas)?;
            let (tile, kept) = Tile::of_rgba(canvas.rgba(), source.size(), exporter.trim, job)?;
            let sum = tile.sum();
            this.add((source, kept), (tile, sum), None)?;
            let fits = exporter.limits().check(Limit::Inflated, this.held);
            fits.map_err(|error| {
                error.inside(format_args!("the atlas's first {} frames", at + 1))
            })?;
            job.report(at + 1, count);
        }
        Ok(this)
    }

    fn add(
        &mut self,
        (source, kept): (Rect, Rect),
        (tile, sum): (Tile, u32),
        pictures: Option<Pictures<'_>>,
    ) -> Result<()> {
        let next = self.originals.len();
        let first = *self.first_with.entry((tile.size, sum)).or_insert(next);
        let is_copy = match (self.originals.get(first), pictures) {
            (Some(Original { tile: Some(earlier), .. }), _) => *earlier == tile,
            (Some(earlier), Some(pictures)) => {
                pictures.cut(earlier.frame, &mut self.decoder)?.0 == tile
            }
            _ => false,
        };
        if !is_copy {
            let is_kept = pictures.is_none() || self.held + tile.len() <= MOST_KEPT;
            self.held += if is_kept { tile.len() } else { 0 };
            let (size, frame) = (tile.size, self.cuts.len());
            self.originals.push(Original { size, frame, tile: is_kept.then_some(tile) });
        }
        self.cuts.push(Cut { source, kept, tile: if is_copy { first } else { next } });
        Ok(())
    }
}
