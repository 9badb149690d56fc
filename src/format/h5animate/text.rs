//! JSON text as people save it: packed or not, in any Unicode form or in GBK.

use std::borrow::Cow;

use encoding_rs::{DecoderResult, Encoding, GB18030, UTF_16BE, UTF_16LE};

use crate::{
    model::{Error, ErrorCode, ErrorKind, Lease, Limit, Options, Result},
    nested::inflate::{Inflater, Wrapper},
};

/// How much of a file, and of what it inflates to, is looked at to tell whether it is JSON.
pub(crate) const PROBE_LEN: usize = 4096;

/// The most text that is converted between two looks at the deadline.
const STEP: usize = 16 << 10;
const CONVERSION_WORK: u64 = 3;
const WRAPPERS: [Wrapper; 3] = [Wrapper::Gzip, Wrapper::Zlib, Wrapper::Bare];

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

/// Whether `start` inflates to the start of an object. A fault further on does not hide that.
fn holds_object(wrapper: Wrapper, start: &[u8], inflater: &mut Inflater) -> Guess {
    let mut text = Vec::new();
    let drained = inflater.drain(wrapper, start, Options::new().meter(), |piece| {
        text.extend(piece.iter().take(PROBE_LEN - text.len()));
        // Any error stops it.
        if text.len() < PROBE_LEN { Ok(()) } else { Err(Error::new(ErrorCode::Cancelled, "", "")) }
    });
    match (opens_object(&text), drained.map_err(|error| error.kind())) {
        (Guess::Undecided, Err(ErrorKind::Truncated)) => Guess::Undecided,
        // Another member may follow.
        (Guess::Undecided, Ok(())) if wrapper == Wrapper::Gzip => Guess::Undecided,
        (Guess::Undecided, _) => Guess::No,
        (guess, _) => guess,
    }
}

/// Whether a file starts as an `.animate` does, packed or not.
pub(crate) fn is_animate(start: &[u8]) -> Guess {
    let mut inflater = Inflater::default();
    match opens_object(start) {
        Guess::Yes => Guess::Yes,
        plain => any(WRAPPERS
            .into_iter()
            .map(|it| holds_object(it, start, &mut inflater))
            .chain([plain])),
    }
}

/// The file's bytes, inflated if they are packed, and what pays for that.
pub(super) fn unpack<'a>(data: &'a [u8], options: &Options) -> Result<(Cow<'a, [u8]>, Lease)> {
    let (start, mut inflater) = (&data[..data.len().min(PROBE_LEN)], Inflater::default());
    let packed =
        || WRAPPERS.into_iter().find(|&it| holds_object(it, start, &mut inflater) == Guess::Yes);
    let Some(wrapper) = (opens_object(start) != Guess::Yes).then(packed).flatten() else {
        return Ok((Cow::Borrowed(data), Lease::default()));
    };
    // Counting first refuses a bomb without holding any of it.
    let mut len = 0;
    let counted = inflater.drain(wrapper, data, options.meter(), |piece| {
        len += piece.len() as u64;
        options.limits.check(Limit::Inflated, len)?;
        options.limits.check_held("text or more", len)
    });
    counted.map_err(|error| error.at(0))?;
    let (lease, mut text) =
        (options.lease("unpacked text", len)?, Vec::with_capacity(len as usize));
    inflater.drain(wrapper, data, options.meter(), |piece| {
        text.extend_from_slice(piece);
        Ok(())
    })?;
    Ok((Cow::Owned(text), lease))
}

/// The text in UTF-8, and what pays for a copy. Bytes that are not UTF-8 are GBK, as Chinese
/// Windows saves them.
pub(crate) fn decode<'a>(bytes: &'a [u8], options: &Options) -> Result<(Cow<'a, str>, Lease)> {
    let start = &bytes[..bytes.len().min(PROBE_LEN)];
    let form = [Guess::Yes, Guess::Undecided].iter().find_map(|&guess| {
        // In a short text every wide form is undecided, so it is taken as bytes.
        FORMS.into_iter().find(|form| {
            form.opens_object(start) == guess && (guess == Guess::Yes || start.len() == PROBE_LEN)
        })
    });
    let form @ Form(width, is_big_endian) = form.unwrap_or(Form(1, false));
    let bytes =
        if width == 1 { bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes) } else { bytes };
    if width == 1
        && let Ok(text) = str::from_utf8(bytes)
    {
        return Ok((Cow::Borrowed(text), Lease::default()));
    }
    // No code unit gives more than three bytes, but for those of UTF-32.
    let longest = bytes.len() / width * width.max(3);
    let lease = options.lease("text in UTF-8", (longest + 4 * STEP) as u64)?;
    let text = String::with_capacity(longest);
    let text = match (width, is_big_endian) {
        (1, _) => convert(GB18030, bytes, text, options)?,
        (2, true) => convert(UTF_16BE, bytes, text, options)?,
        (2, false) => convert(UTF_16LE, bytes, text, options)?,
        _ if !bytes.len().is_multiple_of(width) => None,
        _ => collect(form.units(bytes), text, options)?,
    };
    let unknown = || {
        let expected = "text in UTF-8, UTF-16, UTF-32 or GBK";
        Error::new(ErrorCode::H5aMetadata, expected, "bytes that are none of these")
    };
    Ok((Cow::Owned(text.ok_or_else(unknown)?), lease))
}

fn convert(
    encoding: &'static Encoding,
    bytes: &[u8],
    mut text: String,
    options: &Options,
) -> Result<Option<String>> {
    let (mut decoder, mut piece) =
        (encoding.new_decoder_with_bom_removal(), String::with_capacity(4 * STEP));
    for step in bytes.chunks(STEP).chain([&[][..]]) {
        options.spend("text", CONVERSION_WORK * step.len() as u64)?;
        piece.clear();
        let (result, _) =
            decoder.decode_to_string_without_replacement(step, &mut piece, step.is_empty());
        if result != DecoderResult::InputEmpty {
            return Ok(None);
        }
        text.push_str(&piece);
    }
    Ok(Some(text))
}

fn collect(
    units: impl Iterator<Item = u32>,
    mut text: String,
    options: &Options,
) -> Result<Option<String>> {
    for (index, unit) in units.enumerate() {
        if index.is_multiple_of(STEP) {
            options.spend("text", CONVERSION_WORK * 4 * STEP as u64)?;
        }
        let Some(character) = char::from_u32(unit) else { return Ok(None) };
        text.push(character);
    }
    Ok(Some(text))
}
