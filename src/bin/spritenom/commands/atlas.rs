//! `spritenom atlas`.

use std::{ffi::OsStr, path::PathBuf};

use clap::Args;

use super::render::{FrameArgs, extension, write_exports};
use crate::{
    companions::CompanionArgs,
    failure::{About, Failure, Outcome},
    input::ReadArgs,
    output::OutputArgs,
};

const EXAMPLES: &str = "\
Examples:
  spritenom atlas kfm.sff -o assets/kfm.png
  spritenom atlas kfm.sff -o walk.png --group 20 --act palette.act
  spritenom atlas tree.mpc -o tree.png --shadow tree.shd --no-trim";

/// Pack the frames into one PNG, with JSON beside it for Phaser or PixiJS
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Atlas {
    /// The file, or - for standard input
    file: PathBuf,
    /// The texture to write; OUT.json goes beside it
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,
    /// Clear pixels between two frames [default: 2]
    #[arg(long, value_name = "PIXELS")]
    padding: Option<u16>,
    /// Keep the frames' clear margins
    #[arg(long)]
    no_trim: bool,
    #[command(flatten)]
    outputs: OutputArgs,
    #[command(flatten)]
    frames: FrameArgs,
    #[command(flatten)]
    companions: CompanionArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Atlas {
    pub fn run(self) -> Outcome {
        let (png, json) = (&self.output, &self.output.with_extension("json"));
        let png_name = png.file_name().and_then(OsStr::to_str).filter(|_| extension(png) == "png");
        let Some(png_name) = png_name else {
            return Err(Failure::usage("the name must be Unicode, and end in .png")).about(png);
        };
        let _watch = self.read.limits.watch(&self.file);
        self.outputs.check_free(png)?;
        self.outputs.check_free(json)?;
        let input = self.companions.open(&self.file, &self.read)?;
        let asset = input.asset()?;
        let exporter = self.frames.exporter(&asset).trim(!self.no_trim);
        let exporter = self.padding.into_iter().fold(exporter, |exporter, n| exporter.padding(n));
        write_exports((&self.file, [png, json]), self.outputs, |[png, json]| {
            exporter.write_atlas(png_name, png, json)
        })
    }
}
