//! A texture atlas: the distinct frames packed into one picture, and JSON that finds them.

mod actions;
mod json;
mod pack;

use std::{collections::HashMap, io::Write};

use super::{
    Exported, Exporter,
    canvas::{CLEAR, Canvas},
    encode::write_png,
    rect::Rect,
    scene::{Scene, check_work},
};
use crate::model::{Limit, Result, growing};

/// The JSON of a frame, without its name.
const LEAST_JSON: u64 = 400;
const TILE_WORK: u64 = 3;

/// Pixels that one or more frames show.
#[derive(PartialEq, Eq, Hash)]
struct Tile {
    size: (u32, u32),
    rgba: Vec<u8>,
}

/// What the atlas holds of one frame.
struct Cut {
    /// The frame before trimming, measured from the anchor.
    source: Rect,
    /// The part that is kept, measured from the corner of `source`.
    kept: Rect,
    tile: usize,
}

pub(super) fn write(
    exporter: &Exporter<'_>,
    png_name: &str,
    png: impl Write,
    json: impl Write,
) -> Result<Exported> {
    let mut scene = Scene::new(exporter)?;
    let actions = actions::list(exporter, png_name.len())?;
    if actions.iter().flat_map(|action| &action.steps).any(|step| step.frame.is_none()) {
        scene.add_blank(exporter.delay);
    }
    // Its reader has to hold the JSON whole.
    let json_len =
        (scene.shots.len() as u64).saturating_mul(LEAST_JSON + 2 * png_name.len() as u64);
    exporter.limits().check_held("JSON", json_len)?;
    exporter.job.keep("names", growing(scene.shots.len() as u64, png_name.len()))?;
    let (cuts, tiles) = cut(exporter, &mut scene)?;
    let sizes: Vec<_> = tiles.iter().map(|tile| tile.size).collect();
    let (places, page) = pack::pack(&sizes, exporter.padding.into());
    page.check(exporter.limits(), "the atlas")?;

    let mut texture = Canvas::new(&exporter.job);
    texture.reset(page, CLEAR)?;
    for (tile, &place) in tiles.into_iter().zip(&places) {
        texture.paste(place, &tile.rgba, 1)?;
    }
    write_png(png, &texture, &exporter.job)?;
    let layout = json::Layout {
        png_name,
        page,
        shots: &scene.shots,
        cuts: &cuts,
        places: &places,
        actions: &actions,
        blank: scene.blank,
    };
    layout.write(exporter, json)?;
    let (width, height) = page.size();
    Ok(Exported { width, height, frames: cuts.len(), skipped: 0, warnings: scene.warnings })
}

/// Draws and trims every frame. Equal ones, such as SFF links, get one tile.
fn cut(exporter: &Exporter<'_>, scene: &mut Scene<'_>) -> Result<(Vec<Cut>, Vec<Tile>)> {
    let sources: Vec<_> =
        scene.shots.iter().map(|shot| shot.area.or_pixel_of(Rect::default())).collect();
    sources.iter().try_for_each(|source| source.check(exporter.limits(), "a frame as drawn"))?;
    let pixels = sources.iter().map(|source| source.pixel_count()).fold(0, u64::saturating_add);
    check_work(exporter, pixels, "the frames as they are drawn")?;

    let (mut cuts, mut numbers) = (Vec::new(), HashMap::new());
    let (mut canvas, mut held) = (Canvas::new(&exporter.job), 0);
    for (index, source) in sources.into_iter().enumerate() {
        canvas.reset(source, CLEAR)?;
        scene.draw(index, &mut canvas)?;
        let whole = Rect::new((0, 0), source.size());
        let kept = if exporter.trim {
            Rect::of_visible(canvas.rgba(), source.size().0).or_pixel_of(whole)
        } else {
            whole
        };
        exporter.job.spend("finding equal frames", TILE_WORK * kept.pixel_count())?;
        let copy = exporter.job.lease("a frame", 4 * kept.pixel_count())?;
        let next = numbers.len();
        let tile =
            *numbers.entry(Tile { size: kept.size(), rgba: canvas.cut(kept) }).or_insert(next);
        if tile == next {
            drop(copy);
            exporter.job.keep("the atlas's frames", 4 * kept.pixel_count())?;
            held += kept.pixel_count();
            let fits = exporter.limits().check(Limit::FramePixels, held);
            fits.map_err(|error| {
                error.inside(format_args!("the atlas's first {} frames", index + 1))
            })?;
        }
        cuts.push(Cut { source, kept, tile });
    }
    let mut tiles: Vec<_> = numbers.into_iter().collect();
    tiles.sort_unstable_by_key(|&(_, number)| number);
    Ok((cuts, tiles.into_iter().map(|(tile, _)| tile).collect()))
}
