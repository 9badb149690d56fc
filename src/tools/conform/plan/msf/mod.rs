//! MSF files.

mod cases;

pub(super) use self::cases::{lift, random, rules};
use super::{Editor, Layout, Plan, layout::hex, paint};
use crate::{
    format::msf::PixelFormat::{self, Indexed8, Indexed8Alpha8, Rgba8},
    model::{Options, Rgba},
    nested::zstd::write as zstd,
};

const PLAIN_FPS: u8 = 10;

#[derive(Clone)]
pub(super) struct Msf {
    is_v1: bool,
    is_compressed: bool,
    format: PixelFormat,
    palette: Vec<Rgba>,
    fps: u8,
    directions: u8,
    anchor: [i16; 2],
    /// The lengths of chunks that no reader knows.
    chunks: Vec<u8>,
    /// The blob has the last frame first, and gaps.
    is_shuffled: bool,
    /// Frames with the same bytes are stored once.
    shares_data: bool,
    frames: Vec<Frame>,
}

#[derive(Clone)]
struct Frame {
    offset: [i16; 2],
    width: u16,
    /// Where they are indexed, the first byte is the index.
    pixels: Vec<Rgba>,
}

impl Msf {
    fn write_pixels(&self, index: usize, out: &mut Layout) {
        let (size, pixels) =
            paint::whole_rows(&self.frames[index].pixels, self.frames[index].width);
        out.picture(size);
        for (number, row) in pixels.chunks(size[0]).enumerate() {
            let mut bytes = Vec::new();
            for &pixel @ [index, .., alpha] in row {
                let entry = self.palette.get(usize::from(index)).map(|color| color[3]);
                out.uses_if(self.format != Rgba8 && entry < Some(255), "palette-alpha");
                out.uses_if(self.format == Indexed8 && entry < Some(255), "indexed8-alpha");
                out.uses_if(self.format != Rgba8 && index == 0, "index-zero");
                out.uses_if(self.format != Rgba8 && index > 127, "high-index");
                out.uses_if(self.format != Indexed8 && alpha == 0, "clear-pixel");
                out.uses_if(self.format != Indexed8 && alpha % 255 > 0, "translucent-pixel");
                match self.format {
                    Rgba8 => bytes.extend(pixel),
                    Indexed8 => bytes.push(index),
                    Indexed8Alpha8 => bytes.extend([index, alpha]),
                }
            }
            let shown = &bytes[..bytes.len().min(32)];
            out.line(&bytes, format_args!("frame {index}, row {number}: {}", hex(shown)));
        }
    }

    /// With each frame's offset and length.
    fn blob(&self, mut blob: Layout) -> (Layout, Vec<[usize; 2]>) {
        let mut places = vec![[0, 0]; self.frames.len()];
        for turn in 0..places.len() {
            let index = if self.is_shuffled { places.len() - 1 - turn } else { turn };
            if self.is_shuffled {
                blob.line(&[0xEE; 3], format_args!("a gap")).uses("shuffled-data");
            }
            let mut part = blob.part();
            self.write_pixels(index, &mut part);
            let is_twin =
                |&[at, len]: &[usize; 2]| len > 0 && blob.bytes[at..][..len] == part.bytes;
            if let Some(twin) = places.iter().copied().filter(|_| self.shares_data).find(is_twin) {
                places[index] = twin;
                blob.uses("shared-data");
            } else {
                places[index] = [blob.len(), part.len()];
                blob.append(part);
            }
        }
        (blob, places)
    }

    fn note_features(&self, out: &mut Layout) {
        out.uses_if(self.is_v1, "v1");
        out.uses_if(self.is_compressed, "zstd");
        out.uses_if(self.frames.len() > 1, "several-frames");
        out.uses_if(self.frames.len() > 255, "many-frames");
        out.uses_if(self.format != Rgba8 && self.palette.len() < 256, "short-palette");
        out.uses_if(self.format == Rgba8 && !self.palette.is_empty(), "unused-palette");
        out.uses_if(self.fps == 0, "no-fps");
        out.uses_if(self.fps > 0 && 1000 % u16::from(self.fps) > 0, "rounded-delay");
        out.uses_if(self.directions != 1, "directions");
        out.uses_if(self.anchor != [0, 0], "anchor");
        out.uses_if(self.anchor.iter().any(|&it| it < 0), "negative-anchor");
        out.uses_if(!self.chunks.is_empty(), "chunks");
    }
}

impl Plan for Msf {
    fn write(&self, out: &mut Layout) {
        self.note_features(out);
        out.require(!self.frames.is_empty());
        let size = |frame: &Frame| match frame.pixels.len() {
            0 => [0, 0],
            _ => paint::whole_rows(&frame.pixels, frame.width).0,
        };
        let canvas = [0, 1].map(|axis| {
            let end = |frame: &Frame| size(frame)[axis] + frame.offset[axis].max(0) as usize;
            self.frames.iter().map(end).max().unwrap_or(0).max(1)
        });
        let (code, name) = match self.format {
            Rgba8 => (0, "rgba8"),
            Indexed8 => (1, "indexed8"),
            Indexed8Alpha8 => (2, "indexed8alpha8"),
        };
        out.uses(name);
        out.line(if self.is_v1 { b"MSF1" } else { b"MSF2" }, format_args!("header"));
        out.int::<2>("version", if self.is_v1 { 1 } else { 2 })
            .int::<2>("flags", self.is_compressed);
        out.size::<2>("canvas width", canvas[0]).size::<2>("canvas height", canvas[1]);
        out.size::<2>("frame count", self.frames.len()).int::<1>("directions", self.directions);
        out.int::<1>("fps", self.fps);
        out.int::<2>("anchor x", self.anchor[0]).int::<2>("anchor y", self.anchor[1]).zeros(4);
        out.field("pixel format", name, &[code])
            .size::<2>("colour count", self.palette.len())
            .zeros(1);
        out.line(self.palette.as_flattened(), format_args!("palette"));

        let (mut blob, places) = self.blob(out.part());
        for (index, (frame, [at, len])) in self.frames.iter().zip(places).enumerate() {
            let ([width, height], [x, y]) =
                (size(frame), if len == 0 { [0, 0] } else { frame.offset });
            out.uses_if(len == 0, "empty-frame");
            out.uses_if(x != 0 || y != 0, "offset");
            out.uses_if(x < 0 || y < 0, "negative-offset");
            out.line(&[], format_args!("frame {index}")).int::<2>("x", x).int::<2>("y", y);
            out.size::<2>("width", width).size::<2>("height", height);
            out.size::<4>("data offset", at).size::<4>("data length", len);
        }
        for &len in &self.chunks {
            out.line(b"META", format_args!("chunk META")).size::<4>("chunk length", len.into());
            out.raw(&b"END\0".iter().copied().cycle().take(len.into()).collect::<Vec<_>>());
        }
        out.line(b"END\0\0\0\0\0", format_args!("end of the chunks"));
        if self.is_compressed {
            let mut packed = Vec::with_capacity(zstd::bound(blob.len()));
            out.require(zstd::compress_onto(&mut packed, &blob.bytes, 3, &Options::new()).is_ok());
            out.line(&packed, format_args!("zstd of the {} bytes of pixels", blob.len()));
            out.features.append(&mut blob.features);
        } else {
            out.append(blob);
        }
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.items(&mut self.frames, |editor, frame| {
            editor.picture(&mut frame.width, &mut frame.pixels);
            editor.width(&mut frame.width);
            frame.offset.iter_mut().for_each(|offset| editor.number(offset, 0));
        });
        editor.set(&mut self.is_v1, false);
        editor.set(&mut self.is_compressed, false);
        editor.set(&mut self.is_shuffled, false);
        editor.set(&mut self.shares_data, false);
        editor.list(&mut self.chunks, |editor, len| editor.number(len, 0));
        editor.number(&mut self.fps, PLAIN_FPS);
        editor.set(&mut self.directions, 1);
        self.anchor.iter_mut().for_each(|anchor| editor.number(anchor, 0));
        editor.recode(&mut self.format, Indexed8Alpha8);
        paint::simplify_palette(editor, &mut self.palette);
    }
}
