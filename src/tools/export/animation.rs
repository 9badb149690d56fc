//! Plays a scene into an encoder, one frame at a time.

use super::{
    Exported, Exporter,
    canvas::{CLEAR, Canvas, opaque},
    encode::{Encoder, Load, Traits},
    rect::{Rect, check_size},
    scene::{Scene, Shot, check_work},
};
use crate::model::{Error, ErrorCode, Result};

/// A shot's index, and its delay in the format's units.
type Cue = (usize, u32);

/// `start` is given the canvas's size, and how much there will be to encode.
pub(super) fn write<E: Encoder>(
    exporter: &Exporter<'_>,
    start: impl FnOnce((u32, u32), Load) -> Result<E>,
) -> Result<Exported> {
    let mut scene = Scene::played(exporter)?;
    let (bounds, (width, height)) = (scene.bounds, scene.bounds.size());
    let cues = cues(&scene.shots, &E::TRAITS)?;
    bounds.check(exporter.limits(), "the canvas that holds every frame")?;
    let pixels = bounds.pixel_count().saturating_mul(cues.len() as u64);
    check_work(exporter, pixels, &format!("{} frames of {width} x {height}", cues.len()))?;
    check_size(E::TRAITS.name, (width, height), E::TRAITS.longest_side)?;

    let area_of = |position: usize, shot: &Shot| {
        // APNG's first frame is also its still picture, and must be whole.
        let is_whole = position == 0 || exporter.background.is_some();
        let mut area = if is_whole { bounds } else { shot.area.or_pixel_of(bounds) };
        // WebP places frames at even offsets only.
        area.left -= (area.left - bounds.left) % 2;
        area.top -= (area.top - bounds.top) % 2;
        area
    };
    let areas: Vec<_> =
        cues.iter().enumerate().map(|(at, cue)| area_of(at, &scene.shots[cue.0])).collect();
    let (pixels, largest) =
        (areas.iter().map(|area| area.pixel_count()).sum(), bounds.pixel_count());
    let load = Load {
        frames: cues.len(),
        pixels,
        largest,
        drawing_work: scene.work,
        plays_once: scene.plays_once,
    };
    let (mut encoder, mut canvas) = (start((width, height), load)?, Canvas::new(&exporter.job));
    for (&(index, delay), area) in cues.iter().zip(areas) {
        canvas.reset(area, exporter.background.map_or(CLEAR, opaque))?;
        scene.draw(index, &mut canvas)?;
        let Rect { left, top, .. } = area;
        encoder.push(
            &canvas,
            ((left - bounds.left) as u32, (top - bounds.top) as u32),
            delay,
            &exporter.job,
        )?;
    }
    encoder.finish()?;
    let (frames, skipped) = (cues.len(), scene.shots.len() - cues.len());
    Ok(Exported { width, height, frames, skipped, warnings: scene.warnings })
}

/// Rounds the moment at which each frame ends, and not its length, so that errors do not add up.
/// A frame that is too brief gives its time to the next.
fn cues(shots: &[Shot], format: &Traits) -> Result<Vec<Cue>> {
    let unit = u128::from(format.unit_ms) * 1_000_000;
    let (shortest, mut cues) = (u128::from(format.shortest_delay), Vec::new());
    let (mut nanoseconds, mut spent, mut owed) = (0, 0, 0);
    for (index, shot) in shots.iter().enumerate() {
        nanoseconds += shot.delay.as_nanos();
        owed = (nanoseconds + unit / 2) / unit - spent;
        if owed >= shortest {
            spent += owed;
            cues.push((index, std::mem::take(&mut owed)));
        }
    }
    match cues.last_mut() {
        Some((_, delay)) => *delay += owed,
        None => cues.push((0, shortest)),
    }
    let narrow = |(index, delay): (usize, u128)| {
        let fitting = u32::try_from(delay).ok().filter(|&delay| delay <= format.longest_delay);
        fitting.map(|delay| (index, delay)).ok_or_else(|| {
            let in_ms = |units: u128| format!("{} ms", units * u128::from(format.unit_ms));
            let longest = in_ms(format.longest_delay.into());
            let expected = format!("a delay of at most {longest} in {}", format.name);
            Error::new(ErrorCode::Unrepresentable, expected, in_ms(delay))
        })
    };
    cues.into_iter().map(narrow).collect()
}
