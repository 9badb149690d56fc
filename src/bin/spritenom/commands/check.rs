//! `spritenom check`.

use std::{
    collections::HashSet,
    path::{Path, PathBuf},
};

use clap::Args;
use rayon::prelude::*;
use serde::Serialize;
use spritenom::{Decoder, Error, ErrorCode, Format, Summary, sff::Engine};

use crate::{
    characters::Cast,
    failure::{Failure, Outcome, Status, contained},
    findings::{Findings, FindingsReport},
    input::{Begun, ReadArgs},
    report::{ErrorReport, Oddities, WarningReport},
    terminal, walk,
    writing::engine_parser,
};

/// Decode everything, and give a verdict for each file
///
/// Folders are walked in parallel. In a folder, files that are no sprite file by name or by
/// signature are skipped. A DEF or a ZIP is checked with all the files of its characters.
/// The exit status is the highest of any file.
#[derive(Args)]
#[command(
    after_help = "Examples:\n  spritenom check kfm.sff\n  spritenom check uploads/ --limits upload --strict --json\n  spritenom check kfm.sff --engine mugen-1.0"
)]
pub struct Check {
    /// Files, folders, or - for standard input
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Print the verdicts as JSON
    #[arg(long)]
    json: bool,
    /// In folders, also check AIR, DEF and ZIP files
    #[arg(long)]
    characters: bool,
    /// SFF: also fail a file that this game would not load, or not draw right
    #[arg(long, ignore_case = true, value_parser = engine_parser())]
    engine: Option<Engine>,
    #[command(flatten)]
    read: ReadArgs,
}

struct Job {
    found: walk::Found,
    /// Named by the user, and so checked whatever it looks like.
    is_named: bool,
}

struct Verdict {
    path: PathBuf,
    result: Result<Passed, Error>,
    findings: Option<Findings>,
}

/// What a valid file held. Of characters, `count` and `pixels` are those of their SFF files.
#[derive(Default)]
struct Passed {
    format: &'static str,
    count: usize,
    pixels: u64,
    oddities: Oddities,
    characters: usize,
}

impl From<Summary> for Passed {
    fn from(Summary { format, count, pixels, warnings, .. }: Summary) -> Self {
        let oddities = Oddities::of_file(&warnings);
        Self { format: format.as_str(), count, pixels, oddities, characters: 0 }
    }
}

impl Passed {
    fn contents(&self) -> String {
        let counted = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
        let pictures = counted(self.count, "picture", "pictures");
        match self.format.parse() {
            _ if self.characters > 0 => {
                format!("{}, {pictures}", counted(self.characters, "character", "characters"))
            }
            Ok(Format::Pkg) => counted(self.count, "entry", "entries"),
            Ok(Format::Mpbin) => counted(self.count, "track", "tracks"),
            Ok(Format::Air) => counted(self.count, "action", "actions"),
            Ok(Format::Def) => "without the files that it names, as a stream has no folder".into(),
            _ => pictures,
        }
    }
}

#[derive(Serialize)]
struct FileReport {
    path: String,
    ok: bool,
    status: u8,
    format: Option<&'static str>,
    count: Option<usize>,
    pixels: Option<u64>,
    warnings: Vec<WarningReport>,
    warnings_omitted: u64,
    error: Option<ErrorReport>,
    #[serde(flatten)]
    findings: Option<FindingsReport>,
}

#[derive(Serialize)]
struct Report {
    files: Vec<FileReport>,
    passed: usize,
    failed: usize,
    skipped: usize,
}

impl Verdict {
    fn status(&self) -> Status {
        let valid = if self.broken_rules().is_some() { Status::Invalid } else { Status::Fine };
        self.result.as_ref().map_or_else(Status::from, |_| valid)
    }

    fn broken_rules(&self) -> Option<&Findings> {
        self.findings.as_ref().filter(|findings| findings.count > 0)
    }

    fn report(&self) -> FileReport {
        let (summary, error) = (self.result.as_ref().ok(), self.result.as_ref().err());
        FileReport {
            path: self.path.display().to_string(),
            ok: self.status() == Status::Fine,
            status: self.status() as u8,
            format: summary
                .map(|it| it.format)
                .or(error.and_then(Error::format).map(Format::as_str)),
            count: summary.map(|summary| summary.count),
            pixels: summary.map(|summary| summary.pixels),
            warnings: summary.map_or(Vec::new(), |summary| summary.oddities.reports()),
            warnings_omitted: summary.map_or(0, |summary| summary.oddities.omitted()),
            error: error.map(Into::into),
            findings: self.findings.as_ref().map(Findings::report),
        }
    }

    fn print(&self) -> Outcome<()> {
        let path = self.path.display();
        match &self.result {
            Ok(summary) => {
                summary.oddities.print(&self.path);
                if let Some(findings) = self.broken_rules() {
                    return terminal::print(format_args!("{path}: {}", findings.print(&self.path)));
                }
                terminal::print(format_args!(
                    "{path}: ok ({}, {})",
                    summary.format,
                    summary.contents()
                ))
            }
            Err(error) => {
                Failure::from(error.clone()).about(&self.path).report();
                let verdict = match self.status() {
                    Status::Limit => "over a limit",
                    Status::Io => "unreadable",
                    _ => "invalid",
                };
                terminal::print(format_args!("{path}: {verdict} ({})", error.code()))
            }
        }
    }
}

/// Opening a character has read all of it but the pixels.
fn check_cast(
    cast: Cast,
    path: &Path,
    mut findings: Option<&mut Findings>,
    decoder: &mut Decoder,
) -> Result<Passed, Error> {
    let (mut passed, mut decoded) =
        (Passed { format: cast.format_name(), ..Passed::default() }, HashSet::new());
    for character in cast.all(path) {
        let character = character?;
        let mut warnings = character.sprites().warnings().clone();
        if decoded.insert(character.sff_path().to_owned()) {
            if let Some(findings) = &mut findings {
                findings.add(character.sprites(), Some(character.sff_path()));
            }
            let summary = character.check(decoder)?;
            (passed.count, passed.pixels) =
                (passed.count + summary.count, passed.pixels + summary.pixels);
            warnings = summary.warnings;
        }
        passed.oddities.add(&character, &warnings);
        passed.characters += 1;
    }
    Ok(passed)
}

fn jobs(path: &Path) -> Vec<Job> {
    if path != Path::new("-") && path.is_dir() {
        return walk::files(path).into_iter().map(|found| Job { found, is_named: false }).collect();
    }
    vec![Job { found: walk::Found { path: path.to_owned(), error: None }, is_named: true }]
}

impl Check {
    /// `None` for a file that is skipped.
    fn judge(&self, Job { found, is_named }: Job, decoder: &mut Decoder) -> Option<Verdict> {
        let mut findings = None;
        let path = found.path;
        let is_wanted =
            || self.characters && walk::is_character_file(&path) || walk::is_sprite_file(&path);
        let result = match found.error {
            Some(error) => Err(error.into()),
            None if !is_named && !is_wanted() => return None,
            None => contained(|| match (self.read.begin(&path)?, self.engine) {
                (Begun::Plain(plain), None) => plain.check(decoder).map(Passed::from),
                (Begun::Plain(plain), Some(engine)) => {
                    let file = plain.open()?;
                    findings = Findings::of(file.asset(), engine);
                    file.asset().check(decoder).map(Passed::from)
                }
                (Begun::Cast(cast), engine) => {
                    findings = engine.map(Findings::new);
                    check_cast(cast, &path, findings.as_mut(), decoder)
                }
            }),
        };
        // Storyboards and stages have DEF files too.
        let is_other_def = Format::from_path(&path) == Some(Format::Def)
            && result.as_ref().is_err_and(|error| error.code() == ErrorCode::NoCharacter);
        (is_named || !is_other_def).then_some(Verdict { path, result, findings })
    }

    pub fn run(self) -> Outcome {
        let jobs: Vec<_> = self.paths.iter().flat_map(|path| jobs(path)).collect();
        let total = jobs.len();
        // One file is not worth starting threads for.
        let verdicts: Vec<_> = if let [only] = &jobs[..] {
            let (path, json) = (only.found.path.clone(), self.json);
            let _watch = self.read.limits.watch_with(move |error| {
                _ = print(&[Verdict { findings: None, path, result: Err(error) }], 0, json)
            });
            jobs.into_iter().filter_map(|job| self.judge(job, &mut Decoder::new())).collect()
        } else {
            let progress = crate::progress::of_files(total);
            let judge = |decoder: &mut Decoder, job| (self.judge(job, decoder), progress.inc(1)).0;
            // Handed out one at a time, as files differ a thousandfold in size.
            let mut numbered: Vec<_> = jobs
                .into_iter()
                .enumerate()
                .par_bridge()
                .map_init(Decoder::new, |decoder, (number, job)| (number, judge(decoder, job)))
                .collect();
            progress.finish_and_clear();
            numbered.sort_by_key(|(number, _)| *number);
            numbered.into_iter().filter_map(|(_, verdict)| verdict).collect()
        };

        print(&verdicts, total - verdicts.len(), self.json)
    }
}

fn print(verdicts: &[Verdict], skipped: usize, json: bool) -> Outcome {
    let passed = verdicts.iter().filter(|verdict| verdict.status() == Status::Fine).count();
    let failed = verdicts.len() - passed;
    if json {
        terminal::print_json(&Report {
            files: verdicts.iter().map(Verdict::report).collect(),
            passed,
            failed,
            skipped,
        })?;
    } else {
        verdicts.iter().try_for_each(Verdict::print)?;
        if verdicts.len() != 1 || skipped > 0 {
            terminal::note(format_args!("{passed} ok, {failed} refused, {skipped} skipped"));
        }
    }
    Ok(verdicts.iter().map(Verdict::status).max().unwrap_or(Status::Fine))
}
