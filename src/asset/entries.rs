//! Checking a package's entries, and the MIF files among them.

use bytes::Bytes;

use crate::{
    format::{mif, pkg::Entry},
    frames::{Decoder, FrameMachine, Next},
    model::{Format, Lease, Limit, Options, Result, Warning},
    nested::inflate::{Inflater, PIECE_LEN},
    source::{Halt, Rope, Source},
};

/// Counts the frames and pixels of all of a package's MIF files together.
#[derive(Default)]
pub(super) struct EntryChecker {
    inflater: Inflater,
    frames: u64,
    pixels: u64,
}

/// A MIF file that is decoded as it inflates, so that it is never held whole.
struct Nested<'a> {
    options: &'a Options,
    input: Rope,
    /// For `input`, which here is not the file's own.
    lease: Lease,
    machine: Option<Box<dyn FrameMachine>>,
    is_done: bool,
}

impl EntryChecker {
    /// Gives the warnings of the entry's content.
    pub(super) fn check(
        &mut self,
        entry: Entry<'_>,
        decoder: &mut Decoder,
    ) -> Result<Vec<Warning>> {
        let is_done = Format::from_path(&*entry.name()) != Some(Format::Mif);
        let (options, lease) = (entry.options, entry.options.share());
        let mut nested =
            Nested { options, input: Rope::new(options), lease, machine: None, is_done };
        let totals = &mut (self.frames, self.pixels);
        let checked =
            entry.inflate(&mut self.inflater, |piece| nested.feed(Some(piece), totals, decoder));
        let checked = checked
            .and_then(|()| nested.feed(None, totals, decoder).map_err(|error| entry.locate(error)));
        (self.frames, self.pixels) = *totals;
        checked?;
        let warnings = nested.machine.iter().flat_map(|machine| machine.warnings());
        Ok(warnings.map(|warning| Warning::new(warning.code(), Some(entry.index()))).collect())
    }
}

impl Nested<'_> {
    /// `None` is the end of the content.
    fn feed(
        &mut self,
        piece: Option<&[u8]>,
        totals: &mut (u64, u64),
        decoder: &mut Decoder,
    ) -> Result<()> {
        if self.is_done {
            return Ok(());
        }
        match piece {
            Some(piece) => {
                self.lease.resize("an entry", self.input.held() + 2 * PIECE_LEN as u64)?;
                self.input.push(Bytes::copy_from_slice(piece));
            }
            None => self.input.end(),
        }
        if self.input.is_waiting() {
            return Ok(());
        }
        match self.run(totals, decoder) {
            Err(Halt::Failed(error)) => Err(error.inside("the MIF file that the entry holds")),
            Err(Halt::Pending) | Ok(()) => Ok(()),
        }
    }

    fn run(
        &mut self,
        (frames, pixels): &mut (u64, u64),
        decoder: &mut Decoder,
    ) -> Result<(), Halt> {
        let machine = match &mut self.machine {
            Some(machine) => machine,
            None => {
                // Other formats have this extension too.
                let header = self.input.window(0, mif::HEADER_LEN as u64)?;
                if !mif::is_conceivable(&header) {
                    self.is_done = true;
                    return Ok(());
                }
                let machine = mif::stream::start(&mut self.input, self.options)?;
                *frames = frames.saturating_add(machine.count() as u64);
                *pixels = pixels.saturating_add(mif::stated_pixels(&header));
                self.options.limits.check(Limit::Frames, *frames)?;
                self.options.limits.check(Limit::TotalPixels, *pixels)?;
                self.machine.insert(machine)
            }
        };
        while let Next::Frame = machine.advance(&mut self.input)? {
            machine.decode(decoder).transpose()?;
        }
        self.is_done = true;
        Ok(())
    }
}
