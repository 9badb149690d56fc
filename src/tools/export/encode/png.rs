//! PNG and APNG.

use std::io::Write;

use png::{BlendOp, ColorType, DisposeOp, EncodingError};

use super::{Encoder, Traits, refused};
use crate::{
    model::{Error, ErrorCode, Result},
    tools::export::canvas::Canvas,
};

fn failed(error: EncodingError) -> Error {
    match error {
        EncodingError::IoError(error) => error.into(),
        error => refused("PNG", error),
    }
}

fn rgba_encoder<W: Write>(out: W, (width, height): (u32, u32)) -> png::Encoder<'static, W> {
    let mut encoder = png::Encoder::new(out, width, height);
    encoder.set_color(ColorType::Rgba);
    encoder
}

pub(in crate::tools::export) fn write_png(out: impl Write, canvas: &Canvas) -> Result<()> {
    let mut writer = rgba_encoder(out, canvas.size()).write_header().map_err(failed)?;
    writer.write_image_data(canvas.rgba()).and_then(|()| writer.finish()).map_err(failed)
}

pub(in crate::tools::export) struct Apng<W: Write>(png::Writer<W>);

impl<W: Write> Apng<W> {
    pub(in crate::tools::export) fn start(out: W, size: (u32, u32), frames: usize) -> Result<Self> {
        let frames = i32::try_from(frames)
            .map_err(|_| Error::new(ErrorCode::Unrepresentable, "under 2^31 frames", frames))?;
        let mut encoder = rgba_encoder(out, size);
        encoder.set_animated(frames as u32, 0).map_err(failed)?;
        encoder.set_blend_op(BlendOp::Source).map_err(failed)?;
        encoder.set_dispose_op(DisposeOp::Background).map_err(failed)?;
        encoder.write_header().map(Self).map_err(failed)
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

    fn push(&mut self, part: &Canvas, (x, y): (u32, u32), delay: u32) -> Result<()> {
        let ((width, height), (numerator, denominator)) = (part.size(), seconds(delay));
        // Each setter checks against the other's last value.
        self.0.reset_frame_position().map_err(failed)?;
        self.0.set_frame_dimension(width, height).map_err(failed)?;
        self.0.set_frame_position(x, y).map_err(failed)?;
        self.0.set_frame_delay(numerator, denominator).map_err(failed)?;
        self.0.write_image_data(part.rgba()).map_err(failed)
    }

    fn finish(self) -> Result<()> {
        self.0.finish().map_err(failed)
    }
}
