//! `spritenom digest`.

use std::{
    io::{self, IsTerminal, Write},
    path::PathBuf,
};

use clap::Args;
use spritenom::{Decoder, Digester, Event};

use crate::{
    companions::CompanionArgs,
    failure::{About, Outcome, Status},
    input::{Begun, ReadArgs},
    terminal,
};

/// Lines are printed once this many bytes of them have gathered.
const BATCH_LEN: usize = 16 << 10;

/// Print a line with a checksum for each picture, step, track, entry or action
#[derive(Args)]
#[command(
    after_help = "Examples:\n  spritenom digest kfm.sff\n  other-decoder kfm.sff | diff - <(spritenom digest kfm.sff)"
)]
pub struct Digest {
    /// The file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    companions: CompanionArgs,
    #[command(flatten)]
    read: ReadArgs,
}

/// Standard output, which remembers its own failure, so that it is not taken for the input's.
struct Printer {
    out: io::BufWriter<io::StdoutLock<'static>>,
    failure: Option<io::Error>,
}

impl Write for Printer {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.out.write_all(text).map_err(|error| self.failure.insert(error).kind())?;
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.failure.take().map_or_else(|| self.out.flush(), Err)
    }
}

impl Digest {
    pub fn run(self) -> Outcome {
        let _watch = self.read.limits.watch(&self.file);
        let (mut digester, mut decoder, is_terminal) =
            (Digester::new(), Decoder::new(), io::stdout().is_terminal());
        let mut out = Printer {
            out: io::BufWriter::with_capacity(BATCH_LEN, io::stdout().lock()),
            failure: None,
        };
        // Elsewhere the lines are compared byte for byte, and names must stay as they are.
        let handle = |event: Event<'_>| match is_terminal {
            true => digester.write_to(event, terminal::Escaping(&mut out, &['\t', '\n'])),
            false => digester.write_to(event, &mut out),
        };
        let visited = match self.read.begin(&self.file).about(&self.file)? {
            Begun::Plain(plain) if self.companions.is_empty() => plain.visit(&mut decoder, handle),
            begun => self
                .companions
                .finish(begun, &self.file, &self.read)?
                .asset()?
                .visit(&mut decoder, handle),
        };
        let (was_cut_off, printed) = (out.failure.is_some(), terminal::printed(out.flush()));
        if !was_cut_off {
            terminal::warn(&self.file, &visited.about(&self.file)?.warnings);
        }
        printed.map(|()| Status::Fine)
    }
}
