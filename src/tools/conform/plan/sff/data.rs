//! A sprite's pixels, in any codec.

use super::{
    lz5::Lz5,
    pcx::Pcx,
    rle5::{self, Group},
    runs::{self, Packet},
};
use crate::{
    format::sff::Codec,
    model::Rgba,
    tools::conform::plan::{Editor, Layout, layout::hex, paint, png::Png},
};

/// From the one that most decoders have. A fault that is not a codec's own shrinks to the first.
pub(super) const CODECS: [Codec; 8] = {
    use Codec::{Lz5, Pcx, Png8, Png24, Png32, Raw, Rle5, Rle8};
    [Rle8, Lz5, Rle5, Raw, Png8, Png24, Png32, Pcx]
};

#[derive(Clone)]
pub(super) enum Data {
    /// With its depth. Up to 8, each pixel's first byte is an index.
    Raw(u8, Vec<Rgba>),
    Rle8(Vec<Packet>),
    Rle5(Vec<Group>),
    Lz5(Lz5),
    Png(Png),
    Pcx(Pcx),
}

/// A sprite's data, and what it decodes to.
pub(super) struct Coded {
    pub(super) layout: Layout,
    pub(super) size: [usize; 2],
    /// Empty for true colour.
    pub(super) indices: Vec<u8>,
}

impl Data {
    /// True colour gets a colour for each index.
    pub(super) fn encode(codec: Codec, indices: &[u8]) -> Self {
        let five_bits = || indices.iter().map(|index| index & 31).collect::<Vec<_>>();
        match codec {
            Codec::Raw => Self::Raw(8, paint::pixels(indices)),
            Codec::Rle8 => Self::Rle8(runs::encode(indices)),
            Codec::Rle5 => Self::Rle5(rle5::encode(&five_bits())),
            Codec::Lz5 => Self::Lz5(Lz5::encode(&five_bits())),
            Codec::Png8 => Self::Png(Png::new(1, paint::pixels(indices))),
            Codec::Png24 => Self::Png(Png::new(3, paint::pixels(indices))),
            Codec::Png32 => Self::Png(Png::new(4, paint::pixels(indices))),
            Codec::Pcx => Self::Pcx(Pcx { packets: runs::encode(indices), ..Pcx::default() }),
        }
    }

    /// The codec, its number in a version 2 node, its depth, and its feature.
    pub(super) fn kind(&self) -> (Codec, u8, u8, &'static str) {
        match self {
            Self::Raw(depth, _) => (Codec::Raw, 0, *depth, "raw"),
            Self::Rle8(_) => (Codec::Rle8, 2, 8, "rle8"),
            Self::Rle5(_) => (Codec::Rle5, 3, 5, "rle5"),
            Self::Lz5(_) => (Codec::Lz5, 4, 5, "lz5"),
            Self::Png(Png { channels: 1, .. }) => (Codec::Png8, 10, 8, "png8"),
            Self::Png(Png { channels: 3, .. }) => (Codec::Png24, 11, 24, "png24"),
            Self::Png(_) => (Codec::Png32, 12, 32, "png32"),
            Self::Pcx(pcx) => (Codec::Pcx, 0, if pcx.is_rgb { 24 } else { 8 }, "v1"),
        }
    }

    pub(super) fn codec(&self) -> Codec {
        self.kind().0
    }

    pub(super) fn depth(&self) -> u8 {
        self.kind().2
    }

    pub(super) fn size(&self, width: u16) -> [usize; 2] {
        match self {
            Self::Raw(_, pixels) | Self::Png(Png { pixels, .. }) => {
                paint::whole_rows(pixels, width).0
            }
            Self::Rle8(packets) => paint::around(runs::pixel_count(packets), width),
            Self::Rle5(groups) => paint::around(rle5::pixel_count(groups), width),
            Self::Lz5(lz5) => paint::around(lz5.pixel_count(), width),
            Self::Pcx(pcx) => pcx.size(width),
        }
    }

    /// Writes to `out`, which is empty. Version 2's length prefix is left to the caller.
    pub(super) fn write(&self, width: u16, is_tight: bool, mut out: Layout) -> Coded {
        let size @ [columns, rows] = self.size(width);
        let mut indices = match self {
            Self::Rle8(packets) => runs::write_rle8(packets, columns * rows, &mut out),
            Self::Rle5(groups) => rle5::write(groups, columns * rows, &mut out),
            Self::Lz5(lz5) => lz5.write(columns * rows, &mut out),
            Self::Pcx(pcx) => pcx.write(size, &mut out),
            Self::Raw(_, pixels) | Self::Png(Png { pixels, .. }) => {
                let pixels = &pixels[..columns * rows];
                match self {
                    Self::Png(png) => png.write(width, is_tight, &mut out),
                    _ => write_raw(self.depth(), pixels.chunks(columns), &mut out),
                }
                let mut alphas = pixels.iter().map(|pixel| pixel[3]).filter(|_| self.depth() == 32);
                if alphas.clone().any(|alpha| alpha == 0) {
                    out.features.extend(["clear-true-color", "clear-pixel"]);
                }
                out.uses_if(alphas.any(|alpha| alpha % 255 > 0), "translucent-true-color");
                pixels.iter().map(|pixel| pixel[0]).collect()
            }
        };
        if self.depth() > 8 {
            indices.clear();
        }
        let size = if size[1] == 0 { [0, 0] } else { size };
        // Real files have these, but no engine takes one in version 2.
        out.uses_if(size[1] == 0 && self.codec() != Codec::Pcx, "~empty-sprite");
        out.require(size[1] > 0 || matches!(self, Self::Pcx(_) | Self::Rle8(_)));
        out.require(self.depth() > 5 || indices.iter().all(|&index| index < 32));
        out.uses(self.kind().3);
        out.uses_if(indices.contains(&0), "index-zero");
        out.uses_if(indices.iter().any(|&index| index > 15), "high-index");
        out.picture(size);
        Coded { layout: out, size, indices }
    }

    /// The same picture in another codec, with its width.
    pub(super) fn recoded(&self, codec: Codec, width: u16) -> Option<(Self, u16)> {
        let Coded { size, indices, .. } = self.write(width, false, Layout::default());
        let data = match (self, codec) {
            _ if size[1] == 0 => return None,
            (_, Codec::Png24 | Codec::Png32) if self.depth() <= 8 => return None,
            (Self::Raw(24 | 32, pixels) | Self::Png(Png { channels: 3 | 4, pixels, .. }), _) => {
                match codec {
                    Codec::Raw => Self::Raw(self.depth(), pixels.clone()),
                    Codec::Png24 => Self::Png(Png::new(3, pixels.clone())),
                    _ => return None,
                }
            }
            _ if self.depth() > 8 => return None,
            _ => Self::encode(codec, &indices),
        };
        Some((data, size[0].try_into().ok()?))
    }

    pub(super) fn simplify(&mut self, editor: &mut Editor) {
        match self {
            Self::Raw(depth, pixels) => {
                editor.set(depth, 8);
                editor.samples(pixels, paint::PLAIN);
            }
            Self::Rle8(packets) => editor.list(packets, Packet::simplify),
            Self::Rle5(groups) => editor.list(groups, Group::simplify),
            Self::Lz5(lz5) => lz5.simplify(editor),
            Self::Png(png) => png.simplify(editor),
            Self::Pcx(pcx) => pcx.simplify(editor),
        }
    }
}

fn write_raw<'a>(depth: u8, rows: impl Iterator<Item = &'a [Rgba]>, out: &mut Layout) {
    out.uses_if(depth == 5, "raw-depth-5");
    out.uses_if(depth == 24, "raw-rgb");
    out.uses_if(depth == 32, "raw-rgba");
    let channels = usize::from(depth.div_ceil(8));
    for (number, row) in rows.enumerate() {
        let bytes: Vec<u8> = row.iter().flat_map(|pixel| &pixel[..channels]).copied().collect();
        out.line(&bytes, format_args!("  row {number}: {}", hex(&bytes[..bytes.len().min(32)])));
    }
}
