//! Stored pixels to straight RGBA8. Each conversion stops at the end of its shortest slice.

use crate::model::{Palette, Rgba};

/// Looks each index up in the palette.
///
/// ```
/// let palette = [[1, 2, 3, 4]].into_iter().collect();
/// let mut out = [9; 8];
/// spritenom::reference::indexed_to_rgba(&[0, 1], &palette, &mut out);
/// assert_eq!(out, [1, 2, 3, 4, 0, 0, 0, 0]);
/// ```
pub fn indexed_to_rgba(indices: &[u8], palette: &Palette, out: &mut [u8]) {
    for (pixel, &index) in pixels(out).zip(indices) {
        *pixel = palette.table()[usize::from(index)];
    }
}

/// Gives each pixel its palette colour at its own alpha. Alpha 0 gives 0,0,0,0.
///
/// ```
/// let palette = [[1, 2, 3, 4]].into_iter().collect();
/// let mut out = [9; 8];
/// spritenom::reference::indexed_alpha_to_rgba(&[0, 0], &[128, 0], &palette, &mut out);
/// assert_eq!(out, [1, 2, 3, 128, 0, 0, 0, 0]);
/// ```
pub fn indexed_alpha_to_rgba(indices: &[u8], alpha: &[u8], palette: &Palette, out: &mut [u8]) {
    for ((pixel, &index), &opacity) in pixels(out).zip(indices).zip(alpha) {
        let [red, green, blue, _] = palette.table()[usize::from(index)];
        *pixel = if opacity == 0 { [0; 4] } else { [red, green, blue, opacity] };
    }
}

/// Widens MIF's little-endian 5-6-5 colours with zero bits, and its alpha from 0..=32.
///
/// With no alpha plane the pixels are opaque. Colour is kept under alpha 0.
///
/// ```
/// let mut out = [9; 4];
/// spritenom::reference::rgb565_to_rgba(&[0xFF, 0xFF], Some(&[16]), &mut out);
/// assert_eq!(out, [248, 252, 248, 128]);
/// ```
pub fn rgb565_to_rgba(rgb: &[u8], alpha: Option<&[u8]>, out: &mut [u8]) {
    for (at, (pixel, &bytes)) in pixels(out).zip(rgb.as_chunks().0).enumerate() {
        let opacity = match alpha.map(|plane| plane.get(at)) {
            Some(None) => break,
            Some(Some(&level)) if level < 32 => level * 8,
            _ => 255,
        };
        let color = u16::from_le_bytes(bytes);
        let (red, green, blue) = (color >> 11, color >> 5 & 0x3F, color & 0x1F);
        *pixel = [(red << 3) as u8, (green << 2) as u8, (blue << 3) as u8, opacity];
    }
}

/// Makes RGB pixels opaque.
///
/// ```
/// let mut out = [9; 4];
/// spritenom::reference::rgb_to_rgba(&[1, 2, 3], &mut out);
/// assert_eq!(out, [1, 2, 3, 255]);
/// ```
pub fn rgb_to_rgba(rgb: &[u8], out: &mut [u8]) {
    for (pixel, &[red, green, blue]) in pixels(out).zip(rgb.as_chunks().0) {
        *pixel = [red, green, blue, 255];
    }
}

fn pixels(out: &mut [u8]) -> impl Iterator<Item = &mut Rgba> {
    out.as_chunks_mut().0.iter_mut()
}
