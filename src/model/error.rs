//! The one error type.

use std::{
    fmt, io,
    path::{Path, PathBuf},
    str::FromStr,
    sync::Arc,
};

use super::{ErrorCode, ErrorKind, Format, Limit};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why something could not be read or written, and where.
///
/// ```
/// use spritenom::{Asset, ErrorCode, ErrorKind};
///
/// let error = Asset::open(b"ElecbyteSpr\0\0\x01\0\x02").unwrap_err();
/// assert_eq!(error.code(), ErrorCode::Truncated);
/// assert_eq!(error.kind(), ErrorKind::Truncated);
/// ```
#[derive(Clone, Debug)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug)]
struct Details {
    code: ErrorCode,
    kind: ErrorKind,
    format: Option<Format>,
    offset: Option<u64>,
    frame: Option<usize>,
    file: Option<String>,
    expected: String,
    found: String,
    limit: Option<Limit>,
    io: Option<Arc<io::Error>>,
    path: Option<PathBuf>,
}

impl Error {
    /// Both texts complete the sentence "expected …, found …". Quote text from a file with `{:?}`.
    #[cold]
    pub(crate) fn new(code: ErrorCode, expected: impl ToString, found: impl ToString) -> Self {
        Self(Box::new(Details {
            code,
            kind: code.kind(),
            format: None,
            offset: None,
            frame: None,
            file: None,
            expected: expected.to_string(),
            found: found.to_string(),
            limit: None,
            io: None,
            path: None,
        }))
    }

    #[cold]
    pub(crate) fn over_limit(limit: Limit, allowed: u64, found: impl ToString) -> Self {
        let mut error = Self::new(limit.code(), format!("at most {allowed}"), found);
        error.0.limit = Some(limit);
        error
    }

    #[cold]
    pub(crate) fn no_such(what: &str, index: usize, count: usize) -> Self {
        Self::new(ErrorCode::NoSuchItem, format!("{what} index below {count}"), index)
    }

    pub(crate) fn check_index(what: &str, index: usize, count: usize) -> Result<()> {
        if index < count { Ok(()) } else { Err(Self::no_such(what, index, count)) }
    }

    #[cold]
    pub(crate) fn truncated(what: &str, offset: u64) -> Self {
        Self::new(ErrorCode::Truncated, what, "the end of the file").at(offset)
    }

    /// The innermost offset wins, as it is the most exact. The same holds for frame and format.
    pub(crate) fn at(mut self, offset: u64) -> Self {
        self.0.offset.get_or_insert(offset);
        self
    }

    pub(crate) fn in_frame(mut self, frame: usize) -> Self {
        self.0.frame.get_or_insert(frame);
        self
    }

    pub(crate) fn in_format(mut self, format: Format) -> Self {
        self.0.format.get_or_insert(format);
        self
    }

    pub(crate) fn in_file(mut self, path: &str) -> Self {
        self.0.file.get_or_insert_with(|| path.to_owned());
        self
    }

    /// Restates a fault of nested data as one of its container, whose offsets are the ones
    /// that a user can look up.
    pub(crate) fn inside(mut self, container: impl fmt::Display) -> Self {
        self.0.found = format!("{} (in {container})", self.0.found);
        (self.0.format, self.0.offset, self.0.frame) = (None, None, None);
        self
    }

    /// Gives a fault of the input the code that its format prescribes, keeping the kind.
    pub(crate) fn recode(mut self, code: ErrorCode) -> Self {
        if matches!(self.0.kind, ErrorKind::Malformed | ErrorKind::Truncated) {
            self.0.code = code;
        }
        self
    }

    /// Gives a fault found inside whole data the code and kind of its container's format.
    pub(crate) fn malformed(mut self, code: ErrorCode) -> Self {
        if self.0.kind == ErrorKind::Truncated {
            self.0.kind = ErrorKind::Malformed;
        }
        self.recode(code)
    }

    /// Whether it ends the work on the whole file, and not only on one frame.
    pub(crate) fn is_final(&self) -> bool {
        self.0.kind == ErrorKind::Cancelled
            || matches!(self.0.limit, Some(Limit::Memory | Limit::Work))
    }

    /// Names the file or folder that an I/O error is about. Other errors stay as they are.
    pub(crate) fn on_path(mut self, path: impl AsRef<Path>) -> Self {
        if self.0.io.is_some() {
            self.0.path.get_or_insert_with(|| path.as_ref().to_owned());
        }
        self
    }

    /// The stable code.
    pub fn code(&self) -> ErrorCode {
        self.0.code
    }

    /// The broad class.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The format that was being read or written.
    pub fn format(&self) -> Option<Format> {
        self.0.format
    }

    /// The byte offset of the structure at fault. In an `.animate` file it counts bytes of the
    /// text after inflating it and converting it to UTF-8.
    pub fn offset(&self) -> Option<u64> {
        self.0.offset
    }

    /// The index of the frame, track, entry or step at fault.
    pub fn frame(&self) -> Option<usize> {
        self.0.frame
    }

    /// Which of a character's files is at fault, from the archive's root or the DEF's folder.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// What should have been there, for people. The wording may change.
    pub fn expected(&self) -> &str {
        &self.0.expected
    }

    /// What was there, for people. The wording may change.
    pub fn found(&self) -> &str {
        &self.0.found
    }

    /// The limit that was passed, if the kind is [`ErrorKind::Limit`].
    pub fn limit(&self) -> Option<Limit> {
        self.0.limit
    }

    /// The underlying error, if the kind is [`ErrorKind::Io`].
    pub fn io_error(&self) -> Option<&io::Error> {
        self.0.io.as_deref()
    }

    /// The file or folder that an I/O error is about, if this crate opened it.
    pub fn path(&self) -> Option<&Path> {
        self.0.path.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let details = &*self.0;
        if let Some(file) = &details.file {
            write!(f, "in {file:?}: ")?;
        }
        if let Some(io) = &details.io {
            if let Some(path) = &details.path {
                write!(f, "{}: ", path.display())?;
            }
            return io.fmt(f);
        }
        f.write_str(details.code.summary())?;
        if !details.expected.is_empty() {
            write!(f, ": expected {}, found {}", details.expected, details.found)?;
        }
        if let Some(limit) = details.limit {
            write!(f, "; raise it with --max-{limit} or Limit::{limit:?}")?;
        }
        write!(f, " [{}", details.code)?;
        if let Some(format) = details.format {
            write!(f, ", {format}")?;
        }
        if let Some(frame) = details.frame {
            write!(f, ", {} {frame}", details.format.map_or("frame", Format::item_name))?;
        }
        if let Some(offset) = details.offset {
            write!(f, ", byte {offset}")?;
        }
        f.write_str("]")
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(io: io::Error) -> Self {
        let mut error = Self::new(ErrorCode::Io, "", &io);
        error.0.io = Some(Arc::new(io));
        error
    }
}

/// The [`Error`] stays inside, for `downcast`. An I/O error keeps its kind.
impl From<Error> for io::Error {
    fn from(error: Error) -> Self {
        let kind = match (error.kind(), error.code()) {
            (ErrorKind::Malformed, _) => io::ErrorKind::InvalidData,
            (ErrorKind::Truncated, _) => io::ErrorKind::UnexpectedEof,
            (ErrorKind::Unsupported, _) => io::ErrorKind::Unsupported,
            (ErrorKind::Limit, _) => io::ErrorKind::FileTooLarge,
            (ErrorKind::Usage, _) => io::ErrorKind::InvalidInput,
            (_, ErrorCode::DeadlinePassed) => io::ErrorKind::TimedOut,
            // Not `Interrupted`, on which callers try again.
            _ => error.io_error().map_or(io::ErrorKind::Other, io::Error::kind),
        };
        Self::new(kind, error)
    }
}

/// From the stable name, in any letter case.
impl FromStr for ErrorCode {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        one_named(Self::ALL, name)
    }
}

/// The one of `all` that prints as `name`, in any letter case.
pub(crate) fn one_named<T: Copy + fmt::Display>(all: &[T], name: &str) -> Result<T> {
    all.iter().copied().find(|each| each.to_string().eq_ignore_ascii_case(name)).ok_or_else(|| {
        let names: Vec<_> = all.iter().map(T::to_string).collect();
        let expected = format!("one of {}", names.join(", "));
        Error::new(ErrorCode::BadArgument, expected, format!("{name:?}"))
    })
}
