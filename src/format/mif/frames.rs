//! Finding a frame's sections, and applying them.

use std::ops::Range;

use super::grammar::{
    COMPRESSED, Delay, DeltaHead, HAS_ALPHA, HAS_DELAY, HAS_IMAGE, Header, Mode, RESERVED,
};
use crate::{
    frames::History,
    kernel::{Kernels, Pixels},
    model::{Error, ErrorCode, ImageInfo, Options, Result, WarningCode, Warnings},
    source::{
        Budget, Buffer, Source,
        grammar::{At, Field},
        idle, needed,
    },
};

/// Two lengths, to change one byte.
const SPARSEST: usize = 9;

#[derive(Clone, Debug)]
pub(super) struct Section {
    pub(super) data: Range<u64>,
    pub(super) is_delta: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Layout {
    pub(super) start: u64,
    pub(super) delay_ms: u32,
    pub(super) rgb: Section,
    pub(super) alpha: Option<Section>,
}

impl Layout {
    pub(super) fn end(&self) -> u64 {
        self.alpha.as_ref().unwrap_or(&self.rgb).data.end
    }

    /// Whether the frame needs no earlier one.
    pub(super) fn is_whole(&self) -> bool {
        !self.rgb.is_delta && !self.alpha.as_ref().is_some_and(|alpha| alpha.is_delta)
    }
}

impl Section {
    fn apply(&self, bytes: &[u8], kernels: Kernels, plane: &mut [u8]) -> Result<()> {
        if self.is_delta {
            if needed(bytes, SPARSEST, plane.len()).len() < bytes.len() {
                return Err(idle(ErrorCode::BadPacket).at(self.data.start));
            }
            return kernels
                .mif_delta(bytes, plane)
                .map_err(|fault| Error::from(fault).at(self.data.start));
        }
        plane.copy_from_slice(bytes);
        Ok(())
    }
}

impl Header {
    pub(super) fn read<S: Source>(
        source: &mut S,
        options: &Options,
    ) -> Result<(Self, Warnings), S::Halt> {
        let mut header = source.record("a MIF header", 0, Header::grammar)?;
        let mut warnings = Warnings::default();
        if !header.has(HAS_IMAGE) {
            header.frame_count = 0;
        } else if header.has(RESERVED) {
            warnings.add(WarningCode::ReservedFlags, None);
        }
        if header.frame_count > 0 {
            let (width, height) = header.size;
            if width == 0 || height == 0 {
                return Err(Error::new(
                    ErrorCode::BadField,
                    "sides above 0",
                    format!("{width} x {height}"),
                )
                .at(At::<Header>::size)
                .into());
            }
            options.limits.check_count(header.frame_count, At::<Header>::frame_count)?;
            Budget::new(options)
                .frames(header.size, header.frame_count.into())
                .map_err(|error| error.at(At::<Header>::size))?;
        }
        warnings.deny_if(options.strict).map_err(|error| error.at(At::<Header>::flags))?;
        Ok((header, warnings))
    }

    pub(super) fn has(&self, flags: u32) -> bool {
        self.flags & flags != 0
    }

    fn pixels(&self) -> usize {
        self.size.0 as usize * self.size.1 as usize
    }

    pub(super) fn info(&self, index: usize, delay_ms: u32) -> ImageInfo {
        // The reference reader takes the delay as signed, so the upper half is no time at all.
        let delay_ms = if i32::try_from(delay_ms).is_ok() { delay_ms } else { 0 };
        ImageInfo::new(index, self.size, (0, 0)).with_delay_ms(delay_ms)
    }

    /// Finds the frame at `start`, all of which the file must hold.
    pub(super) fn locate<S: Source>(&self, source: &mut S, start: u64) -> Result<Layout, S::Halt> {
        let (mut at, mut delay_ms) = (start, 0);
        if self.has(HAS_DELAY) {
            delay_ms = source.record("a delay", at, Delay::grammar)?.milliseconds;
            at += Delay::LEN;
        }
        let is_first = start == Header::LEN;
        let rgb = self.section(source, at, 2, is_first)?;
        let alpha = if self.has(HAS_ALPHA) {
            Some(self.section(source, rgb.data.end, 1, is_first)?)
        } else {
            None
        };
        Ok(Layout { start, delay_ms, rgb, alpha })
    }

    fn section<S: Source>(
        &self,
        source: &mut S,
        at: u64,
        pixel_len: usize,
        is_first: bool,
    ) -> Result<Section, S::Halt> {
        let (mut start, mut packets_len) = (at, None);
        if self.has(COMPRESSED) {
            // The mode comes first, so as not to wait for a length that is not there.
            if source.record("a section", at, |input| Mode::grammar(is_first, input))?.is_delta {
                packets_len = Some(source.record("a section", at, DeltaHead::grammar)?.packets_len);
                start += DeltaHead::LEN;
            } else {
                start += Mode::LEN;
            }
        }
        let end = start + packets_len.map_or((pixel_len * self.pixels()) as u64, u64::from);
        if !source.reaches(end)? {
            return Err(Error::truncated("the rest of the section", at).into());
        }
        Ok(Section { data: start..end, is_delta: packets_len.is_some() })
    }

    /// Brings the planes of a compressed file up to the frame whose sections are `rgb` and `alpha`.
    pub(super) fn apply(
        &self,
        layout: &Layout,
        (rgb, alpha): (&[u8], &[u8]),
        kernels: Kernels,
        history: &mut History,
    ) -> Result<()> {
        history.holds = None;
        layout.rgb.apply(rgb, kernels, history.color.sized(2 * self.pixels())?)?;
        match &layout.alpha {
            Some(section) => section.apply(alpha, kernels, history.alpha.sized(self.pixels())?),
            None => Ok(()),
        }
    }

    pub(super) fn held_pixels<'a>(
        &self,
        (rgb, alpha): (&'a mut Buffer, &'a mut Buffer),
    ) -> Pixels<'a> {
        let alpha = self.has(HAS_ALPHA).then(|| &*alpha.reserved(self.pixels()));
        Pixels::Rgb565 { rgb: rgb.reserved(2 * self.pixels()), alpha }
    }

    pub(super) fn plain_pixels<'a>(&self, (rgb, alpha): (&'a [u8], &'a [u8])) -> Pixels<'a> {
        Pixels::Rgb565 { rgb, alpha: self.has(HAS_ALPHA).then_some(alpha) }
    }
}
