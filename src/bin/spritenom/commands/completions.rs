//! `spritenom completions`.

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::{
    Cli,
    failure::{Outcome, Status},
    terminal,
};

/// Print a shell's completion script
#[derive(Args)]
#[command(
    after_help = "Example:\n  spritenom completions bash > ~/.local/share/bash-completion/completions/spritenom"
)]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn run(self) -> Outcome {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "spritenom", &mut script);
        terminal::print_raw(&String::from_utf8_lossy(&script))?;
        Ok(Status::Fine)
    }
}
