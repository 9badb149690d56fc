//! GIF, with a palette for each frame.

use std::io::Write;

use gif::{DisposalMethod, EncodingError, Frame, Repeat};

use super::{Encoder, Load, Traits, refused};
use crate::tools::convert::quantize::quantize;
use crate::{
    model::{Error, Options, Result, growing},
    tools::export::canvas::Canvas,
};

const FRAME_WORK: u64 = 30_000;
const PIXEL_WORK: u64 = 8;
/// The encoder's dictionary, at its fullest.
const TABLE_LEN: u64 = 1 << 20;

pub(in crate::tools::export) struct Gif<W: Write> {
    encoder: gif::Encoder<W>,
    size: (u32, u32),
}

fn failed(error: EncodingError) -> Error {
    match error {
        EncodingError::Io(error) => error.into(),
        error => refused("GIF", error),
    }
}

impl<W: Write> Gif<W> {
    pub(in crate::tools::export) fn start(out: W, size: (u32, u32), load: Load) -> Result<Self> {
        let mut encoder =
            gif::Encoder::new(out, size.0 as u16, size.1 as u16, &[]).map_err(failed)?;
        if !load.plays_once {
            encoder.set_repeat(Repeat::Infinite).map_err(failed)?;
        }
        Ok(Self { encoder, size })
    }
}

impl<W: Write> Encoder for Gif<W> {
    const TRAITS: Traits = Traits {
        name: "GIF",
        longest_side: u16::MAX as u32,
        unit_ms: 10,
        // Browsers stretch anything shorter to a tenth of a second.
        shortest_delay: 2,
        longest_delay: u16::MAX as u32,
    };

    fn push(&mut self, part: &Canvas, (x, y): (u32, u32), delay: u32, job: &Options) -> Result<()> {
        let (width, height) = part.size();
        let pixels = u64::from(width) * u64::from(height);
        job.spend("writing a GIF", FRAME_WORK + PIXEL_WORK * pixels)?;
        // The indices, and their codes of up to 12 bits in a vector that grows.
        let _held = job.lease("writing a GIF", TABLE_LEN + pixels + growing(2 * pixels, 1))?;
        let indexed = quantize(part.rgba().as_chunks().0, part.size() != self.size, job)?;
        let frame = Frame {
            left: x as u16,
            top: y as u16,
            width: width as u16,
            height: height as u16,
            delay: delay as u16,
            dispose: DisposalMethod::Background,
            transparent: indexed.has_clear.then_some(0),
            palette: Some(indexed.palette.into_flattened()),
            buffer: indexed.indices.into(),
            ..Frame::default()
        };
        self.encoder.write_frame(&frame).map_err(failed)
    }

    fn finish(self) -> Result<()> {
        Ok(self.encoder.into_inner().map_err(failed)?.flush()?)
    }
}
