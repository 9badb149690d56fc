//! Reduces a picture to 256 colours, by splitting the group of colours that is furthest from its
//! mean until the palette is full. Colours that fit stay exact.

use std::collections::HashMap;

use crate::model::{Lease, Options, Pace, Result, Rgba};

type Rgb = [u8; 3];

/// Where there is no translucency, anything fainter is clear.
pub(crate) const LEAST_OPAQUE: u8 = 128;
/// A picture with more colours is first rounded to this many, by dropping two bits a channel.
const MOST_COLORS: usize = 1 << 18;
const ROUNDING: u8 = 0xFC;
/// For a colour each time that it is sorted.
const COLOR_WORK: u64 = 60;
/// What the maps and lists hold for each colour.
const COLOR_LEN: u64 = 128;

pub(crate) struct Indexed {
    pub(crate) palette: Vec<Rgb>,
    pub(crate) indices: Vec<u8>,
    /// Whether index 0 is clear.
    pub(crate) has_clear: bool,
}

/// Distinct colours, each with its number of pixels.
struct Group<'a> {
    colors: &'a mut [(Rgb, u64)],
    mean: [f64; 3],
    /// The sum of squared distances from the mean, by channel.
    spread: [f64; 3],
}

impl<'a> Group<'a> {
    fn new(colors: &'a mut [(Rgb, u64)]) -> Self {
        let sum = |value: &dyn Fn(Rgb) -> f64| -> f64 {
            colors.iter().map(|&(color, count)| value(color) * count as f64).sum()
        };
        let pixels = sum(&|_| 1.0);
        let mean = [0, 1, 2].map(|channel| sum(&|color| color[channel].into()) / pixels);
        let spread = [0, 1, 2]
            .map(|channel| sum(&|color| (f64::from(color[channel]) - mean[channel]).powi(2)));
        Self { colors, mean, spread }
    }

    fn error(&self) -> f64 {
        self.spread.iter().sum()
    }

    /// Needs two colours at least, and leaves one at least on each side.
    fn split(self) -> [Self; 2] {
        let widest = (0..3).max_by(|&a, &b| self.spread[a].total_cmp(&self.spread[b])).unwrap_or(0);
        self.colors.sort_by_key(|(color, _)| color[widest]);
        let below =
            self.colors.partition_point(|(color, _)| f64::from(color[widest]) < self.mean[widest]);
        let (low, high) = self.colors.split_at_mut(below.clamp(1, self.colors.len() - 1));
        [Self::new(low), Self::new(high)]
    }
}

/// For a run that is looked up among `colors`, which may be too many for the processor's caches.
fn run_work(colors: usize) -> u64 {
    if colors < 1 << 12 { 30 } else { 130 }
}

/// Runs of equal pixels, so that flat areas cost one look-up. `None` is clear.
fn runs(pixels: &[Rgba], mask: u8) -> impl Iterator<Item = (Option<Rgb>, usize)> {
    pixels.chunk_by(|a, b| a == b).map(move |run| {
        let [red, green, blue, alpha] = run[0];
        (
            (alpha >= LEAST_OPAQUE)
                .then_some([red, green, blue].map(|value| value & mask | !mask >> 1)),
            run.len(),
        )
    })
}

/// The pixels of each colour, and whether any is clear, unless there are too many colours.
fn count(
    pixels: &[Rgba],
    mask: u8,
    lease: &mut Lease,
    pace: &mut Pace<'_>,
) -> Result<Option<(HashMap<Rgb, u64>, bool)>> {
    let (mut counts, mut has_clear) = (HashMap::new(), false);
    for (color, len) in runs(pixels, mask) {
        pace.add(run_work(counts.len()))?;
        lease.cover(
            "counting colours",
            COLOR_LEN * (counts.len() as u64 + 1).next_multiple_of(256),
        )?;
        match color {
            Some(color) => *counts.entry(color).or_default() += len as u64,
            None => has_clear = true,
        }
        if counts.len() > MOST_COLORS {
            return Ok(None);
        }
    }
    Ok(Some((counts, has_clear)))
}

/// `needs_clear` keeps an index for clear even if no pixel is. The caller pays for the indices.
pub(crate) fn quantize(pixels: &[Rgba], needs_clear: bool, job: &Options) -> Result<Indexed> {
    let (mut lease, mut pace) = (job.share(), job.pace("choosing colours"));
    let (mask, (counts, mut has_clear)) = match count(pixels, u8::MAX, &mut lease, &mut pace)? {
        Some(counted) => (u8::MAX, counted),
        None => (ROUNDING, count(pixels, ROUNDING, &mut lease, &mut pace)?.unwrap_or_default()),
    };
    has_clear |= needs_clear;
    pace.add(2 * COLOR_WORK * counts.len() as u64)?;
    // Some viewers clear the canvas after a frame only if that frame has such an index.
    has_clear |= counts.len() != 256;
    let mut colors: Vec<_> = counts.into_iter().collect();
    // The map's order would make the output differ from run to run.
    colors.sort_unstable();

    let mut palette = vec![[0; 3]; has_clear.into()];
    let mut index_of = HashMap::with_capacity(colors.len());
    for group in groups(&mut colors, 256 - palette.len(), &mut pace)? {
        index_of.extend(group.colors.iter().map(|&(color, _)| (color, palette.len() as u8)));
        palette.push(group.mean.map(|value| value.round() as u8));
    }
    let mut indices = Vec::with_capacity(pixels.len());
    for (color, len) in runs(pixels, mask) {
        pace.add(run_work(index_of.len()))?;
        let index = color.and_then(|color| index_of.get(&color)).copied().unwrap_or(0);
        indices.resize(indices.len() + len, index);
    }
    pace.settle().map(|()| Indexed { palette, indices, has_clear })
}

fn groups<'a>(
    colors: &'a mut [(Rgb, u64)],
    most: usize,
    pace: &mut Pace<'_>,
) -> Result<Vec<Group<'a>>> {
    if colors.len() <= most {
        return Ok(colors.chunks_mut(1).map(Group::new).collect());
    }
    let mut groups = vec![Group::new(colors)];
    while groups.len() < most {
        let divisible = groups.iter().enumerate().filter(|(_, group)| group.colors.len() > 1);
        let Some((worst, _)) = divisible.max_by(|a, b| a.1.error().total_cmp(&b.1.error())) else {
            break;
        };
        pace.add(COLOR_WORK * groups[worst].colors.len() as u64 + 4 * groups.len() as u64)?;
        let halves = groups.swap_remove(worst).split();
        groups.extend(halves);
    }
    Ok(groups)
}
