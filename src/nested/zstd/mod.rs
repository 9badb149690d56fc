//! Ranges of a zstd blob, inflated as a stream.

#[cfg(feature = "write")]
pub(crate) mod write;

use std::ops::Range;

use zstd::zstd_safe::{
    self, DCtx, DParameter, InBuffer, OutBuffer, ResetDirective, zstd_sys::ZSTD_ErrorCode,
};

use super::guard;
use crate::{
    model::{Error, ErrorCode, Lease, Limit, Limits, Meter, Options, Result},
    source::{FileId, LONGEST_IDLE, Source, idle},
};

/// The most that one call takes in or gives out. Memory grows only as data really inflates.
const STEP: u64 = 256 << 10;
/// The bytes that tell zstd how long a frame's header is.
const FIRST_PIECE: u64 = 5;
/// How often a caller may go back before every frame is kept instead.
const RESTARTS: u8 = 2;

/// A block of a few dozen bytes can make zstd build all its tables. It is asked for in two pieces.
const PIECE_WORK: u64 = 2000;
/// What zstd holds besides its window.
const CONTEXT_LEN: u64 = 512 << 10;
const SMALLEST_WINDOW: u64 = 1 << 10;

/// What a frame table asks of its blob.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub(crate) file: FileId,
    /// Where the compressed data starts in the file.
    pub(crate) offset: u64,
    /// The end of the furthest frame.
    pub(crate) extent: u64,
    /// The ranges that are wanted after the stream has passed them, [`merged`].
    pub(crate) revisited: Vec<Range<u64>>,
}

/// The same bytes as sorted ranges that do not touch.
pub(crate) fn merged(mut ranges: Vec<Range<u64>>) -> Vec<Range<u64>> {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
    ranges
}

pub(crate) fn total_len(ranges: &[Range<u64>]) -> u64 {
    ranges.iter().map(|range| range.end - range.start).sum()
}

/// Copies of chosen ranges, made as the stream passes them.
#[derive(Default)]
struct Kept {
    /// Each range with its place in `bytes`.
    ranges: Vec<(Range<u64>, usize)>,
    bytes: Vec<u8>,
    /// For both.
    lease: Lease,
    /// Everything before this offset has been offered.
    passed: u64,
}

impl Kept {
    fn choose(&mut self, ranges: &[Range<u64>]) -> Result<()> {
        let len = total_len(ranges);
        self.lease.cover(
            "frames out of order",
            len + (ranges.len() * size_of::<(Range<u64>, usize)>()) as u64,
        )?;
        self.ranges.clear();
        self.bytes.clear();
        if ranges.len() > self.ranges.capacity() || len > self.bytes.capacity() as u64 {
            (self.ranges, self.bytes) = (Vec::new(), Vec::new());
            (self.ranges, self.bytes) =
                (Vec::with_capacity(ranges.len()), Vec::with_capacity(len as usize));
        }
        let mut at = 0;
        for range in ranges {
            self.ranges.push((range.clone(), at));
            at += (range.end - range.start) as usize;
        }
        self.passed = 0;
        Ok(())
    }

    fn offer(&mut self, start: u64, bytes: &[u8]) {
        let end = start + bytes.len() as u64;
        let first = self.ranges.partition_point(|(range, _)| range.end <= self.passed);
        for (range, _) in self.ranges[first..].iter().take_while(|(range, _)| range.start < end) {
            let (from, to) = (range.start.max(self.passed), range.end.min(end));
            if from < to {
                self.bytes
                    .extend_from_slice(&bytes[(from - start) as usize..(to - start) as usize]);
            }
        }
        self.passed = self.passed.max(end);
    }

    fn place(&self, want: &Range<u64>) -> Option<Range<usize>> {
        let (range, at) =
            self.ranges.get(self.ranges.partition_point(|(range, _)| range.end < want.end))?;
        let start = at + want.start.checked_sub(range.start)? as usize;
        Some(start..start + (want.end - want.start) as usize)
    }
}

/// A place in a blob, with the frame last asked for and the ranges worth keeping.
#[derive(Default)]
pub(crate) struct Blob {
    context: Option<DCtx<'static>>,
    context_lease: Lease,
    /// The largest window that the context was told to take.
    window: u64,
    file: Option<FileId>,
    /// The input that zstd has asked for and not yet taken. Giving it exactly what it asks for
    /// makes it fail at the same place however the file arrives.
    piece: Range<u64>,
    next_piece_len: u64,
    /// How much has been inflated since the last start, and at most.
    position: u64,
    proven: u64,
    /// Whether the zstd frame that holds the last pixels has been read to its end.
    is_checked: bool,
    /// The bytes taken since the last one was given.
    idle: u64,
    restarts: u8,
    failure: Option<Error>,
    current_range: Range<u64>,
    current: (Vec<u8>, Lease),
    skipped: (Vec<u8>, Lease),
    kept: Kept,
}

impl Blob {
    pub(crate) fn new(options: &Options) -> Self {
        let (current, skipped) = ((Vec::new(), options.share()), (Vec::new(), options.share()));
        let kept = Kept { lease: options.share(), ..Kept::default() };
        Self { context_lease: options.share(), current, skipped, kept, ..Self::default() }
    }

    /// Inflates until [`bytes`](Self::bytes) has `want`, and the blob is known to reach `end`.
    /// `all_frames` is called if the caller keeps going back. The inner error is the frame's.
    pub(crate) fn seek<S: Source>(
        &mut self,
        source: &mut S,
        (plan, meter): (&Plan, Meter<'_>),
        (want, end): (Range<u64>, u64),
        all_frames: impl FnOnce() -> Vec<Range<u64>>,
    ) -> Result<Result<()>, S::Halt> {
        if self.file != Some(plan.file) {
            (self.file, self.failure, self.is_checked) = (None, None, false);
            (self.proven, self.restarts) = (0, 0);
            self.kept.choose(&plan.revisited)?;
            self.restart(plan, &meter.options.limits)?;
            self.file = Some(plan.file);
        }
        if let Some(failure) = self.failure.as_ref().filter(|_| end > self.proven) {
            return Ok(Err(failure.clone()));
        }
        if self.kept.place(&want).is_none() && want != self.current_range {
            if want.start < self.position {
                // Going back to the start is another pass, which is as cheap as the first.
                self.restarts = self.restarts.saturating_add((want.start > 0).into());
                if self.restarts > RESTARTS {
                    self.keep_all_if_room(&merged(all_frames()), &meter.options.limits)?;
                }
                self.restart(plan, &meter.options.limits)?;
            }
            self.current_range = want.clone();
        }
        let is_kept = self.kept.place(&want).is_some();
        // After the last frame, zstd reads on through any spare bytes to its checksum.
        let goal = if end == plan.extent && !self.is_checked { u64::MAX } else { end };
        while self.proven < goal
            || (if is_kept { self.kept.passed } else { self.position }) < want.end
        {
            let until = if self.proven < goal { goal } else { want.end };
            if self.position >= end && self.next_piece_len == 0 {
                self.is_checked |= end == plan.extent;
                break;
            }
            match self.step(source, meter, until)? {
                Ok(true) => {}
                Ok(false) => {
                    let found = format!("a blob of {} bytes", self.position);
                    return Ok(Err(self.fail(Error::new(
                        ErrorCode::BadOffset,
                        "a frame inside the blob",
                        found,
                    ))));
                }
                Err(error) => {
                    // The last frame is the one that a bad checksum fails.
                    self.proven = self.position.min(plan.extent.saturating_sub(1));
                    return Ok(Err(self.fail(error)));
                }
            }
        }
        Ok(Ok(()))
    }

    /// The range that [`seek`](Self::seek) has just reached.
    pub(crate) fn bytes(&self, want: Range<u64>) -> &[u8] {
        match self.kept.place(&want) {
            Some(place) => &self.kept.bytes[place],
            None => &self.current.0[..(want.end - want.start) as usize],
        }
    }

    fn fail(&mut self, error: Error) -> Error {
        // The context is spent, so any frame that is not kept needs a new start.
        (self.position, self.current_range) = (u64::MAX, 0..0);
        self.failure.insert(error).clone()
    }

    /// Without room, each step back inflates the blob again.
    fn keep_all_if_room(&mut self, frames: &[Range<u64>], limits: &Limits) -> Result<()> {
        let has_room = total_len(frames) <= limits.held().min(self.kept.lease.reach() / 2);
        if has_room { self.kept.choose(frames) } else { Ok(()) }
    }

    fn restart(&mut self, plan: &Plan, limits: &Limits) -> Result<()> {
        self.context_lease.cover("zstd", CONTEXT_LEN + SMALLEST_WINDOW)?;
        (self.piece, self.next_piece_len) = (plan.offset..plan.offset, FIRST_PIECE);
        (self.position, self.current_range, self.idle) = (0, 0..0, 0);
        let context = self.context.get_or_insert_with(DCtx::create);
        let affordable = self.context_lease.reach() - CONTEXT_LEN;
        self.window = 1 << limits.held().min(affordable).ilog2().min(30);
        let window = DParameter::WindowLogMax(self.window.ilog2());
        let reset =
            context.reset(ResetDirective::SessionOnly).and_then(|_| context.set_parameter(window));
        reset.map(drop).map_err(|code| self.explain(code, limits))
    }

    /// Inflates some more, but not past `until`. Gives `false` at the blob's clean end.
    fn step<S: Source>(
        &mut self,
        source: &mut S,
        meter: Meter<'_>,
        until: u64,
    ) -> Result<Result<bool>, S::Halt> {
        let (position, current, limits) =
            (self.position, &self.current_range, &meter.options.limits);
        let ((buffer, lease), at, stop) = if current.contains(&position) {
            (&mut self.current, (position - current.start) as usize, current.end)
        } else {
            (&mut self.skipped, 0, if position < current.start { current.start } else { until })
        };
        let len = (stop.min(until) - position).min(STEP) as usize;
        if buffer.len() < at + len {
            lease.reserve("a frame", buffer, at + len - buffer.len())?;
            buffer.resize(at + len, 0);
        }

        let piece = source.window(self.piece.start, self.piece.end - self.piece.start)?;
        meter.options.check_cancelled()?;
        let (mut input, mut output) =
            (InBuffer::around(&piece), OutBuffer::around(&mut buffer[at..at + len]));
        let context = self.context.get_or_insert_with(DCtx::create);
        let hint =
            guard(ErrorCode::BadCompression, || context.decompress_stream(&mut output, &mut input));
        let held = context.sizeof() as u64;
        let hint = match hint {
            Ok(Ok(hint)) => hint as u64,
            Ok(Err(code)) => return Ok(Err(self.explain(code, limits).at(self.piece.start))),
            Err(error) => return Ok(Err(error)),
        };
        let (used, made) = (input.pos() as u64, output.pos());
        self.kept.offer(position, &buffer[at..at + made]);
        self.position += made as u64;
        self.proven = self.proven.max(self.position);
        self.piece.start += used;
        source.release(self.piece.start);
        // The window was bounded when the blob started, and its pages are touched only as it fills.
        let paid = self.context_lease.cover("a zstd window", held);
        self.idle = if made > 0 { 0 } else { self.idle + used };
        if self.idle > LONGEST_IDLE as u64 {
            return Ok(Err(idle(ErrorCode::BadCompression).at(self.piece.start)));
        }
        if let Err(error) = paid.and_then(|()| limits.check(Limit::Inflated, self.position)) {
            return Ok(Err(error));
        }
        if used > 0 || made > 0 {
            self.next_piece_len = hint.min(STEP);
        } else if self.piece.is_empty() {
            let len = if self.next_piece_len == 0 { FIRST_PIECE } else { self.next_piece_len };
            meter.spend("zstd blocks", PIECE_WORK)?;
            self.piece.end = self.piece.start + len;
        } else if self.next_piece_len == 0 {
            return Ok(Ok(false));
        } else {
            return Ok(Err(Error::truncated("more zstd data", self.piece.start)));
        }
        Ok(Ok(true))
    }

    fn explain(&self, code: usize, limits: &Limits) -> Error {
        if zstd_safe::is_error_kind(code, ZSTD_ErrorCode::ZSTD_error_frameParameter_windowTooLarge)
        {
            if self.window <= limits.held() / 2 && self.context_lease.allowed().is_some() {
                let found = format!("a zstd window of over {} bytes", self.window);
                return Error::over_limit(Limit::Memory, limits.get(Limit::Memory), found);
            }
            let found = "a zstd window of more bytes, which may be an eighth of the limit";
            return Error::over_limit(Limit::Inflated, limits.held(), found);
        }
        Error::new(ErrorCode::BadCompression, "valid zstd data", zstd_safe::get_error_name(code))
    }
}
