//! MIF as it arrives. It keeps one frame's sections and the planes that they change.

use bytes::Bytes;

use super::{
    frames::Layout,
    grammar::{COMPRESSED, HEADER_LEN, Header},
};
use crate::{
    frames::{Decoder, Frame, FrameMachine, Next},
    model::{Error, Format, Options, Result, Warnings},
    source::{Halt, Rope, Source},
};

pub(crate) fn start(input: &mut Rope, options: &Options) -> Result<Box<dyn FrameMachine>, Halt> {
    let (header, warnings) = Header::read(input, options)?;
    Ok(Box::new(Machine {
        options: options.clone(),
        header,
        warnings,
        start: HEADER_LEN as u64,
        next: 0,
        ready: None,
        lost: None,
    }))
}

struct Machine {
    options: Options,
    header: Header,
    warnings: Warnings,
    start: u64,
    next: usize,
    ready: Option<(Layout, Bytes, Bytes)>,
    /// Why the frame that is due could not be found.
    lost: Option<Error>,
}

impl FrameMachine for Machine {
    fn count(&self) -> usize {
        self.header.frame_count as usize
    }

    fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt> {
        self.ready = None;
        if self.next == self.count() {
            return Ok(Next::End);
        }
        input.release(self.start);
        let layout = match self.header.locate(input, self.start) {
            Err(Halt::Failed(error)) if !error.is_final() => {
                self.lost = Some(error.in_format(Format::Mif).in_frame(self.next));
                return Ok(Next::Frame);
            }
            located => located?,
        };
        let rgb = input.range(layout.rgb.data.clone())?.unwrap_or_default();
        let alpha = input
            .range(layout.alpha.as_ref().map_or(0..0, |alpha| alpha.data.clone()))?
            .unwrap_or_default();
        (self.start, self.next) = (layout.end(), self.next + 1);
        self.ready = Some((layout, rgb, alpha));
        Ok(Next::Frame)
    }

    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>> {
        if let Some(lost) = &self.lost {
            return Some(Err(lost.clone()));
        }
        let (header, (layout, rgb, alpha)) = (&self.header, self.ready.as_ref()?);
        let info = header.info(self.next - 1, layout.delay_ms);
        Some(decoder.frame((Format::Mif, &self.options), (info, layout.start), |workspace| {
            if !header.has(COMPRESSED) {
                return Ok(header.plain_pixels((rgb, alpha)).into());
            }
            let history = &mut workspace.history;
            header.apply(layout, (rgb, alpha), workspace.kernels, history)?;
            Ok(header.held_pixels((&mut history.color, &mut history.alpha)).into())
        }))
    }
}
