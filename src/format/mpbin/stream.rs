//! mpbin as it arrives. It keeps the index and one part of a track.

use std::ops::Range;

use bytes::Bytes;

use super::{Keyframes, TrackPart, grammar::KEYFRAME_LEN, index::Index, part::PART_LEN};
use crate::{
    model::{Lease, Options, Result, Warnings},
    source::{Halt, Rope, Source},
};

pub(crate) struct Machine {
    index: Index,
    /// Every name, one after another.
    names: Vec<u8>,
    names_lease: Lease,
    /// The track of the part that is ready, its name in `names`, and the part's bytes counted
    /// from the end of the index.
    ready: Option<(usize, Range<usize>, Range<u64>)>,
    bytes: Bytes,
}

impl Machine {
    pub(crate) fn start(input: &mut Rope, options: &Options) -> Result<Self, Halt> {
        Ok(Self {
            index: Index::start(input, options)?,
            names: Vec::new(),
            names_lease: options.share(),
            ready: None,
            bytes: Bytes::new(),
        })
    }

    pub(crate) fn count(&self) -> usize {
        self.index.count()
    }

    pub(crate) fn warnings(&self) -> &Warnings {
        &self.index.warnings
    }

    /// Gathers the next part. Gives `false` after the last.
    pub(crate) fn advance(&mut self, input: &mut Rope) -> Result<bool, Halt> {
        self.bytes = Bytes::new();
        self.index.walk(input, |name| {
            self.names_lease.reserve("the names", &mut self.names, name.len())?;
            self.names.extend_from_slice(name);
            Ok(())
        })?;
        let (track, name_start, start) = match &self.ready {
            None => (0, 0, 0),
            Some((track, name, part)) if part.end < self.index.entries[*track].keyframes.end => {
                (*track, name.start, part.end)
            }
            Some((track, name, part)) => (track + 1, name.end, part.end),
        };
        let base = self.index.end;
        input.release(base + start);
        let Some(entry) = self.index.entries.get(track) else {
            if input.reaches(base + start + 1)? {
                self.index.note_surplus()?;
            }
            return Ok(false);
        };
        let end = entry.keyframes.end.min(start + PART_LEN);
        self.bytes =
            input.range(base + start..base + end)?.ok_or_else(|| self.index.missing_keyframes())?;
        self.ready = Some((
            track,
            name_start..name_start + (entry.name.end - entry.name.start) as usize,
            start..end,
        ));
        Ok(true)
    }

    pub(crate) fn part(&self) -> Option<TrackPart<'_>> {
        let (index, name, part) = self.ready.clone()?;
        let track = &self.index.entries[index].keyframes;
        let count = |end: u64| ((end - track.start) / KEYFRAME_LEN as u64) as usize;
        let (keyframes, offset) = (Keyframes::new(&self.bytes), self.index.end + track.start);
        Some(TrackPart {
            index,
            name: &self.names[name],
            first: count(part.start),
            total: count(track.end),
            keyframes,
            offset,
        })
    }
}
