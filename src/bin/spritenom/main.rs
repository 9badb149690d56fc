//! The `spritenom` program.

mod characters;
mod commands;
mod companions;
mod failure;
mod findings;
mod input;
mod leftovers;
mod limits;
mod output;
mod progress;
mod report;
mod sources;
mod terminal;
mod walk;
mod writing;

use std::process::ExitCode;

use clap::Parser;

const AFTER_HELP: &str = "\
Examples:
  spritenom info kfm.sff
  spritenom extract robot.sff -o robot --act robot_red.act
  spritenom check uploads/ --limits upload --json
  spritenom convert sprites/ converted/ --to msf --verify
  spritenom render kfm.zip --action 0 -o stance.gif
  spritenom render flame.mif -o flame.gif
  cat flame.mif | spritenom digest -

Exit status: 0 fine; 1 invalid, or different; 2 wrong usage; 3 over a limit or the timeout; 4 I/O.";

/// Read, check, convert and show 2D game sprites: SFF, MSF, ASF, MPC, SHD, MIF, PKG, mpbin,
/// h5animate and .animate, and whole MUGEN characters as a DEF or a ZIP.
#[derive(Parser)]
#[command(name = "spritenom", version, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let status = Cli::parse().command.run().unwrap_or_else(|failure| failure.report());
    progress::hide();
    drop(leftovers::sweep());
    ExitCode::from(status as u8)
}
