//! Printing. Text from a file never reaches a terminal as control codes.

use std::{
    fmt::{Display, Write as _},
    io::{self, ErrorKind, Write},
    path::Path,
};

use indicatif::{ProgressBar, ProgressStyle};
use spritenom::Warnings;

use crate::failure::{About, Failure, Outcome, Status};

/// Control characters, and those that reorder the text around them.
fn is_unsafe(character: char) -> bool {
    character.is_control() || matches!(character, '\u{202A}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// The text with unsafe characters, other than those `allowed`, as JSON escapes.
pub fn escaped(text: &str, allowed: &[char]) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        if is_unsafe(character) && !allowed.contains(&character) {
            let _ = write!(safe, "\\u{:04x}", u32::from(character));
        } else {
            safe.push(character);
        }
    }
    safe
}

/// Writes to standard output as it is. Gives `false` once the reader has gone, which is no error.
pub fn print_raw(text: &str) -> Outcome<bool> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(false),
        written => written.map(|()| true).about(Path::new("standard output")),
    }
}

/// One line of results.
pub fn print(line: impl Display) -> Outcome<()> {
    print_raw(&(escaped(&line.to_string(), &[]) + "\n")).map(drop)
}

pub fn print_json(value: &impl serde::Serialize) -> Outcome<()> {
    let json = serde_json::to_string_pretty(value).map_err(io::Error::from)?;
    print_raw(&(escaped(&json, &['\n']) + "\n")).map(drop)
}

/// One line on standard error, where a failure to write has nowhere to be reported.
pub fn note(line: impl Display) {
    let _ = io::stderr().write_all((escaped(&line.to_string(), &[]) + "\n").as_bytes());
}

impl Failure {
    pub fn report(self) -> Status {
        note(format_args!("error: {self}"));
        self.status
    }
}

pub fn warn(path: &Path, warnings: &Warnings) {
    for warning in warnings {
        note(format_args!("warning: {}: {warning}", path.display()));
    }
    if warnings.omitted() > 0 {
        note(format_args!("warning: {}: {} more", path.display(), warnings.omitted()));
    }
}

/// A bar on standard error that counts files. It draws only on a terminal.
pub fn progress(files: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len} files, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(files as u64).with_style(style)
}
