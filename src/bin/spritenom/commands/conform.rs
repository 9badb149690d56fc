//! `spritenom conform`.

mod decoder;
mod folder;
mod summary;

use std::{
    ffi::OsString,
    num::NonZeroU16,
    path::{Path, PathBuf},
    thread,
    time::Duration,
};

use clap::Args;
use spritenom::{
    Format,
    conform::{Scope, Session, Suite},
    sff::{Codec, Version},
};

use self::decoder::Decoder;
use crate::{
    failure::{About, Failure, Outcome, Status},
    input::format_parser,
    limits::seconds,
    output::OutputArgs,
    progress, sources, terminal, walk,
    writing::{CODECS, SFF_VERSIONS, one_of},
};

const DEFAULT_COUNT: u32 = 200;
/// With one run that outlasts it, and one to confirm a hang, that is under a minute.
const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(45);
/// Starting a script is partly waiting, so even one core gains from several.
const FEWEST_JOBS: usize = 4;

const AFTER_HELP: &str = "\
The command gets a file's path in place of {}, or else the file on standard input. It must print the
lines of `spritenom digest` and exit with 0. No shell is involved.

Examples:
  spritenom conform --format sff -o failures -- python3 mine.py {}
  spritenom conform --format sff --codec lz5 --seed 7 --hostile -- ./mine
  spritenom conform --format mif -o suite";

fn some_seconds(text: &str) -> Result<Duration, &'static str> {
    let time = seconds(text)?;
    if time.is_zero() {
        Err("expected more than 0 seconds")
    } else {
        Ok(time.min(Duration::from_secs(1 << 30)))
    }
}

/// Test a decoder of your own on generated files, and shrink each failure to a small one
#[derive(Args)]
#[command(after_help = AFTER_HELP)]
pub struct Conform {
    /// Your decoder and its arguments. Without one, the cases are only written
    #[arg(last = true)]
    command: Vec<OsString>,
    /// The folder for the failures, or for the cases if there is no command
    #[arg(short, long, value_name = "DIR", required_unless_present = "command")]
    output: Option<PathBuf>,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    replace: OutputArgs,

    /// The formats to test (all, or SFF if its codecs or versions are given)
    #[arg(long, help_heading = "Cases", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = format_parser(Format::ALL))]
    format: Vec<Format>,
    /// SFF: only these codecs
    #[arg(long, help_heading = "Cases", value_delimiter = ',', ignore_case = true)]
    #[arg(value_parser = one_of(CODECS))]
    codec: Vec<Codec>,
    /// SFF: only these versions
    #[arg(long, help_heading = "Cases", value_delimiter = ',', value_name = "VERSION")]
    #[arg(value_parser = one_of(SFF_VERSIONS))]
    sff_version: Vec<Version>,
    /// Leave out every case that uses one of these features, as the summary names them
    #[arg(long, help_heading = "Cases", value_delimiter = ',', value_name = "FEATURE")]
    skip: Vec<String>,
    /// The same seed gives the same random cases
    #[arg(long, help_heading = "Cases", value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many random cases follow the fixed ones (200, or as many as there is time for)
    #[arg(long, help_heading = "Cases", value_name = "N")]
    count: Option<u32>,
    /// Add the real files in this folder
    #[arg(long, help_heading = "Cases", value_name = "DIR", requires = "command")]
    files: Vec<PathBuf>,
    /// Add cut and oversized files, which may be refused or decoded, but with no crash or hang
    #[arg(long, help_heading = "Cases")]
    hostile: bool,

    /// Take one run of the command for a hang after this long
    #[arg(long, help_heading = "Running", value_name = "SECONDS", default_value = "5")]
    #[arg(value_parser = some_seconds)]
    timeout: Duration,
    /// Start no more runs after this long (45, but then all of --count still run)
    #[arg(long, help_heading = "Running", value_name = "SECONDS", value_parser = some_seconds)]
    time_limit: Option<Duration>,
    /// How many runs there are at once (every core, and at least 4)
    #[arg(long, help_heading = "Running", value_name = "N")]
    threads: Option<NonZeroU16>,
}

impl Conform {
    fn suite(&self) -> Outcome<Suite> {
        let (mut formats, narrows_sff) =
            (self.format.clone(), !self.codec.is_empty() || !self.sff_version.is_empty());
        if narrows_sff && formats.is_empty() {
            formats.push(Format::Sff);
        } else if narrows_sff && !formats.contains(&Format::Sff) {
            return Err(Failure::usage("--codec and --sff-version are for --format sff"));
        }
        if formats.contains(&Format::Def) {
            return Err(Failure::usage("a DEF has no digest of its own; test sff and air"));
        }
        let (codecs, versions) = (self.codec.clone(), self.sff_version.clone());
        let scope = Scope { formats, codecs, versions, skipped: self.skip.clone() };
        if let Some(name) = scope.unknown_feature() {
            return Err(Failure::usage(format!("--skip: these formats have no feature {name:?}")));
        }
        if scope.is_empty() {
            return Err(Failure::usage("no case fits --codec, --sff-version and --skip together"));
        }
        let count = self.count.unwrap_or(DEFAULT_COUNT).into();
        Ok(Suite { scope, seed: self.seed, count, is_hostile: self.hostile })
    }

    fn real_files(&self) -> Outcome<Vec<PathBuf>> {
        let mut paths = Vec::new();
        for place in &self.files {
            if place.is_file() {
                paths.push(place.clone());
                continue;
            }
            for walk::Found { path, error } in walk::files(place) {
                error.map_or(Ok(()), Err).about(&path)?;
                let is_air =
                    Format::from_path(&path) == Some(Format::Air) && walk::is_character_file(&path);
                paths.extend((is_air || walk::is_sprite_file(&path)).then_some(path));
            }
        }
        paths.iter().for_each(|path| sources::add(path));
        Ok(paths)
    }

    pub fn run(self) -> Outcome {
        let (suite, output) = (self.suite()?, self.output.as_deref());
        let files = self.real_files()?;
        output.map_or(Ok(()), |output| folder::check_free(output, &suite, self.replace))?;
        let Some((program, arguments)) = self.command.split_first() else {
            let output = output.unwrap_or(Path::new("."));
            let counts = self.replace.write_folder(output, |it| folder::write_suite(it, &suite))?;
            return summary::print_written(counts, output, (suite.seed, self.json))
                .map(|()| Status::Fine);
        };

        let cores = || thread::available_parallelism().map_or(1, usize::from);
        let session = Session {
            suite,
            files,
            jobs: self.threads.map_or_else(|| cores().max(FEWEST_JOBS), |it| it.get().into()),
            timeout: self.timeout,
            time_limit: self.time_limit.unwrap_or(DEFAULT_TIME_LIMIT),
            runs_every_case: self.count.is_some() && self.time_limit.is_none(),
        };
        let (decoder, runs) = (Decoder { program, arguments }, progress::of_runs());
        let report =
            session.run(&|case, timeout| decoder.run(case, timeout).inspect(|_| runs.inc(1)));
        runs.finish_and_clear();
        let report = report?;

        for (path, error) in &report.unreadable {
            terminal::note(format_args!("warning: {} is left out: {error}", path.display()));
        }
        if !self.files.is_empty()
            && !report.features.iter().any(|it| it.name.ends_with("real-files"))
        {
            terminal::note(
                "warning: --files holds no file of the formats, versions and codecs tested",
            );
        }
        if report.not_run > 0 {
            terminal::note(format_args!(
                "warning: {} cases were not run; --time-limit gives more time",
                report.not_run
            ));
        }
        let output = output.filter(|_| !report.failures.is_empty());
        // The summary is worth having even if the folder cannot be written.
        let written = output.map(|output| {
            self.replace.write_folder(output, |it| folder::write_failures(it, &report.failures))
        });
        let output = output.filter(|_| matches!(written, Some(Ok(()))));
        match self.json {
            true => summary::print_json(&report, output, self.seed)?,
            false => summary::print_table(&report, output)?,
        }
        written.transpose()?;
        Ok(if report.failures.is_empty() { Status::Fine } else { Status::Invalid })
    }
}
