//! ASF, MPC and SHD files.

mod cases;
mod span;

pub(super) use self::cases::{lift, random, rules};
use self::span::{Coding, Span};
use super::{Editor, Layout, Plan, paint};
use crate::model::Rgba;

const PLAIN_INTERVAL: u16 = 100;
const PLAIN_NOMINAL: [u16; 2] = [32, 16];

#[derive(Clone)]
pub(super) struct Spans {
    coding: Coding,
    palette: Vec<Rgba>,
    interval: u16,
    directions: u8,
    /// MPC and SHD store only the second, from the bottom.
    anchor: [i16; 2],
    /// MPC and SHD: the size in the header, from which the anchor follows.
    nominal: [u16; 2],
    /// ASF: the signature says 1.01, and the reserved bytes are not 0.
    is_later: bool,
    /// The last frame is stored first.
    is_shuffled: bool,
    crosses_rows: bool,
    /// Each with its width. In ASF, the first width is that of all.
    frames: Vec<(u16, Vec<Span>)>,
}

impl Spans {
    fn sizes(&self) -> Vec<[usize; 2]> {
        let count = |spans: &[Span]| spans.iter().map(Span::count).sum::<usize>();
        let most = self.frames.iter().map(|frame| count(&frame.1)).max().unwrap_or(0);
        let size = |(width, spans): &(u16, Vec<Span>)| match self.coding {
            Coding::Asf => paint::around(most, self.frames[0].0),
            _ => paint::around(count(spans), *width),
        };
        self.frames.iter().map(size).collect()
    }

    /// All the frames, and each one's offset and length.
    fn data(&self, sizes: &[[usize; 2]], mut data: Layout) -> (Layout, Vec<[usize; 2]>) {
        let mut places = vec![[0, 0]; sizes.len()];
        for turn in 0..sizes.len() {
            let index = if self.is_shuffled { sizes.len() - 1 - turn } else { turn };
            let (mut runs, start, size) = (data.part(), data.len(), sizes[index]);
            self.coding.write(&self.frames[index].1, size, self.crosses_rows, &mut runs);
            data.line(&[], format_args!("data of frame {index}")).require(size[1] > 0);
            if self.coding != Coding::Asf {
                data.size::<4>("data length", 20 + runs.len());
                data.size::<4>("width", size[0]).size::<4>("height", size[1]).zeros(8);
            }
            data.append(runs);
            places[index] = [start, data.len() - start];
        }
        (data, places)
    }

    fn write_counts(&self, colors: usize, out: &mut Layout) {
        out.size::<4>("frame count", self.frames.len()).int::<4>("directions", self.directions);
        out.size::<4>("colour count", colors).int::<4>("interval", self.interval);
    }

    fn write_palette(&self, out: &mut Layout) {
        out.uses_if(self.palette.len() < 256, "short-palette");
        out.uses_if(self.palette.iter().any(|color| color[3] < 255), "palette-fourth-byte");
        out.line(&[], format_args!("palette, as blue, green, red and a spare byte"));
        self.palette.iter().for_each(|&[r, g, b, spare]| _ = out.raw(&[b, g, r, spare]));
    }

    fn write_asf_head(&self, [width, height]: [usize; 2], places: &[[usize; 2]], out: &mut Layout) {
        out.uses_if(self.is_later, "v1.01");
        out.uses_if(self.anchor[0] != 0, "anchor");
        out.uses_if(self.anchor[0] < 0, "negative-anchor");
        out.line(if self.is_later { b"ASF 1.01" } else { b"ASF 1.00" }, format_args!("header"));
        out.zeros(8).size::<4>("width", width).size::<4>("height", height);
        self.write_counts(self.palette.len(), out);
        out.int::<4>("anchor x", self.anchor[0]).int::<4>("anchor y", self.anchor[1]);
        out.zeros(12).raw(&[if self.is_later { 0xFF } else { 0 }; 4]);
        self.write_palette(out);
        let start = out.len() + 8 * places.len();
        for (index, [at, len]) in places.iter().enumerate() {
            out.line(&[], format_args!("frame {index}"));
            out.size::<4>("data offset", start + at).size::<4>("data length", *len);
        }
    }

    fn write_mpc_head(&self, data_len: usize, places: &[[usize; 2]], out: &mut Layout) {
        let (signature, coding, colors) = match self.coding {
            Coding::Shadow => ("SHD File Ver2.0", 0, 0),
            Coding::Words => ("MPC File Ver2.10", 6, self.palette.len()),
            _ => ("MPC File Ver2.0", 0, self.palette.len()),
        };
        out.uses_if(self.coding == Coding::Words, "word-runs");
        out.uses_if(self.nominal != PLAIN_NOMINAL, "nominal-size");
        out.uses_if(self.nominal[1] < 16, "low-nominal-size");
        out.line(signature.as_bytes(), format_args!("header")).zeros(64 - signature.len());
        out.size::<4>("total length", data_len);
        out.int::<4>("nominal width", self.nominal[0]).int::<4>("nominal height", self.nominal[1]);
        self.write_counts(colors, out);
        out.int::<4>("bottom", self.anchor[1]).int::<4>("run coding", coding).zeros(28);
        if self.coding != Coding::Shadow {
            self.write_palette(out);
        }
        for (index, [at, _]) in places.iter().enumerate() {
            out.line(&[], format_args!("frame {index}")).size::<4>("data offset", *at);
        }
    }
}

impl Plan for Spans {
    fn write(&self, out: &mut Layout) {
        let sizes = self.sizes();
        if !out.require(!sizes.is_empty()) {
            return;
        }
        let (data, places) = self.data(&sizes, out.part());
        out.uses_if(sizes.len() > 1, "several-frames");
        out.uses_if(sizes.len() > 1 && self.is_shuffled, "shuffled-data");
        out.uses_if(self.interval == 0, "no-interval");
        out.uses_if(self.interval > 255, "long-interval");
        out.uses_if(self.directions != 1, "directions");
        out.uses_if(self.anchor[1] != 0, "anchor");
        out.uses_if(self.anchor[1] < 0, "negative-anchor");
        match self.coding {
            Coding::Asf => self.write_asf_head(sizes[0], &places, out),
            _ => self.write_mpc_head(data.len(), &places, out),
        }
        out.append(data);
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.set(&mut self.crosses_rows, false);
        editor.items(&mut self.frames, |editor, (width, spans)| {
            let size = paint::around(spans.iter().map(Span::count).sum(), *width);
            if let Some((narrower, indices)) = editor.plain_picture(size) {
                (*width, *spans) =
                    (narrower, indices.chunks(100).map(|it| Span::Draw(255, it.into())).collect());
            }
            editor.list(spans, Span::simplify);
            editor.width(width);
        });
        if self.coding == Coding::Words {
            editor.recode(&mut self.coding, Coding::Bytes);
        }
        editor.set(&mut self.is_later, false);
        editor.set(&mut self.is_shuffled, false);

        editor.set(&mut self.directions, 1);
        editor.number(&mut self.interval, PLAIN_INTERVAL);
        self.anchor.iter_mut().for_each(|anchor| editor.number(anchor, 0));
        self.nominal
            .iter_mut()
            .zip(PLAIN_NOMINAL)
            .for_each(|(side, plain)| editor.number(side, plain));
        paint::simplify_palette(editor, &mut self.palette);
    }
}
