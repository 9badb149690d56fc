//! Numbers, in a font of 3 x 5 pixels.

use super::{
    canvas::{CLEAR, Canvas},
    rect::Rect,
};
use crate::model::{Result, Rgba};

/// An octal digit a row, from the top; its high bit is the left pixel.
const DIGITS: [u16; 10] =
    [0o75557, 0o26227, 0o71747, 0o71717, 0o55711, 0o74717, 0o74757, 0o71122, 0o75757, 0o75717];
const COMMA: u16 = 0o00024;
const MINUS: u16 = 0o00700;
/// The side of one of the font's pixels.
const DOT: u32 = 2;
const PIXEL_WORK: u64 = 3;

pub(super) const HEIGHT: u32 = 5 * DOT;

pub(super) fn width(text: &str) -> u32 {
    text.len() as u32 * 4 * DOT
}

/// `text` holds digits, commas and minus signs.
pub(super) fn draw(
    canvas: &mut Canvas,
    (left, top): (i64, i64),
    text: &str,
    color: Rgba,
) -> Result<()> {
    canvas.paint(Rect::new((left, top), (width(text), HEIGHT)), PIXEL_WORK, |x, y| {
        let [column, row] = [x - left, y - top].map(|offset| offset as usize / DOT as usize);
        let glyph = match text.as_bytes()[column / 4] {
            digit @ b'0'..=b'9' => DIGITS[usize::from(digit - b'0')],
            b',' => COMMA,
            _ => MINUS,
        };
        let is_set = column % 4 < 3 && glyph >> (14 - 3 * row - column % 4) & 1 == 1;
        if is_set { color } else { CLEAR }
    })
}
