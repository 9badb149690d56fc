//! Cutting JSON whose syntax has been checked.

use std::borrow::Cow;

use memchr::memchr;

use crate::model::{Options, Pace, Result};

const BYTE_WORK: u64 = 3;
/// For a search for a quote or an escape.
const SEARCH_WORK: u64 = 15;
const VALUE_WORK: u64 = 80;

/// The next value inside an array or an object, and what follows it. `None` at the closing bracket.
pub(super) fn next_value<'a>(
    text: &'a str,
    options: &Options,
) -> Result<Option<(&'a str, &'a str)>> {
    let (bytes, mut pace) = (text.as_bytes(), options.pace("JSON"));
    let (mut start, mut at, mut depth) = (None, 0, 0_usize);
    while let Some(&byte) = bytes.get(at) {
        pace.add(BYTE_WORK)?;
        match byte {
            b']' | b'}' if depth == 0 => break,
            b',' | b':' | b' ' | b'\t' | b'\n' | b'\r' if depth == 0 && start.is_some() => break,
            b',' | b':' | b' ' | b'\t' | b'\n' | b'\r' => {}
            _ => {
                start.get_or_insert(at);
                match byte {
                    b'[' | b'{' => depth += 1,
                    b']' | b'}' => depth -= 1,
                    b'"' => at = closing_quote(text, at, &mut pace)?,
                    _ => {}
                }
            }
        }
        at += 1;
    }
    pace.add(VALUE_WORK).and_then(|()| pace.settle())?;
    Ok(start.and_then(|start| text.get(start..at).zip(text.get(at..))))
}

fn closing_quote(text: &str, mut quote: usize, pace: &mut Pace<'_>) -> Result<usize> {
    while let Some(next) = memchr(b'"', &text.as_bytes()[quote + 1..]) {
        quote += 1 + next;
        let backslashes = text[..quote].bytes().rev().take_while(|&byte| byte == b'\\').count();
        pace.add(SEARCH_WORK + backslashes as u64)?;
        if backslashes.is_multiple_of(2) {
            break;
        }
    }
    Ok(quote)
}

/// What lies between a string's quotes, unless it has half a surrogate pair.
pub(super) fn unescape<'a>(mut rest: &'a str, options: &Options) -> Result<Option<Cow<'a, str>>> {
    if memchr(b'\\', rest.as_bytes()).is_none() {
        return Ok(Some(rest.into()));
    }
    let (mut text, mut pace) = (String::with_capacity(rest.len()), options.pace("JSON"));
    while let Some(at) = memchr(b'\\', rest.as_bytes()) {
        let (plain, escape) = (&rest[..at], &rest[at + 1..]);
        pace.add(SEARCH_WORK)?;
        let Some((character, after)) = escaped(escape) else { return Ok(None) };
        text.push_str(plain);
        text.push(character);
        rest = after;
    }
    Ok(Some((text + rest).into()))
}

/// The character that the text after a backslash starts with, and the rest.
fn escaped(text: &str) -> Option<(char, &str)> {
    fn unit(text: &str) -> Option<(u16, &str)> {
        let (digits, rest) = text.split_at_checked(4)?;
        Some((u16::from_str_radix(digits, 16).ok()?, rest))
    }
    let (letter, rest) = text.split_at_checked(1)?;
    let character = match letter {
        "b" => '\x08',
        "f" => '\x0c',
        "n" => '\n',
        "r" => '\r',
        "t" => '\t',
        "u" => {
            let (first, rest) = unit(rest)?;
            if let Some(character) = char::from_u32(first.into()) {
                return Some((character, rest));
            }
            let (second, rest) = unit(rest.strip_prefix("\\u")?)?;
            return Some((char::decode_utf16([first, second]).next()?.ok()?, rest));
        }
        _ => letter.chars().next()?,
    };
    Some((character, rest))
}
