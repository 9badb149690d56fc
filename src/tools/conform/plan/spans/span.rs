//! The runs of ASF, MPC and SHD, which skip some pixels and spell out the others.

use crate::tools::conform::plan::{Editor, Layout, layout::hex, take};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Asf,
    Bytes,
    Words,
    Shadow,
}

#[derive(Clone)]
pub(super) enum Span {
    Skip(u16),
    /// An alpha and indices. Byte runs are opaque whatever it is, and a shadow has no indices.
    Draw(u8, Vec<u8>),
}

impl Span {
    pub(super) fn count(&self) -> usize {
        match self {
            Self::Skip(count) => usize::from(*count),
            Self::Draw(_, indices) => indices.len(),
        }
    }

    pub(super) fn simplify(editor: &mut Editor, span: &mut Self) {
        match span {
            Self::Skip(count) => editor.number(count, 1),
            Self::Draw(alpha, indices) => {
                editor.samples(indices, 1);
                editor.number(alpha, 255);
            }
        }
    }
}

impl Coding {
    /// The most pixels that one packet of such a span has.
    fn longest(self, span: &Span) -> usize {
        match (self, span) {
            (Self::Bytes | Self::Shadow, Span::Skip(_)) => 127,
            (Self::Bytes | Self::Shadow, Span::Draw(..)) => 128,
            (Self::Words, Span::Skip(_)) => 0x7FFF,
            _ => 255,
        }
    }

    /// The whole packets that `bytes` starts with.
    pub(super) fn parse(self, mut bytes: &[u8]) -> Vec<Span> {
        let spans = std::iter::from_fn(|| {
            let control = match self {
                Self::Asf | Self::Words => take::<2>(&mut bytes)?,
                _ => take::<1>(&mut bytes)?,
            } as u16;
            let [count, high] = control.to_le_bytes().map(usize::from);
            Some(match (self, high) {
                (Self::Asf, 0) => Span::Skip(control),
                (Self::Asf, alpha) => Span::Draw(alpha as u8, bytes.split_off(..count)?.into()),
                (Self::Words, 0x80..) => Span::Skip(control - 0x8000),
                (Self::Words, 0x40) => {
                    let pairs = bytes.split_off(..2 * count)?.as_chunks::<2>().0;
                    let alpha = pairs.first().map_or(1, |pair| pair[0].min(254));
                    Span::Draw(alpha, pairs.iter().map(|pair| pair[1]).collect())
                }
                (Self::Bytes | Self::Shadow, _) if count > 0x80 => Span::Skip(control - 0x80),
                (Self::Shadow, _) => Span::Draw(255, vec![1; count]),
                _ => Span::Draw(255, bytes.split_off(..count)?.into()),
            })
        });
        spans.filter(|span| span.count() > 0).collect()
    }

    /// Fills a frame of this size. Unless `crosses_rows`, no packet does.
    pub(super) fn write(
        self,
        spans: &[Span],
        [width, height]: [usize; 2],
        crosses_rows: bool,
        out: &mut Layout,
    ) {
        let missing = width * height - spans.iter().map(Span::count).sum::<usize>();
        let filler =
            (0..missing).step_by(0x7FFF).map(|at| Span::Skip((missing - at).min(0x7FFF) as u16));
        let (mut at, filler) = (0, filler.collect::<Vec<_>>());
        out.picture([width, height]);
        for span in spans.iter().chain(&filler) {
            let mut done = 0;
            while done < span.count() {
                let room = width - at % width;
                let count = (span.count() - done).min(self.longest(span));
                let count = if crosses_rows { count } else { count.min(room) };
                out.uses_if(count > room, "run-crosses-rows");
                match span {
                    Span::Skip(_) => self.write_skip(at, count, out),
                    Span::Draw(alpha, all) => {
                        self.write_draw(at, *alpha, &all[done..][..count], out)
                    }
                }
                (at, done) = (at + count, done + count);
            }
        }
        out.uses_if(matches!(filler.last().or(spans.last()), Some(Span::Skip(_))), "ends-in-skip");
    }

    fn write_skip(self, at: usize, count: usize, out: &mut Layout) {
        out.uses("skip");
        out.uses_if(count > 63, "long-skip");
        out.uses_if(count > 255, "word-long-skip");
        let bytes: &[u8] = match self {
            Self::Asf => &[count as u8, 0],
            Self::Words => &(0x8000 + count as u16).to_le_bytes(),
            _ => &[0x80 + count as u8],
        };
        out.line(bytes, format_args!("  pixel {at}: skip {count}"));
    }

    fn write_draw(self, at: usize, alpha: u8, indices: &[u8], out: &mut Layout) {
        let count = indices.len() as u8;
        out.uses_if(count >= 128, "long-run");
        if self == Self::Shadow {
            out.line(&[count], format_args!("  pixel {at}: shadow of {count}"));
            return;
        }
        let alpha = if self == Self::Bytes { 255 } else { alpha.max((self == Self::Asf).into()) };
        out.uses_if(alpha < 255, "translucent-run");
        out.uses_if(indices.contains(&0), "index-zero");
        out.uses_if(indices.iter().any(|&index| index > 127), "high-index");
        let bytes = match self {
            Self::Asf => [&[count, alpha], indices].concat(),
            Self::Words if alpha == 255 => [&[count, 0], indices].concat(),
            Self::Words => [count, 0x40]
                .into_iter()
                .chain(indices.iter().flat_map(|&it| [alpha, it]))
                .collect(),
            _ => [&[count], indices].concat(),
        };
        let shown = &indices[..indices.len().min(16)];
        out.line(
            &bytes,
            format_args!("  pixel {at}: draw {count} at alpha {alpha}: {}", hex(shown)),
        );
    }
}
