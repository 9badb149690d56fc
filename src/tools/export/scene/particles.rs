//! Frames that are the ticks of an mpbin file, seen without perspective.

use std::{ops::RangeInclusive, time::Duration};

use super::{Painter, Plan, Shot, check_work, keep_shots};
use crate::{
    format::{
        View,
        mpbin::{Mpbin, Sampling},
    },
    model::{Limit, Options, Result, Warnings, growing},
    tools::export::{Exporter, canvas::Canvas, rect::Rect},
};

/// The longer side of the view, in pixels at scale 1.
const VIEW_SIDE: f64 = 400.0;
/// In pixels at scale 1. However far the view is pulled back, a particle stays visible.
const LEAST_RADIUS: f64 = 1.25;
/// The format's viewer hides a fainter particle, and draws any other solid.
const LEAST_ALPHA: u8 = 5;
/// Any other frame rate counts as none.
const USABLE_FPS: RangeInclusive<f64> = 0.01..=10_000.0;
/// No screen would show the ticks in between.
const FASTEST_FPS: f64 = 60.0;
/// Finding one track's keyframe counts as drawing this many pixels.
const SAMPLE_COST: u64 = 8;

/// In steps: for finding a track's keyframe, for sorting a disc, and for each of its pixels.
const SAMPLE_WORK: u64 = 60;
const DISC_WORK: u64 = 150;
const PIXEL_WORK: u64 = 6;

struct Disc {
    center: [f64; 2],
    radius: f64,
    nearness: f64,
    color: [u8; 4],
}

impl Disc {
    fn corners(&self) -> [[f64; 2]; 2] {
        [-self.radius, self.radius].map(|reach| self.center.map(|center| center + reach))
    }

    /// With the half pixel in which the rim fades out.
    fn area(&self) -> Rect {
        let [least, most] = self.corners();
        Rect::covering(least.map(|edge| edge - 0.5), most.map(|edge| edge + 0.5))
    }
}

struct Particles<'a> {
    mpbin: &'a Mpbin<'a>,
    job: Options,
    /// Of drawing every shot.
    work: u64,
    /// Sine and cosine.
    yaw: (f64, f64),
    pitch: (f64, f64),
    /// The point that is drawn on the anchor, and the pixels to one of the file's units.
    middle: [f64; 2],
    zoom: f64,
    least_radius: f64,
}

pub(super) fn plan<'a>(
    exporter: &Exporter<'a>,
    mpbin: &'a Mpbin<'a>,
    most_ticks: u64,
    warnings: &mut Warnings,
) -> Result<Plan<'a>> {
    for track in mpbin.tracks() {
        exporter.job.check_cancelled()?;
        warnings.extend(track.warnings());
    }
    exporter.job.keep("particles", growing(mpbin.track_count() as u64, size_of::<Disc>()))?;
    warnings.deny_if(mpbin.options().strict)?;
    let mut shots = schedule(exporter, mpbin, most_ticks)?;
    let samples = (shots.len() as u64).saturating_mul(mpbin.track_count() as u64);
    let mut work = samples.saturating_mul(SAMPLE_COST);
    check_work(exporter, work, "following every particle through every frame")?;

    exporter.job.foresee("following particles", samples.saturating_mul(3 * SAMPLE_WORK))?;

    let angle = |degrees: i32| f64::from(degrees % 360).to_radians().sin_cos();
    let (yaw, pitch) = (angle(exporter.view.0), angle(exporter.view.1));
    let mut particles = Particles {
        mpbin,
        job: exporter.job.clone(),
        work: 0,
        yaw,
        pitch,
        middle: [0.0; 2],
        zoom: 1.0,
        least_radius: 0.0,
    };
    particles.fit(&shots, exporter.scale.into())?;
    for shot in &mut shots {
        let mut drawing = particles.spend_on_samples()?;
        for area in particles.discs(shot.number).map(|disc| disc.area()) {
            shot.area = shot.area.union(area);
            work = work.saturating_add(area.pixel_count());
            drawing = drawing.saturating_add(area.pixel_count().saturating_mul(PIXEL_WORK));
        }
        particles.work = particles.work.saturating_add(drawing);
        check_work(exporter, work, "the particles as they are drawn")?;
    }
    Ok((shots, Box::new(particles)))
}

/// The moments to draw, from the first tick at which a particle exists to the last.
fn schedule(exporter: &Exporter<'_>, mpbin: &Mpbin<'_>, most_ticks: u64) -> Result<Vec<Shot>> {
    let lives = mpbin.tracks().filter_map(|track| {
        let keyframes = track.keyframes();
        let (birth, death) = (keyframes.get(0)?.tick, keyframes.iter().next_back()?.tick);
        (birth <= death).then_some((i64::from(birth), i64::from(death)))
    });
    let Some((first, last)) = lives.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))) else {
        return Ok(Vec::new());
    };
    let fps = Some(f64::from(mpbin.fps())).filter(|fps| USABLE_FPS.contains(fps));
    let tick = fps.map_or(exporter.delay, |fps| Duration::from_secs_f64(fps.recip()));
    let ticks = last.abs_diff(first) + 1;
    let stride = fps.map_or(1, |fps| (fps / FASTEST_FPS).ceil() as u64);
    let stride = stride.max(ticks.div_ceil(most_ticks));
    let counted = exporter.limits().check(Limit::Frames, ticks.div_ceil(stride));
    counted
        .map_err(|error| error.inside(format_args!("the frames for ticks {first} to {last}")))?;
    keep_shots(exporter, ticks.div_ceil(stride))?;
    let shot = |number: i64| {
        let held = stride.min(last.abs_diff(number) + 1);
        let delay = tick.saturating_mul(u32::try_from(held).unwrap_or(u32::MAX));
        Shot { number, key: None, area: Rect::default(), delay }
    };
    Ok((first..=last).step_by(usize::try_from(stride).unwrap_or(usize::MAX)).map(shot).collect())
}

impl Particles<'_> {
    /// Pays for one look at every track, and gives what that cost.
    fn spend_on_samples(&self) -> Result<u64> {
        let work = SAMPLE_WORK * self.mpbin.track_count() as u64;
        self.job.spend("following particles", work).map(|()| work)
    }

    fn discs(&self, tick: i64) -> impl Iterator<Item = Disc> {
        self.mpbin.at_tick(tick as f64, Sampling::Hold).filter_map(|(_, keyframe)| {
            let ([x, y, z], size) = (keyframe.position.map(f64::from), f64::from(keyframe.size));
            if keyframe.color[3] < LEAST_ALPHA || !(x + y + z + size).is_finite() {
                return None;
            }
            let ((yaw_sin, yaw_cos), (pitch_sin, pitch_cos)) = (self.yaw, self.pitch);
            let (right, forth) = (x * yaw_cos - z * yaw_sin, x * yaw_sin + z * yaw_cos);
            let down = forth * pitch_sin - y * pitch_cos;
            Some(Disc {
                center: [right - self.middle[0], down - self.middle[1]].map(|at| at * self.zoom),
                radius: (size / 2.0 * self.zoom).max(self.least_radius),
                nearness: forth * pitch_cos + y * pitch_sin,
                color: keyframe.color,
            })
        })
    }

    /// Moves and zooms the view so that it just holds everything that is ever shown.
    fn fit(&mut self, shots: &[Shot], scale: f64) -> Result<()> {
        let (mut least, mut most) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for shot in shots {
            self.spend_on_samples()?;
            for [start, end] in self.discs(shot.number).map(|disc| disc.corners()) {
                least = [0, 1].map(|axis| least[axis].min(start[axis]));
                most = [0, 1].map(|axis| most[axis].max(end[axis]));
            }
        }
        let span = (most[0] - least[0]).max(most[1] - least[1]);
        self.middle = [0, 1].map(|axis| least[axis].midpoint(most[axis]));
        // One point with no size has nothing to fit, and is drawn at the least radius.
        self.zoom = if span > 0.0 { VIEW_SIDE * scale / span } else { 0.0 };
        self.least_radius = LEAST_RADIUS * scale;
        Ok(())
    }
}

impl Painter for Particles<'_> {
    fn paint(&mut self, shot: &Shot, canvas: &mut Canvas, _: &mut Warnings) -> Result<()> {
        self.spend_on_samples()?;
        let mut discs: Vec<_> = self.discs(shot.number).collect();
        self.job.spend("sorting particles", DISC_WORK * discs.len() as u64)?;
        discs.sort_by(|a, b| a.nearness.total_cmp(&b.nearness));
        for disc in discs {
            let [red, green, blue, _] = disc.color;
            canvas.paint(disc.area(), PIXEL_WORK, |x, y| {
                let (x, y) = (x as f64 + 0.5 - disc.center[0], y as f64 + 0.5 - disc.center[1]);
                let covered = disc.radius + 0.5 - (x * x + y * y).sqrt();
                [red, green, blue, (covered * 255.0) as u8]
            })?;
        }
        Ok(())
    }

    fn work(&self) -> u64 {
        self.work
    }
}
