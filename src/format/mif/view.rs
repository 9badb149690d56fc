//! An opened MIF file.

use std::{fmt, sync::OnceLock};

use super::{
    frames::Layout,
    grammar::{COMPRESSED, HAS_ALPHA, HAS_DELAY, HEADER_LEN, Header},
    stream,
};
use crate::{
    format::view::{Images, Open, View, pictures_as_in_public},
    frames::{Decoder, Frame, FrameMachine, History},
    kernel::Kernels,
    model::{Error, Format, ImageInfo, Options, Result, Warnings, growing},
    source::{FileId, Halt, Rope, Whole},
};

/// A MIF file, borrowed.
///
/// A compressed frame is made from the one before it. Decoding in order costs each frame once;
/// going back starts again from the last frame that is stored whole.
#[derive(Clone)]
pub struct Mif<'a> {
    data: Whole<'a>,
    options: Options,
    id: FileId,
    header: Header,
    warnings: Warnings,
    /// For each frame that could be found, its offset and the last whole frame up to it.
    frames: Vec<(u64, usize)>,
    /// Why the frame after those could not be found.
    lost: Option<Error>,
    /// The first frame whose packets failed, so that those after it need not try again.
    broken: OnceLock<Error>,
}

impl<'a> Mif<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If the header is invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Mif, data, |options| {
            let mut data = Whole(data);
            let (header, warnings) = Header::read(&mut data, options)?;
            let (mut frames, mut lost, mut start, mut last_whole) =
                (Vec::new(), None, HEADER_LEN as u64, 0);
            for index in 0..header.frame_count as usize {
                options.check_cancelled()?;
                match header.locate(&mut data, start) {
                    Ok(layout) => {
                        last_whole = if layout.is_whole() { index } else { last_whole };
                        options
                            .keep("the frames' offsets", growing(1, size_of::<(u64, usize)>()))?;
                        frames.push((start, last_whole));
                        start = layout.end();
                    }
                    Err(error) => {
                        lost = Some(error.in_frame(index));
                        break;
                    }
                }
            }
            let (options, id) = (options.clone(), FileId::unique());
            Ok(Self { data, options, id, header, warnings, frames, lost, broken: OnceLock::new() })
        })
    }

    /// The version field, which has no effect.
    pub fn version(&self) -> u32 {
        self.header.version
    }

    /// All flag bits, known or not.
    pub fn flags(&self) -> u32 {
        self.header.flags
    }

    /// Whether the frames have an alpha section.
    pub fn has_alpha(&self) -> bool {
        self.header.has(HAS_ALPHA)
    }

    /// Whether the frames have a delay field.
    pub fn has_delays(&self) -> bool {
        self.header.has(HAS_DELAY)
    }

    /// Whether sections may be stored as differences from the frame before.
    pub fn is_compressed(&self) -> bool {
        self.header.has(COMPRESSED)
    }

    /// The width and height of every frame.
    pub fn canvas_size(&self) -> (u32, u32) {
        self.header.size
    }

    /// What is odd about the file as a whole.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// How many frames the header states.
    pub fn image_count(&self) -> usize {
        self.header.frame_count as usize
    }

    fn layout(&self, index: usize) -> Result<Layout> {
        match (self.frames.get(index), &self.lost) {
            (Some(&(start, _)), _) => self.header.locate(&mut { self.data }, start),
            (None, Some(lost)) => Err(lost.clone()),
            (None, None) => Err(Error::no_such("a frame", index, self.image_count())),
        }
    }

    fn sections(&self, layout: &Layout) -> (&'a [u8], &'a [u8]) {
        let alpha = layout.alpha.as_ref().map_or(0..0, |alpha| alpha.data.clone());
        (self.data.clipped(layout.rgb.data.clone()), self.data.clipped(alpha))
    }

    /// A frame's size and delay.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        let delay_ms =
            if index < self.frames.len() { self.layout(index).ok()?.delay_ms } else { 0 };
        (index < self.image_count()).then(|| self.header.info(index, delay_ms))
    }

    /// Brings the decoder's planes up to frame `index`.
    fn replay(&self, index: usize, kernels: Kernels, history: &mut History) -> Result<()> {
        if let Some(broken) = self.broken.get().filter(|broken| broken.frame() <= Some(index)) {
            return Err(broken.clone());
        }
        let first = match history.holds {
            Some((id, held)) if id == self.id && held <= index => held + 1,
            Some((id, _)) if id == self.id => self.frames[index].1,
            _ => 0,
        };
        for frame in first..=index {
            self.options.check_cancelled()?;
            let layout = self.layout(frame)?;
            if let Err(error) = self.header.apply(&layout, self.sections(&layout), kernels, history)
            {
                let error = error.in_frame(frame);
                return Err(if error.is_final() {
                    error
                } else {
                    self.broken.get_or_init(|| error).clone()
                });
            }
            history.holds = Some((self.id, frame));
        }
        Ok(())
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster, as
    /// it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images::of(self)
    }

    /// Decodes a frame.
    ///
    /// # Errors
    /// If there is no such frame, or if it or any frame before it is invalid.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        Error::check_index("a frame", index, self.image_count())?;
        let layout = self.layout(index).map_err(|error| error.in_format(Format::Mif))?;
        decoder.frame(
            (Format::Mif, &self.options),
            (self.header.info(index, layout.delay_ms), layout.start),
            |workspace| {
                if !self.is_compressed() {
                    return Ok(self.header.plain_pixels(self.sections(&layout)).into());
                }
                let history = &mut workspace.history;
                self.replay(index, workspace.kernels, history)?;
                Ok(self.header.held_pixels((&mut history.color, &mut history.alpha)).into())
            },
        )
    }
}

impl View for Mif<'_> {
    fn format(&self) -> Format {
        Format::Mif
    }

    fn options(&self) -> &Options {
        &self.options
    }

    fn warnings(&self) -> &Warnings {
        self.warnings()
    }

    pictures_as_in_public!();
}

impl<'a> Open<'a> for Mif<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[];
    type Machine = Box<dyn FrameMachine>;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        stream::start(input, options)
    }
}

impl fmt::Debug for Mif<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mif").field("header", &self.header).finish_non_exhaustive()
    }
}
