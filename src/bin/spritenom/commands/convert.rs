//! `spritenom convert`.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
};

use clap::Args;
use indicatif::ProgressBar;
use rayon::prelude::*;
use spritenom::{Decoder, Error, Format, convert};

use crate::{
    companions::{CompanionArgs, Input, Source, stem_of},
    failure::{About, Failure, Outcome, Status, contained},
    input::{ReadArgs, format_parser},
    sources, terminal, walk,
    writing::{self, WriteArgs},
};

const TARGETS: &[Format] =
    &[Format::Msf, Format::Sff, Format::H5animate, Format::Mif, Format::Mpbin];

const EXAMPLES: &str = "\
Examples:
  spritenom convert hero.asf hero.msf
  spritenom convert tree.mpc tree.msf --shadow tree.shd
  spritenom convert asf/ msf/ --to msf --shadows --verify
  spritenom convert fire.animate fire.h5animate --quality 80
  spritenom convert old.sff new.sff --sff-version 2.01
  spritenom convert kfm.def kfm_v2.sff --sff-version 2.00
  spritenom convert new.sff for_1_0.sff --engine mugen-1.0 --lossy";

/// Convert a file, or every file in a folder, to another format or version
///
/// Pictures of any format go to MSF or MIF, .animate to h5animate, and SFF and mpbin to
/// themselves. What would change a pixel, position, name, delay or timeline is refused without
/// --lossy. Folders are mirrored in parallel, going on past bad files; the exit status is the
/// highest of any file.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Convert {
    /// A file, a folder, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, whose extension gives the format; or the folder
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format to write; needed for folders
    #[arg(long, value_name = "EXT", ignore_case = true, value_parser = format_parser(TARGETS))]
    to: Option<Format>,
    /// MPC: lay the SHD file of the same name, in any letter case, under each
    #[arg(long, conflicts_with_all = ["shadow", "act", "palette"])]
    shadows: bool,
    #[command(flatten)]
    write: WriteArgs,
    #[command(flatten)]
    companions: CompanionArgs,
    #[command(flatten)]
    read: ReadArgs,
}

impl Convert {
    pub fn run(self) -> Outcome {
        let is_folder = self.input != Path::new("-") && self.input.is_dir();
        let named =
            Format::from_path(&self.output).filter(|named| !is_folder && TARGETS.contains(named));
        let Some(format) = self.to.or(named) else {
            // A mistyped folder would otherwise be reported as wrong usage.
            if self.input != Path::new("-") {
                fs::metadata(&self.input).about(&self.input)?;
            }
            let place = if is_folder { "--to" } else { "OUT's extension or --to" };
            return Err(Failure::usage(format!(
                "{place} must name msf, sff, h5animate, mif or mpbin"
            )));
        };
        self.write.check(format)?;
        if self.output == Path::new("-") || !is_folder && self.output.is_dir() {
            return Err(Failure::usage("IN and OUT must be two files or two folders"));
        }
        if is_folder { self.folder(format) } else { self.file(format) }
    }

    /// Gives the length of the output.
    fn save(
        &self,
        (source, input): (&Path, &Input),
        (output, format): (&Path, Format),
        decoder: &mut Decoder,
        progress: &ProgressBar,
    ) -> Outcome<u64> {
        let (asset, settings) = (input.asset().about(source)?, self.write.settings());
        let converted = match input.character() {
            Some(character) => character.convert(format, &settings),
            None => convert::to_format_with(&asset, format, &settings, decoder),
        };
        let converted = converted.about(source)?;
        self.write.output.write_file(output, converted.bytes())?;
        if !converted.notes().is_empty() || !converted.warnings().is_empty() {
            progress.suspend(|| writing::warn(source, &converted));
        }
        Ok(converted.bytes().len() as u64)
    }

    fn file(&self, format: Format) -> Outcome {
        let _watch = self.read.limits.watch(&self.input);
        sources::add(&self.input);
        self.write.output.check_free(&self.output)?;
        let input = match self.shadows {
            true => Source::single(&self.input, true)?.open(&self.read)?,
            false => self.companions.open(&self.input, &self.read)?,
        };
        let len = self.save(
            (&self.input, &input),
            (&self.output, format),
            &mut Decoder::new(),
            &ProgressBar::hidden(),
        )?;
        terminal::print(format_args!("{}: {format}, {len} bytes", self.output.display()))?;
        Ok(Status::Fine)
    }

    /// The files to convert, how many others there are, and the folders that could not be listed.
    fn sources(&self, format: Format) -> (Vec<Source>, usize, Vec<Status>) {
        // An output folder inside the input holds earlier results, not sources.
        let [input, output] = [&self.input, &self.output].map(|path| path.canonicalize().ok());
        let inner = input.zip(output).and_then(|(input, output)| {
            (input != output).then_some(self.input.join(output.strip_prefix(&input).ok()?))
        });
        let (mut paths, mut skipped, mut failed) = (Vec::new(), 0, Vec::new());
        for walk::Found { path, error } in walk::files(&self.input) {
            let has_route =
                Format::from_path(&path).is_none_or(|from| convert::can_convert(from, format));
            match error {
                _ if inner.as_ref().is_some_and(|inner| path.starts_with(inner)) => {}
                Some(error) => {
                    failed.extend(Err::<(), _>(error).about(&path).err().map(Failure::report))
                }
                None if has_route && walk::is_sprite_file(&path) => paths.push(path),
                None => skipped += 1,
            }
        }
        let mut sources = Source::paired(paths);
        let unwanted =
            sources.iter_mut().filter(|_| !self.shadows).filter_map(|it| it.shadow.take());
        if let count @ 1.. = unwanted.count() {
            terminal::note(format_args!(
                "warning: {count} SHD files left out; --shadows merges them"
            ));
            skipped += count;
        }
        (sources, skipped, failed)
    }

    fn folder(&self, format: Format) -> Outcome {
        if !self.companions.is_empty() {
            return Err(Failure::usage(
                "--act, --palette and --shadow are for one file; folders take --shadows",
            ));
        }
        let (sources, skipped, mut failed) = self.sources(format);
        sources
            .iter()
            .flat_map(|it| it.shadow.iter().chain([&it.path]))
            .for_each(|it| sources::add(it));
        // Names that differ only in case are one file on Windows and macOS.
        let mut rivals: HashMap<_, Vec<_>> = HashMap::new();
        sources.iter().for_each(|it| rivals.entry(stem_of(&it.path)).or_default().push(&it.path));
        let progress = crate::progress::of_files(sources.len());
        let convert = |source: &Source, decoder: &mut Decoder| {
            let path = &source.path;
            let relative = path.strip_prefix(&self.input).unwrap_or(path);
            let output = self.output.join(relative).with_extension(format.as_str());
            if let Some(rival) = rivals[&stem_of(path)].iter().find(|rival| **rival != path) {
                let clash = format!("{} would become {} too", rival.display(), output.display());
                return Err(Failure::new(Status::Io, clash + ", so neither is converted"))
                    .about(path);
            }
            self.write.output.check_free(&output)?;
            let opened = source.open(&self.read)?;
            Ok((opened.len(), self.save((path, &opened), (&output, format), decoder, &progress)?))
        };
        // Handed out one at a time, as files differ a thousandfold in size.
        let results = sources.iter().par_bridge().map_init(Decoder::new, |decoder, source| {
            let result = contained(|| Ok(convert(source, decoder)))
                .unwrap_or_else(|error: Error| Err(error).about(&source.path));
            progress.inc(1);
            result.map_err(|failure| progress.suspend(|| failure.report()))
        });
        let results: Vec<_> = results.collect();
        progress.finish_and_clear();

        failed.extend(results.iter().filter_map(|result| result.err()));
        let (read, written): (Vec<u64>, Vec<u64>) = results.into_iter().flatten().unzip();
        let (count, failures) = (read.len(), failed.len());
        let (read, written): (u64, u64) = (read.iter().sum(), written.iter().sum());
        terminal::print(format_args!(
            "{count} converted, {failures} failed, {skipped} skipped; {read} bytes became {written} ({:.1}%)",
            100.0 * written as f64 / read.max(1) as f64
        ))?;
        Ok(failed.into_iter().max().unwrap_or(Status::Fine))
    }
}
