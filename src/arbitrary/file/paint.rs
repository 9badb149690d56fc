//! Pictures with the runs and repeats that compressors look for.

use ::arbitrary::{Result, Unstructured};

use crate::model::{Palette, Rgba};

/// A width and height of at least 1.
pub(super) fn size(u: &mut Unstructured) -> Result<[u32; 2]> {
    let longest = *u.choose(&[4, 20, 70])?;
    Ok([u.int_in_range(1..=longest)?, u.int_in_range(1..=longest)?])
}

pub(super) fn area([width, height]: [u32; 2]) -> usize {
    width as usize * height as usize
}

/// `count` values up to `highest`.
pub(super) fn plane(u: &mut Unstructured, count: usize, highest: u8) -> Result<Vec<u8>> {
    let mut plane = Vec::with_capacity(count);
    while plane.len() < count {
        let longest = *u.choose(&[1, 8, 70, 400])?;
        let length = u.int_in_range(1..=longest)?.min(count - plane.len());
        let value = match u.int_in_range(0..=3)? {
            0 if !plane.is_empty() => {
                let distance = u.int_in_range(1..=plane.len().min(1100))?;
                (0..length).for_each(|_| plane.push(plane[plane.len() - distance]));
                continue;
            }
            1 => 0,
            _ => u.int_in_range(0..=highest)?,
        };
        plane.resize(plane.len() + length, value);
    }
    Ok(plane)
}

/// `count` colours for a few bytes of entropy. Colour 0 is clear, unless `opaque`.
pub(super) fn palette(u: &mut Unstructured, count: usize, opaque: bool) -> Result<Palette> {
    let seed = u.arbitrary::<u32>()? | 1;
    let colors = (0..).take(count).map(|index: u32| {
        let [r, g, b, a] = (index + 1).wrapping_mul(seed).wrapping_mul(0x9E37_79B1).to_be_bytes();
        let alpha = match index {
            _ if opaque => 255,
            0 => 0,
            _ => [a, 255][index as usize % 2],
        };
        [r, g, b, alpha]
    });
    Ok(colors.collect())
}

pub(super) fn look_up(indices: &[u8], palette: &Palette) -> Vec<Rgba> {
    indices.iter().map(|&index| palette.table()[usize::from(index)]).collect()
}

pub(super) fn true_color(u: &mut Unstructured, count: usize, opaque: bool) -> Result<Vec<Rgba>> {
    let palette = palette(u, 256, opaque)?;
    Ok(look_up(&plane(u, count, 255)?, &palette))
}
