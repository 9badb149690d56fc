//! `spritenom pack`.

use std::path::PathBuf;

use clap::Args;
use spritenom::{Error, Format, convert};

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
  spritenom pack kfm -o winmugen.sff --sff-version 1.01
  spritenom pack art -o hero.sff --engine mugen-1.0    # art has 0-0.png, 9000-1.pcx, ...";

/// Build a file from a folder that extract wrote, or from a folder of pictures
///
/// The manifest decides the format: SFF, MSF (also for ASF, MPC and SHD), MIF, mpbin or h5animate
/// (also for .animate). With no manifest, FILE's extension does, and the PNG and PCX files go in
/// natural order; for SFF they are named GROUP-NUMBER or GROUP_NUMBER.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Pack {
    /// The folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// The file to write
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    /// Treat warnings as errors
    #[arg(long)]
    strict: bool,
    #[command(flatten)]
    write: WriteArgs,
    #[command(flatten)]
    limits: LimitArgs,
}

impl Pack {
    fn lacks_manifest(&self, error: &Error) -> bool {
        error.io_error().is_some()
            && self.folder.is_dir()
            && !self.folder.join("manifest.json").exists()
    }

    pub fn run(self) -> Outcome {
        let _watch = self.limits.watch(&self.folder);
        self.write.output.check_free(&self.output)?;
        let options = self.limits.options().strict(self.strict);
        let (named, settings) = (Format::from_path(&self.output), self.write.settings());
        let packed = match named {
            Some(format) => convert::pack_as(&self.folder, format, &options, &settings),
            None => convert::pack(&self.folder, &options, &settings),
        };
        let (packed, path) = match packed {
            Err(error) if named.is_none() && self.lacks_manifest(&error) => {
                let advice =
                    "with no manifest.json, the name must end in .sff, .msf, .mif or .h5animate";
                return Err(Failure::new(Status::Io, advice)).about(&self.output);
            }
            packed => (packed.about(&self.folder)?, self.output.display()),
        };
        let format = packed.format();
        if let Some(named) = named.filter(|&named| named != format) {
            return Err(Failure::usage(format!(
                "{path}: this folder packs to {format}, not {named}"
            )));
        }
        self.write.check(format)?;
        packed.files_read().iter().for_each(|path| sources::add(path));
        if named.is_none() {
            let misfit = format!(
                "{path}: the extension does not fit the format, whose files end in .{format}"
            );
            if self.strict {
                return Err(Failure::new(Status::Invalid, misfit));
            }
            terminal::note(format_args!("warning: {misfit}"));
        }
        self.write.output.write_file(&self.output, packed.bytes())?;
        warn(&self.folder, &packed);
        terminal::print(format_args!("{path}: {format}, {} bytes", packed.bytes().len()))?;
        Ok(Status::Fine)
    }
}
