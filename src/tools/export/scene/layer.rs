//! One picture, scaled, rotated, mirrored and faded as a browser's canvas does it.

use crate::{
    model::{Image, Layer, Rgba},
    tools::export::{canvas::CLEAR, rect::Rect},
};

/// Far past any limit, and small enough that no product with it is infinite.
const LARGEST_ZOOM: f64 = 1e12;

pub(super) struct Texture {
    image: Image,
    /// Effects are mostly margin, which need be neither drawn nor framed.
    visible: Rect,
}

impl Texture {
    pub(super) fn new(image: Image) -> Self {
        Self { visible: Rect::of_visible(image.rgba(), image.width()), image }
    }

    fn size(&self) -> [f64; 2] {
        [self.image.width(), self.image.height()].map(f64::from)
    }

    /// The bilinear mix at a point: colours times alpha, so that clear pixels lend none, and alpha.
    #[inline]
    fn sample(&self, x: f64, y: f64) -> [f32; 4] {
        let neighbours = |position: f64, len: u32| {
            let position = (position - 0.5).clamp(0.0, f64::from(len - 1));
            let first = position as usize;
            let share = (position - first as f64) as f32;
            [(first, 1.0 - share), ((first + 1).min(len as usize - 1), share)]
        };
        let (pixels, width) = (self.image.rgba().as_chunks::<4>().0, self.image.width());
        let (columns, mut sum) = (neighbours(x, width), [0.0; 4]);
        for (row, row_share) in neighbours(y, self.image.height()) {
            for (column, column_share) in columns {
                let [red, green, blue, alpha] =
                    pixels[row * width as usize + column].map(f32::from);
                let weight = alpha * row_share * column_share;
                for (sum, value) in sum.iter_mut().zip([red, green, blue, 1.0]) {
                    *sum += value * weight;
                }
            }
        }
        sum
    }
}

pub(super) struct Placed<'a> {
    texture: &'a Texture,
    center: [f64; 2],
    zoom: f64,
    sin: f64,
    cos: f64,
    /// -1 if mirrored, else 1.
    flip: f64,
    opacity: f64,
}

impl<'a> Placed<'a> {
    /// `None` if the layer shows nothing.
    pub(super) fn new(texture: &'a Texture, layer: &Layer, ratio: f64, scale: f64) -> Option<Self> {
        // A canvas takes a negative size as the same rectangle, and does not flip it.
        let zoom = (ratio * layer.scale.abs() / 100.0 * scale).clamp(0.0, LARGEST_ZOOM);
        let (sin, cos) = (layer.rotate % 360.0).to_radians().sin_cos();
        (zoom > 0.0 && layer.opacity > 0.0 && !texture.visible.is_empty()).then_some(Self {
            texture,
            center: [layer.x * scale, layer.y * scale],
            zoom,
            sin,
            cos,
            flip: if layer.mirror { -1.0 } else { 1.0 },
            opacity: layer.opacity / 255.0,
        })
    }

    pub(super) fn area(&self) -> Rect {
        let (Rect { left, top, right, bottom }, [width, height]) =
            (self.texture.visible, self.texture.size());
        // Mixing spreads a pixel half way into its neighbours.
        let edges = |start: i64, end: i64, len: f64| {
            [start as f64 - 0.5, end as f64 + 0.5]
                .map(|edge| (edge.clamp(0.0, len) - len / 2.0) * self.zoom)
        };
        let (mut least, mut most) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for across in edges(left, right, width) {
            for down in edges(top, bottom, height) {
                let x = self.center[0] + self.flip * (across * self.cos + down * self.sin);
                let y = self.center[1] + (down * self.cos - across * self.sin);
                least = [least[0].min(x), least[1].min(y)];
                most = [most[0].max(x), most[1].max(y)];
            }
        }
        // The sine of a half turn is not quite 0, which must not add a row.
        Rect::covering(least.map(|edge| edge + 1e-6), most.map(|edge| edge - 1e-6))
    }

    #[inline]
    pub(super) fn color_at(&self, x: i64, y: i64) -> Rgba {
        let x = self.flip * (x as f64 + 0.5 - self.center[0]);
        let y = y as f64 + 0.5 - self.center[1];
        let (across, down) = (x * self.cos - y * self.sin, x * self.sin + y * self.cos);
        let [width, height] = self.texture.size();
        let covered = |position: f64, len: f64| {
            let half = len * self.zoom / 2.0;
            ((position + 0.5).min(half) - (position - 0.5).max(-half)).max(0.0)
        };
        let strength = covered(across, width) * covered(down, height) * self.opacity;
        if strength == 0.0 {
            return CLEAR;
        }
        let [red, green, blue, alpha] =
            self.texture.sample(across / self.zoom + width / 2.0, down / self.zoom + height / 2.0);
        if alpha == 0.0 {
            return CLEAR;
        }
        [red / alpha, green / alpha, blue / alpha, alpha * strength as f32]
            .map(|value| (value + 0.5) as u8)
    }
}
