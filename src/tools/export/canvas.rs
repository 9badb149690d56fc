//! Pixels to draw on.

use super::rect::Rect;
use crate::model::Rgba;

/// Straight RGBA, addressed from the anchor. Whatever is drawn outside its area is cut off.
#[derive(Default)]
pub(super) struct Canvas {
    area: Rect,
    pixels: Vec<Rgba>,
}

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
    /// Starts again, on an area that has been checked against the limits.
    pub(super) fn reset(&mut self, area: Rect, color: Rgba) {
        self.area = area;
        self.pixels.clear();
        self.pixels.resize(area.pixel_count() as usize, color);
    }

    pub(super) fn size(&self) -> (u32, u32) {
        self.area.size()
    }

    pub(super) fn rgba(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    /// Blends `color_at(x, y)` over each pixel of `area`.
    #[inline]
    pub(super) fn paint(&mut self, area: Rect, mut color_at: impl FnMut(i64, i64) -> Rgba) {
        let area = area.intersection(self.area);
        let stride = self.size().0 as usize;
        for y in area.top..area.bottom {
            let start =
                (y - self.area.top) as usize * stride + (area.left - self.area.left) as usize;
            for (x, pixel) in (area.left..area.right).zip(&mut self.pixels[start..]) {
                blend(pixel, color_at(x, y));
            }
        }
    }

    /// Blends a picture that fills `area` once each of its pixels is `scale` wide and high.
    pub(super) fn paste(&mut self, area: Rect, rgba: &[u8], scale: u32) {
        let (pixels, width) = (rgba.as_chunks::<4>().0, (area.size().0 / scale) as usize);
        self.paint(area, |x, y| {
            let (column, row) = ((x - area.left) as u32 / scale, (y - area.top) as u32 / scale);
            pixels.get(row as usize * width + column as usize).copied().unwrap_or(CLEAR)
        });
    }

    /// A copy of a part, which is measured from the canvas's own corner and lies inside it.
    pub(super) fn cut(&self, part: Rect) -> Vec<u8> {
        let rows = self.pixels.chunks(self.size().0 as usize);
        let rows = rows.take(part.bottom as usize).skip(part.top as usize);
        let rows = rows.map(|row| row[part.left as usize..part.right as usize].as_flattened());
        rows.collect::<Vec<_>>().concat()
    }
}
