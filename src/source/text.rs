//! The lines of MUGEN's text files, and the words and numbers that their grammars share.
//!
//! The engines never decode these files, so neither do the grammars: every code page in use keeps
//! ASCII as it is. Only UTF-16 and UTF-32 are converted first.

#![deny(clippy::indexing_slicing)]

use std::borrow::Cow;

use nom::{
    Parser,
    bytes::complete::{tag_no_case, take_till, take_while},
    character::complete::{char, one_of},
    combinator::{opt, value},
    sequence::terminated,
};

use super::grammar::{Parsed, Stop};
use crate::model::{Options, Result};

/// The work of one byte, in a file of the shortest lines that mean something.
const STEPS_PER_BYTE: u64 = 40;
/// How many bytes are read between two looks at the deadline.
const STRIDE: usize = 1 << 16;
/// How much of a file without a byte order mark is looked at to tell whether it is UTF-16.
const PROBE_LEN: usize = 4096;
const BYTE_ORDER_MARK: &[u8] = "\u{FEFF}".as_bytes();

/// A file's text, in UTF-8 or in whatever code page it was saved.
#[derive(Clone)]
pub(crate) struct Text<'a> {
    bytes: Cow<'a, [u8]>,
    ends_lines_at_cr: bool,
}

/// A line that is not blank, without its comment and the blanks round it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    /// From 1.
    pub(crate) number: u32,
    /// Where the line starts in [`Text::bytes`].
    pub(crate) start: usize,
    pub(crate) content: &'a [u8],
}

/// A Unicode form whose units are wider than a byte.
#[derive(Clone, Copy)]
struct Wide {
    width: usize,
    is_big_endian: bool,
}

impl Wide {
    fn of(data: &[u8]) -> Option<Self> {
        let zeros_from = |first: usize| {
            data.iter().take(PROBE_LEN).skip(first).step_by(2).filter(|&&byte| byte == 0).count()
        };
        // Every other byte of ASCII in UTF-16 is 0. A run of binary junk has them on both sides.
        let are_high_bytes = |these: usize, others: usize| {
            8 * zeros_from(these) > data.len().min(PROBE_LEN)
                && zeros_from(these) > 8 * zeros_from(others)
        };
        let (width, is_big_endian) = match data {
            [0xFF, 0xFE, 0, 0, ..] => (4, false),
            [0, 0, 0xFE, 0xFF, ..] => (4, true),
            [0xFF, 0xFE, ..] => (2, false),
            [0xFE, 0xFF, ..] => (2, true),
            _ if are_high_bytes(1, 0) => (2, false),
            _ if are_high_bytes(0, 1) => (2, true),
            _ => return None,
        };
        Some(Self { width, is_big_endian })
    }

    fn to_utf8(self, data: &[u8], options: &Options) -> Result<Vec<u8>> {
        let most = data.len() / 2 * 3;
        options.keep("the text as UTF-8", most as u64)?;
        let fold = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        let units = data.chunks_exact(self.width).map(|unit| match self.is_big_endian {
            true => unit.iter().fold(0, fold),
            false => unit.iter().rev().fold(0, fold),
        });
        let letters: &mut dyn Iterator<Item = Option<char>> = match self.width {
            2 => &mut char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok),
            _ => &mut units.map(char::from_u32),
        };
        let mut text = String::with_capacity(most);
        for (count, letter) in letters.enumerate() {
            if count.is_multiple_of(STRIDE) {
                options.check_cancelled()?;
            }
            text.push(letter.unwrap_or(char::REPLACEMENT_CHARACTER));
        }
        Ok(text.into_bytes())
    }
}

/// The engines split at LF alone, and a stray CR is a blank to them. So a CR ends a line only in a
/// file where over a fifth of the lines end in one.
fn ends_lines_at_cr(bytes: &[u8]) -> bool {
    let feeds = bytes.iter().filter(|&&byte| byte == b'\n').count();
    let pairs = bytes.iter().zip(bytes.iter().skip(1));
    let lone = pairs.filter(|&(&byte, &next)| byte == b'\r' && next != b'\r' && next != b'\n');
    lone.count() > feeds / 4
}

impl<'a> Text<'a> {
    /// Pays for reading all of `data`.
    pub(crate) fn new(data: &'a [u8], options: &Options) -> Result<Self> {
        options.spend("the text", (data.len() as u64).saturating_mul(STEPS_PER_BYTE))?;
        let bytes = match Wide::of(data) {
            Some(wide) => Cow::Owned(wide.to_utf8(data, options)?),
            None => Cow::Borrowed(data),
        };
        Ok(Self { ends_lines_at_cr: ends_lines_at_cr(&bytes), bytes })
    }

    /// The text without its byte order mark.
    pub(crate) fn bytes(&self) -> &[u8] {
        self.bytes.strip_prefix(BYTE_ORDER_MARK).unwrap_or(&self.bytes)
    }

    pub(crate) fn for_each_line<'t>(
        &'t self,
        options: &Options,
        mut read: impl FnMut(Line<'t>) -> Result<()>,
    ) -> Result<()> {
        let is_end = |&byte: &u8| byte == b'\n' || byte == b'\r' && self.ends_lines_at_cr;
        let (mut number, mut start, mut checked, mut follows_cr) = (0_u32, 0, 0, false);
        for line in self.bytes().split_inclusive(is_end) {
            if start - checked >= STRIDE {
                options.check_cancelled()?;
                checked = start;
            }
            number = number.saturating_add((!follows_cr || line != b"\n").into());
            let content = trim(line.split(|&byte| byte == b';').next().unwrap_or(line));
            if !content.is_empty() {
                read(Line { number, start, content })?;
            }
            (start, follows_cr) = (start + line.len(), line.ends_with(b"\r"));
        }
        Ok(())
    }
}

/// Whether the bytes are one white space character in UTF-8.
fn is_blank(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [b'\t'..=b'\r' | b' ']
            | [0xC2, 0x85 | 0xA0]
            | [0xE1, 0x9A, 0x80]
            | [0xE2, 0x80, 0x80..=0x8A | 0xA8 | 0xA9 | 0xAF]
            | [0xE2, 0x81, 0x9F]
            | [0xE3, 0x80, 0x80]
    )
}

/// Takes Unicode's blanks off both ends.
pub(crate) fn trim(mut bytes: &[u8]) -> &[u8] {
    while !bytes.first().is_some_and(u8::is_ascii_graphic)
        && let Some((_, rest)) =
            (1..=3).filter_map(|len| bytes.split_at_checked(len)).find(|cut| is_blank(cut.0))
    {
        bytes = rest;
    }
    while !bytes.last().is_some_and(u8::is_ascii_graphic)
        && let Some((rest, _)) = (1..=3)
            .filter_map(|len| bytes.split_at_checked(bytes.len().checked_sub(len)?))
            .find(|cut| is_blank(cut.1))
    {
        bytes = rest;
    }
    bytes
}

/// These letters, in any case.
pub(crate) fn word<'a>(word: &'static str) -> impl Parser<&'a [u8], Output = (), Error = Stop<'a>> {
    value((), tag_no_case(word.as_bytes()))
}

/// All that comes before `mark`, trimmed, and the mark.
pub(crate) fn up_to<'a>(mark: u8) -> impl Parser<&'a [u8], Output = &'a [u8], Error = Stop<'a>> {
    terminated(take_till(move |byte| byte == mark), char(mark.into())).map(trim)
}

/// All up to the next comma or the end, trimmed.
pub(crate) fn field(input: &[u8]) -> Parsed<'_, &[u8]> {
    take_till(|byte| byte == b',').map(trim).parse(input)
}

/// Any number of digits. None gives 0, and too many the largest value.
pub(crate) fn digits(input: &[u8]) -> Parsed<'_, u32> {
    let append = |sum: u32, digit: &u8| sum.saturating_mul(10).saturating_add((digit & 15).into());
    take_while(|byte: u8| byte.is_ascii_digit())
        .map(|digits: &[u8]| digits.iter().fold(0, append))
        .parse(input)
}

/// The sign and digits that `text` starts with, whatever follows them. It saturates.
pub(crate) fn integer(text: &[u8]) -> i32 {
    match (opt(one_of("+-")), digits).parse(trim(text)) {
        Ok((_, (Some('-'), size))) => 0_i32.saturating_sub_unsigned(size),
        Ok((_, (_, size))) => 0_i32.saturating_add_unsigned(size),
        Err(_) => 0,
    }
}
