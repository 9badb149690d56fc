//! Every frame on one labelled page.

use std::{collections::BTreeSet, io::Write};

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
const CELL_WORK: u64 = 40;
const GAP: i64 = 8;
/// From the bottom of a frame to its label.
const LABEL_GAP: i64 = 3;
const PAGE: Rgba = [30, 32, 38, 255];
/// Both black shadows and white sparks show on it.
const BACKING: Rgba = [72, 78, 92, 255];
const INK: Rgba = [190, 196, 208, 255];

/// Frames are shown at a whole number of these parts of their size.
const FULL_SIZE: u32 = 1024;
/// A direction of more frames than this may take several rows.
const LONGEST_ROW: i64 = 64;

struct Cell {
    /// The part of the scene that is shown.
    view: Rect,
    label: String,
    starts_row: bool,
}

impl Cell {
    fn shown(&self, zoom: u32) -> (u32, u32) {
        let shrunk = |side| (u64::from(side) * u64::from(zoom)).div_ceil(FULL_SIZE.into()) as u32;
        (shrunk(self.view.size().0), shrunk(self.view.size().1))
    }

    /// With the label, and the gaps to the right and below.
    fn size(&self, zoom: u32) -> (i64, i64) {
        let (width, height) = self.shown(zoom);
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
    let directions = (1..).map_while(|direction| exporter.asset.direction(direction));
    let firsts: BTreeSet<_> = directions.map(|frames| frames.start as i64).collect();
    let cell = |shot: &Shot| Cell {
        starts_row: exporter.direction.is_none() && firsts.contains(&shot.number),
        view: if is_mixed { shot.area.or_pixel_of(scene.bounds) } else { scene.bounds },
        label: shot.key.map_or_else(|| shot.number.to_string(), |key| key.to_string()),
    };
    let cells: Vec<_> = scene.shots.iter().map(cell).collect();
    cells.iter().try_for_each(|cell| cell.view.check(exporter.limits(), "a frame as drawn"))?;
    let drawn = cells.iter().map(|cell| cell.view.pixel_count()).fold(0, u64::saturating_add);
    check_work(exporter, drawn, "the frames as they are drawn")?;
    let fit = |zoom| {
        exporter.job.spend("laying out", CELL_WORK * cells.len() as u64)?;
        let (corners, page) = lay_out(&cells, zoom, is_mixed);
        page.check(exporter.limits(), "the contact sheet")?;
        check_work(exporter, page.pixel_count(), "the contact sheet")
            .map(|()| (zoom, corners, page))
    };
    let (zoom, corners, page) = fit(FULL_SIZE).or_else(|_| {
        // A binary search, one bit of the zoom at a time.
        let bits = (0..FULL_SIZE.ilog2()).rev();
        let larger =
            |zoom: u32, bit: u32| if fit(zoom | 1 << bit).is_ok() { zoom | 1 << bit } else { zoom };
        fit(bits.fold(0, larger).max(1))
    })?;

    let (mut sheet, mut frame) = (Canvas::new(&exporter.job), Canvas::new(&exporter.job));
    sheet.reset(page, PAGE)?;
    for (index, (cell, corner)) in cells.iter().zip(corners).enumerate() {
        frame.reset(cell.view, exporter.background.map_or(BACKING, opaque))?;
        scene.draw(index, &mut frame)?;
        let place = Rect::new(corner, cell.shown(zoom));
        if zoom == FULL_SIZE {
            sheet.paste(place, frame.rgba(), 1)?;
        } else {
            shrink(&frame, &mut sheet, place)?;
        }
        label::draw(&mut sheet, (place.left, place.bottom + LABEL_GAP), &cell.label, INK)?;
    }
    write_png(out, &sheet, &exporter.job)?;
    let (width, height) = page.size();
    Ok(Exported { width, height, frames: cells.len(), skipped: 0, warnings: scene.warnings })
}

/// Gives each pixel of `place` the mean of those of an opaque `frame` that it covers.
fn shrink(frame: &Canvas, sheet: &mut Canvas, place: Rect) -> Result<()> {
    let ((width, height), pixels) = (frame.size(), frame.rgba().as_chunks::<4>().0);
    let span = |at: i64, whole: u32, parts: u32| {
        let edge = |at: i64| (at as u64 * u64::from(whole) / u64::from(parts)) as usize;
        edge(at)..edge(at + 1)
    };
    let pixel_work = 20 + 2 * (pixels.len() as u64).div_ceil(place.pixel_count());
    sheet.paint(place, pixel_work, |x, y| {
        let columns = span(x - place.left, width, place.size().0);
        let rows = span(y - place.top, height, place.size().1);
        let (count, mut sum) = ((rows.len() * columns.len()) as u64, [0; 4]);
        for pixel in rows.flat_map(|row| &pixels[row * width as usize..][columns.clone()]) {
            sum = std::array::from_fn(|channel| sum[channel] + u64::from(pixel[channel]));
        }
        sum.map(|sum| ((sum + count / 2) / count) as u8)
    })
}

/// Sets the cells like words, on a page that is somewhat wider than high. Gives their corners.
fn lay_out(cells: &[Cell], zoom: u32, is_mixed: bool) -> (Vec<(i64, i64)>, Rect) {
    let widest = cells.iter().map(|cell| cell.size(zoom).0).max().unwrap_or(0);
    let sizes = cells.iter().map(|cell| cell.size(zoom));
    let sizes = sizes.map(|(width, height)| (if is_mixed { width } else { widest }, height));
    let area: f64 = sizes.clone().map(|(width, height)| width as f64 * height as f64).sum();
    let direction = cells.iter().position(|cell| cell.starts_row).unwrap_or(1) as i64;
    let line = ((area * 1.6).sqrt() as i64).max(widest * direction.clamp(1, LONGEST_ROW));

    let (mut corners, mut page, (mut x, mut y)) = (Vec::new(), Rect::default(), (GAP, GAP));
    for (cell, (width, height)) in cells.iter().zip(sizes) {
        if x + width > GAP + line || cell.starts_row && x > GAP {
            (x, y) = (GAP, page.bottom);
        }
        corners.push((x, y));
        x += width;
        (page.right, page.bottom) = (page.right.max(x), page.bottom.max(y + height));
    }
    (corners, page)
}
