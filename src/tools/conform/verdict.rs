//! What a decoder's answer says about it.

use super::Case;

/// How much of a foreign line is kept.
const SHOWN_LEN: usize = 200;
/// What runtimes print as they stop a program that still exits with a plain status.
const CRASH_REPORTS: [&str; 5] =
    ["panic: ", "fatal error: runtime", RUST_PANIC, "memory allocation of", "Sanitizer"];
const RUST_PANIC: &str = "panicked at";

/// How a run ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    /// By itself, with this status.
    Exited(i32),
    /// By a signal or the like, which this says.
    Crashed(String),
    /// At the timeout.
    Hung,
    /// At the cap on its output.
    Flooded,
}

/// What one run of a decoder gave.
#[derive(Clone, Debug)]
pub struct Answer {
    /// How it ended.
    pub ending: Ending,
    /// Its standard output.
    pub out: String,
    /// The start of its standard error.
    pub err: String,
}

/// The first place where two digests part.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Difference {
    /// From 1.
    pub line: usize,
    /// The field's name, or `line` if one is missing or surplus.
    pub field: &'static str,
    /// Our field.
    pub expected: String,
    /// The decoder's.
    pub found: String,
}

/// What is the same for failures that may have one cause.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Symptom {
    pub(super) kind: &'static str,
    /// The field that differs, or the words of the error without its numbers.
    detail: String,
}

#[derive(Clone)]
pub(super) struct Fault {
    pub(super) symptom: Symptom,
    pub(super) summary: String,
    pub(super) difference: Option<Difference>,
    pub(super) answer: Answer,
}

pub(super) fn shortened(text: &str) -> String {
    match text.char_indices().nth(SHOWN_LEN) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

fn field_names(kind: &str) -> &'static [&'static str] {
    match kind {
        "image" => &["kind", "index", "name", "width", "height", "left", "top", "delay", "crc"],
        "ratio" => &["kind", "ratio"],
        "step" => &["kind", "index", "layers", "sounds"],
        "track" => &["kind", "index", "name", "keyframes", "crc"],
        "entry" => &["kind", "index", "name", "length", "crc"],
        _ => &["kind", "number", "loop start", "elements", "boxes"],
    }
}

/// The first pair of items that differ, with their place.
fn first_unlike<'a>(
    mut ours: impl Iterator<Item = &'a str>,
    mut theirs: impl Iterator<Item = &'a str>,
) -> Option<(usize, Option<&'a str>, Option<&'a str>)> {
    let pairs = (0..).map(|at| (at, ours.next(), theirs.next()));
    pairs.take_while(|it| it.1.or(it.2).is_some()).find(|it| it.1 != it.2)
}

/// Lines may end in CR LF, and blank ones at the end do not count.
fn difference(expected: &str, found: &str) -> Option<Difference> {
    let found = found.trim_end_matches(['\r', '\n']);
    let (line, ours, theirs) = first_unlike(expected.lines(), found.lines())?;
    let (field, expected, found) = match ours.zip(theirs) {
        Some((ours, theirs)) => {
            let (at, expected, found) = first_unlike(ours.split('\t'), theirs.split('\t'))?;
            let name = field_names(ours.split('\t').next()?).get(at);
            (*name.unwrap_or(&"surplus field"), expected, found)
        }
        None => ("line", ours, theirs),
    };
    let [expected, found] = [expected, found].map(|it| it.map_or("nothing".into(), shortened));
    Some(Difference { line: line + 1, field, expected, found })
}

impl Answer {
    /// The part of its standard error that most likely says what went wrong.
    fn complaint(&self) -> String {
        let lines: Vec<_> = self.err.lines().map(str::trim).filter(|it| !it.is_empty()).collect();
        let is_report = |line: &&str| CRASH_REPORTS.iter().any(|report| line.contains(report));
        let is_error = |line: &&str| line.contains("Error") || line.contains("Exception");
        let at = lines.iter().position(is_report).or_else(|| lines.iter().rposition(is_error));
        match lines[at.unwrap_or(lines.len().saturating_sub(1))..] {
            // Rust gives the place first, and the message below.
            [place, message, ..] if place.contains(RUST_PANIC) => format!("{message} ({place})"),
            [line, ..] => line.to_owned(),
            [] => String::new(),
        }
    }

    /// Whether two failures of one symptom have the same wrong lines, where they have any.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.ending != Ending::Exited(0) || self.out == other.out
    }
}

fn without_numbers(text: &str) -> String {
    let words =
        text.split_whitespace().filter(|word| !word.contains(|it: char| it.is_ascii_digit()));
    shortened(&words.collect::<Vec<_>>().join(" "))
}

pub(super) fn judge(case: &Case, answer: Answer) -> Option<Fault> {
    let complaint = answer.complaint();
    let has_crash_report = CRASH_REPORTS.iter().any(|report| complaint.contains(report));
    let (kind, summary) = match (&answer.ending, &case.reading) {
        (Ending::Hung, _) => ("hang", "it did not end in time".to_owned()),
        (Ending::Flooded, _) => ("flood", "it printed far too much".to_owned()),
        (Ending::Crashed(how), _) => ("crash", format!("it crashed: {how}")),
        (Ending::Exited(status), _) if *status != 0 && has_crash_report => {
            ("crash", format!("it crashed with status {status}"))
        }
        (Ending::Exited(_), None) => return None,
        (Ending::Exited(0), Some(reading)) => {
            if reading.alternatives.iter().any(|other| difference(other, &answer.out).is_none()) {
                return None;
            }
            let difference = difference(&reading.digest, &answer.out)?;
            let Difference { line, field, expected, found } = &difference;
            let place = if *field == "line" { String::new() } else { format!(", field {field}") };
            return Some(Fault {
                symptom: Symptom { kind: "wrong", detail: (*field).to_owned() },
                summary: format!("line {line}{place}: expected {expected}, found {found}")
                    .replace('\t', " "),
                difference: Some(difference),
                answer,
            });
        }
        (Ending::Exited(status), Some(_)) => ("refusal", format!("it ended with status {status}")),
    };
    let (summary, detail) = match kind {
        "hang" | "flood" => (summary, String::new()),
        _ if complaint.is_empty() => (summary.clone(), summary),
        _ => (format!("{summary}: {}", shortened(&complaint)), without_numbers(&complaint)),
    };
    Some(Fault { symptom: Symptom { kind, detail }, summary, difference: None, answer })
}
