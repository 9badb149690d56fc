//! Printing. Text from a file never reaches a terminal as control codes.

use std::{
    fmt::{Display, Write as _},
    io::{self, ErrorKind, Write},
    path::Path,
};

use spritenom::Warnings;

use crate::{
    failure::{About, Failure, Outcome, Status},
    progress,
};

/// Control characters, and those that break a line or reorder the text around them.
fn is_unsafe(character: char) -> bool {
    character.is_control()
        || matches!(character, '\u{061C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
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

/// Escapes whole characters on their way to a writer.
pub struct Escaping<W>(pub W, pub &'static [char]);

impl<W: Write> Write for Escaping<W> {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.0
            .write_all(escaped(&String::from_utf8_lossy(text), self.1).as_bytes())
            .map(|()| text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

/// The outcome of writing to standard output, where a reader that has gone is no error.
pub fn printed(written: io::Result<()>) -> Outcome<()> {
    match written {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.about(Path::new("standard output")),
    }
}

/// Writes to standard output as it is.
pub fn print_raw(text: &str) -> Outcome<()> {
    progress::hide();
    let mut stdout = io::stdout().lock();
    printed(stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()))
}

/// One line of results.
pub fn print(line: impl Display) -> Outcome<()> {
    print_raw(&(escaped(&line.to_string(), &[]) + "\n"))
}

pub fn print_json(value: &impl serde::Serialize) -> Outcome<()> {
    progress::hide();
    let mut out = Escaping(io::BufWriter::new(io::stdout().lock()), &['\n']);
    let written = serde_json::to_writer_pretty(&mut out, value).map_err(io::Error::from);
    printed(written.and_then(|()| out.write_all(b"\n")).and_then(|()| out.flush()))
}

/// One line on standard error, where a failure to write has nowhere to be reported.
pub fn note(line: impl Display) {
    progress::hide();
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
