//! Two pictures, pixel by pixel from their anchor, with no canvas to hold both.

use std::ops::Range;

use crate::model::{ImageInfo, Options, Result, Rgba};

const SPAN_WORK: u64 = 10;
/// For a pixel of a span that is not the same byte for byte.
const PIXEL_WORK: u64 = 4;

/// How far two pixels may differ. Clear pixels are always alike.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Tolerance {
    #[default]
    Exact,
    /// By the three low bits that MIF drops.
    Rounded,
    /// In colour, but not in alpha.
    AnyColor,
    /// In colour, and by alpha that has become clear or opaque, whichever is nearer.
    Reduced,
}

impl Tolerance {
    #[inline]
    fn accepts(self, a: Rgba, b: Rgba) -> bool {
        let is_near = |channel: usize| a[channel].abs_diff(b[channel]) < 8;
        match self {
            Self::Exact => a == b || a[3] | b[3] == 0,
            Self::Rounded => is_near(3) && (a[3] == 0 || b[3] == 0 || (0..3).all(is_near)),
            Self::AnyColor => a[3] == b[3],
            Self::Reduced => a[3].abs_diff(b[3]) < 128,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub(super) info: ImageInfo,
    pub(super) pixels: &'a [Rgba],
}

impl<'a> Placed<'a> {
    fn rows(&self) -> Range<i64> {
        self.info.top..self.info.top + i64::from(self.info.height)
    }

    /// Where a row starts, and its pixels, of which there are none outside the picture.
    fn row(&self, y: i64) -> (i64, &'a [Rgba]) {
        let width = self.info.width as usize;
        let pixels = match self.rows().contains(&y) {
            true => &self.pixels[(y - self.info.top) as usize * width..][..width],
            false => &[],
        };
        (self.info.left, pixels)
    }
}

#[derive(Default)]
pub(super) struct Tally {
    /// The pixels that lie in either picture.
    pub(super) compared: u64,
    pub(super) differing: u64,
    /// The first in reading order: y, x and the two colours.
    pub(super) first: Option<(i64, i64, Rgba, Rgba)>,
}

impl Tally {
    pub(super) fn of(
        a: Placed<'_>,
        b: Placed<'_>,
        tolerance: Tolerance,
        job: &Options,
    ) -> Result<Self> {
        let (mut tally, mut pace) = (Self::default(), job.pace("comparing"));
        for y in a.rows().chain(b.rows().filter(|y| !a.rows().contains(y))) {
            let (a, b) = (a.row(y), b.row(y));
            let end = |(start, pixels): (i64, &[Rgba])| start + pixels.len() as i64;
            // Between two edges, each picture either has all the pixels or none.
            let mut edges = [a.0, end(a), b.0, end(b)];
            edges.sort_unstable();
            for span in edges.windows(2).map(|pair| pair[0]..pair[1]) {
                pace.add(tally.add((span.start, y), [part(a, &span), part(b, &span)], tolerance))?;
            }
        }
        pace.settle().map(|()| tally)
    }

    /// Gives the work that it took.
    fn add(&mut self, (left, y): (i64, i64), [a, b]: [&[Rgba]; 2], tolerance: Tolerance) -> u64 {
        let len = a.len().max(b.len());
        self.compared += len as u64;
        if a.as_flattened() == b.as_flattened() {
            return SPAN_WORK;
        }
        for at in 0..len {
            let (a, b) =
                (a.get(at).copied().unwrap_or([0; 4]), b.get(at).copied().unwrap_or([0; 4]));
            if !tolerance.accepts(a, b) {
                let found = (y, left + at as i64, a, b);
                self.differing += 1;
                self.first = Some(self.first.map_or(found, |first| first.min(found)));
            }
        }
        SPAN_WORK + PIXEL_WORK * len as u64
    }
}

fn part<'a>((start, pixels): (i64, &'a [Rgba]), span: &Range<i64>) -> &'a [Rgba] {
    let inside = |x: i64| (x - start).clamp(0, pixels.len() as i64) as usize;
    &pixels[inside(span.start)..inside(span.end)]
}
