//! How well a palette fits a picture, judged from the pixels alone.

use super::grammar::PcxHeader;
use crate::{
    kernel::Kernels,
    model::{Palette, Rgba},
    source::Buffer,
};

/// No character stands this large, and opening a file has to stay cheap.
const MOST_PIXELS: u64 = 1 << 20;

/// The visible indices of a picture, and which of them touch.
pub(super) struct Edges {
    /// Pairs of different indices, with how often they are neighbours.
    pairs: Vec<([u8; 2], u32)>,
}

impl Edges {
    pub(super) fn of(indices: &[u8], width: usize) -> Self {
        let mut counts = vec![0_u32; 1 << 16];
        let across = indices.chunks(width).flat_map(|row| row.iter().zip(&row[1..]));
        for (&a, &b) in across.chain(indices.iter().zip(&indices[width..])) {
            counts[usize::from(u16::from_le_bytes([a, b]))] += u32::from(a != b && a > 0 && b > 0);
        }
        let pairs = (0..=u16::MAX).map(u16::to_le_bytes).zip(counts);
        Self { pairs: pairs.filter(|&(_, count)| count > 0).collect() }
    }

    /// Those of an indexed PCX file, unless it is damaged or very large.
    pub(super) fn of_pcx(pcx: &[u8]) -> Option<Self> {
        let header = PcxHeader::parse(pcx, 0).ok()?;
        if header.is_empty() || header.is_rgb() || header.padded_len() > MOST_PIXELS {
            return None;
        }
        let mut rows = Buffer::default();
        let indices = header.rows_of(pcx, Kernels::fastest(), &mut rows).ok()?;
        Some(Self::of(indices, header.bounds.width().into()))
    }

    /// Lower is better. In a palette that was made for the picture, neighbours are nearer in colour
    /// than indices paired by chance, which score 1. Edges that it would hide add their share.
    pub(super) fn misfit(&self, palette: &Palette) -> f64 {
        let apart = |a: usize, b: usize| distance(palette.table()[a], palette.table()[b]);
        let (mut weights, mut edges, mut near, mut hidden) = ([0.0; 256], 0.0, 0.0, 0.0);
        for &(pair, count) in &self.pairs {
            let ([a, b], count) = (pair.map(usize::from), f64::from(count));
            (weights[a], weights[b]) = (weights[a] + count, weights[b] + count);
            edges += count;
            near += count * apart(a, b);
            hidden += if apart(a, b) == 0.0 { count } else { 0.0 };
        }
        let (mut chances, mut by_chance) = (0.0, 0.0);
        for a in (0..256).filter(|&a| weights[a] > 0.0) {
            for b in 0..a {
                chances += weights[a] * weights[b];
                by_chance += weights[a] * weights[b] * apart(a, b);
            }
        }
        match (self.pairs.is_empty(), by_chance > 0.0) {
            (true, _) => 1.0,
            (false, true) => (near / edges) / (by_chance / chances) + hidden / edges,
            (false, false) => 2.0,
        }
    }
}

fn distance(a: Rgba, b: Rgba) -> f64 {
    (0..3).map(|channel| f64::from(a[channel].abs_diff(b[channel]))).sum()
}
