//! PNG with a choice of filters, depths and interlacing, and the zlib that PKG needs too.

use super::{Editor, Layout, layout::Spelling, paint};
use crate::{model::Rgba, nested::png::SIGNATURE};

/// Adam7's passes: the first column and row, and the steps across and down.
const PASSES: [[usize; 4]; 7] = [
    [0, 0, 8, 8],
    [4, 0, 8, 8],
    [0, 4, 4, 8],
    [2, 0, 4, 4],
    [0, 2, 2, 4],
    [1, 0, 2, 2],
    [0, 1, 1, 2],
];
/// In place of a filter's number: row `n` has filter `n` modulo 5.
pub(super) const EACH_FILTER: u8 = 5;

#[derive(Clone)]
pub(super) struct Png {
    /// 3 or 4, or 1 if each pixel's first byte is an index.
    pub(super) channels: usize,
    pub(super) pixels: Vec<Rgba>,
    /// The bits of an index.
    pub(super) depth: u8,
    pub(super) filter: u8,
    pub(super) is_interlaced: bool,
    pub(super) is_split: bool,
    pub(super) has_false_alpha: bool,
}

/// Stored blocks, so that the bytes can be read in a hex dump.
pub(super) fn zlib(content: &[u8]) -> Vec<u8> {
    let (mut packed, mut rest) = (vec![0x78, 0x01], content);
    loop {
        let block;
        (block, rest) = rest.split_at(rest.len().min(0xFFFF));
        packed.push(rest.is_empty().into());
        packed.extend([block.len() as u16, !(block.len() as u16)].map(u16::to_le_bytes).concat());
        packed.extend(block);
        if rest.is_empty() {
            break;
        }
    }
    let (low, high) = content.iter().fold((1, 0), |(low, high): (u32, u32), &byte| {
        let low = (low + u32::from(byte)) % 65521;
        (low, (high + low) % 65521)
    });
    packed.extend((high << 16 | low).to_be_bytes());
    packed
}

fn chunk(out: &mut Layout, id: &str, fill: impl FnOnce(&mut Layout)) {
    let start = out.len();
    out.line(&[0; 4], format_args!("  PNG chunk {id}")).raw(id.as_bytes());
    fill(out);
    let len = (out.len() - start - 8) as u32;
    out.bytes[start..start + 4].copy_from_slice(&len.to_be_bytes());
    let crc = crc32fast::hash(&out.bytes[start + 4..]);
    out.raw(&crc.to_be_bytes());
}

fn predicted(filter: u8, [left, above, corner]: [u8; 3]) -> u8 {
    let estimate = i16::from(left) + i16::from(above) - i16::from(corner);
    let nearest = [left, above, corner].into_iter().min_by_key(|&it| estimate.abs_diff(it.into()));
    [0, left, above, left.midpoint(above), nearest.unwrap_or(0)][usize::from(filter)]
}

impl Png {
    pub(super) fn new(channels: usize, pixels: Vec<Rgba>) -> Self {
        let (is_interlaced, is_split, has_false_alpha) = Default::default();
        Self { channels, pixels, depth: 8, filter: 0, is_interlaced, is_split, has_false_alpha }
    }

    fn row<'a>(&self, pixels: impl Iterator<Item = &'a Rgba>) -> Vec<u8> {
        let samples: Vec<u8> = pixels.flat_map(|pixel| &pixel[..self.channels]).copied().collect();
        let packed = samples.chunks(usize::from(8 / self.depth)).map(|samples| {
            samples.iter().zip(1..).fold(0, |byte, (it, nth)| byte | it << (8 - nth * self.depth))
        });
        packed.collect()
    }

    fn filtered_rows(&self, pixels: &[Rgba], width: usize) -> Vec<u8> {
        let mut all = Vec::new();
        let passes: &[_] = if self.is_interlaced { &PASSES } else { &[[0, 0, 1, 1]] };
        for &[x, y, across, down] in passes.iter().filter(|pass| pass[0] < width) {
            let mut above = Vec::new();
            for (number, pixels) in pixels.chunks(width).enumerate().skip(y).step_by(down) {
                let row = self.row(pixels[x..].iter().step_by(across));
                let filter =
                    if self.filter == EACH_FILTER { (number % 5) as u8 } else { self.filter };
                let byte = |row: &[u8], at: usize| row.get(at).copied().unwrap_or(0);
                all.push(filter);
                for (at, value) in row.iter().enumerate() {
                    let left = at.wrapping_sub(self.channels);
                    let around = [byte(&row, left), byte(&above, at), byte(&above, left)];
                    all.push(value.wrapping_sub(predicted(filter, around)));
                }
                above = row;
            }
        }
        all
    }

    /// `is_tight` leaves out the entries of the false palette that no pixel names.
    pub(super) fn write(&self, width: u16, is_tight: bool, out: &mut Layout) {
        let ([width, height], pixels) = paint::whole_rows(&self.pixels, width);
        let highest = pixels.iter().map(|pixel| usize::from(pixel[0])).max().unwrap_or(0);
        out.require(height > 0 && highest >> self.depth == 0);
        out.uses_if(self.filter != 0, "png-filters");
        out.uses_if(self.depth < 8, "png-low-depth");
        out.uses_if(self.is_interlaced, "png-interlaced");
        out.uses_if(self.is_interlaced && self.depth < 8, "png-interlaced-low-depth");
        out.uses_if(self.is_split, "png-split-data");
        out.line(SIGNATURE, format_args!("  PNG signature"));
        chunk(out, "IHDR", |out| {
            // A hostile file has these changed, and so has a wrong checksum too.
            for (name, side) in [("PNG width", width), ("PNG height", height)] {
                out.spelt_size(name, side, &(side as u32).to_be_bytes(), Spelling::BigEndian);
            }
            out.int::<1>("depth", self.depth)
                .int::<1>("colour type", [3, 0, 2, 6][self.channels - 1]);
            out.zeros(2).int::<1>("interlace", self.is_interlaced);
        });
        if self.channels == 1 {
            let entries = if is_tight { highest + 1 } else { 1 << self.depth };
            chunk(out, "PLTE", |out| _ = out.zeros(3 * entries));
            if self.has_false_alpha {
                out.uses("png8-false-alpha");
                chunk(out, "tRNS", |out| _ = out.zeros(highest + 1));
            }
        }
        let packed = zlib(&self.filtered_rows(pixels, width));
        for piece in packed.chunks(packed.len().div_ceil(if self.is_split { 3 } else { 1 })) {
            chunk(out, "IDAT", |out| match self.filter {
                EACH_FILTER => _ = out.field("filters", "0 to 4 in turn", piece),
                filter => _ = out.field("filter", filter, piece),
            });
        }
        chunk(out, "IEND", |_| {});
    }

    pub(super) fn simplify(&mut self, editor: &mut Editor) {
        editor.set(&mut self.is_interlaced, false);
        editor.set(&mut self.is_split, false);
        editor.set(&mut self.has_false_alpha, false);
        editor.set(&mut self.depth, 8);
        (0..self.filter).for_each(|filter| editor.set(&mut self.filter, filter));
        editor.samples(&mut self.pixels, paint::PLAIN);
    }
}
