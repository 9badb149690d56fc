//! A track in pieces, so that one of any length can be streamed.

use super::{Keyframes, grammar::KEYFRAME_LEN};
use crate::model::{Format, Options, Result, WarningCode, WarningSet};

pub(super) const PART_KEYFRAMES: usize = 4096;
pub(super) const PART_LEN: u64 = (PART_KEYFRAMES * KEYFRAME_LEN) as u64;

/// Up to 4,096 consecutive keyframes of a track. An empty track is one part with none.
#[derive(Clone, Copy, Debug)]
pub struct TrackPart<'a> {
    pub(super) index: usize,
    pub(super) name: &'a [u8],
    pub(super) first: usize,
    pub(super) total: usize,
    pub(super) keyframes: Keyframes<'a>,
    /// Where the track's keyframes start in the file.
    pub(super) offset: u64,
}

impl<'a> TrackPart<'a> {
    /// The track's position in the file, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The track's name, with U+FFFD for bytes that are not UTF-8.
    pub fn name(&self) -> std::borrow::Cow<'a, str> {
        String::from_utf8_lossy(self.name)
    }

    /// The track's name as it is stored.
    pub fn name_bytes(&self) -> &'a [u8] {
        self.name
    }

    /// The keyframes of this part.
    pub fn keyframes(&self) -> Keyframes<'a> {
        self.keyframes
    }

    /// How many keyframes of the track come before this part.
    pub fn start(&self) -> usize {
        self.first
    }

    /// Whether this part completes the track.
    pub fn is_last(&self) -> bool {
        self.first + self.keyframes.len() == self.total
    }
}

/// Looks for oddities in the parts of one track after another.
#[derive(Debug, Default)]
pub(crate) struct Scan {
    last_tick: i32,
    found: WarningSet,
}

impl Scan {
    pub(super) fn add(&mut self, part: &TrackPart<'_>) -> WarningSet {
        if part.first == 0 {
            *self = Self { last_tick: i32::MIN, found: WarningSet::default() };
            self.found.add_if(str::from_utf8(part.name).is_err(), WarningCode::InvalidName);
        }
        let (mut is_unsorted, mut is_finite) = (false, true);
        for keyframe in part.keyframes.iter() {
            let [x, y, z] = keyframe.position;
            is_unsorted |= keyframe.tick < self.last_tick;
            is_finite &= x.is_finite() & y.is_finite() & z.is_finite() & keyframe.size.is_finite();
            self.last_tick = keyframe.tick;
        }
        self.found.add_if(is_unsorted, WarningCode::UnsortedTicks);
        self.found.add_if(!is_finite, WarningCode::NotFinite);
        self.found
    }

    /// The track's warnings if this part completes it, or in strict mode its error.
    pub(crate) fn check(&mut self, part: &TrackPart<'_>, options: &Options) -> Result<WarningSet> {
        let found = self.add(part);
        if !part.is_last() {
            return Ok(WarningSet::default());
        }
        found
            .deny_if(options.strict, part.index)
            .map_err(|error| error.in_format(Format::Mpbin).at(part.offset))?;
        Ok(found)
    }
}
