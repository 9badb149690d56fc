//! An opened DEF file: its sections and their keys.

use std::{borrow::Cow, fmt, ops::Range, sync::Arc};

use super::grammar::{Statement, statement, unquoted};
use crate::{
    format::{Buffering, Open, View},
    model::{Format, Lease, Limit, Options, Result},
    source::{
        Halt, Rope,
        code_page::{self, CodePage, GUESS_STEPS},
        text::Text,
    },
};

/// A DEF file of any kind, borrowed, in any code page, UTF-8 or UTF-16.
#[derive(Clone)]
pub struct Def<'a> {
    read: Arc<Read<'a>>,
    options: Options,
}

struct Read<'a> {
    text: Text<'a>,
    /// In file order.
    lines: Vec<Line>,
    code_page: CodePage,
    _memory: Lease,
}

/// Places in the text.
enum Line {
    Section(Range<usize>),
    Setting { key: Range<usize>, value: Range<usize>, number: u32 },
}

/// A value as it is stored, without its quotes.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    pub(crate) bytes: &'a [u8],
    /// What the file seems to be in.
    pub(crate) code_page: CodePage,
    pub(crate) line: u32,
}

impl<'a> Value<'a> {
    pub(crate) fn text(self) -> Cow<'a, str> {
        self.code_page.decode(self.bytes)
    }
}

impl<'a> Read<'a> {
    fn new(data: &'a [u8], options: &Options) -> Result<Self> {
        let (text, mut memory, mut lines) =
            (Text::new(data, options)?, options.share(), Vec::new());
        let place = |part: &[u8]| {
            let start = part.as_ptr().addr() - text.bytes().as_ptr().addr();
            start..start + part.len()
        };
        text.for_each_line(options, |line| {
            let found = match statement(line.content) {
                Some(Statement::Section(name)) => Line::Section(name.map_or(0..0, place)),
                Some(Statement::Setting { key, value }) => {
                    Line::Setting { key: place(key), value: place(value), number: line.number }
                }
                None => return Ok(()),
            };
            let fits = options.limits.check(Limit::Frames, lines.len() as u64 + 1);
            fits.map_err(|error| error.at(line.start as u64))?;
            memory.reserve("the keys", &mut lines, 1)?;
            lines.push(found);
            Ok(())
        })?;
        // A name is too short to tell its code page by, so the comments count too.
        let sample = code_page::sample(text.bytes().split(|byte| b"\r\n".contains(byte)));
        options.spend("guessing the code page", sample.len() as u64 * GUESS_STEPS)?;
        Ok(Self { text, lines, code_page: CodePage::of_text(&sample), _memory: memory })
    }

    fn is(&self, place: &Range<usize>, name: &str) -> bool {
        self.text.bytes()[place.clone()].eq_ignore_ascii_case(name.as_bytes())
    }

    /// The lines from the start of the first section of this name.
    fn section(&self, name: &str) -> Option<&[Line]> {
        let is_it = |line: &Line| matches!(line, Line::Section(place) if self.is(place, name));
        self.lines.get(self.lines.iter().position(is_it)? + 1..)
    }
}

impl<'a> Def<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If it is over the limits. Lines that mean nothing are passed over, as the engines do.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Def, data, |options| {
            Ok(Self { read: Arc::new(Read::new(data, options)?), options: options.clone() })
        })
    }

    /// The value of a key, without the quotes round it. Case does not count, and the first of a
    /// repeated section or key wins. Text that is not Unicode is decoded by a guess.
    pub fn get(&self, section: &str, key: &str) -> Option<Cow<'_, str>> {
        self.value(section, key).map(Value::text)
    }

    pub(crate) fn value(&self, section: &str, wanted: &str) -> Option<Value<'_>> {
        let read = &*self.read;
        let mut settings = read.section(section)?.iter().map_while(|line| match line {
            Line::Setting { key, value, number } => Some((key, value, *number)),
            Line::Section(_) => None,
        });
        let (_, value, line) = settings.find(|(key, ..)| read.is(key, wanted))?;
        let bytes = unquoted(&read.text.bytes()[value.clone()]);
        Some(Value { bytes, code_page: read.code_page, line })
    }

    pub(super) fn has_section(&self, name: &str) -> bool {
        self.read.section(name).is_some()
    }
}

impl View for Def<'_> {
    fn format(&self) -> Format {
        Format::Def
    }

    fn options(&self) -> &Options {
        &self.options
    }
}

impl<'a> Open<'a> for Def<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[];
    type Machine = Buffering;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, _: &mut Rope, _: &Options) -> Result<Self::Machine, Halt> {
        Ok(Buffering { count: None })
    }
}

impl fmt::Debug for Def<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Def").field("lines", &self.read.lines.len()).finish_non_exhaustive()
    }
}
