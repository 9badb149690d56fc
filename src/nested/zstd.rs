//! Ranges of a zstd blob, inflated as a stream.

use std::ops::Range;

use zstd::zstd_safe::{
    self, DCtx, DParameter, InBuffer, OutBuffer, ResetDirective, zstd_sys::ZSTD_ErrorCode,
};

use crate::{
    model::{Error, ErrorCode, Limit, Limits, Result},
    source::{FileId, Source},
};

/// The most that one call takes in or gives out. Memory grows only as data really inflates.
const STEP: u64 = 256 << 10;
/// The bytes that tell zstd how long a frame's header is.
const FIRST_PIECE: u64 = 5;
/// How often a caller may go back before every frame is kept instead.
const RESTARTS: u8 = 2;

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
    pub(crate) limits: Limits,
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

/// Copies of chosen ranges, made as the stream passes them.
#[derive(Default)]
struct Kept {
    /// Each range with its place in `bytes`.
    ranges: Vec<(Range<u64>, usize)>,
    bytes: Vec<u8>,
    /// Everything before this offset has been offered.
    passed: u64,
}

impl Kept {
    fn choose(&mut self, ranges: &[Range<u64>]) {
        let mut at = 0;
        self.ranges.clear();
        for range in ranges {
            self.ranges.push((range.clone(), at));
            at += (range.end - range.start) as usize;
        }
        self.bytes.clear();
        self.passed = 0;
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
    file: Option<FileId>,
    /// The input that zstd has asked for and not yet taken. Giving it exactly what it asks for
    /// makes it fail at the same place however the file arrives.
    piece: Range<u64>,
    next_piece_len: u64,
    /// How much has been inflated since the last start, and at most.
    position: u64,
    proven: u64,
    restarts: u8,
    failure: Option<Error>,
    current_range: Range<u64>,
    current: Vec<u8>,
    skipped: Vec<u8>,
    kept: Kept,
}

impl Blob {
    /// Inflates until [`bytes`](Self::bytes) has `want`, and the blob is known to reach `end`.
    /// `all_frames` is called if the caller keeps going back. The inner error is the frame's.
    pub(crate) fn seek<S: Source>(
        &mut self,
        source: &mut S,
        plan: &Plan,
        (want, end): (Range<u64>, u64),
        all_frames: impl FnOnce() -> Vec<Range<u64>>,
    ) -> Result<Result<()>, S::Halt> {
        if self.file != Some(plan.file) {
            (self.file, self.proven, self.restarts, self.failure) = (Some(plan.file), 0, 0, None);
            self.kept.choose(&plan.revisited);
            self.restart(plan)?;
        }
        if let Some(failure) = self.failure.as_ref().filter(|_| end > self.proven) {
            return Ok(Err(failure.clone()));
        }
        if self.kept.place(&want).is_none() && want != self.current_range {
            if want.start < self.position {
                self.restarts = self.restarts.saturating_add(1);
                if self.restarts > RESTARTS {
                    self.kept.choose(&merged(all_frames()));
                }
                self.restart(plan)?;
            }
            self.current_range = want.clone();
        }
        let is_kept = self.kept.place(&want).is_some();
        // One byte past the last frame makes zstd read on to its checksum.
        let goal = if end == plan.extent { end + 1 } else { end };
        while self.proven < goal
            || (if is_kept { self.kept.passed } else { self.position }) < want.end
        {
            let until = if self.proven < goal { goal } else { want.end };
            if self.position >= end && self.next_piece_len == 0 {
                break;
            }
            match self.step(source, plan, until)? {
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
            None => &self.current[..(want.end - want.start) as usize],
        }
    }

    fn fail(&mut self, error: Error) -> Error {
        // The context is spent, so any frame that is not kept needs a new start.
        (self.position, self.current_range) = (u64::MAX, 0..0);
        self.failure.insert(error).clone()
    }

    fn restart(&mut self, plan: &Plan) -> Result<()> {
        (self.piece, self.next_piece_len) = (plan.offset..plan.offset, FIRST_PIECE);
        (self.position, self.current_range) = (0, 0..0);
        let context = self.context.get_or_insert_with(DCtx::create);
        let window = DParameter::WindowLogMax(plan.limits.held().ilog2().min(30));
        let reset =
            context.reset(ResetDirective::SessionOnly).and_then(|_| context.set_parameter(window));
        reset.map(drop).map_err(|code| explain(code, plan))
    }

    /// Inflates some more, but not past `until`. Gives `false` at the blob's clean end.
    fn step<S: Source>(
        &mut self,
        source: &mut S,
        plan: &Plan,
        until: u64,
    ) -> Result<Result<bool>, S::Halt> {
        let (position, current) = (self.position, &self.current_range);
        let (buffer, at, stop) = if current.contains(&position) {
            (&mut self.current, (position - current.start) as usize, current.end)
        } else {
            (&mut self.skipped, 0, if position < current.start { current.start } else { until })
        };
        let len = (stop.min(until) - position).min(STEP) as usize;
        if buffer.len() < at + len {
            buffer.resize(at + len, 0);
        }

        let piece = source.window(self.piece.start, self.piece.end - self.piece.start)?;
        let (mut input, mut output) =
            (InBuffer::around(&piece), OutBuffer::around(&mut buffer[at..at + len]));
        let hint = match self
            .context
            .get_or_insert_with(DCtx::create)
            .decompress_stream(&mut output, &mut input)
        {
            Ok(hint) => hint as u64,
            Err(code) => return Ok(Err(explain(code, plan).at(self.piece.start))),
        };
        let (used, made) = (input.pos() as u64, output.pos());
        self.kept.offer(position, &buffer[at..at + made]);
        self.position += made as u64;
        self.proven = self.proven.max(self.position);
        self.piece.start += used;
        source.release(self.piece.start);
        if used > 0 || made > 0 {
            self.next_piece_len = hint.min(STEP);
        } else if self.piece.is_empty() {
            let len = if self.next_piece_len == 0 { FIRST_PIECE } else { self.next_piece_len };
            self.piece.end = self.piece.start + len;
        } else if self.next_piece_len == 0 {
            return Ok(Ok(false));
        } else {
            return Ok(Err(Error::truncated("more zstd data", self.piece.start)));
        }
        Ok(Ok(true))
    }
}

fn explain(code: usize, plan: &Plan) -> Error {
    if zstd_safe::is_error_kind(code, ZSTD_ErrorCode::ZSTD_error_frameParameter_windowTooLarge) {
        let found = "a zstd window of more bytes, which may be an eighth of the limit";
        return Error::over_limit(Limit::Inflated, plan.limits.held(), found);
    }
    Error::new(ErrorCode::BadCompression, "valid zstd data", zstd_safe::get_error_name(code))
}
