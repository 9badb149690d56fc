//! The walk along the index of tracks.

use std::ops::Range;

use super::grammar::{Header, IndexEntry, KEYFRAME_LEN, NameHead};
use crate::{
    model::{Error, Limit, Options, PRINTED, Result, WarningCode, Warnings, growing},
    source::{
        Source,
        grammar::{At, Field, parse},
    },
};

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) name: Range<u64>,
    /// Counted from the end of the index.
    pub(super) keyframes: Range<u64>,
}

#[derive(Clone, Debug)]
pub(super) struct Index {
    pub(super) options: Options,
    pub(super) header: Header,
    pub(super) warnings: Warnings,
    pub(super) entries: Vec<Entry>,
    /// The end of the entries walked so far.
    pub(super) end: u64,
    longest_name: u64,
}

impl Index {
    pub(super) fn start<S: Source>(source: &mut S, options: &Options) -> Result<Self, S::Halt> {
        let header = source.record("an mpbin header", 0, Header::grammar)?;
        options.limits.check_count(header.track_count, At::<Header>::track_count)?;
        let mut warnings = Warnings::default();
        if header.version != 1 {
            warnings.add(WarningCode::UnknownVersion, None);
        }
        if !header.fps.is_finite() {
            warnings.add(WarningCode::NotFinite, None);
        }
        warnings.deny_if(options.strict).map_err(|error| error.at(At::<Header>::version))?;
        Ok(Self {
            options: options.clone(),
            header,
            warnings,
            entries: Vec::new(),
            end: Header::LEN,
            longest_name: 0,
        })
    }

    pub(super) fn count(&self) -> usize {
        self.header.track_count as usize
    }

    fn keyframes_len(&self) -> u64 {
        self.entries.last().map_or(0, |entry| entry.keyframes.end)
    }

    /// Where the last keyframe ends in the file.
    pub(super) fn data_end(&self) -> u64 {
        self.end + self.keyframes_len()
    }

    /// Walks on to the end of the index. A stream may call it again after a wait.
    pub(super) fn walk<S: Source>(
        &mut self,
        source: &mut S,
        mut keep_name: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<(), S::Halt> {
        while self.entries.len() < self.count() {
            let (at, index, start) = (self.end, self.entries.len(), self.keyframes_len());
            let here = |error: Error| error.in_frame(index).at(at);
            source.release(at);
            self.options.check_cancelled()?;
            let head = source.try_record("an index entry", at, NameHead::grammar)?.map_err(here)?;
            let name_range = at + NameHead::LEN..at + NameHead::LEN + u64::from(head.len);
            let end = name_range.end + u32::LEN;
            self.options.limits.check(Limit::Input, end).map_err(here)?;
            let bytes = source.window(at, end - at)?;
            let IndexEntry { name, keyframe_count, .. } =
                parse("an index entry", &bytes, at, IndexEntry::grammar).map_err(here)?;
            let keyframes =
                start..start.saturating_add(u64::from(keyframe_count) * KEYFRAME_LEN as u64);
            self.options
                .limits
                .check(Limit::Input, end.saturating_add(keyframes.end))
                .map_err(here)?;
            let longer = (name.len() as u64).saturating_sub(self.longest_name);
            let held = growing(1, size_of::<Entry>()) + PRINTED * longer;
            self.options.keep("the index", held).and_then(|()| keep_name(name)).map_err(here)?;
            self.longest_name += longer;
            self.entries.push(Entry { name: name_range, keyframes });
            self.end = end;
        }
        Ok(())
    }

    /// The error of a file that ends before its last keyframe, whatever its length.
    pub(super) fn missing_keyframes(&self) -> Error {
        Error::truncated(
            &format!("{} keyframes", self.keyframes_len() / KEYFRAME_LEN as u64),
            self.end,
        )
    }

    pub(super) fn note_surplus(&mut self) -> Result<()> {
        self.warnings.add(WarningCode::SurplusBytes, None);
        self.warnings.deny_if(self.options.strict).map_err(|error| error.at(self.data_end()))
    }
}
