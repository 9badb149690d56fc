//! What a line of DEF means. It comes trimmed and without its comment.

#![deny(clippy::indexing_slicing, clippy::arithmetic_side_effects)]

use nom::{
    Parser,
    branch::alt,
    bytes::complete::take_till1,
    character::complete::char,
    combinator::{opt, rest},
    sequence::preceded,
};

use crate::source::{
    grammar::Parsed,
    text::{trim, up_to},
};

#[derive(Clone, Copy, Debug)]
pub(super) enum Statement<'a> {
    /// `[Files]`. One that is never closed has no name, and only ends the section before it.
    Section(Option<&'a [u8]>),
    /// `sprite = kfm.sff`
    Setting { key: &'a [u8], value: &'a [u8] },
}

pub(super) fn statement(line: &[u8]) -> Option<Statement<'_>> {
    alt((section, setting)).parse(line).ok().map(|(_, statement)| statement)
}

fn section(line: &[u8]) -> Parsed<'_, Statement<'_>> {
    preceded(char('['), opt(up_to(b']'))).map(Statement::Section).parse(line)
}

fn setting(line: &[u8]) -> Parsed<'_, Statement<'_>> {
    let key = take_till1(|byte| b"= \t".contains(&byte));
    (key.map(trim), up_to(b'='), rest.map(trim))
        .map(|(key, _, value)| Statement::Setting { key, value })
        .parse(line)
}

/// Quotes go only if they are the first and the last character.
pub(super) fn unquoted(value: &[u8]) -> &[u8] {
    match value {
        [b'"', inner @ .., b'"'] => inner,
        _ => value,
    }
}
