//! The few nom combinators that every grammar uses, and the step from nom's errors to ours.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    IResult, Parser,
    bytes::complete::take,
    combinator::value,
    error::{ErrorKind, ParseError},
    number::complete::{le_i32, le_u32},
};

pub(crate) use super::record::{At, Bytes, Field, record};
use crate::model::{Error, ErrorCode, Result};

pub(crate) type Parsed<'a, T> = IResult<&'a [u8], T, Stop<'a>>;

/// Where a grammar stopped, and why. It allocates nothing.
#[derive(Debug)]
pub(crate) struct Stop<'a> {
    rest: &'a [u8],
    reason: Reason,
}

#[derive(Debug)]
enum Reason {
    End,
    Signature(&'static [u8]),
    Value { code: ErrorCode, expected: &'static str, found: i64 },
}

impl<'a> ParseError<&'a [u8]> for Stop<'a> {
    // The only nom primitives in use are those that fail for want of bytes.
    fn from_error_kind(rest: &'a [u8], _: ErrorKind) -> Self {
        Self { rest, reason: Reason::End }
    }

    fn append(_: &'a [u8], _: ErrorKind, other: Self) -> Self {
        other
    }
}

/// Runs a grammar on `bytes`, which lie at `offset` in the file and should hold `what`.
#[inline]
pub(crate) fn parse<'a, T>(
    what: &str,
    bytes: &'a [u8],
    offset: u64,
    grammar: impl FnOnce(&'a [u8]) -> Parsed<'a, T>,
) -> Result<T> {
    grammar(bytes).map(|(_, parsed)| parsed).map_err(|stop| explain(what, bytes, offset, stop))
}

#[cold]
fn explain(what: &str, bytes: &[u8], offset: u64, stop: nom::Err<Stop<'_>>) -> Error {
    let (nom::Err::Error(stop) | nom::Err::Failure(stop)) = stop else {
        return Error::truncated(what, offset);
    };
    let at = offset.saturating_add(bytes.len().saturating_sub(stop.rest.len()) as u64);
    match stop.reason {
        Reason::End => Error::truncated(what, offset),
        Reason::Value { code, expected, found } => Error::new(code, expected, found).at(at),
        Reason::Signature(expected) => {
            let quoted = |bytes: &[u8]| format!("\"{}\"", bytes.escape_ascii());
            let found = stop.rest.get(..expected.len()).unwrap_or(stop.rest);
            Error::new(ErrorCode::BadSignature, quoted(expected), quoted(found)).at(at)
        }
    }
}

/// Exactly these bytes. A file that ends inside them is cut short, not of another format.
pub(crate) fn signature<'a, const N: usize>(
    expected: &'static [u8; N],
) -> impl Parser<&'a [u8], Output = Bytes<N>, Error = Stop<'a>> {
    move |rest: &'a [u8]| {
        if rest.iter().zip(expected).any(|(found, expected)| found != expected) {
            return Err(nom::Err::Error(Stop { rest, reason: Reason::Signature(expected) }));
        }
        skip(rest)
    }
}

/// Bytes that mean nothing to a reader.
#[inline]
pub(crate) fn skip<const N: usize>(input: &[u8]) -> Parsed<'_, Bytes<N>> {
    value(Bytes, take(N)).parse(input)
}

/// Four bytes as they are, such as the name of a chunk.
#[inline]
pub(crate) fn four_bytes(input: &[u8]) -> Parsed<'_, [u8; 4]> {
    le_u32.map(u32::to_le_bytes).parse(input)
}

/// A number for which `is_valid` holds, or else an error with `code`.
pub(crate) fn only<'a, N: Into<i64> + Copy>(
    number: impl Parser<&'a [u8], Output = N, Error = Stop<'a>>,
    code: ErrorCode,
    expected: &'static str,
    is_valid: impl Fn(N) -> bool,
) -> impl Parser<&'a [u8], Output = N, Error = Stop<'a>> {
    checked(number, code, expected, move |number| is_valid(number).then_some(number))
}

/// A number that `accept` turns into a value, or else an error with `code`.
pub(crate) fn checked<'a, N: Into<i64> + Copy, T>(
    mut number: impl Parser<&'a [u8], Output = N, Error = Stop<'a>>,
    code: ErrorCode,
    expected: &'static str,
    accept: impl Fn(N) -> Option<T>,
) -> impl Parser<&'a [u8], Output = T, Error = Stop<'a>> {
    move |input: &'a [u8]| {
        let (rest, found) = number.parse(input)?;
        let reason = Reason::Value { code, expected, found: found.into() };
        accept(found)
            .map(|accepted| (rest, accepted))
            .ok_or(nom::Err::Error(Stop { rest: input, reason }))
    }
}

/// A little-endian `i32` that must not be negative.
pub(crate) fn natural<'a>(
    expected: &'static str,
) -> impl Parser<&'a [u8], Output = u32, Error = Stop<'a>> {
    checked(le_i32, ErrorCode::BadField, expected, |number| u32::try_from(number).ok())
}

/// Record `index` of a table of records whose every bit pattern is valid.
#[inline]
pub(crate) fn nth<'a, T: Field>(
    table: &'a [u8],
    index: usize,
    grammar: impl FnOnce(&'a [u8]) -> Parsed<'a, T>,
) -> Option<T> {
    let bytes = table.get(index.checked_mul(T::LEN as usize)?..)?.get(..T::LEN as usize)?;
    grammar(bytes).ok().map(|(_, parsed)| parsed)
}
