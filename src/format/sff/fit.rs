//! How well a palette fits a picture, judged from the pixels alone.

use super::grammar::PcxHeader;
use crate::{
    kernel::Kernels,
    model::{ErrorKind, Options, Palette, Result, Rgba},
    source::Buffer,
};

/// No character stands this large, and opening a file has to stay cheap.
const MOST_PIXELS: u64 = 1 << 20;

/// How badly each palette fits an indexed PCX file, unless that is damaged or very large.
pub(super) fn misfits(
    pcx: &[u8],
    palettes: [&Palette; 2],
    options: &Options,
) -> Result<Option<[f64; 2]>> {
    let Ok(header) = PcxHeader::parse(pcx, 0) else { return Ok(None) };
    if header.is_empty() || header.is_rgb() || header.padded_len() > MOST_PIXELS {
        return Ok(None);
    }
    let mut rows = Buffer::new(options);
    let indices = match header.rows_of(pcx, Kernels::fastest(), &mut rows) {
        Err(error) if error.kind() == ErrorKind::Limit => return Err(error),
        Err(_) => return Ok(None),
        Ok(indices) => indices,
    };
    let edges = Edges::of(indices, header.bounds.width().into(), palettes);
    Ok(Some([0, 1].map(|rival| edges.misfit(rival, palettes[rival]))))
}

/// The places where two different, visible indices touch.
struct Edges {
    count: u64,
    /// How many each index is part of.
    weights: [u32; 256],
    /// In each palette: the sum of their distances in colour, and how many would not show.
    apart: [u64; 2],
    hidden: [u64; 2],
}

impl Edges {
    fn of(indices: &[u8], width: usize, palettes: [&Palette; 2]) -> Self {
        let mut edges = Self { count: 0, weights: [0; _], apart: [0; _], hidden: [0; _] };
        let across = indices.chunks(width).map(|row| (row, &row[1..]));
        for (firsts, seconds) in across.chain([(indices, &indices[width..])]) {
            for (&a, &b) in firsts.iter().zip(seconds).filter(|&(&a, &b)| a != b && a > 0 && b > 0)
            {
                let (a, b) = (usize::from(a), usize::from(b));
                edges.count += 1;
                edges.weights[a] += 1;
                edges.weights[b] += 1;
                for (rival, palette) in palettes.into_iter().enumerate() {
                    let apart = distance(palette.table()[a], palette.table()[b]);
                    edges.apart[rival] += u64::from(apart);
                    edges.hidden[rival] += u64::from(apart == 0);
                }
            }
        }
        edges
    }

    /// Lower is better. In a palette that was made for the picture, neighbours are nearer in colour
    /// than indices paired by chance, which score 1. Edges that it would hide add their share.
    fn misfit(&self, rival: usize, palette: &Palette) -> f64 {
        let used = self.weights.iter().zip(palette.table()).filter(|&(&weight, _)| weight > 0);
        let (mut chances, mut by_chance) = (0.0, 0.0);
        for (earlier, (&weight, &a)) in used.clone().enumerate() {
            for (&other_weight, &b) in used.clone().take(earlier) {
                let chance = f64::from(weight) * f64::from(other_weight);
                chances += chance;
                by_chance += chance * f64::from(distance(a, b));
            }
        }
        let [count, apart, hidden] =
            [self.count, self.apart[rival], self.hidden[rival]].map(|sum| sum as f64);
        match (self.count, by_chance > 0.0) {
            (0, _) => 1.0,
            (_, true) => (apart / count) / (by_chance / chances) + hidden / count,
            (_, false) => 2.0,
        }
    }
}

fn distance(a: Rgba, b: Rgba) -> u32 {
    (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel]))).sum()
}
