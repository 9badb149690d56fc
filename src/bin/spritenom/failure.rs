//! Exit statuses, and the errors that lead to them.

use std::{
    fmt, io,
    panic::{AssertUnwindSafe, catch_unwind},
    path::Path,
};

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
            ErrorKind::Limit | ErrorKind::Cancelled => Self::Limit,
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
    /// Whether the message says which file it is about.
    has_path: bool,
}

pub type Outcome<T = Status> = Result<T, Failure>;

impl Failure {
    pub fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: message.to_string(), has_path: false }
    }

    pub fn usage(message: impl ToString) -> Self {
        Self::new(Status::Usage, message)
    }

    /// Names the file that it is about, unless the library has named one.
    pub fn about(self, path: &Path) -> Self {
        if self.has_path {
            self
        } else {
            Self::new(self.status, format!("{}: {self}", path.display()))
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { has_path: error.path().is_some(), ..Self::new(Status::from(&error), error) }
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
        self.map_err(|error| error.into().about(path))
    }
}

/// Keeps a fault of this program in one file from costing a run its other files.
pub fn contained<T, E: From<Error>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let fault = || io::Error::other("spritenom itself failed on this file; please report that");
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| Err(Error::from(fault()).into()))
}
