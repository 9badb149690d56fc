//! A file as a series of events: the same for a whole file and for a stream.

use std::collections::VecDeque;

use crate::{
    format::{
        air::Action,
        mpbin::{Scan, TrackPart},
        pkg::Entry,
    },
    frames::Frame,
    model::{Error, Format, ImageInfo, Limit, Options, Result, Timeline, Warning, Warnings},
};

/// One thing found in a file, by [`Asset::visit`](crate::Asset::visit) or a
/// [`Stream`](crate::Stream). Frames, tracks and entries come in file order.
#[derive(Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The format and the header are known. This comes first.
    Header(Header),
    /// The timeline of an animation. It comes before the pictures.
    Timeline(&'a Timeline),
    /// A picture, decoded.
    Frame(Frame<'a>),
    /// An SFF sprite that is exactly the picture [`ImageInfo::link`], under its own name and axis.
    /// A link that has another palette than its target comes as a `Frame`.
    Link(ImageInfo),
    /// Keyframes of a track.
    Track(TrackPart<'a>),
    /// An entry of a package, whose content has been checked.
    Entry(Entry<'a>),
    /// Something odd. No more than 100 are reported.
    Warning(Warning),
    /// A frame, track or entry that is invalid. The rest of the file follows, and then the first
    /// such error is returned in place of `Finished`. A MIF frame is made from the one before it,
    /// so none follows a damaged one.
    Damaged(Error),
    /// The whole file is valid. This comes last.
    Finished(Summary),
    /// An action of an AIR file.
    Action(Action<'a>),
}

/// What the start of a file says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Header {
    /// The format.
    pub format: Format,
    /// How many pictures, tracks, entries or actions will follow.
    pub count: usize,
    /// The memory limit, for a [`Digester`](crate::Digester), which sees nothing else of the options.
    pub(crate) memory: u64,
}

impl Header {
    pub(crate) fn new(format: Format, count: usize, options: &Options) -> Self {
        Self { format, count, memory: options.limits.get(Limit::Memory) }
    }
}

/// What a valid file held.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Summary {
    /// The format.
    pub format: Format,
    /// How many pictures, tracks, entries or actions there were.
    pub count: usize,
    /// The pixels of all pictures, links included.
    pub pixels: u64,
    /// What was odd.
    pub warnings: Warnings,
}

/// Keeps the account of one pass over a file, and the warnings that are still to be reported.
#[derive(Debug)]
pub(crate) struct Ledger {
    summary: Summary,
    unreported: VecDeque<Warning>,
    first_damage: Option<Error>,
}

impl Ledger {
    pub(crate) fn new(Header { format, count, .. }: Header) -> Self {
        let summary = Summary { format, count, pixels: 0, warnings: Warnings::default() };
        Self { summary, unreported: VecDeque::new(), first_damage: None }
    }

    pub(crate) fn warn(&mut self, warnings: impl IntoIterator<Item = Warning>) {
        for warning in warnings {
            if self.summary.warnings.push(warning) {
                self.unreported.push_back(warning);
            }
        }
    }

    pub(crate) fn count_omitted(&mut self, warnings: &Warnings) {
        self.summary.warnings.count_omitted(warnings.omitted());
    }

    pub(crate) fn next_warning(&mut self) -> Option<Event<'static>> {
        self.unreported.pop_front().map(Event::Warning)
    }

    pub(crate) fn count(&mut self, pixels: u64, warnings: impl IntoIterator<Item = Warning>) {
        self.summary.pixels += pixels;
        self.warn(warnings);
    }

    pub(crate) fn link(&mut self, info: ImageInfo) -> Event<'static> {
        self.summary.pixels += info.pixel_count();
        Event::Link(info)
    }

    pub(crate) fn frame<'a>(&mut self, frame: Result<Frame<'a>>) -> Result<Event<'a>> {
        self.item(frame.map(|frame| {
            let (pixels, warnings) = (frame.info().pixel_count(), frame.warnings());
            (Event::Frame(frame), pixels, warnings)
        }))
    }

    pub(crate) fn track<'a>(
        &mut self,
        part: TrackPart<'a>,
        scan: &mut Scan,
        options: &Options,
    ) -> Result<Event<'a>> {
        self.item(
            scan.check(&part, options)
                .map(|warnings| (Event::Track(part), 0, warnings.iter(part.index()))),
        )
    }

    /// The event of an item, given with its pixels and warnings, or of its error.
    pub(crate) fn item<'a>(
        &mut self,
        item: Result<(Event<'a>, u64, impl IntoIterator<Item = Warning>)>,
    ) -> Result<Event<'a>> {
        match item {
            Ok((event, pixels, warnings)) => {
                self.count(pixels, warnings);
                Ok(event)
            }
            Err(error) if error.is_final() => Err(error),
            Err(error) => {
                self.first_damage.get_or_insert_with(|| error.clone());
                Ok(Event::Damaged(error))
            }
        }
    }

    /// Whether no more items can be read, as they depend on one that is damaged.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.first_damage.is_some() && self.summary.format == Format::Mif
    }

    pub(crate) fn verdict(&self) -> Result<Summary> {
        self.first_damage.clone().map_or_else(|| Ok(self.summary.clone()), Err)
    }
}
