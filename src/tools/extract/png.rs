//! A picture as a PNG file, indexed where that is exact.

use crate::{
    model::{Options, Palette, Result, Rgba},
    nested::png::write::{self, Samples},
    source::{Buffer, Leased, Outflow},
    tools::convert::picture::{Picture, Planes, Scratch},
};

/// These files are for editing, so speed counts for more than the last bytes.
const DEFLATE_LEVEL: i32 = 4;
const FOLDING_WORK: u64 = 3;

pub(super) struct PngWriter<'a> {
    job: &'a Options,
    writer: write::PngWriter,
    indices: Buffer,
    rgba: Scratch<'a>,
}

impl<'a> PngWriter<'a> {
    pub(super) fn new(job: &'a Options) -> Self {
        let writer = write::PngWriter::new(DEFLATE_LEVEL);
        Self { job, writer, indices: Buffer::new(job), rgba: Scratch::new(job) }
    }

    pub(super) fn file(&mut self, picture: Picture<'_>) -> Result<Leased> {
        let indexed = match picture.planes {
            Planes::Indexed { indices, alpha: None, palette } => {
                Some((indices, *palette.table(), palette.len()))
            }
            Planes::Indexed { indices, alpha: Some(alpha), palette } => {
                self.job.spend("folding alpha", FOLDING_WORK * indices.len() as u64)?;
                let folded = self.indices.sized(indices.len())?;
                fold_alpha(indices, alpha, palette, folded)
                    .map(|table| (&*folded, table, palette.len()))
            }
            Planes::Rgba(_) => None,
        };
        let (samples, bytes) = match &indexed {
            Some((indices, table, len)) => {
                let highest = indices.iter().fold(0, |highest, &index| index.max(highest));
                (Samples::Indexed(&table[..(usize::from(highest) + 1).max(*len)]), *indices)
            }
            None => (Samples::Rgba, picture.planes.rgba(&mut self.rgba)?.as_flattened()),
        };
        let size = (picture.info.width, picture.info.height);
        let mut out = Outflow::new("a PNG", self.job);
        let written =
            self.writer.write(write::Picture { size, samples, bytes }, &mut out, self.job);
        out.finish(written).map(|(bytes, lease)| Leased::new(bytes, lease))
    }
}

/// A palette that carries the alpha plane, if each index shows at one alpha only. Visible pixels
/// keep their indices, and clear ones take the first that is free.
fn fold_alpha(
    indices: &[u8],
    alpha: &[u8],
    palette: &Palette,
    out: &mut [u8],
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
    for ((out, &index), &alpha) in out.iter_mut().zip(indices).zip(alpha) {
        *out = if alpha == 0 { clear } else { index };
    }
    Some(table)
}
