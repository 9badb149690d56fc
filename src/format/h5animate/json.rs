//! JSON read where it lies. A tree of values would take sixteen times the text's memory.

use std::{borrow::Cow, fmt};

use serde::de::{self, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use crate::model::{Error, ErrorCode, Result};

const LONGEST_NAME: usize = 64 << 10;

/// One valid JSON value, with its offset.
#[derive(Clone, Copy)]
pub(super) struct Json<'a> {
    pub(super) text: &'a str,
    pub(super) offset: u64,
}

/// Hands each member or item to a closure, and keeps that closure's error whole.
struct Each<F> {
    visit: F,
    failure: Option<Error>,
}

impl<'a, F: FnMut(&str, &'a RawValue) -> Result<()>> Each<F> {
    fn call<E: de::Error>(&mut self, key: &str, value: &'a RawValue) -> Result<(), E> {
        (self.visit)(key, value).map_err(|error| {
            self.failure = Some(error);
            E::custom("stopped")
        })
    }
}

impl<'a, F: FnMut(&str, &'a RawValue) -> Result<()>> Visitor<'a> for &mut Each<F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element()? {
            self.call("", item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some((key, value)) = members.next_entry::<String, _>()? {
            self.call(&key, value)?;
        }
        Ok(())
    }
}

impl<'a> Json<'a> {
    /// Checks the syntax of a whole text that lies at `offset`.
    pub(super) fn parse(text: &'a str, offset: u64) -> Result<Self> {
        let whole = Self { text, offset };
        serde_json::from_str(text)
            .map(|value| whole.part(value))
            .map_err(|error| whole.syntax_error(&error))
    }

    fn part(self, value: &'a RawValue) -> Self {
        let text = value.get();
        Self {
            text,
            offset: self.offset + (text.as_ptr().addr() - self.text.as_ptr().addr()) as u64,
        }
    }

    fn syntax_error(self, error: &serde_json::Error) -> Error {
        let line_start: usize = self
            .text
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1))
            .map(str::len)
            .sum();
        let code = if error.is_eof() { ErrorCode::Truncated } else { ErrorCode::H5aMetadata };
        let at = self.offset + (line_start + error.column().saturating_sub(1)) as u64;
        Error::new(code, "valid JSON", format!("a fault ({error})"))
            .recode(ErrorCode::H5aMetadata)
            .at(at)
    }

    /// An error that quotes the start of this value.
    pub(super) fn error(self, code: ErrorCode, expected: &str) -> Error {
        let shown = self.text.chars().take(40).map(|c| if c.is_control() { ' ' } else { c });
        let more = if self.text.chars().nth(40).is_some() { "..." } else { "" };
        Error::new(code, expected, format!("{}{more}", shown.collect::<String>())).at(self.offset)
    }

    pub(super) fn mistyped(self, expected: &str) -> Error {
        self.error(ErrorCode::H5aMetadata, expected)
    }

    /// The error of an object that lacks some of `fields`, given with whether each is there.
    pub(super) fn lacks(self, fields: &[(&str, bool)]) -> Error {
        let missing: Vec<_> =
            fields.iter().filter(|(_, is_there)| !is_there).map(|(name, _)| *name).collect();
        Error::new(
            ErrorCode::H5aMetadata,
            "every required field",
            format!("these missing: {}", missing.join(", ")),
        )
        .at(self.offset)
    }

    /// This value, unless it is `null`, which stands for an absent one everywhere.
    pub(super) fn present(self) -> Option<Self> {
        (self.text != "null").then_some(self)
    }

    pub(super) fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub(super) fn number(self, what: &str) -> Result<f64> {
        let number = self.text.parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.mistyped(&format!("a number for {what}")))
    }

    /// A whole number from 0, however it is spelt. Huge ones saturate.
    pub(super) fn natural(self, what: &str) -> Result<u64> {
        natural(self.number(what)?).ok_or_else(|| {
            self.error(ErrorCode::H5aValidation, &format!("a whole number from 0 for {what}"))
        })
    }

    pub(super) fn string(self, what: &str) -> Result<Cow<'a, str>> {
        let borrowed = serde_json::from_str(self.text).map(Cow::Borrowed);
        borrowed
            .or_else(|_| serde_json::from_str(self.text).map(Cow::Owned))
            .map_err(|_| self.mistyped(&format!("a string for {what}")))
    }

    /// A sound's name. A longer one is no file name, and unescaping would copy it twice.
    pub(super) fn name(self) -> Result<Cow<'a, str>> {
        if self.text.len() > LONGEST_NAME {
            return Err(self.error(ErrorCode::H5aValidation, "a name of at most 64 KiB"));
        }
        self.string("a sound's name")
    }

    /// Whether JavaScript takes this value for true.
    pub(super) fn is_truthy(self) -> bool {
        !matches!(self.text, "null" | "false" | "\"\"") && self.text.parse() != Ok(0.0)
    }

    pub(super) fn items(self, what: &str, mut visit: impl FnMut(Self) -> Result<()>) -> Result<()> {
        if !self.text.starts_with('[') {
            return Err(self.mistyped(&format!("an array for {what}")));
        }
        self.each(|_, item| visit(item))
    }

    pub(super) fn members(
        self,
        what: &str,
        visit: impl FnMut(&str, Self) -> Result<()>,
    ) -> Result<()> {
        if !self.text.starts_with('{') {
            return Err(self.mistyped(&format!("an object for {what}")));
        }
        self.each(visit)
    }

    /// The first `N` items of an array.
    pub(super) fn first_items<const N: usize>(self, what: &str) -> Result<[Option<Self>; N]> {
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

    fn each(self, mut visit: impl FnMut(&str, Self) -> Result<()>) -> Result<()> {
        let mut each =
            Each { visit: |key: &str, value| visit(key, self.part(value)), failure: None };
        let walked = serde_json::Deserializer::from_str(self.text).deserialize_any(&mut each);
        walked.map_err(|error| each.failure.take().unwrap_or_else(|| self.syntax_error(&error)))
    }
}

pub(super) fn natural(number: f64) -> Option<u64> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
}
