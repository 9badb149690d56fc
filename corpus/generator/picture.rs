//! A small canvas of palette indices with alpha.

use spritenom::{Palette, Rgba};

#[derive(Clone)]
pub struct Picture {
    pub width: u32,
    pub height: u32,
    pub indices: Vec<u8>,
    pub alpha: Vec<u8>,
}

impl Picture {
    pub fn clear(width: u32, height: u32) -> Self {
        let blank = vec![0; (width * height) as usize];
        Self { width, height, indices: blank.clone(), alpha: blank }
    }

    pub fn size(&self) -> [u32; 2] {
        [self.width, self.height]
    }

    /// The index and alpha at a point, which is clear outside the picture.
    pub fn get(&self, x: i32, y: i32) -> (u8, u8) {
        let inside = (0..self.width as i32).contains(&x) && (0..self.height as i32).contains(&y);
        let at = (y * self.width as i32 + x) as usize;
        if inside { (self.indices[at], self.alpha[at]) } else { (0, 0) }
    }

    /// Asks `brush` for the index and alpha of every point; alpha 0 leaves it as it is.
    pub fn paint(&mut self, brush: impl Fn(i32, i32) -> Option<(u8, u8)>) {
        for at in 0..self.indices.len() {
            let (x, y) = (at as i32 % self.width as i32, at as i32 / self.width as i32);
            if let Some(pixel) = brush(x, y).filter(|&(_, alpha)| alpha > 0) {
                (self.indices[at], self.alpha[at]) = pixel;
            }
        }
    }

    pub fn rect(&mut self, [left, top, width, height]: [i32; 4], color: u8) {
        let inside = |x, y| (left..left + width).contains(&x) && (top..top + height).contains(&y);
        self.paint(|x, y| inside(x, y).then_some((color, 255)));
    }

    /// A rectangle without its corner pixels.
    pub fn rounded(&mut self, [left, top, width, height]: [i32; 4], color: u8) {
        self.rect([left + 1, top, width - 2, height], color);
        self.rect([left, top + 1, width, height - 2], color);
    }

    pub fn ellipse(&mut self, center: [f32; 2], radii: [f32; 2], color: u8, alpha: u8) {
        self.paint(|x, y| (distance([x, y], center, radii) <= 1.0).then_some((color, alpha)));
    }

    /// A line drawn with a square pen.
    pub fn line(&mut self, from: [i32; 2], to: [i32; 2], pen: i32, color: u8) {
        let steps = (to[0] - from[0]).abs().max((to[1] - from[1]).abs()).max(1);
        for step in 0..=steps {
            let along = |axis: usize| from[axis] + (to[axis] - from[axis]) * step / steps;
            self.rect([along(0), along(1), pen, pen], color);
        }
    }

    /// Draws a shape on a layer of its own, and lays it on top with a one-pixel outline.
    pub fn outlined(&mut self, outline: u8, draw: impl FnOnce(&mut Self)) {
        let mut layer = Self::clear(self.width, self.height);
        draw(&mut layer);
        self.paint(|x, y| {
            let around = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
            around.iter().any(|&(x, y)| layer.get(x, y).1 > 0).then_some((outline, 255))
        });
        self.paint(|x, y| Some(layer.get(x, y)));
    }

    pub fn cropped(&self, [left, top]: [i32; 2], [width, height]: [u32; 2]) -> Self {
        let mut part = Self::clear(width, height);
        part.paint(|x, y| Some(self.get(left + x, top + y)));
        part
    }

    /// The smallest part that holds all that is visible, and where its corner was.
    pub fn trimmed(&self) -> (Self, [i32; 2]) {
        let (width, height) = (self.width as i32, self.height as i32);
        let visible = |x, y| self.get(x, y).1 > 0;
        let columns: Vec<_> = (0..width).filter(|&x| (0..height).any(|y| visible(x, y))).collect();
        let rows: Vec<_> = (0..height).filter(|&y| (0..width).any(|x| visible(x, y))).collect();
        let span = |lines: &[i32]| match (lines.first(), lines.last()) {
            (Some(&first), Some(&last)) => (first, (last - first + 1) as u32),
            _ => (0, 0),
        };
        let ((left, width), (top, height)) = (span(&columns), span(&rows));
        (self.cropped([left, top], [width, height]), [left, top])
    }

    /// The picture with no alpha but 0 and 255, for formats that have no other.
    pub fn solid(&self) -> Self {
        let mut solid = Self::clear(self.width, self.height);
        solid.paint(|x, y| Some(self.get(x, y)).filter(|&(_, alpha)| alpha == 255));
        solid
    }

    pub fn rgba(&self, palette: &Palette) -> Vec<Rgba> {
        let pixel = |(&index, &alpha): (&u8, &u8)| {
            let [r, g, b, _] = palette.table()[usize::from(index)];
            [r, g, b, alpha]
        };
        self.indices.iter().zip(&self.alpha).map(pixel).collect()
    }
}

/// How far a pixel's middle is from the centre of an ellipse: 1 on its edge.
pub fn distance(pixel: [i32; 2], center: [f32; 2], radii: [f32; 2]) -> f32 {
    let [x, y] = [0, 1].map(|axis| (pixel[axis] as f32 + 0.5 - center[axis]) / radii[axis]);
    (x * x + y * y).sqrt()
}
