//! The pixels of all frames, one after another.

use super::{
    bounds::Area,
    frame::{Frame, Pixels},
    header::Header,
};
use crate::{
    format::msf::PixelFormat,
    model::{Error, ErrorCode, Palette, Result},
};

#[derive(Clone, Default)]
pub(super) struct Blob {
    pub(super) bytes: Vec<u8>,
    /// Scratch: the alpha plane of a frame that comes without one.
    alpha: Vec<u8>,
    /// Scratch for the box search.
    merged_rows: Vec<u8>,
}

impl Blob {
    /// Stores a frame whose size has been checked, and says which part, unless it is empty.
    pub(super) fn append(
        &mut self,
        frame: &Frame,
        header: &Header,
        tight: bool,
    ) -> Result<Option<Area>> {
        let [width, height] = frame.size.map(|side| side as usize);
        if width == 0 || height == 0 {
            return Ok(None);
        }
        let alpha = alpha_plane(frame.pixels, &header.palette, &mut self.alpha);
        let area = match tight {
            true => Area::visible(alpha, width, &mut self.merged_rows),
            false => Some(Area { columns: 0..width, rows: 0..height }),
        };
        let Some(area) = area else { return Ok(None) };

        let (out, format) = (&mut self.bytes, header.pixel_format);
        match frame.pixels {
            Pixels::Rgba(rgba) if format == PixelFormat::Rgba8 => {
                for row in area.cut(rgba.as_chunks::<4>().0, width) {
                    out.extend_from_slice(row.as_flattened());
                }
            }
            Pixels::Rgba(_) => {
                let expected = format!("an indexed frame for {format}");
                return Err(Error::new(ErrorCode::Unrepresentable, expected, "RGBA"));
            }
            Pixels::Indexed(indices, None) if format == PixelFormat::Indexed8 => {
                area.cut(indices, width).for_each(|row| out.extend_from_slice(row));
            }
            Pixels::Indexed(indices, _) => {
                for (indices, alpha) in area.cut(indices, width).zip(area.cut(alpha, width)) {
                    let start = out.len();
                    out.resize(start + indices.len() * format.bytes_per_pixel(), 0);
                    let row = &mut out[start..];
                    match format {
                        PixelFormat::Indexed8Alpha8 => interleave(indices, alpha, row),
                        PixelFormat::Rgba8 => expand(indices, alpha, &header.palette, row),
                        PixelFormat::Indexed8 => drop_alpha(indices, alpha, &header.palette, row)?,
                    }
                }
            }
        }
        Ok(Some(area))
    }
}

fn alpha_plane<'a>(pixels: Pixels<'a>, palette: &Palette, scratch: &'a mut Vec<u8>) -> &'a [u8] {
    scratch.clear();
    match pixels {
        Pixels::Indexed(_, Some(alpha)) => return alpha,
        Pixels::Indexed(indices, None) => {
            scratch.extend(indices.iter().map(|&index| palette.table()[usize::from(index)][3]));
        }
        Pixels::Rgba(rgba) => scratch.extend(rgba.as_chunks().0.iter().map(|&[_, _, _, a]| a)),
    }
    scratch
}

fn interleave(indices: &[u8], alpha: &[u8], out: &mut [u8]) {
    for ((pixel, &index), &alpha) in out.as_chunks_mut().0.iter_mut().zip(indices).zip(alpha) {
        *pixel = [index, alpha];
    }
}

fn expand(indices: &[u8], alpha: &[u8], palette: &Palette, out: &mut [u8]) {
    for ((pixel, &index), &alpha) in out.as_chunks_mut().0.iter_mut().zip(indices).zip(alpha) {
        let [r, g, b, _] = palette.table()[usize::from(index)];
        *pixel = (u32::from_le_bytes([r, g, b, alpha]) * u32::from(alpha != 0)).to_le_bytes();
    }
}

/// Indices alone, for pixels whose alpha the palette can supply.
fn drop_alpha(indices: &[u8], alpha: &[u8], palette: &Palette, out: &mut [u8]) -> Result<()> {
    let alpha_of = |index: u8| palette.table()[usize::from(index)][3];
    let clear = (0..=255).find(|&index| alpha_of(index) == 0);
    for ((pixel, &index), &alpha) in out.iter_mut().zip(indices).zip(alpha) {
        *pixel = match clear {
            _ if alpha == alpha_of(index) => index,
            Some(clear) if alpha == 0 => clear,
            _ => {
                let expected = format!("the palette's alpha, {}, in indexed8", alpha_of(index));
                let found = format!("index {index} at alpha {alpha}");
                return Err(Error::new(ErrorCode::Unrepresentable, expected, found));
            }
        };
    }
    Ok(())
}
