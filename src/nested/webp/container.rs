//! The chunks of a WebP still. Integers are little-endian.

use std::fmt::Display;

use nom::{
    Parser,
    bytes::complete::take,
    combinator::opt,
    number::complete::{le_u8, le_u16, le_u24, le_u32},
};

use crate::{
    model::{Error, ErrorCode::H5aWebp, Meter, Result},
    source::grammar::{Bytes, Field, Parsed, four_bytes, only, parse, record, signature, skip},
};

/// The longest side that either kind of stream can state.
const LONGEST_SIDE: u32 = 1 << 14;
const HAS_ALPHA: u8 = 0x10;
const IS_ANIMATED: u8 = 0x02;
const CHUNK_WORK: u64 = 50;

record! {
    struct Riff {
        _signature: Bytes<4> = signature(b"RIFF"),
        _len: Bytes<4> = skip,
        _kind: Bytes<4> = signature(b"WEBP"),
    }
}

record! {
    struct Chunk<'a> {
        id: [u8; 4] = four_bytes,
        len: u32 = le_u32,
        /// That of the last chunk may be cut short.
        data: &'a [u8] = |rest: &'a [u8]| take(rest.len().min(len as usize))(rest),
        _padding: Option<&'a [u8]> = opt(take(len % 2)),
    }
}

/// A side of the canvas, stored less one in three bytes.
#[derive(Clone, Copy, Debug)]
struct Side(u32);

impl Field for Side {
    const LEN: u64 = 3;
}

record! {
    /// The chunk `VP8X`.
    struct Extended {
        flags: u8 = le_u8,
        _reserved: Bytes<3> = skip,
        width: Side = le_u24.map(|side| Side(side + 1)),
        height: Side = le_u24.map(|side| Side(side + 1)),
    }
}

record! {
    /// The start of the chunk `VP8 `.
    pub(super) struct LossyHead {
        _frame_tag: Bytes<3> = skip,
        _start_code: Bytes<3> = signature(b"\x9d\x01\x2a"),
        width: u16 = le_u16.map(|side| side & 0x3FFF),
        height: u16 = le_u16.map(|side| side & 0x3FFF),
    }
}

record! {
    /// The start of the chunk `VP8L`.
    pub(super) struct LosslessHead {
        _signature: Bytes<1> = signature(b"\x2f"),
        /// From the lowest: 14 for each side less one, 1 for alpha, and 3 for the version.
        bits: u32 = only(le_u32, H5aWebp, "version 0", |bits| bits >> 29 == 0),
    }
}

pub(super) fn invalid(found: impl Display) -> Error {
    Error::new(H5aWebp, "a whole, valid WebP still", found.to_string().escape_debug())
}

fn read<'a, T>(bytes: &'a [u8], grammar: impl FnOnce(&'a [u8]) -> Parsed<'a, T>) -> Result<T> {
    parse("a WebP header", bytes, 0, grammar)
        .map_err(|error| error.inside("a WebP").malformed(H5aWebp))
}

/// The parts of a still that decide its pixels, once they are known to agree.
#[derive(Clone, Copy)]
pub(crate) struct Still<'a> {
    pub(crate) size: (u32, u32),
    pub(super) is_lossy: bool,
    pub(super) has_alpha: bool,
    /// The data of `VP8 ` or `VP8L`, and that of `ALPH` if it is used.
    pub(super) stream: &'a [u8],
    pub(super) alpha: Option<&'a [u8]>,
}

impl<'a> Still<'a> {
    pub(crate) fn parse(webp: &'a [u8], meter: Meter<'_>) -> Result<Self> {
        read(webp, Riff::grammar)?;
        let mut rest = &webp[Riff::LEN as usize..];
        let mut chunks = std::iter::from_fn(|| {
            Chunk::grammar(rest).ok().map(|(after, chunk)| (rest = after, chunk).1)
        });
        let first = chunks.next().ok_or_else(|| invalid("no picture"))?;
        if &first.id != b"VP8X" {
            return Self::of(first);
        }
        let Extended { flags, width: Side(width), height: Side(height), .. } =
            read(first.data, Extended::grammar)?;
        if width.max(height) > LONGEST_SIDE {
            return Err(invalid("a canvas larger than any picture"));
        }
        let (mut picture, mut alpha) = (None::<Chunk<'_>>, None);
        for chunk in chunks {
            meter.spend("WebP chunks", CHUNK_WORK)?;
            match &chunk.id {
                b"ANIM" | b"ANMF" => return Err(invalid("an animation")),
                b"VP8 " | b"VP8L" if picture.get_or_insert(chunk).id != chunk.id => {
                    return Err(invalid("both a lossy and a lossless picture"));
                }
                b"ALPH" => _ = alpha.get_or_insert(chunk.data),
                _ => {}
            }
        }
        let picture = picture.filter(|_| flags & IS_ANIMATED == 0);
        let still = Self::of(picture.ok_or_else(|| invalid("no still picture"))?)?;
        if still.size != (width, height) {
            return Err(invalid("a picture of another size than its canvas"));
        }
        // As in libwebp, a flag whose chunk is missing means nothing.
        let alpha = alpha.filter(|_| still.is_lossy && flags & HAS_ALPHA != 0);
        let has_alpha = if still.is_lossy { alpha.is_some() } else { flags & HAS_ALPHA != 0 };
        Ok(Self { has_alpha, alpha, ..still })
    }

    fn of(Chunk { id, data: stream, .. }: Chunk<'a>) -> Result<Self> {
        let (size, has_alpha) = match &id {
            b"VP8 " => {
                let LossyHead { width, height, .. } = read(stream, LossyHead::grammar)?;
                if width == 0 || height == 0 || stream[0] & 1 != 0 {
                    return Err(invalid("a frame that is empty, or no key frame"));
                }
                ((width.into(), height.into()), false)
            }
            b"VP8L" => {
                let bits = read(stream, LosslessHead::grammar)?.bits;
                (((bits & 0x3FFF) + 1, (bits >> 14 & 0x3FFF) + 1), bits >> 28 != 0)
            }
            _ => return Err(invalid("a first chunk that is no picture")),
        };
        Ok(Self { size, is_lossy: &id == b"VP8 ", has_alpha, stream, alpha: None })
    }

    pub(super) fn len(&self) -> u64 {
        (self.stream.len() + self.alpha.map_or(0, <[u8]>::len)) as u64
    }

    /// A file of these parts alone, so that the decoder cannot find others than we checked.
    pub(super) fn to_file(self) -> Vec<u8> {
        let [width, height] = [self.size.0, self.size.1].map(|side| (side - 1).to_le_bytes());
        let flags = [if self.has_alpha { HAS_ALPHA } else { 0 }, 0, 0, 0];
        let extended = [&flags, &width[..3], &height[..3]].concat();
        let picture = (if self.is_lossy { b"VP8 " } else { b"VP8L" }, Some(self.stream));
        let mut file = Vec::with_capacity(self.len() as usize + 64);
        file.extend(b"RIFF\0\0\0\0WEBP");
        for (id, data) in [(b"VP8X", Some(&extended[..])), (b"ALPH", self.alpha), picture] {
            let Some(data) = data else { continue };
            for part in [id, &(data.len() as u32).to_le_bytes(), data, &[0][..data.len() % 2]] {
                file.extend_from_slice(part);
            }
        }
        let len = u32::try_from(file.len() - 8).unwrap_or(u32::MAX);
        file[4..8].copy_from_slice(&len.to_le_bytes());
        file
    }
}
