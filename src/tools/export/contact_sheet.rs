//! Every frame on one labelled page.

use std::io::Write;

use super::{
    Exported, Exporter,
    canvas::{Canvas, opaque},
    encode::write_png,
    label,
    rect::Rect,
    scene::{Scene, Shot, check_work},
};
use crate::{
    asset::Asset,
    model::{Result, Rgba},
};

const MOST_TICKS: u64 = 36;
const GAP: i64 = 8;
/// From the bottom of a frame to its label.
const LABEL_GAP: i64 = 3;
const PAGE: Rgba = [30, 32, 38, 255];
/// Both black shadows and white sparks show on it.
const BACKING: Rgba = [72, 78, 92, 255];
const INK: Rgba = [190, 196, 208, 255];

struct Cell {
    /// The part of the scene that is shown.
    view: Rect,
    label: String,
}

impl Cell {
    /// With the label, and the gaps to the right and below.
    fn size(&self) -> (i64, i64) {
        let (width, height) = self.view.size();
        let width = i64::from(width.max(label::width(&self.label)));
        (width + GAP, i64::from(height) + LABEL_GAP + i64::from(label::HEIGHT) + GAP)
    }
}

pub(super) fn write(exporter: &Exporter<'_>, out: impl Write) -> Result<Exported> {
    let mut scene = Scene::sampled(exporter, MOST_TICKS)?;
    // A whole SFF file mixes sparks with backdrops, which would drown in cells of one size.
    let is_mixed = matches!(exporter.asset, Asset::Sff(_))
        && exporter.group.is_none()
        && exporter.action.is_none();
    let cell = |shot: &Shot| Cell {
        view: if is_mixed { shot.area.or_pixel_of(scene.bounds) } else { scene.bounds },
        label: shot.key.map_or_else(|| shot.number.to_string(), |key| key.to_string()),
    };
    let cells: Vec<_> = scene.shots.iter().map(cell).collect();
    let (corners, page) = lay_out(&cells, is_mixed);
    page.check(exporter.limits(), "the contact sheet")?;
    check_work(exporter, page.pixel_count(), "the contact sheet")?;

    let (mut sheet, mut frame) = (Canvas::new(&exporter.job), Canvas::new(&exporter.job));
    sheet.reset(page, PAGE)?;
    for (index, (cell, corner)) in cells.iter().zip(corners).enumerate() {
        frame.reset(cell.view, exporter.background.map_or(BACKING, opaque))?;
        scene.draw(index, &mut frame)?;
        let place = Rect::new(corner, frame.size());
        sheet.paste(place, frame.rgba(), 1)?;
        label::draw(&mut sheet, (place.left, place.bottom + LABEL_GAP), &cell.label, INK)?;
    }
    write_png(out, &sheet, &exporter.job)?;
    let (width, height) = page.size();
    Ok(Exported { width, height, frames: cells.len(), skipped: 0, warnings: scene.warnings })
}

/// Sets the cells like words, on a page that is somewhat wider than high. Gives their corners.
fn lay_out(cells: &[Cell], is_mixed: bool) -> (Vec<(i64, i64)>, Rect) {
    let widest = cells.iter().map(|cell| cell.size().0).max().unwrap_or(0);
    let sizes = cells.iter().map(Cell::size);
    let sizes = sizes.map(|(width, height)| (if is_mixed { width } else { widest }, height));
    let area: f64 = sizes.clone().map(|(width, height)| width as f64 * height as f64).sum();
    let line = ((area * 1.6).sqrt() as i64).max(widest);

    let (mut corners, mut page, (mut x, mut y)) = (Vec::new(), Rect::default(), (GAP, GAP));
    for (width, height) in sizes {
        if x + width > GAP + line {
            (x, y) = (GAP, page.bottom);
        }
        corners.push((x, y));
        x += width;
        (page.right, page.bottom) = (page.right.max(x), page.bottom.max(y + height));
    }
    (corners, page)
}
