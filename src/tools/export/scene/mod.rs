//! Any file as a series of frames round one anchor, all measured before any is drawn.

mod action;
mod layer;
mod particles;
mod pictures;
#[cfg(target_family = "wasm")]
mod steps;
mod timeline;

use std::time::Duration;

pub(super) use self::action::chosen;
use super::{Exporter, canvas::Canvas, rect::Rect};
use crate::{
    asset::Asset,
    model::{Error, ErrorCode, Limit, Options, Result, SpriteKey, Warnings},
};

/// What is held for each frame, by a scene and by whatever lays the frames out.
const SHOT_LEN: u64 = 1024;
const SHOT_WORK: u64 = 2000;

/// One frame.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shot {
    /// The picture's or the step's index, or the tick.
    pub(super) number: i64,
    pub(super) key: Option<SpriteKey>,
    /// Nothing is drawn outside it.
    pub(super) area: Rect,
    pub(super) delay: Duration,
}

trait Painter {
    fn paint(&mut self, shot: &Shot, canvas: &mut Canvas, warnings: &mut Warnings) -> Result<()>;

    /// The work of painting every shot, where that is much more than copying pixels.
    fn work(&self) -> u64 {
        0
    }
}

type Plan<'a> = (Vec<Shot>, Box<dyn Painter + 'a>);

pub(super) struct Scene<'a> {
    /// At least one.
    pub(super) shots: Vec<Shot>,
    /// The union of the shots' areas, and one pixel at least. It is not yet checked.
    pub(super) bounds: Rect,
    pub(super) warnings: Warnings,
    /// About what drawing every shot will cost.
    pub(super) work: u64,
    /// Whether it ends in a pose that stays.
    pub(super) plays_once: bool,
    /// The position of a shot that was added to show nothing.
    pub(super) blank: Option<usize>,
    job: Options,
    painter: Box<dyn Painter + 'a>,
}

impl<'a> Scene<'a> {
    pub(super) fn new(exporter: &Exporter<'a>) -> Result<Self> {
        Self::sampled(exporter, u64::MAX)
    }

    /// For an animation, in which an action goes on into its loop.
    pub(super) fn played(exporter: &Exporter<'a>) -> Result<Self> {
        Self::build(exporter, u64::MAX, true)
    }

    /// Particles are sampled at no more than `most_ticks` moments.
    pub(super) fn sampled(exporter: &Exporter<'a>, most_ticks: u64) -> Result<Self> {
        Self::build(exporter, most_ticks, false)
    }

    fn build(exporter: &Exporter<'a>, most_ticks: u64, is_animation: bool) -> Result<Self> {
        check_choices(exporter)?;
        let (asset, chosen) = (exporter.asset, chosen(exporter)?);
        if !matches!(asset, Asset::Mpbin(_)) && chosen.is_none() {
            let steps = asset.timeline().map_or(0, |timeline| timeline.steps.len());
            keep_shots(exporter, steps.max(asset.image_count()) as u64)?;
        }
        let mut warnings = asset.warnings().clone();
        let (shots, painter) = match (asset, chosen) {
            (_, Some(chosen)) => action::plan(exporter, chosen, is_animation)?,
            (Asset::Mpbin(mpbin), _) => {
                particles::plan(exporter, mpbin, most_ticks, &mut warnings)?
            }
            (Asset::Animation(animation), _) if !exporter.pictures => {
                timeline::plan(exporter, animation.timeline(), &mut warnings)?
            }
            _ => pictures::plan(exporter)?,
        };
        if shots.is_empty() {
            return Err(Error::new(ErrorCode::Unrepresentable, "a frame to draw", "none"));
        }
        let bounds = shots.iter().map(|shot| shot.area).fold(Rect::default(), Rect::union);
        let bounds = bounds.or_pixel_of(Rect::default());
        let work = painter.work();
        exporter.job.foresee("drawing", work)?;
        let plays_once = chosen.is_some_and(|(_, action)| action.loop_ticks().is_none());
        let job = exporter.job.clone();
        Ok(Self { shots, bounds, warnings, work, plays_once, blank: None, job, painter })
    }

    pub(super) fn add_blank(&mut self, delay: Duration) {
        self.blank = Some(self.shots.len());
        self.shots.push(Shot { number: 0, key: None, area: Rect::default(), delay });
    }

    pub(super) fn draw(&mut self, index: usize, canvas: &mut Canvas) -> Result<()> {
        self.job.spend("drawing", SHOT_WORK)?;
        if self.blank == Some(index) {
            return Ok(());
        }
        self.painter.paint(&self.shots[index], canvas, &mut self.warnings)
    }
}

fn check_choices(exporter: &Exporter<'_>) -> Result<()> {
    let asset = exporter.asset;
    let wrong =
        |expected: &str, found: &str| Err(Error::new(ErrorCode::BadArgument, expected, found));
    if matches!(asset, Asset::Pkg(_)) {
        let found = "a package; take its files out with `spritenom extract` or Entry::open, \
                     and draw one of those";
        return wrong("a file with frames", found);
    }
    asset.refuse_text()?;
    if (exporter.group.is_some() || !exporter.sprites.is_empty()) && !matches!(asset, Asset::Sff(_))
    {
        return wrong("an SFF file to take a group or a sprite from", asset.format().as_str());
    }
    if exporter.delay.is_zero() {
        return wrong("a delay above 0", "0");
    }
    match exporter.direction {
        Some(direction @ 1..) if asset.direction(direction).is_none() => {
            let count = (1..direction).take_while(|&n| asset.direction(n).is_some()).count() + 1;
            Err(Error::no_such("a direction", direction as usize, count))
        }
        _ => Ok(()),
    }
}

/// Holds the pixels that some drawing will touch against the limit for a whole file.
pub(super) fn check_work(exporter: &Exporter<'_>, pixels: u64, what: &str) -> Result<()> {
    exporter.limits().check(Limit::TotalPixels, pixels).map_err(|error| error.inside(what))
}

fn keep_shots(exporter: &Exporter<'_>, count: u64) -> Result<()> {
    exporter.job.keep("the list of frames", count.saturating_mul(SHOT_LEN))
}
