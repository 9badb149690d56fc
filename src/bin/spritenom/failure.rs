//! Exit statuses, and the errors that lead to them.

use std::{fmt, io, path::Path};

use spritenom::{Error, ErrorKind};

/// Of several files' statuses, the highest is the program's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Fine = 0,
    Invalid = 1,
    Usage = 2,
    Limit = 3,
    Io = 4,
}

impl From<&Error> for Status {
    fn from(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::Limit => Self::Limit,
            ErrorKind::Io => Self::Io,
            ErrorKind::Usage => Self::Usage,
            _ => Self::Invalid,
        }
    }
}

/// What stops a command.
#[derive(Debug)]
pub struct Failure {
    pub status: Status,
    message: String,
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn usage(message: impl ToString) -> Self {
        Self::new(Status::Usage, message)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::new(Status::from(&error), error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::new(Status::Io, error)
    }
}

/// Names the file that an error is about.
pub trait About<T> {
    fn about(self, path: &Path) -> Outcome<T>;
}

impl<T, E: Into<Failure>> About<T> for Result<T, E> {
    fn about(self, path: &Path) -> Outcome<T> {
        self.map_err(Into::into).map_err(|failure| {
            Failure::new(failure.status, format!("{}: {failure}", path.display()))
        })
    }
}
