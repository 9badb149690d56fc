//! The pixels of one frame as an atlas holds them: trimmed, and as indices where they fit.

use std::collections::HashMap;

use crate::{
    frames::Frame,
    model::{Lease, Options, Result, Rgba},
    tools::export::{canvas::CLEAR, rect::Rect},
};

/// For a pixel that is trimmed, copied and summed, and for one whose colour is looked up.
const PIXEL_WORK: u64 = 3;
const LOOKUP_WORK: u64 = 25;

pub(super) struct Tile {
    pub(super) size: (u32, u32),
    /// An index a pixel, or RGBA if there are no `colors`.
    bytes: Vec<u8>,
    /// Each index that occurs, with its colour.
    pub(super) colors: Option<Vec<(u8, Rgba)>>,
    lease: Lease,
}

impl PartialEq for Tile {
    fn eq(&self, other: &Self) -> bool {
        (self.size, &self.colors, &self.bytes) == (other.size, &other.colors, &other.bytes)
    }
}

/// The colours of invisible pixels would only keep equal frames apart.
fn plain(color: Rgba) -> Rgba {
    if color[3] == 0 { CLEAR } else { color }
}

/// The smallest rectangle round the indices that show.
fn visible(indices: &[u8], width: usize, table: &[Rgba; 256]) -> Rect {
    let shows = |index: &u8| table[usize::from(*index)][3] > 0;
    // Margins are nearly always index 0, which can be passed over a block at a time.
    let is_margin = |block: &&[u8; 16]| !shows(&0) && **block == [0; 16];
    let spans = (0..).zip(indices.chunks(width)).filter_map(|(top, row)| {
        let start = 16 * row.as_chunks().0.iter().take_while(is_margin).count();
        let left = start + row[start..].iter().position(shows)?;
        let end = row.len() - 16 * row.as_rchunks().1.iter().rev().take_while(is_margin).count();
        let right = row[..end].iter().rposition(shows)? + 1;
        Some(Rect { left: left as i64, top, right: right as i64, bottom: top + 1 })
    });
    spans.fold(Rect::default(), Rect::union)
}

fn rows_of<T>(pixels: &[T], width: u32, part: Rect) -> impl Iterator<Item = &[T]> {
    let rows = pixels.chunks(width as usize).take(part.bottom as usize).skip(part.top as usize);
    rows.map(move |row| &row[part.left as usize..part.right as usize])
}

impl Tile {
    /// The tile of a picture that is not empty, and the part of it that is kept.
    pub(super) fn of_frame(frame: Frame<'_>, trim: bool, job: &Options) -> Result<(Self, Rect)> {
        let size = (frame.width(), frame.height());
        let (Some(indices), Some(palette), None) =
            (frame.indices(), frame.palette(), frame.alpha())
        else {
            return Self::of_rgba(frame.into_rgba(), size, trim, job);
        };
        job.spend("the atlas's frames", PIXEL_WORK * indices.len() as u64)?;
        let (whole, table) = (Rect::new((0, 0), size), palette.table());
        let kept = if trim { visible(indices, size.0 as usize, table) } else { whole };
        let kept = kept.or_pixel_of(whole);
        let lease = job.lease("the atlas's frames", kept.pixel_count() + 5 * 256)?;
        let (mut bytes, mut seen) = (Vec::with_capacity(kept.pixel_count() as usize), [false; 256]);
        rows_of(indices, size.0, kept).for_each(|row| bytes.extend_from_slice(row));
        let (blocks, rest) = bytes.as_chunks::<8>();
        for block in blocks {
            if *block == [block[0]; 8] {
                seen[usize::from(block[0])] = true;
            } else {
                block.iter().for_each(|&index| seen[usize::from(index)] = true);
            }
        }
        rest.iter().for_each(|&index| seen[usize::from(index)] = true);
        let used = (0..=255).zip(table).filter(|(index, _)| seen[usize::from(*index)]);
        let colors = Some(used.map(|(index, &color)| (index, plain(color))).collect());
        Self { size: kept.size(), bytes, colors, lease }.settled(kept)
    }

    /// As [`of_frame`](Self::of_frame).
    pub(super) fn of_rgba(
        rgba: &[u8],
        size: (u32, u32),
        trim: bool,
        job: &Options,
    ) -> Result<(Self, Rect)> {
        let (whole, pixels) = (Rect::new((0, 0), size), rgba.as_chunks::<4>().0);
        job.spend("the atlas's frames", PIXEL_WORK * pixels.len() as u64)?;
        let kept = if trim { Rect::of_visible(rgba, size.0).or_pixel_of(whole) } else { whole };
        let len = kept.pixel_count() as usize;
        let lease = job.lease("the atlas's frames", 4 * len as u64 + 5 * 256)?;

        let (mut bytes, mut colors) = (Vec::with_capacity(len), Vec::new());
        let (mut known, mut pace) = (HashMap::new(), job.pace("counting colours"));
        let runs = rows_of(pixels, size.0, kept).flat_map(|row| row.chunk_by(|a, b| a == b));
        for run in runs {
            pace.add(LOOKUP_WORK)?;
            let (color, next) = (plain(run[0]), colors.len());
            let found = *known.entry(u32::from_ne_bytes(color)).or_insert(next);
            let Ok(index) = u8::try_from(found) else { break };
            colors.extend((found == next).then_some((index, color)));
            bytes.resize(bytes.len() + run.len(), index);
        }
        pace.settle()?;
        let colors = (bytes.len() == len).then_some(colors);
        if colors.is_none() {
            drop(bytes);
            let mut all = Vec::with_capacity(len);
            rows_of(pixels, size.0, kept)
                .for_each(|row| all.extend(row.iter().map(|&it| plain(it))));
            bytes = all.into_flattened();
        }
        Self { size: kept.size(), bytes, colors, lease }.settled(kept)
    }

    fn settled(mut self, kept: Rect) -> Result<(Self, Rect)> {
        self.colors.iter_mut().for_each(Vec::shrink_to_fit);
        self.lease.resize("the atlas's frames", self.len())?;
        Ok((self, kept))
    }

    /// The bytes that it holds.
    pub(super) fn len(&self) -> u64 {
        (self.bytes.len() + 5 * self.colors.as_ref().map_or(0, Vec::len)) as u64
    }

    /// Equal for equal tiles, and seldom for others.
    pub(super) fn sum(&self) -> u32 {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&self.bytes);
        self.colors.iter().flatten().for_each(|(_, color)| crc.update(color));
        crc.finalize()
    }

    /// The rows from `first` on.
    pub(super) fn rows(&self, first: usize) -> impl Iterator<Item = &[u8]> {
        self.bytes.chunks_exact(self.bytes.len() / self.size.1 as usize).skip(first)
    }
}
