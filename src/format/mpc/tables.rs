//! Everything in an MPC or SHD file before its frames, and how a frame is decoded.

use std::ops::Deref;

use super::grammar::{Entry, FrameHead, Header, RunCoding};
use crate::{
    frames::{Decoded, Decoder, Frame, Planes},
    kernel::{Fault, Kernels, Pixels},
    model::{Error, Format, ImageInfo, Options, Palette, Result, WarningCode},
    source::{
        Budget, Coding, Source,
        grammar::{At, Field, nth},
    },
};

#[derive(Clone, Debug)]
pub(super) struct Tables<C> {
    pub(super) format: Format,
    pub(super) options: Options,
    pub(super) header: Header,
    pub(super) palette: Box<Palette>,
    offsets: C,
    frames_start: u64,
}

/// A frame's size, and its runs or the reason why there are none.
pub(super) struct Located<C> {
    pub(super) info: ImageInfo,
    pub(super) offset: u64,
    pub(super) runs: Result<C>,
}

impl<C: Deref<Target = [u8]>> Located<C> {
    pub(super) fn charge(&self, budget: &mut Budget) -> Result<()> {
        let len = self.runs.as_ref().map_or(0, |runs| runs.len() as u64);
        budget
            .frames((self.info.width, self.info.height), 1)
            .and_then(|()| {
                if len == 0 {
                    Ok(())
                } else {
                    budget.read(self.offset..self.offset + len, Coding::Runs)
                }
            })
            .map_err(|error| error.in_frame(self.info.index).at(self.offset))
    }
}

fn shadow_runs(
    kernels: Kernels,
    src: &[u8],
    indices: &mut [u8],
    alpha: &mut [u8],
) -> Result<usize, Fault> {
    indices.fill(0);
    kernels.shd_runs(src, alpha)
}

impl<C: Deref<Target = [u8]>> Tables<C> {
    pub(super) fn read<S: Source<Chunk = C>>(
        source: &mut S,
        format: Format,
        options: &Options,
    ) -> Result<Self, S::Halt> {
        let header =
            source.record("a header", 0, |input| Header::grammar(format == Format::Shd, input))?;
        options.limits.check_count(header.frame_count, At::<Header>::frame_count)?;
        let colors = source.table::<[u8; 4]>("colours", Header::LEN, header.colors.into())?;
        let table_start = Header::LEN + colors.len() as u64;
        let offsets =
            source.table::<Entry>("frame offsets", table_start, header.frame_count.into())?;
        let colors = if format == Format::Shd { &[[0, 0, 0, 255]] } else { colors.as_chunks().0 };
        let palette = colors
            .iter()
            .map(|&[b, g, r, a]| [r, g, b, if options.palette_alpha { a } else { 255 }])
            .collect();
        let frames_start = table_start + offsets.len() as u64;
        Ok(Self {
            format,
            options: options.clone(),
            header,
            palette: Box::new(palette),
            offsets,
            frames_start,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.header.frame_count as usize
    }

    /// The anchor that Miu2D's converter gives.
    pub(super) fn anchor(&self) -> (i64, i64) {
        let (width, height) = self.header.size;
        (i64::from(width / 2), (i64::from(height) - 16).abs() - i64::from(self.header.bottom))
    }

    pub(super) fn info(&self, index: usize, size: (u32, u32)) -> ImageInfo {
        let (x, y) = self.anchor();
        ImageInfo::new(index, size, (-x, -y)).with_delay_ms(self.header.interval)
    }

    pub(super) fn offset(&self, index: usize) -> u64 {
        self.frames_start
            + u64::from(nth(&self.offsets, index, Entry::grammar).unwrap_or_default().offset)
    }

    pub(super) fn locate<S: Source<Chunk = C>>(
        &self,
        source: &mut S,
        index: usize,
    ) -> Result<Located<C>, S::Halt> {
        let offset = self.offset(index);
        let head = match source.try_record("a frame", offset, FrameHead::grammar)? {
            Ok(head) => head,
            Err(error) => {
                return Ok(Located { info: self.info(index, (0, 0)), offset, runs: Err(error) });
            }
        };
        // Before waiting for the runs of a frame that will be refused.
        self.options
            .limits
            .frame_pixels(head.size.0, head.size.1)
            .map_err(|error| error.in_frame(index).at(offset))?;
        let start = offset + FrameHead::LEN;
        let runs = source.range(start..start + u64::from(head.runs_len))?;
        let runs = runs.ok_or_else(|| Error::truncated("the rest of the frame", offset));
        Ok(Located { info: self.info(index, head.size), offset, runs })
    }

    pub(super) fn decode<'a>(
        &'a self,
        frame: &Located<C>,
        decoder: &'a mut Decoder,
    ) -> Result<Frame<'a>> {
        decoder.frame((self.format, &self.options), (frame.info, frame.offset), |workspace| {
            self.pixels(frame, workspace.planes())
        })
    }

    pub(super) fn pixels<'a>(
        &'a self,
        frame: &Located<C>,
        planes: Planes<'a>,
    ) -> Result<Decoded<'a>> {
        let runs = frame.runs.as_ref().map_err(Error::clone)?;
        let (kernels, count, palette) =
            (planes.kernels, frame.info.pixel_count() as usize, &*self.palette);
        // With each kernel, the most pixels that one byte can cover.
        let (indices, alpha, is_short) = match (self.format, self.header.coding) {
            (Format::Shd, _) => planes.spans(runs, count, 128, shadow_runs),
            (_, RunCoding::Bytes) => planes.spans(runs, count, 128, Kernels::mpc_runs),
            (_, RunCoding::Words) => planes.spans(runs, count, 1 << 14, Kernels::mpc_word_runs),
        }?;
        let is_beyond = kernels.any_beyond(indices, Some(alpha), palette.len());
        if is_beyond || self.options.palette_alpha {
            // Entries beyond the palette have alpha 0, which is the rule for them.
            for (&index, alpha) in indices.iter().zip(alpha.iter_mut()) {
                let opacity = palette.table()[usize::from(index)][3];
                *alpha = ((u16::from(*alpha) * u16::from(opacity) + 127) / 255) as u8;
            }
        }
        Ok(Decoded::from(Pixels::IndexedAlpha { indices, alpha, palette })
            .warn_if(is_short, WarningCode::ShortRuns)
            .warn_if(is_beyond, WarningCode::IndexBeyondPalette))
    }
}
