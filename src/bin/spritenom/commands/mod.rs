//! One file a command.

mod atlas;
mod check;
mod completions;
mod convert;
mod diff;
mod digest;
mod extract;
mod info;
mod pack;
mod render;

use clap::Subcommand;

use crate::failure::Outcome;

// Each command's help is the comment on its arguments.
#[derive(Subcommand)]
pub enum Command {
    Info(info::Info),
    Check(check::Check),
    Digest(digest::Digest),
    Extract(extract::Extract),
    Pack(pack::Pack),
    Convert(convert::Convert),
    Render(render::Render),
    Atlas(atlas::Atlas),
    Diff(diff::Diff),
    Completions(completions::Completions),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Info(command) => command.run(),
            Self::Check(command) => command.run(),
            Self::Digest(command) => command.run(),
            Self::Extract(command) => command.run(),
            Self::Pack(command) => command.run(),
            Self::Convert(command) => command.run(),
            Self::Render(command) => command.run(),
            Self::Atlas(command) => command.run(),
            Self::Diff(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
