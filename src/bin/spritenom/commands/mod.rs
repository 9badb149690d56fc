//! One file a command.

mod atlas;
mod check;
mod completions;
mod conform;
mod convert;
mod diff;
mod digest;
mod extract;
mod info;
mod pack;
mod render;

use clap::Subcommand;

use crate::failure::Outcome;

// Only the chosen command's arguments are built, so the list of commands needs its own summaries.
#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Show what is inside a file, without decoding it
    Info(info::Info),
    /// Decode everything, and give a verdict for each file
    Check(check::Check),
    /// Print a line with a checksum for each picture, step, track or entry
    Digest(digest::Digest),
    /// Write a PNG for each picture, or a package's entries, with a manifest.json
    Extract(extract::Extract),
    /// Build a file from a folder that extract wrote
    Pack(pack::Pack),
    /// Convert a file, or every file in a folder, to another format or version
    Convert(convert::Convert),
    /// Draw a file as an animation (.gif, .apng, .webp) or a contact sheet (.png)
    Render(render::Render),
    /// Pack the frames into one PNG, with JSON beside it for Phaser or PixiJS
    Atlas(atlas::Atlas),
    /// Compare what two files or two folders draw, pixel by pixel from the anchor
    Diff(diff::Diff),
    /// Test a decoder of your own, in any language, on generated files
    Conform(conform::Conform),
    /// Print a shell's completion script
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
            Self::Conform(command) => command.run(),
            Self::Completions(command) => command.run(),
        }
    }
}
