//! Everything in an ASF file before its frames, and how a frame is decoded.

use std::ops::{Deref, Range};

use super::grammar::{Entry, Header};
use crate::{
    frames::{Decoded, Decoder, Frame},
    kernel::{Kernels, Pixels},
    model::{Error, Format, ImageInfo, Options, Palette, Result, WarningCode},
    source::{
        Budget, Coding, Source,
        grammar::{At, Field, nth},
    },
};

/// 255 skipped pixels for two bytes.
const DENSEST: usize = 128;

#[derive(Clone, Debug)]
pub(super) struct Tables<C> {
    pub(super) options: Options,
    pub(super) header: Header,
    pub(super) palette: Box<Palette>,
    entries: C,
}

impl<C: Deref<Target = [u8]>> Tables<C> {
    pub(super) fn read<S: Source<Chunk = C>>(
        source: &mut S,
        options: &Options,
    ) -> Result<Self, S::Halt> {
        let header = source.record("an ASF header", 0, Header::grammar)?;
        let count = u64::from(header.frame_count);
        options.limits.check_count(count, At::<Header>::frame_count)?;
        Budget::new(options)
            .frames(header.size, count)
            .map_err(|error| error.at(At::<Header>::size))?;
        let colors = source.table::<[u8; 4]>("colours", Header::LEN, header.colors.into())?;
        let entries =
            source.table::<Entry>("frame entries", Header::LEN + colors.len() as u64, count)?;
        let palette = colors.as_chunks().0.iter().map(|&[b, g, r, _]| [r, g, b, 255]).collect();
        Ok(Self { options: options.clone(), header, palette: Box::new(palette), entries })
    }

    pub(super) fn count(&self) -> usize {
        self.header.frame_count as usize
    }

    pub(super) fn range(&self, index: usize) -> Range<u64> {
        let Entry { offset, len } = nth(&self.entries, index, Entry::grammar).unwrap_or_default();
        offset.into()..u64::from(offset) + u64::from(len)
    }

    pub(super) fn info(&self, index: usize) -> ImageInfo {
        let Header { size, anchor: (x, y), interval, .. } = self.header;
        ImageInfo::new(index, size, (-i64::from(x), -i64::from(y))).with_delay_ms(interval)
    }

    /// A frame's runs, counted against the limits, unless the file ends first.
    pub(super) fn runs<S: Source>(
        &self,
        source: &mut S,
        budget: &mut Budget,
        index: usize,
    ) -> Result<Option<S::Chunk>, S::Halt> {
        let range = self.range(index);
        let runs = source.range(range.clone())?;
        if runs.is_some() {
            budget
                .read(range.clone(), Coding::Runs)
                .map_err(|error| error.in_frame(index).at(range.start))?;
        }
        Ok(runs)
    }

    pub(super) fn decode<'a>(
        &'a self,
        index: usize,
        runs: Option<&[u8]>,
        decoder: &'a mut Decoder,
    ) -> Result<Frame<'a>> {
        let (info, offset, palette) = (self.info(index), self.range(index).start, &*self.palette);
        decoder.frame((Format::Asf, &self.options), (info, offset), |workspace| {
            let runs = runs.ok_or_else(|| Error::truncated("the rest of the frame", offset))?;
            let kernels = workspace.kernels;
            let (indices, alpha, is_short) = workspace.planes().spans(
                runs,
                info.pixel_count() as usize,
                DENSEST,
                Kernels::asf_runs,
            )?;
            Ok(Decoded::from(Pixels::IndexedAlpha { indices, alpha, palette })
                .warn_if(is_short, WarningCode::ShortRuns)
                .warn_if(
                    kernels.any_beyond(indices, Some(alpha), palette.len()),
                    WarningCode::IndexBeyondPalette,
                ))
        })
    }
}
