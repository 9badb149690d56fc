//! MPC and SHD as they arrive. It keeps the tables, and data that a later frame goes back to.

use bytes::Bytes;

use super::tables::{Located, Tables};
use crate::{
    frames::{Decoder, Frame, FrameMachine, Next},
    model::{Format, Options, Result},
    source::{Budget, Floors, Halt, Rope, Source},
};

pub(super) fn start(
    input: &mut Rope,
    format: Format,
    options: &Options,
) -> Result<Box<dyn FrameMachine>, Halt> {
    let tables = Tables::read(input, format, options)?;
    let floors = Floors::new((0..tables.count()).map(|index| Some(tables.offset(index))), options)?;
    Ok(Box::new(Machine { tables, floors, budget: Budget::new(options), next: 0, ready: None }))
}

struct Machine {
    tables: Tables<Bytes>,
    floors: Floors,
    budget: Budget,
    next: usize,
    ready: Option<Located<Bytes>>,
}

impl FrameMachine for Machine {
    fn count(&self) -> usize {
        self.tables.count()
    }

    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt> {
        self.ready = None;
        if self.next == self.count() {
            return Ok(Next::End);
        }
        input.release(self.floors.get(self.next));
        self.ready.insert(self.tables.locate(input, self.next)?).charge(&mut self.budget)?;
        self.next += 1;
        Ok(Next::Frame)
    }

    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>> {
        Some(self.tables.decode(self.ready.as_ref()?, decoder))
    }
}
