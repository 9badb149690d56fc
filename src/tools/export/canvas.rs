//! Pixels to draw on.

use super::rect::Rect;
use crate::model::{Lease, Options, Result, Rgba};

/// Straight RGBA, addressed from the anchor. Whatever is drawn outside its area is cut off.
pub(super) struct Canvas {
    area: Rect,
    pixels: Vec<Rgba>,
    lease: Lease,
    job: Options,
}

/// For a pixel that is cleared, looked at and copied, and for one that is enlarged.
const PIXEL_WORK: u64 = 2;
const SCALED_WORK: u64 = 6;
const ROW_WORK: u64 = 10;
/// The most pixels between two looks at the deadline.
const STEP: usize = 1 << 20;

pub(super) const CLEAR: Rgba = [0; 4];

pub(super) fn opaque([red, green, blue]: [u8; 3]) -> Rgba {
    [red, green, blue, 255]
}

/// Ordinary alpha blending. It is exact where either side is clear or `over` is opaque.
#[inline]
fn blend(under: &mut Rgba, over: Rgba) {
    match (under[3], over[3]) {
        (_, 0) => {}
        (0, _) | (_, 255) => *under = over,
        (under_alpha, over_alpha) => {
            let over_share = 255 * u32::from(over_alpha);
            let under_share = u32::from(under_alpha) * u32::from(255 - over_alpha);
            let total = over_share + under_share;
            for (under, over) in under.iter_mut().zip(over).take(3) {
                let sum = u32::from(over) * over_share + u32::from(*under) * under_share;
                *under = ((sum + total / 2) / total) as u8;
            }
            under[3] = ((total + 127) / 255) as u8;
        }
    }
}

impl Canvas {
    pub(super) fn new(job: &Options) -> Self {
        Self { area: Rect::default(), pixels: Vec::new(), lease: job.share(), job: job.clone() }
    }

    /// Starts again, on an area that has been checked against the limits.
    pub(super) fn reset(&mut self, area: Rect, color: Rgba) -> Result<()> {
        let len = area.pixel_count() as usize;
        self.pixels.clear();
        if len > self.pixels.capacity() {
            self.pixels = Vec::new();
            self.lease.resize("a canvas", 4 * len as u64)?;
            self.pixels = Vec::with_capacity(len);
        }
        while let step @ 1.. = STEP.min(len - self.pixels.len()) {
            self.job.spend("a canvas", PIXEL_WORK * step as u64)?;
            self.pixels.resize(self.pixels.len() + step, color);
        }
        self.area = area;
        Ok(())
    }

    pub(super) fn size(&self) -> (u32, u32) {
        self.area.size()
    }

    pub(super) fn rgba(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// Calls `draw` with the left edge, the height and the pixels of each row of `area`.
    #[inline]
    pub(super) fn rows(
        &mut self,
        area: Rect,
        pixel_work: u64,
        mut draw: impl FnMut(i64, i64, &mut [Rgba]),
    ) -> Result<()> {
        let (area, mut pace) = (area.intersection(self.area), self.job.pace("drawing"));
        let (stride, width) = (self.area.size().0 as usize, area.size().0 as usize);
        for y in area.top..area.bottom {
            let start =
                (y - self.area.top) as usize * stride + (area.left - self.area.left) as usize;
            for (left, part) in
                (area.left..).step_by(STEP).zip(self.pixels[start..][..width].chunks_mut(STEP))
            {
                pace.add(ROW_WORK + pixel_work * part.len() as u64)?;
                draw(left, y, part);
            }
        }
        pace.settle()
    }

    /// Blends `color_at(x, y)`, which takes `pixel_work` steps, over each pixel of `area`.
    #[inline]
    pub(super) fn paint(
        &mut self,
        area: Rect,
        pixel_work: u64,
        mut color_at: impl FnMut(i64, i64) -> Rgba,
    ) -> Result<()> {
        self.rows(area, pixel_work, |left, y, row| {
            (left..).zip(row).for_each(|(x, pixel)| blend(pixel, color_at(x, y)));
        })
    }

    /// Blends a picture that fills `area` once each of its pixels is `scale` wide and high.
    pub(super) fn paste(&mut self, area: Rect, rgba: &[u8], scale: u32) -> Result<()> {
        let (pixels, width) = (rgba.as_chunks::<4>().0, (area.size().0 / scale) as usize);
        if scale == 1 {
            return self.rows(area, PIXEL_WORK, |left, y, row| {
                let start = (y - area.top) as usize * width + (left - area.left) as usize;
                let source = pixels.get(start..).unwrap_or_default();
                row.iter_mut().zip(source).for_each(|(pixel, &over)| blend(pixel, over));
            });
        }
        self.paint(area, SCALED_WORK, |x, y| {
            let (column, row) = ((x - area.left) as u32 / scale, (y - area.top) as u32 / scale);
            pixels.get(row as usize * width + column as usize).copied().unwrap_or(CLEAR)
        })
    }
}
