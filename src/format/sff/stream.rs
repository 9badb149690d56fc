//! SFF as it arrives.

use std::collections::{BTreeSet, HashMap, VecDeque};

use bytes::Bytes;

use super::{
    Version,
    guess::Guess,
    pcx, pixels,
    record::{ADDRESSABLE, Payload, Record},
    v1::{Walked, Walker},
    v2::Tables,
    view::read_version,
};
use crate::{
    frames::{Decoder, Frame, FrameMachine, Next},
    model::{Error, Options, Palette, Result, growing},
    source::{Budget, FileId, Floors, Halt, Rope, Source},
};

pub(super) fn start(input: &mut Rope, options: &Options) -> Result<Box<dyn FrameMachine>, Halt> {
    Ok(match read_version(input)? {
        Version::V101 => Box::new(V1::start(input, options)?),
        _ => Box::new(V2::start(input, options)?),
    })
}

/// About what an entry takes in the maps of a stream, while they grow.
const MAP_ENTRY_LEN: u64 = 256;

/// The sprite that is ready to decode.
struct Ready {
    index: usize,
    record: Record,
    data: Bytes,
}

impl Ready {
    fn announce(self, slot: &mut Option<Self>) -> Next {
        if self.record.is_alias() {
            return Next::Link(self.record.info(self.index));
        }
        *slot = Some(self);
        Next::Frame
    }
}

/// Keeps the first palette, the latest one, a record of each sprite that a link can name, and the
/// sprites whose colours wait for the guess.
struct V1 {
    options: Options,
    walker: Walker,
    guess: Guess<Bytes>,
    waiting: VecDeque<(usize, Walked<Bytes>)>,
    /// What ended the walk. It comes after the sprites that were waiting.
    failure: Option<Error>,
    first_palette: Palette,
    latest_palette: Palette,
    ready: Option<Ready>,
}

impl V1 {
    fn start(input: &mut Rope, options: &Options) -> Result<Self, Halt> {
        let walker = Walker::start(input, options, false)?;
        Ok(Self {
            options: options.clone(),
            guess: Guess::new(walker.stated),
            walker,
            waiting: VecDeque::new(),
            failure: None,
            first_palette: Palette::gray_ramp(),
            latest_palette: Palette::gray_ramp(),
            ready: None,
        })
    }
}

impl FrameMachine for V1 {
    fn count(&self) -> usize {
        self.walker.count()
    }

    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt> {
        self.ready = None;
        while self.waiting.front().is_none_or(|&(index, _)| self.guess.holds(index)) {
            let index = self.walker.walked;
            if index == self.count() || self.failure.is_some() {
                self.guess.settle(&self.options)?;
                break;
            }
            match self.walker.step(input) {
                Ok(walked) => {
                    self.guess.see(index, &walked, &self.options)?;
                    self.waiting.push_back((index, walked));
                }
                Err(Halt::Failed(error)) => self.failure = Some(error),
                Err(Halt::Pending) => return Err(Halt::Pending),
            }
        }
        let Some((index, walked)) = self.waiting.pop_front() else {
            return self.failure.clone().map_or(Ok(Next::End), |error| Err(error.into()));
        };
        let (mut record, data) = (walked.record, walked.data.unwrap_or_default());
        if let Some(at) = walked.new_palette {
            self.latest_palette = pcx::palette(&data[at..at + pcx::PALETTE_LEN]);
            if record.palette == Some(0) {
                self.first_palette = self.latest_palette.clone();
            }
        }
        if let Some(choice) = &self.guess.choice {
            choice.apply(&mut record, index);
        }
        Ok(Ready { index, record, data }.announce(&mut self.ready))
    }

    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>> {
        let Ready { index, record, data } = self.ready.as_ref()?;
        let palette = match (record.palette, self.guess.choice.as_ref().map(|it| &it.palette)) {
            (Some(number), Some((chosen, colors))) if number == *chosen => colors,
            (Some(0), _) => &self.first_palette,
            _ => &self.latest_palette,
        };
        Some(pixels::decode((record, *index), data, &self.options, decoder, |_| Ok(palette)))
    }
}

/// Keeps the tables, the palettes in use, and the data of sprites that links recolour.
struct V2 {
    options: Options,
    id: FileId,
    tables: Tables<Bytes>,
    budget: Budget,
    floors: Floors,
    next: usize,
    /// The payload of each sprite so far that a link can name.
    payloads: Vec<Payload>,
    /// For each sprite that links recolour, the last such link, and its data once that has come.
    recolored: HashMap<usize, (usize, Bytes)>,
    /// The start and end of palettes that are in use and have not been copied yet.
    awaited_palettes: BTreeSet<(u64, u64)>,
    /// Palettes by start and end. `None` is one that the file ends inside.
    palettes: HashMap<(u64, u64), Option<Box<[u8]>>>,
    ready: Option<Ready>,
}

impl V2 {
    fn start(input: &mut Rope, options: &Options) -> Result<Self, Halt> {
        let tables = Tables::read(input, options)?;
        options.keep(
            "the tables",
            growing(tables.count().min(ADDRESSABLE) as u64, size_of::<Payload>()),
        )?;
        let nodes = || (0..tables.count()).map(|index| tables.node(index));
        let floors = Floors::new(
            nodes().map(|node| (node.len > 0).then(|| tables.data_range(&node).start)),
            options,
        )?;
        let palettes = nodes()
            .map(|node| node.palette)
            .chain([0])
            .filter_map(|number| tables.palette_range(number.into()));
        let mut awaited_palettes = BTreeSet::new();
        for range in palettes {
            if awaited_palettes.insert((range.start, range.end)) {
                options.keep("palettes", MAP_ENTRY_LEN + range.end - range.start)?;
            }
        }
        let recolored = || (0..tables.count()).filter(|&index| tables.is_recolored(index));
        options.keep("the tables", MAP_ENTRY_LEN * recolored().count() as u64)?;
        let recolored = recolored()
            .filter_map(|index| Some((usize::from(tables.link(index)?), (index, Bytes::new()))))
            .collect();
        Ok(Self {
            options: options.clone(),
            id: FileId::unique(),
            tables,
            budget: Budget::new(options),
            floors,
            next: 0,
            payloads: Vec::new(),
            recolored,
            awaited_palettes,
            palettes: HashMap::new(),
            ready: None,
        })
    }

    fn copy_palette(&mut self, input: &mut Rope, (start, end): (u64, u64)) -> Result<(), Halt> {
        if self.awaited_palettes.contains(&(start, end)) {
            self.palettes
                .insert((start, end), input.range(start..end)?.map(|bytes| bytes[..].into()));
            self.awaited_palettes.remove(&(start, end));
        }
        Ok(())
    }
}

impl FrameMachine for V2 {
    fn count(&self) -> usize {
        self.tables.count()
    }

    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt> {
        self.ready = None;
        let index = self.next;
        if index == self.count() {
            return Ok(Next::End);
        }
        let floor = self.floors.get(index);
        while let Some(&palette) = self.awaited_palettes.first().filter(|(start, _)| *start < floor)
        {
            input.release(palette.0);
            self.copy_palette(input, palette)?;
        }
        input.release(floor);

        let target = self.tables.link(index).map(usize::from);
        let payload = match target.and_then(|target| self.payloads.get(target)) {
            Some(payload) => payload.clone(),
            None => self.tables.payload(input, index)?,
        };
        let record = self.tables.record(index, payload);
        let mut budget = self.budget.clone();
        self.tables.charge(&mut budget, &record.payload, index)?;
        if let Some(range) =
            record.palette.and_then(|number| self.tables.palette_range(number as usize))
        {
            self.copy_palette(input, (range.start, range.end))?;
        }
        let data = match target {
            Some(target) => self.recolored.get(&target).map(|(_, data)| data.clone()),
            None => input.range(record.payload.data.clone())?,
        }
        .unwrap_or_default();

        if let Some((_, kept)) = self.recolored.get_mut(&index) {
            // A copy, so that the chunk around it can go.
            self.options.keep("a sprite that links recolour", data.len() as u64)?;
            *kept = Bytes::copy_from_slice(&data);
        }
        if let Some(target) = target
            .filter(|target| self.recolored.get(target).is_some_and(|(last, _)| *last == index))
        {
            self.recolored.remove(&target);
        }
        if index < ADDRESSABLE {
            self.payloads.push(record.payload.clone());
        }
        (self.budget, self.next) = (budget, index + 1);
        Ok(Ready { index, record, data }.announce(&mut self.ready))
    }

    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>> {
        let Ready { index, record, data } = self.ready.as_ref()?;
        let load =
            || match record.palette.and_then(|number| self.tables.palette_range(number as usize)) {
                Some(range) => self.tables.palette(
                    &range,
                    self.palettes.get(&(range.start, range.end)).and_then(Option::as_deref),
                ),
                None => Ok(Palette::gray_ramp()),
            };
        Some(pixels::decode((record, *index), data, &self.options, decoder, |cache| {
            cache.get(self.id, record.palette, load)
        }))
    }
}
