//! JSON text as people save it: packed or not, in any Unicode form or in GBK.

use std::{borrow::Cow, io::Read};

use flate2::bufread::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use crate::model::{Error, ErrorCode, Limit, Options, Result};

/// How much of a file, and of what it inflates to, is looked at to tell whether it is JSON.
pub(crate) const PROBE_LEN: usize = 4096;

/// What the first bytes of a file say. More bytes can change only `Undecided`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Guess {
    Yes,
    No,
    Undecided,
}

/// A code unit's width in bytes, and whether its high byte comes first.
#[derive(Clone, Copy)]
struct Form(usize, bool);

const FORMS: [Form; 5] =
    [Form(4, false), Form(4, true), Form(2, false), Form(2, true), Form(1, false)];

impl Form {
    fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let Self(width, is_big_endian) = self;
        let bytes =
            if width == 1 { bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes) } else { bytes };
        let fold = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        let units = bytes.chunks_exact(width).map(move |unit| {
            if is_big_endian { unit.iter().fold(0, fold) } else { unit.iter().rev().fold(0, fold) }
        });
        units
            .enumerate()
            .filter(|&(index, unit)| (index, unit) != (0, 0xFEFF))
            .map(|(_, unit)| unit)
    }

    /// Whether, in this form, the text opens an object with a key or an empty one.
    fn opens_object(self, bytes: &[u8]) -> Guess {
        let mut marks = self
            .units(bytes)
            .filter(|unit| !matches!(unit, 0x09 | 0x0A | 0x0D | 0x20))
            .map(|unit| u8::try_from(unit).unwrap_or(0));
        match (marks.next(), marks.next()) {
            (Some(b'{'), Some(b'"' | b'}')) => Guess::Yes,
            (None | Some(b'{'), None) => Guess::Undecided,
            _ => Guess::No,
        }
    }
}

fn any(guesses: impl Iterator<Item = Guess>) -> Guess {
    guesses
        .min_by_key(|guess| {
            [Guess::Yes, Guess::Undecided, Guess::No].iter().position(|ranked| ranked == guess)
        })
        .unwrap_or(Guess::No)
}

fn opens_object(bytes: &[u8]) -> Guess {
    match any(FORMS.iter().map(|form| form.opens_object(bytes))) {
        // Nothing but white space for so long is no other format.
        Guess::Undecided if bytes.len() >= PROBE_LEN => Guess::Yes,
        guess => guess,
    }
}

#[derive(Clone, Copy)]
enum Packing {
    Gzip,
    Zlib,
    Deflate,
}

impl Packing {
    const ALL: [Self; 3] = [Self::Gzip, Self::Zlib, Self::Deflate];

    fn reader(self, data: &[u8]) -> Box<dyn Read + '_> {
        match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(data)),
            Self::Zlib => Box::new(ZlibDecoder::new(data)),
            Self::Deflate => Box::new(DeflateDecoder::new(data)),
        }
    }

    /// A byte at a time, so that a fault further on cannot hide how the text starts.
    fn holds_object(self, start: &[u8]) -> Guess {
        if matches!(self, Self::Gzip)
            && start.iter().zip(b"\x1f\x8b").any(|(found, expected)| found != expected)
        {
            return Guess::No;
        }
        let (mut reader, mut text, mut byte) = (self.reader(start), Vec::new(), [0]);
        loop {
            let read = reader.read(&mut byte);
            text.extend(read.as_ref().is_ok_and(|&len| len == 1).then_some(byte[0]));
            let has_stopped = !matches!(read, Ok(1));
            if has_stopped || text.len().is_power_of_two() {
                match (opens_object(&text), read) {
                    (Guess::Undecided, Ok(1)) => {}
                    (Guess::Undecided, Err(error))
                        if error.kind() == std::io::ErrorKind::UnexpectedEof =>
                    {
                        return Guess::Undecided;
                    }
                    (Guess::Undecided, _) => return Guess::No,
                    (guess, _) => return guess,
                }
            }
        }
    }
}

/// Whether a file starts as an `.animate` does, packed or not.
pub(crate) fn is_animate(start: &[u8]) -> Guess {
    match opens_object(start) {
        Guess::Yes => Guess::Yes,
        plain => any(Packing::ALL.iter().map(|packing| packing.holds_object(start)).chain([plain])),
    }
}

/// The file's bytes, inflated if they are packed.
pub(super) fn unpack<'a>(data: &'a [u8], options: &Options) -> Result<Cow<'a, [u8]>> {
    let start = &data[..data.len().min(PROBE_LEN)];
    let packed =
        || Packing::ALL.into_iter().find(|packing| packing.holds_object(start) == Guess::Yes);
    let Some(packing) = (opens_object(start) != Guess::Yes).then(packed).flatten() else {
        return Ok(Cow::Borrowed(data));
    };
    let invalid = |error: std::io::Error| {
        let code = if error.kind() == std::io::ErrorKind::UnexpectedEof {
            ErrorCode::Truncated
        } else {
            ErrorCode::BadCompression
        };
        Error::new(code, "whole, valid compressed text", error).at(0)
    };
    // Counting first refuses a bomb without holding any of it.
    let allowed = options.limits.held().min(options.limits.get(Limit::Inflated));
    let len = std::io::copy(
        &mut packing.reader(data).take(allowed.saturating_add(1)),
        &mut std::io::sink(),
    )
    .map_err(invalid)?;
    options
        .limits
        .check(Limit::Inflated, len)
        .and_then(|()| options.limits.check_held("text or more", len))
        .map_err(|error| error.at(0))?;
    let mut text = Vec::with_capacity(len as usize);
    packing.reader(data).read_to_end(&mut text).map_err(invalid)?;
    Ok(Cow::Owned(text))
}

/// The text in UTF-8. Bytes that are not UTF-8 are GBK, as Chinese Windows saves them.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let start = &bytes[..bytes.len().min(PROBE_LEN)];
    let form = [Guess::Yes, Guess::Undecided].iter().find_map(|&guess| {
        // In a short text every wide form is undecided, so it is taken as bytes.
        FORMS.into_iter().find(|form| {
            form.opens_object(start) == guess && (guess == Guess::Yes || start.len() == PROBE_LEN)
        })
    });
    let text = match form.unwrap_or(Form(1, false)) {
        Form(1, _) => {
            let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
            str::from_utf8(bytes).map(Cow::Borrowed).ok().or_else(|| {
                encoding_rs::GB18030.decode_without_bom_handling_and_without_replacement(bytes)
            })
        }
        Form(width, _) if !bytes.len().is_multiple_of(width) => None,
        form @ Form(2, _) => char::decode_utf16(form.units(bytes).map(|unit| unit as u16))
            .collect::<Result<_, _>>()
            .ok(),
        form => form.units(bytes).map(char::from_u32).collect(),
    };
    text.ok_or_else(|| {
        Error::new(
            ErrorCode::H5aMetadata,
            "text in UTF-8, UTF-16, UTF-32 or GBK",
            "bytes that are none of these",
        )
    })
}
