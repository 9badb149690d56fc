//! A picture as a PNG file, indexed where that is exact.

use std::io::{self, Write};

use png::{ColorType, DeflateCompression, Encoder, Filter};

use crate::{
    model::{Palette, Rgba},
    tools::convert::picture::{Picture, Planes},
};

/// These files are for editing, so speed counts for more than the last bytes.
const DEFLATE_LEVEL: u8 = 4;

#[derive(Default)]
pub(super) struct PngWriter {
    indices: Vec<u8>,
    rgba: Vec<Rgba>,
}

impl PngWriter {
    pub(super) fn write(&mut self, picture: Picture<'_>, out: &mut dyn Write) -> io::Result<()> {
        let indexed = match picture.planes {
            Planes::Indexed { indices, alpha: None, palette } => {
                Some((indices, *palette.table(), palette.len()))
            }
            Planes::Indexed { indices, alpha: Some(alpha), palette } => {
                let table = fold_alpha(indices, alpha, palette, &mut self.indices);
                table.map(|table| (&self.indices[..], table, palette.len()))
            }
            Planes::Rgba(_) => None,
        };
        let mut encoder = Encoder::new(out, picture.info.width, picture.info.height);
        encoder.set_deflate_compression(DeflateCompression::Level(DEFLATE_LEVEL));
        let pixels = if let Some((indices, table, len)) = indexed {
            let highest = indices.iter().fold(0, |highest, &index| index.max(highest));
            let colors = &table[..len.max(usize::from(highest) + 1)];
            encoder.set_color(ColorType::Indexed);
            encoder.set_filter(Filter::NoFilter);
            encoder
                .set_palette(colors.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect::<Vec<_>>());
            if let Some(last) = colors.iter().rposition(|color| color[3] != 255) {
                encoder.set_trns(colors[..=last].iter().map(|color| color[3]).collect::<Vec<_>>());
            }
            indices
        } else {
            encoder.set_color(ColorType::Rgba);
            picture.planes.rgba(&mut self.rgba).as_flattened()
        };
        let mut writer = encoder.write_header()?;
        writer.write_image_data(pixels)?;
        Ok(writer.finish()?)
    }
}

/// A palette that carries the alpha plane, if each index shows at one alpha only. Visible pixels
/// keep their indices, and clear ones take the first that is free.
fn fold_alpha(
    indices: &[u8],
    alpha: &[u8],
    palette: &Palette,
    out: &mut Vec<u8>,
) -> Option<[Rgba; 256]> {
    let mut shown_at = [0; 256];
    for (&index, &alpha) in indices.iter().zip(alpha).filter(|(_, alpha)| **alpha > 0) {
        let before = std::mem::replace(&mut shown_at[usize::from(index)], alpha);
        if before != 0 && before != alpha {
            return None;
        }
    }
    let mut table = *palette.table();
    for (color, &alpha) in table.iter_mut().zip(&shown_at) {
        color[3] = if alpha == 0 { 255 } else { alpha };
    }
    let mut clear = 0;
    if alpha.contains(&0) {
        clear = (0..=255).find(|&index| shown_at[usize::from(index)] == 0)?;
        table[usize::from(clear)][3] = 0;
    }
    out.clear();
    out.extend(
        indices.iter().zip(alpha).map(|(&index, &alpha)| if alpha == 0 { clear } else { index }),
    );
    Some(table)
}
