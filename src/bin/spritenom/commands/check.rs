//! `spritenom check`.

use std::path::{Path, PathBuf};

use clap::Args;
use rayon::prelude::*;
use serde::Serialize;
use spritenom::{Decoder, Error, Format, Summary, sff::Engine};

use crate::{
    failure::{Failure, Outcome, Status, contained},
    findings::{Findings, FindingsReport},
    input::ReadArgs,
    report::{ErrorReport, WarningReport},
    terminal, walk,
    writing::engine_parser,
};

/// Decode everything, and give a verdict for each file
///
/// Folders are walked in parallel. In a folder, files that are no sprite file by name or by
/// signature are skipped. The exit status is the highest of any file.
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
    result: Result<Summary, Error>,
    findings: Option<Findings>,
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
                .map(|summary| summary.format)
                .or(error.and_then(Error::format))
                .map(Format::as_str),
            count: summary.map(|summary| summary.count),
            pixels: summary.map(|summary| summary.pixels),
            warnings: summary
                .iter()
                .flat_map(|summary| &summary.warnings)
                .map(Into::into)
                .collect(),
            warnings_omitted: summary.map_or(0, |summary| summary.warnings.omitted()),
            error: error.map(Into::into),
            findings: self.findings.as_ref().map(Findings::report),
        }
    }

    fn print(&self) -> Outcome<()> {
        let path = self.path.display();
        match &self.result {
            Ok(summary) => {
                terminal::warn(&self.path, &summary.warnings);
                if let Some(findings) = self.broken_rules() {
                    return terminal::print(format_args!("{path}: {}", findings.print(&self.path)));
                }
                let (one, many) = match summary.format {
                    Format::Pkg => ("entry", "entries"),
                    Format::Mpbin => ("track", "tracks"),
                    _ => ("picture", "pictures"),
                };
                terminal::print(format_args!(
                    "{path}: ok ({}, {} {})",
                    summary.format,
                    summary.count,
                    if summary.count == 1 { one } else { many }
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
        let result = match found.error {
            Some(error) => Err(error.into()),
            None if !is_named && !walk::is_sprite_file(&found.path) => return None,
            None if self.engine.is_some() => contained(|| {
                let file = self.read.open(&found.path)?;
                findings = self.engine.and_then(|engine| Findings::of(file.asset(), engine));
                file.asset().check(decoder)
            }),
            None => contained(|| self.read.check(&found.path, decoder)),
        };
        Some(Verdict { path: found.path, result, findings })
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
