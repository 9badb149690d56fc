//! Plain palettes and pixels, and the size of a picture that holds them.

use super::{Dice, Editor};
use crate::model::Rgba;

/// An opaque pixel, whose first byte serves as an index too.
pub(super) const PLAIN: Rgba = [1, 2, 3, 255];

/// 256 opaque colours that differ in each channel, and from those of any other `number`.
pub(super) fn palette(number: usize) -> Vec<Rgba> {
    let color = |index: u8| {
        let channel = |step: u8, start: u8| index.wrapping_mul(step).wrapping_add(start);
        [channel(151, 70), channel(83, (number * 41 + 10) as u8), channel(29, 200), 255]
    };
    (0..=255).map(color).collect()
}

/// Opaque pixels whose first bytes are `indices`.
pub(super) fn pixels(indices: &[u8]) -> Vec<Rgba> {
    indices
        .iter()
        .map(|&it| [it, it.wrapping_mul(37) ^ 90, it.wrapping_mul(101) ^ 7, 255])
        .collect()
}

/// `count` indices from 1 to 31, no two neighbours alike.
pub(super) fn ramp(count: usize) -> Vec<u8> {
    (1..=31).cycle().take(count).collect()
}

/// The width and height that hold `count` pixels, of which the last row may lack some.
pub(super) fn around(count: usize, width: u16) -> [usize; 2] {
    let width = usize::from(width).min(count).max(1);
    [width, count.div_ceil(width)]
}

/// The size of the whole rows in `pixels`, and those rows.
pub(super) fn whole_rows<T>(pixels: &[T], width: u16) -> ([usize; 2], &[T]) {
    let [width, _] = around(pixels.len(), width);
    let height = pixels.len() / width;
    ([width, height], &pixels[..width * height])
}

/// A width, and pixels for some rows of it.
pub(super) fn random(dice: &mut Dice) -> (u16, Vec<Rgba>) {
    let (width, is_opaque) = (dice.edgy(1..=40_u16), dice.one_in(2));
    let count = width * dice.edgy(1..=20);
    let pixel = |dice: &mut Dice| {
        let [r, g, b, a] = dice.color();
        [r, g, b, if is_opaque { 255 } else { a }]
    };
    (width, dice.many(count..=count, pixel))
}

/// For formats that state how many colours they have.
pub(super) fn simplify_palette(editor: &mut Editor, colors: &mut Vec<Rgba>) {
    let plain = palette(0).into_iter().take(colors.len()).collect();
    editor.set(colors, plain);
    for len in [0, 2, 4, 8, 32, 128] {
        if len < colors.len() && editor.takes_recoding() {
            colors.truncate(len);
        }
    }
}
