//! `spritenom pack`.

use std::path::PathBuf;

use clap::Args;
use spritenom::{Format, convert};

use crate::{
    failure::{About, Failure, Outcome, Status},
    limits::LimitArgs,
    sources, terminal,
    writing::{WriteArgs, warn},
};

const EXAMPLES: &str = "\
Examples:
  spritenom extract kfm.sff -o kfm    # then edit the PNGs, the ACT files or manifest.json
  spritenom pack kfm -o repainted.sff
  spritenom pack kfm -o winmugen.sff --sff-version 1.01";

/// Build a file from a folder that extract wrote
///
/// The manifest decides the format: SFF, MSF (also for ASF, MPC and SHD), MIF, mpbin or h5animate
/// (also for .animate).
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Pack {
    /// The folder with manifest.json
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    write: WriteArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Pack {
    pub fn run(self) -> Outcome {
        let _watch = self.limits.watch(&self.folder);
        self.write.output.check_free(&self.output)?;
        let options = self.limits.options();
        let packed =
            convert::pack(&self.folder, &options, &self.write.settings()).about(&self.folder)?;
        let (format, path) = (packed.format(), self.output.display());
        if let Some(named) = Format::from_path(&self.output).filter(|&named| named != format) {
            return Err(Failure::usage(format!(
                "{path}: this folder packs to {format}, not {named}"
            )));
        }
        self.write.check(format)?;
        packed.files_read().iter().for_each(|path| sources::add(path));
        self.write.output.write_file(&self.output, packed.bytes())?;
        warn(&self.folder, &packed);
        terminal::print(format_args!("{path}: {format}, {} bytes", packed.bytes().len()))?;
        Ok(Status::Fine)
    }
}
