//! `spritenom atlas`.

use std::{
    ffi::OsStr,
    io::BufWriter,
    num::NonZeroU32,
    path::{Path, PathBuf},
};

use clap::Args;
use spritenom::export::{Exported, Exporter};

use super::render::{FrameArgs, extension};
use crate::{
    companions::CompanionArgs,
    failure::{About, Failure, Outcome, Status},
    input::ReadArgs,
    output::OutputArgs,
    terminal,
};

/// Some graphics cards take no larger texture.
const SAFE_SIDE: u32 = 4096;

const EXAMPLES: &str = "\
Examples:
  spritenom atlas kfm.def -o assets/kfm.png
  spritenom atlas kfm.sff -o assets/kfm.png --max-size 2048
  spritenom atlas kfm.sff -o walk.png --group 20 --act palette.act
  spritenom atlas tree.mpc -o tree.png --shadow tree.shd --no-trim";

/// Pack the frames into a PNG, with JSON beside it for Phaser or PixiJS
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
    /// Spread the frames over pages of at most this width and height: OUT.png, OUT-1.png and so on
    #[arg(long, value_name = "PIXELS")]
    max_size: Option<NonZeroU32>,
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
        let exporter = self.frames.exporter(&asset, input.character()).trim(!self.no_trim);
        let exporter = self.padding.into_iter().fold(exporter, |exporter, n| exporter.padding(n));
        self.write(&exporter, png_name)
    }

    fn write(&self, exporter: &Exporter<'_>, png_name: &str) -> Outcome {
        let mut atlas = exporter.atlas(png_name, self.max_size).about(&self.file)?;
        let paths: Vec<_> =
            atlas.file_names().iter().map(|name| self.output.with_file_name(name)).collect();
        let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
        self.outputs.write_each(&paths, |index, file| {
            atlas.write_file(index, BufWriter::new(file)).or_else(|error| {
                let path = if error.io_error().is_some() { paths[index] } else { &self.file };
                Err(error).about(path)
            })
        })?;

        let Exported { width, height, frames, warnings, .. } = atlas.exported();
        let (png, json) = (paths[0].display(), paths[1].display());
        terminal::warn(&self.file, &warnings);
        if self.max_size.is_none() && width.max(height) > SAFE_SIDE {
            terminal::note(format_args!(
                "warning: {png}: some graphics cards take no texture over {SAFE_SIDE} pixels a side; \
                 --max-size {SAFE_SIDE} writes pages"
            ));
        }
        let plural = if frames == 1 { "" } else { "s" };
        let pages = match paths.len() / 2 {
            1 => String::new(),
            pages => format!("{pages} pages of up to "),
        };
        terminal::print(format_args!(
            "{png}, {json}: {frames} frame{plural}, {pages}{width} x {height}"
        ))?;
        Ok(Status::Fine)
    }
}
