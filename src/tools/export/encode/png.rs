//! PNG and APNG.

use std::io::Write;

use super::{Encoder, Load, Traits};
use crate::{
    model::{Error, ErrorCode, Options, Result},
    nested::png::write::{Picture, PngWriter, Samples, write_chunk, write_head},
    tools::export::canvas::Canvas,
};

const DEFLATE_LEVEL: i32 = 6;
/// Clear the frame's area afterwards, and do not blend it.
const DISPOSE_AND_BLEND: [u8; 2] = [1, 0];

fn picture(canvas: &Canvas) -> Picture<'_> {
    Picture { size: canvas.size(), samples: Samples::Rgba, bytes: canvas.rgba() }
}

pub(in crate::tools::export) fn write_png(
    mut out: impl Write,
    canvas: &Canvas,
    job: &Options,
) -> Result<()> {
    PngWriter::new(DEFLATE_LEVEL).write(picture(canvas), &mut out, job)?;
    Ok(out.flush()?)
}

pub(in crate::tools::export) struct Apng<W> {
    out: W,
    writer: PngWriter,
    /// The number of the next chunk of the animation.
    sequence: u32,
}

impl<W: Write> Apng<W> {
    pub(in crate::tools::export) fn start(
        mut out: W,
        size: (u32, u32),
        Load { frames, plays_once, .. }: Load,
    ) -> Result<Self> {
        let frames = i32::try_from(frames)
            .map_err(|_| Error::new(ErrorCode::Unrepresentable, "under 2^31 frames", frames))?;
        write_head(&mut out, size, Samples::Rgba)?;
        // No plays at all means no end to them.
        write_chunk(&mut out, b"acTL", &[&frames.to_be_bytes(), &[0, 0, 0, plays_once.into()]])?;
        Ok(Self { out, writer: PngWriter::new(DEFLATE_LEVEL), sequence: 0 })
    }
}

/// Seconds as a fraction of 16-bit numbers, in the finest unit that has room.
fn seconds(milliseconds: u32) -> (u16, u16) {
    let in_unit = |unit: u32| {
        Some((u16::try_from((milliseconds + unit / 2) / unit).ok()?, (1000 / unit) as u16))
    };
    [1, 10, 100, 1000].into_iter().find_map(in_unit).unwrap_or((u16::MAX, 1))
}

impl<W: Write> Encoder for Apng<W> {
    const TRAITS: Traits = Traits {
        name: "APNG",
        longest_side: i32::MAX as u32,
        unit_ms: 1,
        shortest_delay: 1,
        longest_delay: 1000 * u16::MAX as u32,
    };

    fn push(&mut self, part: &Canvas, (x, y): (u32, u32), delay: u32, job: &Options) -> Result<()> {
        let ((width, height), is_first) = (part.size(), self.sequence == 0);
        let place = [self.sequence, width, height, x, y].map(u32::to_be_bytes);
        let delay = <[u16; 2]>::from(seconds(delay)).map(u16::to_be_bytes);
        write_chunk(
            &mut self.out,
            b"fcTL",
            &[place.as_flattened(), delay.as_flattened(), &DISPOSE_AND_BLEND],
        )?;
        self.writer.compress(picture(part), job, |data| {
            if is_first {
                return write_chunk(&mut self.out, b"IDAT", &[data]);
            }
            self.sequence += 1;
            write_chunk(&mut self.out, b"fdAT", &[&self.sequence.to_be_bytes(), data])
        })?;
        self.sequence += 1;
        Ok(())
    }

    fn finish(mut self) -> Result<()> {
        write_chunk(&mut self.out, b"IEND", &[])?;
        Ok(self.out.flush()?)
    }
}
