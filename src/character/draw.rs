//! One sprite in one pose: placed, flipped, scaled, turned and blended as the engines do it.

use super::Character;
use crate::{
    format::air::{Blend, play::Pose},
    frames::Decoder,
    model::{Image, ImageInfo, Lease, Options, Result, Rgba, Warnings},
};

/// Nothing is drawn further from the axis, as no screen reaches there. Authors hide a sprite by
/// an offset of 99999, and give a blow that hits everything a box of that size.
const REACH: f64 = 2048.0;
/// The work of placing and blending one pixel.
pub(crate) const PIXEL_WORK: u64 = 30;
/// The most that decoding a sprite takes, for each of its pixels and each of its stored bytes.
const DECODING_WORK: [u64; 2] = [12, 130];

/// Left, top, right and bottom of the pixels that some edges touch, once they are cut to the
/// screen and enlarged `zoom` times.
pub(crate) fn on_screen(edges: [f64; 4], zoom: u32) -> [i64; 4] {
    let [left, top, right, bottom] = edges.map(|edge| edge.clamp(-REACH, REACH) * f64::from(zoom));
    [left.floor(), top.floor(), right.ceil(), bottom.ceil()].map(|edge| edge as i64)
}

#[derive(Clone, Copy)]
pub(crate) struct Placed {
    pub(crate) sprite: ImageInfo,
    pose: Pose,
    zoom: u32,
    sin: f64,
    cos: f64,
}

impl Placed {
    /// `None` if nothing shows.
    pub(crate) fn new(sprite: ImageInfo, pose: Pose, zoom: u32) -> Option<Self> {
        let (sin, cos) = (pose.angle % 360.0).to_radians().sin_cos();
        // The sine of a half turn is not quite 0, which must not add a row.
        let [sin, cos] = [sin, cos].map(|ratio| (ratio * 1e12).round() / 1e12);
        let placed = Self { sprite, pose, zoom, sin, cos };
        let [left, top, right, bottom] = placed.edges();
        let has_size = sprite.pixel_count() > 0 && !pose.scale.contains(&0.0);
        (has_size && left < right && top < bottom).then_some(placed)
    }

    /// Left, top, right and bottom, from the character's axis.
    pub(crate) fn edges(&self) -> [i64; 4] {
        let (ImageInfo { left, top, width, height, .. }, pose) = (self.sprite, self.pose);
        let mut edges = [f64::INFINITY, f64::INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY];
        for across in [left, left + i64::from(width)].map(|edge| edge as f64 * pose.scale[0]) {
            for down in [top, top + i64::from(height)].map(|edge| edge as f64 * pose.scale[1]) {
                let x = pose.offset[0] + across * self.cos + down * self.sin;
                let y = pose.offset[1] + down * self.cos - across * self.sin;
                edges = [edges[0].min(x), edges[1].min(y), edges[2].max(x), edges[3].max(y)];
            }
        }
        on_screen(edges, self.zoom)
    }

    /// Draws the pixel at `x`, `y` from the axis. Each takes the sprite's nearest, unsmoothed.
    #[inline]
    pub(crate) fn draw(&self, image: &Image, (x, y): (i64, i64), under: &mut Rgba) {
        let Pose { offset, scale, blend, .. } = self.pose;
        let x = (x as f64 + 0.5) / f64::from(self.zoom) - offset[0];
        let y = (y as f64 + 0.5) / f64::from(self.zoom) - offset[1];
        let column = (x * self.cos - y * self.sin) / scale[0] - self.sprite.left as f64;
        let row = (x * self.sin + y * self.cos) / scale[1] - self.sprite.top as f64;
        let is_inside = |place: f64, len: u32| (0.0..f64::from(len)).contains(&place);
        if is_inside(column, image.width()) && is_inside(row, image.height()) {
            let at = row as usize * image.width() as usize + column as usize;
            mix(under, image.rgba().as_chunks().0[at], blend);
        }
    }
}

/// Over an opaque pixel this is the engines' sum. No picture format can add light to whatever
/// will be behind it, so over a clear pixel the result is exact on black, and as clear as it can be.
#[inline]
fn mix(under: &mut Rgba, over: Rgba, blend: Blend) {
    match (over[3], under[3], blend) {
        (0, ..) => return,
        (255, _, Blend::Normal) | (_, 0, Blend::Normal) => return *under = over,
        _ => {}
    }
    let ([red, green, blue, alpha], old) = (over.map(f32::from), under.map(f32::from));
    let (strength, [source, destination]) =
        (alpha / 255.0, blend.weights().map(|weight| f32::from(weight) / 256.0));
    let grey = (red + green + blue) / 3.0;
    // The background's weight, the sprite's, the grey that is taken off, and how much that darkens.
    let (kept, added, taken, darkening) = match blend {
        Blend::Normal | Blend::Add { .. } => (destination, source, 0.0, 0.0),
        Blend::Subtract { .. } => (destination, -source, 0.0, grey * source),
        Blend::SubtractThenAdd { .. } => (1.0, source, grey * destination, grey * destination),
    };
    let (kept, old_cover) = (1.0 - strength * (1.0 - kept), old[3] / 255.0);
    let lit = [(red, old[0]), (green, old[1]), (blue, old[2])].map(|(new, old)| {
        let left = (old * old_cover * kept - taken * strength).max(0.0);
        (left + new * added * strength).clamp(0.0, 255.0)
    });
    let let_through = (1.0 - old_cover) * (kept - strength * darkening / 255.0).max(0.0);
    let cover = lit.iter().fold(1.0 - let_through, |cover, lit| cover.max(lit / 255.0));
    let [red, green, blue] = lit.map(|lit| if cover > 0.0 { lit / cover } else { 0.0 });
    *under = [red, green, blue, cover * 255.0].map(|value| (value + 0.5) as u8);
}

/// The sprite last decoded, which an element that is interpolated shows on every tick.
pub(crate) struct SpriteCache<'a> {
    character: &'a Character,
    decoder: Decoder,
    held: Option<(Image, Lease)>,
}

impl<'a> SpriteCache<'a> {
    pub(crate) fn new(character: &'a Character) -> Self {
        Self { character, decoder: Decoder::new(), held: None }
    }

    /// `job` pays for the decoding, since the file pays for each sprite only once.
    pub(crate) fn get(
        &mut self,
        sprite: ImageInfo,
        job: &Options,
        warnings: &mut Warnings,
    ) -> Result<&Image> {
        let held = match self.held.take().filter(|(image, _)| image.info().index == sprite.index) {
            Some(held) => held,
            None => {
                let stored = self.character.parts().sff().and_then(|sff| sff.sprite(sprite.index));
                let sizes = [sprite.pixel_count(), stored.map_or(0, |it| it.data().len() as u64)];
                job.spend("decoding", sizes[0] * DECODING_WORK[0] + sizes[1] * DECODING_WORK[1])?;
                let memory = job.lease("a sprite", 4 * sprite.pixel_count())?;
                let frame = self.character.sprites().decode(sprite.index, &mut self.decoder);
                let frame = frame.map_err(|error| error.in_file(self.character.sff_path()))?;
                for warning in frame.warnings() {
                    if !warnings.as_slice().contains(&warning) {
                        warnings.push(warning);
                    }
                }
                let image = frame.to_image();
                (image, memory)
            }
        };
        Ok(&self.held.insert(held).0)
    }
}
