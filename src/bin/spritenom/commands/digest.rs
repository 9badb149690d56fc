//! `spritenom digest`.

use std::{
    io::{self, IsTerminal},
    path::PathBuf,
};

use clap::Args;
use spritenom::{Decoder, Digester, Error, Event};

use crate::{
    companions::CompanionArgs,
    failure::{About, Failure, Outcome, Status},
    input::ReadArgs,
    terminal,
};

/// Lines are printed once this many bytes of them have gathered.
const BATCH_LEN: usize = 16 << 10;

/// Print a line with a checksum for each picture, step, track or entry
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

enum Stop {
    PipeClosed,
    Failed(Failure),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error.into())
    }
}

fn flush(lines: &mut String) -> Result<(), Stop> {
    // Elsewhere the lines are compared byte for byte, and names must stay as they are.
    let lines = std::mem::take(lines);
    let lines =
        if io::stdout().is_terminal() { terminal::escaped(&lines, &['\t', '\n']) } else { lines };
    if terminal::print_raw(&lines).map_err(Stop::Failed)? { Ok(()) } else { Err(Stop::PipeClosed) }
}

impl Digest {
    pub fn run(self) -> Outcome {
        let (mut digester, mut lines, mut decoder) =
            (Digester::new(), String::new(), Decoder::new());
        let handle = |event: Event<'_>| {
            digester.write(event, &mut lines)?;
            if lines.len() >= BATCH_LEN { flush(&mut lines) } else { Ok(()) }
        };
        let visited = if self.companions.is_empty() {
            self.read.visit(&self.file, &mut decoder, handle)
        } else {
            self.companions.open(&self.file, &self.read)?.asset()?.visit(&mut decoder, handle)
        };
        match (visited, flush(&mut lines)) {
            (Err(Stop::Failed(failure)), _) => return Err(failure).about(&self.file),
            (_, Err(Stop::Failed(failure))) => return Err(failure),
            (Ok(summary), _) => terminal::warn(&self.file, &summary.warnings),
            (Err(Stop::PipeClosed), _) => {}
        }
        Ok(Status::Fine)
    }
}
