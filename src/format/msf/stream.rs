//! MSF as it arrives. It keeps the tables, zstd's window, and frames that go back in the blob.

use bytes::Bytes;

use super::tables::Tables;
use crate::{
    frames::{Decoder, Frame, FrameMachine, Next},
    model::{Error, Format, Options, Result},
    nested::zstd::Blob,
    source::{Floors, Halt, Rope, Source},
};

pub(super) fn start(input: &mut Rope, options: &Options) -> Result<Box<dyn FrameMachine>, Halt> {
    let tables = Tables::read(input, options)?;
    let floors = Floors::new(
        (0..tables.count()).map(|index| Some(tables.extent(index).ok()??.0.start)),
        options,
    )?;
    Ok(Box::new(Machine {
        tables,
        floors,
        blob: Blob::new(options),
        is_at_blob: false,
        next: 0,
        ready: None,
    }))
}

enum Ready {
    Plain(Bytes),
    Inflated(std::ops::Range<u64>),
    Failed(Error),
}

struct Machine {
    tables: Tables<Bytes>,
    floors: Floors,
    blob: Blob,
    is_at_blob: bool,
    next: usize,
    ready: Option<Ready>,
}

impl FrameMachine for Machine {
    fn count(&self) -> usize {
        self.tables.count()
    }

    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt> {
        self.ready = None;
        if !self.is_at_blob {
            self.tables.walk_chunks(input)?;
            self.is_at_blob = true;
        }
        if self.next == self.count() {
            return Ok(Next::End);
        }
        let tables = &self.tables;
        let ready = match tables.extent(self.next) {
            Err(error) => Err(error),
            Ok(None) => Ok(Ready::Plain(Bytes::new())),
            // In table order the plan keeps all that is needed, so the blob never starts again.
            Ok(Some(extent)) if tables.is_compressed() => self
                .blob
                .seek(
                    input,
                    (&tables.plan, tables.options.meter_once(self.next)),
                    extent.clone(),
                    Vec::new,
                )?
                .map(|()| Ready::Inflated(extent.0)),
            Ok(Some(extent)) => {
                input.release(tables.plan.offset + self.floors.get(self.next));
                tables.plain_bytes(input, extent)?.map(Ready::Plain)
            }
        };
        self.ready = Some(ready.unwrap_or_else(Ready::Failed));
        self.next += 1;
        Ok(Next::Frame)
    }

    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>> {
        let (tables, ready, index) =
            (&self.tables, self.ready.as_ref()?, self.next.checked_sub(1)?);
        Some(decoder.frame(
            (Format::Msf, &tables.options),
            (tables.info(index), tables.offset(index)),
            |workspace| {
                let bytes = match ready {
                    Ready::Plain(bytes) => bytes,
                    Ready::Inflated(range) => self.blob.bytes(range.clone()),
                    Ready::Failed(error) => return Err(error.clone()),
                };
                tables.pixels(bytes, workspace.planes())
            },
        ))
    }
}
