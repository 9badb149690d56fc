//! ASF as it arrives. It keeps the tables, and data that a later frame goes back to.

use bytes::Bytes;

use super::tables::Tables;
use crate::{
    frames::{Decoder, Frame, FrameMachine, Next},
    model::{Options, Result},
    source::{Budget, Floors, Halt, Rope, Source},
};

pub(super) fn start(input: &mut Rope, options: &Options) -> Result<Box<dyn FrameMachine>, Halt> {
    let tables = Tables::read(input, options)?;
    let floors = Floors::new(
        (0..tables.count())
            .map(|index| tables.range(index))
            .map(|range| (!range.is_empty()).then_some(range.start)),
        options,
    )?;
    Ok(Box::new(Machine { tables, floors, budget: Budget::new(options), next: 0, runs: None }))
}

struct Machine {
    tables: Tables<Bytes>,
    floors: Floors,
    budget: Budget,
    next: usize,
    runs: Option<Bytes>,
}

impl FrameMachine for Machine {
    fn count(&self) -> usize {
        self.tables.count()
    }

    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt> {
        self.runs = None;
        if self.next == self.count() {
            return Ok(Next::End);
        }
        input.release(self.floors.get(self.next));
        self.runs = self.tables.runs(input, &mut self.budget, self.next)?;
        self.next += 1;
        Ok(Next::Frame)
    }

    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>> {
        Some(self.tables.decode(self.next.checked_sub(1)?, self.runs.as_deref(), decoder))
    }
}
