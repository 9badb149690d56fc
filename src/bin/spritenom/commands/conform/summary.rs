//! The summary, as a table or as JSON. The field names are stable.

use std::path::{Path, PathBuf};

use serde::Serialize;
use spritenom::conform::{Failure, Feature, Report};

use super::folder::Paths;
use crate::{failure::Outcome, terminal};

#[derive(Serialize)]
struct Summary<'a> {
    ok: bool,
    seed: u64,
    passed: u64,
    failed: usize,
    not_run: u64,
    features: Vec<FeatureRow>,
    failures: Vec<FailureRow<'a>>,
}

#[derive(Serialize)]
struct FeatureRow {
    format: &'static str,
    name: &'static str,
    rule: &'static str,
    result: &'static str,
    passed: u64,
    failed: u64,
}

#[derive(Serialize)]
struct FailureRow<'a> {
    format: &'static str,
    feature: &'static str,
    kind: &'static str,
    message: &'a str,
    line: Option<usize>,
    field: Option<&'static str>,
    expected: Option<&'a str>,
    found: Option<&'a str>,
    size: usize,
    cases: &'a [String],
    file: Option<String>,
    digest: Option<String>,
    picture: Option<String>,
    account: Option<String>,
}

#[derive(Serialize)]
struct Written {
    seed: u64,
    valid: u64,
    hostile: u64,
}

fn result(feature: &Feature) -> &'static str {
    match feature {
        Feature { failed: 1.., .. } => "failed",
        Feature { passed: 1.., .. } => "passed",
        Feature { blocked: 1.., .. } => "blocked",
        _ => "not_run",
    }
}

fn failed_cases(report: &Report) -> usize {
    report.failures.iter().map(|failure| failure.cases.len()).sum()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn failure_row<'a>(failure: &'a Failure, folder: Option<&Path>) -> FailureRow<'a> {
    let (difference, paths) =
        (failure.difference.as_ref(), folder.map(|it| Paths::new(it, failure)));
    let path =
        |pick: fn(&Paths) -> Option<&PathBuf>| Some(pick(paths.as_ref()?)?.display().to_string());
    FailureRow {
        format: failure.case.format.as_str(),
        feature: failure.feature,
        kind: failure.kind,
        message: &failure.summary,
        line: difference.map(|it| it.line),
        field: difference.map(|it| it.field),
        expected: difference.map(|it| &*it.expected),
        found: difference.map(|it| &*it.found),
        size: failure.case.bytes.len(),
        cases: &failure.cases,
        file: path(|it| Some(&it.file)),
        digest: path(|it| it.digest.as_ref()),
        picture: path(|it| it.picture.as_ref()),
        account: path(|it| Some(&it.account)),
    }
}

pub fn print_json(report: &Report, folder: Option<&Path>, seed: u64) -> Outcome<()> {
    let features = report.features.iter().map(|it| FeatureRow {
        format: it.format.as_str(),
        name: it.name,
        rule: it.rule,
        result: result(it),
        passed: it.passed,
        failed: it.failed,
    });
    terminal::print_json(&Summary {
        ok: report.failures.is_empty(),
        seed,
        passed: report.passed,
        failed: failed_cases(report),
        not_run: report.not_run,
        features: features.collect(),
        failures: report.failures.iter().map(|it| failure_row(it, folder)).collect(),
    })
}

pub fn print_table(report: &Report, folder: Option<&Path>) -> Outcome<()> {
    let mut table = format!("{:<36} {:>6} {:>6}  result\n", "feature", "passed", "failed");
    for feature @ Feature { format, name, passed, failed, .. } in &report.features {
        let result = result(feature).replace("failed", "FAILED").replace('_', " ");
        table += &format!("{:<36} {passed:>6} {failed:>6}  {result}\n", format!("{format}/{name}"));
    }
    terminal::print_raw(&(table + "\n"))?;
    for failure @ Failure { case, feature, summary, cases, .. } in &report.failures {
        terminal::print(format_args!("{}/{feature}: {summary}", case.format))?;
        let place = folder.map(|it| format!("; see {}", Paths::new(it, failure).account.display()));
        let (cases, size) = (counted(cases.len(), "case"), counted(case.bytes.len(), "byte"));
        terminal::print(format_args!("  {cases}, shrunk to {size}{}", place.unwrap_or_default()))?;
    }
    let mut last = format!(
        "{} passed, {} failed",
        counted(report.passed as usize, "case"),
        failed_cases(report)
    );
    if !report.failures.is_empty() {
        last += &format!(" from {}", counted(report.failures.len(), "cause"));
    }
    if report.not_run > 0 {
        last += &format!(", {} not run", report.not_run);
    }
    if folder.is_none() && !report.failures.is_empty() {
        last += "; -o DIR keeps the files and their accounts";
    }
    terminal::print(last)
}

pub fn print_written(
    [valid, hostile]: [u64; 2],
    folder: &Path,
    (seed, as_json): (u64, bool),
) -> Outcome<()> {
    if as_json {
        return terminal::print_json(&Written { seed, valid, hostile });
    }
    let more = if hostile > 0 { format!(", and {hostile} hostile ones") } else { String::new() };
    terminal::print(format_args!("{}: {valid} cases with their digests{more}", folder.display()))
}
