//! One page as a PNG. It is put together and compressed in bands, and never held whole.

use std::{collections::BTreeSet, io::Write};

use super::tile::Tile;
use crate::{
    model::{Options, Result, Rgba},
    nested::png::write::{BandWriter, Joiner, Picture, Samples},
    source::Buffer,
    tools::export::{canvas::CLEAR, rect::Rect},
};

const BAND_LEN: usize = 1 << 20;
/// Level 6 takes 70% longer for a sixth less.
const DEFLATE_LEVEL: i32 = 5;
/// For a tile's colour, for a row of it, and for a pixel.
const COLOR_WORK: u64 = 60;
const ROW_WORK: u64 = 20;
const PIXEL_WORK: u64 = 2;

/// The page's colours in rising order, from clear, if there are no more than a PNG's palette holds.
fn palette_of(tiles: &[(&Tile, Rect)], job: &Options) -> Result<Option<Vec<Rgba>>> {
    let mut all = BTreeSet::from([CLEAR]);
    for (tile, _) in tiles {
        let Some(colors) = &tile.colors else { return Ok(None) };
        job.spend("counting colours", COLOR_WORK * colors.len() as u64)?;
        all.extend(colors.iter().map(|(_, color)| color));
        if all.len() > 256 {
            return Ok(None);
        }
    }
    Ok(Some(all.into_iter().collect()))
}

/// Copies the rows of a tile that lie in a band, whose pixels are what `pixel_of` makes of colours.
fn paste<T: Copy + Default>(
    (tile, place): (&Tile, Rect),
    (band, area): (&mut [T], Rect),
    pixel_of: impl Fn(Rgba) -> T,
    job: &Options,
) -> Result<()> {
    let (shared, width) = (place.intersection(area), tile.size.0 as usize);
    let colors = tile.colors.as_deref().unwrap_or_default();
    let rows = u64::from(shared.size().1);
    let work = COLOR_WORK * colors.len() as u64 + rows * (ROW_WORK + PIXEL_WORK * width as u64);
    job.spend("the atlas's page", work)?;
    let mut table = [T::default(); 256];
    colors.iter().for_each(|&(index, color)| table[usize::from(index)] = pixel_of(color));
    let targets =
        band.chunks_exact_mut(area.size().0 as usize).skip((shared.top - area.top) as usize);
    for (target, row) in targets.zip(tile.rows((shared.top - place.top) as usize)) {
        let target = target[place.left as usize..][..width].iter_mut();
        if tile.colors.is_some() {
            target.zip(row).for_each(|(pixel, &index)| *pixel = table[usize::from(index)]);
        } else {
            target.zip(row.as_chunks().0).for_each(|(pixel, &color)| *pixel = pixel_of(color));
        }
    }
    Ok(())
}

pub(super) fn write(
    page: Rect,
    tiles: &[(&Tile, Rect)],
    out: &mut dyn Write,
    job: &Options,
) -> Result<()> {
    let palette = palette_of(tiles, job)?;
    let samples = palette.as_deref().map_or(Samples::Rgba, Samples::Indexed);
    let (width, height) = page.size();
    let stride = width as usize * if palette.is_some() { 1 } else { 4 };
    let rows = (BAND_LEN / stride).max(1);
    let mut bands = vec![Vec::new(); (height as usize).div_ceil(rows)];
    let mut lists = job.share();
    for tile @ (_, place) in tiles {
        let crossed = place.top as usize / rows..(place.bottom as usize).div_ceil(rows);
        lists.grow("the atlas's page", 32 * crossed.len() as u64)?;
        bands[crossed].iter_mut().for_each(|band| band.push(tile));
    }

    let start = || (Buffer::new(job), BandWriter::new(DEFLATE_LEVEL));
    let compress = |(buffer, writer): &mut (Buffer, BandWriter), number: usize| {
        let area = Rect::new((0, (number * rows) as i64), (width, rows as u32)).intersection(page);
        let bytes = buffer.sized(stride * area.size().1 as usize)?;
        bytes.fill(0);
        for &&tile in &bands[number] {
            match &palette {
                Some(colors) => {
                    let index_of = |color| colors.partition_point(|&it| it < color) as u8;
                    paste(tile, (bytes, area), index_of, job)?;
                }
                None => paste(tile, (bytes.as_chunks_mut().0, area), |color| color, job)?,
            }
        }
        // Art of few colours repeats exactly, and filters would only hide that.
        let is_filtered = bands[number].iter().any(|(tile, _)| tile.colors.is_none());
        let picture = Picture { size: area.size(), samples, bytes };
        writer.compress(picture, is_filtered, job)
    };
    let mut joiner = Joiner::start(out, page.size(), samples)?;
    let all = (bands.len(), |_| BAND_LEN as u64);
    job.in_order(all, (&mut start(), start), compress, |_, band| joiner.push(band?))?;
    joiner.finish()
}
