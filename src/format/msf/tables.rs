//! Everything in an MSF file before its blob, and how a frame is decoded.

use std::ops::{Deref, Range};

use super::{
    PixelFormat,
    grammar::{ChunkHead, END, Entry, Header, INTERVAL, Interval, ZSTD_FLAG},
};
use crate::{
    frames::{Decoded, Planes},
    kernel::Pixels,
    model::{
        Error, ErrorCode, ImageInfo, Limit, Options, Palette, Result, Rgba, WarningCode, growing,
    },
    nested::zstd::{Plan, merged, total_len},
    source::{
        Budget, FileId, Source,
        grammar::{At, Field, nth},
    },
};

#[derive(Clone, Debug)]
pub(super) struct Tables<C> {
    pub(super) options: Options,
    pub(super) header: Header,
    pub(super) palette: Box<Palette>,
    entries: C,
    /// The chunks walked so far.
    pub(super) chunks: Range<u64>,
    chunk_count: u64,
    pub(super) delay_ms: u32,
    /// Where the blob is and, if it is compressed, how to read it. Set once the chunks are walked.
    pub(super) plan: Plan,
}

/// Where a frame is in the inflated blob: its pixels, and the end that the table states.
pub(super) type Extent = (Range<u64>, u64);

impl<C: Deref<Target = [u8]>> Tables<C> {
    /// Reads up to the chunks, and checks what the frame table states.
    pub(super) fn read<S: Source<Chunk = C>>(
        source: &mut S,
        options: &Options,
    ) -> Result<Self, S::Halt> {
        let header = source.record("an MSF header", 0, Header::grammar)?;
        options.limits.check_count(header.frame_count, At::<Header>::frame_count)?;
        let colors = source.table::<Rgba>("colours", Header::LEN, header.colors.into())?;
        let table_start = Header::LEN + colors.len() as u64;
        let entries =
            source.table::<Entry>("frame entries", table_start, header.frame_count.into())?;
        let chunks_start = table_start + entries.len() as u64;
        let fps = u32::from(header.fps);
        let mut tables = Self {
            options: options.clone(),
            header,
            palette: Box::new(colors.as_chunks().0.iter().copied().collect()),
            entries,
            chunks: chunks_start..chunks_start,
            chunk_count: 0,
            delay_ms: (1000 + fps / 2).checked_div(fps).unwrap_or(0),
            plan: Plan { file: FileId::unique(), offset: 0, extent: 0, revisited: Vec::new() },
        };
        let mut budget = Budget::new(options);
        for index in 0..tables.count() {
            let (width, height) = tables.entry(index).size;
            let at = table_start + index as u64 * Entry::LEN;
            budget
                .frames((width.into(), height.into()), 1)
                .map_err(|error| error.in_frame(index).at(at))?;
        }
        if tables.is_compressed() {
            tables.plan_blob().map_err(|error| error.at(table_start))?;
        }
        Ok(tables)
    }

    /// Finds the frames that go back in the blob, which have to be kept as they are passed.
    fn plan_blob(&mut self) -> Result<()> {
        // These ranges, and those of all frames if a caller keeps going back.
        self.options.keep("a table", 2 * growing(self.count() as u64, size_of::<Range<u64>>()))?;
        let (mut furthest, mut previous, mut revisited) = (0, None, Vec::new());
        for extent in self.extents() {
            if extent.0.start < furthest && previous.as_ref() != Some(&extent) {
                revisited.push(extent.0.clone());
            }
            furthest = furthest.max(extent.1);
            previous = Some(extent);
        }
        (self.plan.extent, self.plan.revisited) = (furthest, merged(revisited));
        self.options.limits.check(Limit::Inflated, furthest)?;
        self.options.limits.check_held("frames out of order", total_len(&self.plan.revisited))
    }

    /// Walks on to the blob. A stream may call it again after a wait.
    pub(super) fn walk_chunks<S: Source>(&mut self, source: &mut S) -> Result<(), S::Halt> {
        loop {
            let at = self.chunks.end;
            source.release(at);
            self.options.check_cancelled()?;
            let ChunkHead { id, len } =
                source.record("a chunk or the END mark", at, ChunkHead::grammar)?;
            let start = at + ChunkHead::LEN;
            if id == END {
                self.plan.offset = start;
                return Ok(());
            }
            self.options.limits.check_count(self.chunk_count + 1, at)?;
            if id == INTERVAL && u64::from(len) == Interval::LEN {
                self.delay_ms =
                    source.record("an interval", start, Interval::grammar)?.milliseconds;
            }
            // For the lists that are made of them.
            self.options.keep("chunks", growing(1, size_of::<(Vec<u8>, Vec<u8>)>()))?;
            (self.chunks.end, self.chunk_count) = (start + u64::from(len), self.chunk_count + 1);
        }
    }

    pub(super) fn count(&self) -> usize {
        self.header.frame_count.into()
    }

    pub(super) fn is_compressed(&self) -> bool {
        self.header.flags & ZSTD_FLAG != 0
    }

    #[inline]
    pub(super) fn entry(&self, index: usize) -> Entry {
        nth(&self.entries, index, Entry::grammar).unwrap_or_default()
    }

    pub(super) fn info(&self, index: usize) -> ImageInfo {
        let (Entry { place, size, .. }, anchor) = (self.entry(index), self.header.anchor);
        let place =
            (i64::from(place.0) - i64::from(anchor.0), i64::from(place.1) - i64::from(anchor.1));
        ImageInfo::new(index, (size.0.into(), size.1.into()), place).with_delay_ms(self.delay_ms)
    }

    /// `None` for an empty frame.
    pub(super) fn extent(&self, index: usize) -> Result<Option<Extent>> {
        let Entry { size, offset, len, .. } = self.entry(index);
        let needed = u64::from(size.0)
            * u64::from(size.1)
            * self.header.pixel_format.bytes_per_pixel() as u64;
        if needed > u64::from(len) {
            return Err(Error::new(
                ErrorCode::ShortData,
                format!("a data length of {needed}"),
                len,
            ));
        }
        let start = u64::from(offset);
        Ok((needed > 0).then_some((start..start + needed, start + u64::from(len))))
    }

    pub(super) fn extents(&self) -> impl Iterator<Item = Extent> {
        (0..self.count()).filter_map(|index| self.extent(index).ok()?)
    }

    /// The offset that a frame's errors name: its own if it is stored plain, else the blob's.
    pub(super) fn offset(&self, index: usize) -> u64 {
        self.plan.offset + if self.is_compressed() { 0 } else { self.entry(index).offset.into() }
    }

    /// A frame's bytes in a blob that is not compressed. The inner error is the frame's.
    pub(super) fn plain_bytes<S: Source>(
        &self,
        source: &mut S,
        (pixels, end): Extent,
    ) -> Result<Result<S::Chunk>, S::Halt> {
        let start = self.plan.offset + pixels.start;
        if !source.reaches(self.plan.offset + end)? {
            return Ok(Err(Error::truncated("a frame inside the blob", start)));
        }
        source.window(start, pixels.end - pixels.start).map(Ok)
    }

    pub(super) fn pixels<'a>(&'a self, bytes: &'a [u8], planes: Planes<'a>) -> Result<Decoded<'a>> {
        let (palette, kernels) = (&*self.palette, planes.kernels);
        let (pixels, is_beyond) = match self.header.pixel_format {
            PixelFormat::Rgba8 => (Pixels::Rgba(bytes), false),
            PixelFormat::Indexed8 => (
                Pixels::Indexed { indices: bytes, palette },
                kernels.any_beyond(bytes, None, palette.len()),
            ),
            PixelFormat::Indexed8Alpha8 => {
                let (indices, alpha) =
                    (planes.indices.sized(bytes.len() / 2)?, planes.alpha.sized(bytes.len() / 2)?);
                kernels.split_pairs(bytes, indices, alpha);
                (
                    Pixels::IndexedAlpha { indices, alpha, palette },
                    kernels.any_beyond(indices, Some(alpha), palette.len()),
                )
            }
        };
        Ok(Decoded::from(pixels).warn_if(is_beyond, WarningCode::IndexBeyondPalette))
    }
}
