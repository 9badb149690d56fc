//! `spritenom diff`.

use std::{
    collections::{BTreeMap, VecDeque},
    path::{Path, PathBuf},
};

use clap::Args;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::{Value, json};
use spritenom::{
    Decoder, ErrorCode, Format,
    convert::{self, Comparison, Difference},
};

use crate::{
    companions::{Source, stem_of},
    failure::{About, Failure, Outcome, Status, contained},
    input::ReadArgs,
    terminal, walk,
};

const EXAMPLES: &str = "\
Examples:
  spritenom diff hero.asf hero.msf
  spritenom diff mpc/ msf/ --shadows --json";

/// Compare what two files or two folders draw, pixel by pixel from the anchor
///
/// Clear pixels are alike, so a tight box equals its padded original. Counts, timelines, tracks
/// and entries are compared too; other names or delays of pictures are only noted. In folders,
/// files are paired by path, or else by path without the extension, and a file with no partner is
/// a difference. The exit status is 1 if anything differs.
#[derive(Args)]
#[command(after_help = EXAMPLES)]
pub struct Diff {
    /// A file, a folder, or - for standard input
    a: PathBuf,
    /// The file or folder to compare it with
    b: PathBuf,
    /// Print the result as JSON
    #[arg(long)]
    json: bool,
    /// MPC: lay the SHD file of the same name, in any letter case, under each
    #[arg(long)]
    shadows: bool,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Default, Serialize)]
struct PairReport {
    a: String,
    b: String,
    same: bool,
    pixels_compared: u64,
    pixels_differing: u64,
    first_difference: Option<Value>,
    note: Option<String>,
    error: Option<String>,
}

#[derive(Default, Serialize)]
struct Report {
    same: bool,
    pixels_compared: u64,
    pixels_differing: u64,
    pairs: Vec<PairReport>,
    only_in_a: Vec<String>,
    only_in_b: Vec<String>,
}

fn describe(difference: &Difference) -> Value {
    let mut value = match difference {
        Difference::Pixel { image, x, y, colors: [a, b], .. } => {
            json!({ "kind": "pixel", "index": image, "x": x, "y": y, "a": a, "b": b })
        }
        Difference::Count { of, counts: [a, b], .. } => {
            json!({ "kind": "count", "of": of, "a": a, "b": b })
        }
        Difference::Ratio([a, b]) => json!({ "kind": "ratio", "a": a, "b": b }),
        Difference::Fps([a, b]) => json!({ "kind": "fps", "a": a, "b": b }),
        Difference::Step(index) => json!({ "kind": "step", "index": index }),
        Difference::Track(index) => json!({ "kind": "track", "index": index }),
        Difference::Entry(index) => json!({ "kind": "entry", "index": index }),
        _ => json!({ "kind": "other" }),
    };
    value["message"] = difference.to_string().into();
    value
}

/// Takes the files that have the same key out of both sides, in pairs.
fn take_pairs(
    sides: &mut [Vec<Source>; 2],
    key: impl Fn(usize, &Path) -> PathBuf,
) -> Vec<[Source; 2]> {
    let (mut waiting, mut pairs) = (BTreeMap::<_, VecDeque<_>>::new(), Vec::new());
    let [a, b] = std::mem::take(sides);
    b.into_iter().for_each(|b| waiting.entry(key(1, &b.path)).or_default().push_back(b));
    for a in a {
        match waiting.get_mut(&key(0, &a.path)).and_then(VecDeque::pop_front) {
            Some(b) => pairs.push([a, b]),
            None => sides[0].push(a),
        }
    }
    sides[1] = waiting.into_values().flatten().collect();
    pairs
}

impl Diff {
    fn list(&self, folder: &Path) -> Outcome<Vec<Source>> {
        let mut paths = Vec::new();
        for walk::Found { path, error } in walk::files(folder) {
            error.map_or(Ok(()), Err).about(&path)?;
            paths.extend(walk::is_sprite_file(&path).then_some(path));
        }
        // An MPC, not the SHD beside it, is the partner of their conversion.
        paths.sort_by_key(|path| Format::from_path(path) == Some(Format::Shd));
        let alone = |path| Source { path, shadow: None };
        Ok(if self.shadows {
            Source::paired(paths)
        } else {
            paths.into_iter().map(alone).collect()
        })
    }

    fn pair_folders(&self, report: &mut Report) -> Outcome<Vec<[Source; 2]>> {
        let mut sides = [self.list(&self.a)?, self.list(&self.b)?];
        let relative = |side: usize, path: &Path| {
            path.strip_prefix([&self.a, &self.b][side]).unwrap_or(path).to_owned()
        };
        let mut pairs = take_pairs(&mut sides, relative);
        pairs.extend(take_pairs(&mut sides, |side, path| relative(side, path).with_extension("")));
        pairs.extend(take_pairs(&mut sides, |side, path| stem_of(&relative(side, path))));
        pairs.sort_by(|one, other| one[0].path.cmp(&other[0].path));
        [report.only_in_a, report.only_in_b] =
            sides.map(|side| side.iter().map(|source| source.path.display().to_string()).collect());
        Ok(pairs)
    }

    fn compare(&self, [a, b]: &[Source; 2]) -> Outcome<Comparison> {
        let (opened_a, opened_b) = (a.open(&self.read)?, b.open(&self.read)?);
        let (asset_a, asset_b) =
            (opened_a.asset().about(&a.path)?, opened_b.asset().about(&b.path)?);
        convert::compare(&asset_a, &asset_b).or_else(|error| {
            // The error does not say whose it is.
            if !matches!(error.code(), ErrorCode::WorkLimit | ErrorCode::MemoryLimit) {
                asset_a.check(&mut Decoder::new()).about(&a.path)?;
            }
            Err(error).about(&b.path)
        })
    }

    pub fn run(self) -> Outcome {
        let [a, b] = [&self.a, &self.b].map(|path| match path == Path::new("-") {
            true => Ok(None),
            false => path.metadata().map(|found| Some(found.is_dir())).about(path),
        });
        let mut report = Report::default();
        let (is_folder, pairs) = match (a?, b?) {
            (Some(true), Some(true)) => (true, self.pair_folders(&mut report)?),
            (None, None) => {
                return Err(Failure::usage("only one of A and B can be standard input"));
            }
            (Some(true), _) | (_, Some(true)) => {
                return Err(Failure::usage("A and B must be two files or two folders"));
            }
            _ => (
                false,
                vec![[
                    Source::single(&self.a, self.shadows)?,
                    Source::single(&self.b, self.shadows)?,
                ]],
            ),
        };
        let results: Vec<_> = if is_folder {
            let progress = crate::progress::of_files(pairs.len());
            let compare = |pair| (contained(|| self.compare(pair)), progress.inc(1)).0;
            let results = pairs.par_iter().with_max_len(1).map(compare).collect();
            progress.finish_and_clear();
            results
        } else {
            let _watch = self.read.limits.watch(&self.a);
            pairs.iter().map(|pair| self.compare(pair)).collect()
        };

        let mut status = Status::Fine;
        for (pair, result) in pairs.iter().zip(results) {
            let [a, b] = pair.each_ref().map(|source| source.path.display().to_string());
            let mut pair = PairReport { a, b, ..PairReport::default() };
            match result {
                Ok(found) => {
                    pair.same = found.is_same();
                    pair.pixels_compared = found.pixels_compared();
                    pair.pixels_differing = found.pixels_differing();
                    pair.first_difference = found.first_difference().map(describe);
                    pair.note = found.first_label_difference().map(Difference::to_string);
                }
                Err(failure) => {
                    pair.error = Some(failure.to_string());
                    status = status.max(failure.report());
                }
            }
            report.pixels_compared += pair.pixels_compared;
            report.pixels_differing += pair.pixels_differing;
            report.pairs.push(pair);
        }
        let is_paired = report.only_in_a.is_empty() && report.only_in_b.is_empty();
        report.same = is_paired && report.pairs.iter().all(|pair| pair.same);
        if self.json {
            terminal::print_json(&report)?;
        } else if is_folder || status == Status::Fine {
            report.print(is_folder)?;
        }
        Ok(if report.same { status } else { status.max(Status::Invalid) })
    }
}

impl Report {
    fn print(&self, is_folder: bool) -> Outcome<()> {
        for PairReport { a, b, pixels_differing, first_difference, note, .. } in &self.pairs {
            let message = first_difference.as_ref().and_then(|first| first["message"].as_str());
            match (message, note) {
                (Some(message), _) if is_folder => terminal::print(format_args!(
                    "{a} and {b}: {pixels_differing} pixels differing; first difference: {message}"
                ))?,
                (Some(message), _) => terminal::print(format_args!("first difference: {message}"))?,
                (None, Some(note)) if !is_folder => terminal::note(format_args!("note: {note}")),
                _ => {}
            }
        }
        for path in self.only_in_a.iter().chain(&self.only_in_b) {
            terminal::print(format_args!("{path}: no partner in the other folder"))?;
        }
        let mut summary = format!(
            "{}: {} pixels compared, {} differing",
            if self.same { "same" } else { "different" },
            self.pixels_compared,
            self.pixels_differing
        );
        if is_folder {
            let (pairs, unpaired) = (self.pairs.len(), self.only_in_a.len() + self.only_in_b.len());
            let same = self.pairs.iter().filter(|pair| pair.same).count();
            summary += &format!("; {same} of {pairs} pairs the same, {unpaired} files unpaired");
            if let noted @ 1.. = self.pairs.iter().filter(|pair| pair.note.is_some()).count() {
                terminal::note(format_args!("note: {noted} pairs have other names or delays"));
            }
        }
        terminal::print(summary)
    }
}
