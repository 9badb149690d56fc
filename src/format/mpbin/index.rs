//! The walk along the index of tracks.

use std::ops::Range;

use super::grammar::{self, HEADER_LEN, Header, KEYFRAME_LEN};
use crate::{
    model::{Error, Limit, Options, Result, WarningCode, Warnings},
    source::{Source, grammar::parse},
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
}

impl Index {
    pub(super) fn start<S: Source>(source: &mut S, options: &Options) -> Result<Self, S::Halt> {
        let header = parse("an mpbin header", &source.window(0, HEADER_LEN)?, 0, grammar::header)?;
        options
            .limits
            .check(Limit::Frames, header.track_count.into())
            .map_err(|error| error.at(16))?;
        let mut warnings = Warnings::default();
        if header.version != 1 {
            warnings.add(WarningCode::UnknownVersion, None);
        }
        if !header.fps.is_finite() {
            warnings.add(WarningCode::NotFinite, None);
        }
        warnings.deny_if(options.strict).map_err(|error| error.at(8))?;
        Ok(Self {
            options: options.clone(),
            header,
            warnings,
            entries: Vec::new(),
            end: HEADER_LEN,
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
        mut keep_name: impl FnMut(&[u8]),
    ) -> Result<(), S::Halt> {
        while self.entries.len() < self.count() {
            let (at, index, start) = (self.end, self.entries.len(), self.keyframes_len());
            let here = |error: Error| error.in_frame(index).at(at);
            source.release(at);
            let name_len = parse("an index entry", &source.window(at, 4)?, at, grammar::name_len)
                .map_err(here)?;
            let end = at + 8 + u64::from(name_len);
            self.options.limits.check(Limit::Input, end).map_err(here)?;
            let bytes = source.window(at, end - at)?;
            let (name, count) =
                parse("an index entry", &bytes, at, grammar::index_entry).map_err(here)?;
            let keyframes = start..start.saturating_add(u64::from(count) * KEYFRAME_LEN as u64);
            self.options
                .limits
                .check(Limit::Input, end.saturating_add(keyframes.end))
                .map_err(here)?;
            keep_name(name);
            self.entries.push(Entry { name: at + 4..end - 4, keyframes });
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
