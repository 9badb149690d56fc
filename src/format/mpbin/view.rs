//! An opened mpbin file.

use std::{borrow::Cow, fmt, time::Duration};

use super::{
    Keyframe, Keyframes, Sampling, Scan, TrackPart,
    index::Index,
    part::{PART_KEYFRAMES, PART_LEN},
};
use crate::{
    format::view::{Open, View},
    model::{Format, Options, Result, Warning, Warnings},
    source::{Halt, Rope, Source, Whole},
};

/// An mpbin file, borrowed. Opening it reads the index and no keyframe.
#[derive(Clone)]
pub struct Mpbin<'a> {
    data: Whole<'a>,
    index: Index,
}

fn tick_at(time: Duration, fps: f32) -> f64 {
    // Dividing last keeps a time that is a whole tick from landing just below it.
    time.as_nanos() as f64 * f64::from(fps) / 1e9
}

impl<'a> Mpbin<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If the header or the index is invalid or over the limits, or keyframes are missing.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Mpbin, data, |options| {
            let mut data = Whole(data);
            let mut index = Index::start(&mut data, options)?;
            index.walk(&mut data, |_| Ok(()))?;
            if !data.reaches(index.data_end())? {
                return Err(index.missing_keyframes());
            }
            if data.reaches(index.data_end() + 1)? {
                index.note_surplus()?;
            }
            Ok(Self { data, index })
        })
    }

    /// The version field.
    pub fn version(&self) -> u32 {
        self.index.header.version
    }

    /// Ticks a second, as stored. It may be 0, negative or not finite.
    pub fn fps(&self) -> f32 {
        self.index.header.fps
    }

    /// What is odd about the file as a whole. Each [`Track`] has its own.
    pub fn warnings(&self) -> &Warnings {
        &self.index.warnings
    }

    /// How many tracks there are.
    pub fn track_count(&self) -> usize {
        self.index.count()
    }

    /// A track by its position in the file.
    pub fn track(&self, index: usize) -> Option<Track<'a>> {
        let entry = self.index.entries.get(index)?;
        let offset = self.index.end + entry.keyframes.start;
        let keyframes =
            Keyframes::new(self.data.clipped(offset..self.index.end + entry.keyframes.end));
        Some(Track {
            index,
            name: self.data.clipped(entry.name.clone()),
            keyframes,
            fps: self.fps(),
            offset,
        })
    }

    /// Every track, in file order.
    pub fn tracks(&self) -> impl Iterator<Item = Track<'a>> {
        (0..self.track_count()).filter_map(|index| self.track(index))
    }

    /// The first track with this name. Names may be empty or repeated.
    pub fn find(&self, name: &str) -> Option<Track<'a>> {
        self.tracks().find(|track| track.name == name.as_bytes())
    }

    /// Every particle that exists at `tick`, with its track. It allocates nothing.
    pub fn at_tick(
        &self,
        tick: f64,
        sampling: Sampling,
    ) -> impl Iterator<Item = (Track<'a>, Keyframe)> {
        self.tracks().filter_map(move |track| Some((track, track.at_tick(tick, sampling)?)))
    }

    /// As [`at_tick`](Self::at_tick), at a time after tick 0.
    pub fn at_time(
        &self,
        time: Duration,
        sampling: Sampling,
    ) -> impl Iterator<Item = (Track<'a>, Keyframe)> {
        self.at_tick(tick_at(time, self.fps()), sampling)
    }
}

impl View for Mpbin<'_> {
    fn format(&self) -> Format {
        Format::Mpbin
    }

    fn options(&self) -> &Options {
        &self.index.options
    }

    fn warnings(&self) -> &Warnings {
        self.warnings()
    }

    fn item_count(&self) -> usize {
        self.track_count()
    }
}

impl<'a> Open<'a> for Mpbin<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] =
        &[(super::grammar::SIGNATURE, Format::Mpbin)];
    type Machine = super::stream::Machine;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        Self::Machine::start(input, options)
    }
}

impl fmt::Debug for Mpbin<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Mpbin").field("header", &self.index.header).finish_non_exhaustive()
    }
}

/// The life of one particle.
#[derive(Clone, Copy, Debug)]
pub struct Track<'a> {
    index: usize,
    name: &'a [u8],
    keyframes: Keyframes<'a>,
    fps: f32,
    offset: u64,
}

impl<'a> Track<'a> {
    /// The position in the file, from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The name, with U+FFFD for bytes that are not UTF-8.
    pub fn name(&self) -> Cow<'a, str> {
        String::from_utf8_lossy(self.name)
    }

    /// The name as it is stored.
    pub fn name_bytes(&self) -> &'a [u8] {
        self.name
    }

    /// The keyframes.
    pub fn keyframes(&self) -> Keyframes<'a> {
        self.keyframes
    }

    /// The particle at `tick`, if that lies from the first keyframe's tick to the last one's.
    /// Of keyframes with equal ticks, the later one counts.
    pub fn at_tick(&self, tick: f64, sampling: Sampling) -> Option<Keyframe> {
        self.keyframes.sample(tick, sampling)
    }

    /// As [`at_tick`](Self::at_tick), at a time after tick 0.
    pub fn at_time(&self, time: Duration, sampling: Sampling) -> Option<Keyframe> {
        self.at_tick(tick_at(time, self.fps), sampling)
    }

    /// What is odd about this track. It reads every keyframe.
    pub fn warnings(&self) -> impl Iterator<Item = Warning> + use<> {
        Scan::default().add(&self.part_of(0, self.keyframes)).iter(self.index)
    }

    fn part_of(&self, first: usize, keyframes: Keyframes<'a>) -> TrackPart<'a> {
        TrackPart {
            index: self.index,
            name: self.name,
            first,
            total: self.keyframes.len(),
            keyframes,
            offset: self.offset,
        }
    }

    /// One of the parts that a stream would give.
    pub(crate) fn part(&self, number: usize) -> TrackPart<'a> {
        let bytes =
            self.keyframes.as_bytes().chunks(PART_LEN as usize).nth(number).unwrap_or_default();
        self.part_of(number * PART_KEYFRAMES, Keyframes::new(bytes))
    }
}
