//! JSON read where it lies. A tree of values would take sixteen times the text's memory.
//!
//! serde_json checks the syntax once. Valid text is then cut into its values here, where that can
//! be interrupted and paid for.

mod scan;

use std::{
    borrow::Cow,
    io::{self, BufReader, Read},
};

use memchr::memchr_iter;
use serde::de::{DeserializeOwned, IgnoredAny};

use super::guard;
use crate::model::{Error, ErrorCode, Options, Result, growing};

/// A longer text is given to serde_json in pieces, which is slower but can be interrupted.
const LONGEST_AT_ONCE: usize = 4 << 20;
const BYTE_WORK: u64 = 8;
/// No number needs more digits to be exact.
const LONGEST_NUMBER: usize = 4096;

/// One valid JSON value, with its offset. Faults have h5animate's codes.
#[derive(Clone, Copy)]
pub(crate) struct Json<'a> {
    pub(crate) text: &'a str,
    pub(crate) offset: u64,
    pub(crate) options: &'a Options,
}

struct Paced<'a>(&'a [u8], &'a Options);

impl Read for Paced<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.1.check_cancelled()?;
        self.0.read(out)
    }
}

/// The inner error is the text's fault. The caller has paid for the memory of a `T`.
pub(crate) fn deserialize<T: DeserializeOwned>(
    text: &str,
    options: &Options,
) -> Result<serde_json::Result<T>> {
    options.spend("JSON", BYTE_WORK * text.len() as u64)?;
    // It keeps a byte for each bracket that is open.
    let mut brackets = 0;
    for piece in text.as_bytes().chunks(LONGEST_AT_ONCE) {
        options.check_cancelled()?;
        brackets += [b'[', b'{']
            .map(|bracket| memchr_iter(bracket, piece).count() as u64)
            .iter()
            .sum::<u64>();
    }
    let _open = options.lease("JSON's brackets", growing(brackets, 1))?;
    let value = guard(ErrorCode::H5aMetadata, || match text.len() {
        ..=LONGEST_AT_ONCE => serde_json::from_str(text),
        _ => serde_json::from_reader(BufReader::new(Paced(text.as_bytes(), options))),
    })?;
    options.check_cancelled().map(|()| value)
}

impl<'a> Json<'a> {
    /// Checks the syntax of a whole text that lies at `offset`.
    pub(crate) fn parse(text: &'a str, offset: u64, options: &'a Options) -> Result<Self> {
        let whole = Self { text, offset, options };
        deserialize::<IgnoredAny>(text, options)?.map_err(|error| whole.syntax_error(&error))?;
        Ok(whole.part(text.trim_ascii()))
    }

    fn part(self, text: &'a str) -> Self {
        let offset = self.offset + (text.as_ptr().addr() - self.text.as_ptr().addr()) as u64;
        Self { text, offset, ..self }
    }

    fn syntax_error(self, error: &serde_json::Error) -> Error {
        let lines = self.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let line_start: usize = lines.map(str::len).sum();
        let code = if error.is_eof() { ErrorCode::Truncated } else { ErrorCode::H5aMetadata };
        let at = self.offset + (line_start + error.column().saturating_sub(1)) as u64;
        Error::new(code, "valid JSON", format!("a fault ({error})"))
            .recode(ErrorCode::H5aMetadata)
            .at(at)
    }

    /// An error that quotes the start of this value.
    pub(crate) fn error(self, code: ErrorCode, expected: &str) -> Error {
        let shown = self.text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c });
        let more = if self.text.chars().nth(40).is_some() { "..." } else { "" };
        Error::new(code, expected, format!("{}{more}", shown.collect::<String>())).at(self.offset)
    }

    pub(crate) fn mistyped(self, expected: &str) -> Error {
        self.error(ErrorCode::H5aMetadata, expected)
    }

    /// This value, unless it is `null`, which stands for an absent one everywhere.
    pub(crate) fn present(self) -> Option<Self> {
        (self.text != "null").then_some(self)
    }

    pub(crate) fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub(crate) fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub(crate) fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    pub(crate) fn as_number(self) -> Option<f64> {
        Some(self.text).filter(|text| text.len() <= LONGEST_NUMBER)?.parse().ok()
    }

    /// A string with escapes is copied, and the caller has paid for that: no more than its text.
    pub(crate) fn string(self, what: &str) -> Result<Cow<'a, str>> {
        let inner = self.text.strip_prefix('"').and_then(|text| text.strip_suffix('"'));
        let text = inner.map(|inner| scan::unescape(inner, self.options)).transpose()?;
        text.flatten().ok_or_else(|| self.mistyped(&format!("a string for {what}")))
    }

    pub(crate) fn items(self, what: &str, visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        if !self.is_array() {
            return Err(self.mistyped(&format!("an array for {what}")));
        }
        self.each(visit)
    }

    pub(crate) fn members(
        self,
        what: &str,
        mut visit: impl FnMut(&str, Self) -> Result<()>,
    ) -> Result<()> {
        if !self.is_object() {
            return Err(self.mistyped(&format!("an object for {what}")));
        }
        let mut key = None::<Self>;
        self.each(|value| match key.take() {
            Some(key) => {
                let _copy = self.options.lease("a key", key.text.len() as u64)?;
                visit(&key.string("a key")?, value)
            }
            None => {
                key = Some(value);
                Ok(())
            }
        })
    }

    /// The first `N` items of an array.
    pub(crate) fn first_items<const N: usize>(self, what: &str) -> Result<[Option<Self>; N]> {
        let (mut first, mut count) = ([None; N], 0);
        self.items(what, |item| {
            if let Some(slot) = first.get_mut(count) {
                *slot = item.present();
            }
            count += 1;
            Ok(())
        })?;
        Ok(first)
    }

    /// The items of an array, or an object's keys and values in turn.
    fn each(self, mut visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        let mut rest = &self.text[1..];
        while let Some((value, after)) = scan::next_value(rest, self.options)? {
            visit(self.part(value))?;
            rest = after;
        }
        Ok(())
    }
}
