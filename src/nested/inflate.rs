//! Deflate data, bare or in zlib or gzip, inflated into memory that the caller has paid for.

use nom::{
    Parser,
    bytes::complete::{take, take_till},
    combinator::cond,
    multi::length_data,
    number::complete::{le_u8, le_u16, le_u32},
    sequence::terminated,
};
use zlib_rs::{Inflate, InflateFlush, Status};

use super::guard;
use crate::{
    model::{
        Error,
        ErrorCode::{self, BadCompression},
        ErrorKind, Meter, Result,
    },
    source::{
        LONGEST_IDLE,
        grammar::{Bytes, Field, Parsed, only, parse, record, signature, skip},
        idle,
    },
};

/// The most that a sink is handed at once.
pub(crate) const PIECE_LEN: usize = 32 << 10;
/// The most that one call takes in or gives out.
const STEP: usize = 256 << 10;
/// A block of a dozen bytes can make the inflater build all its tables.
const BLOCK_WORK: u64 = 5000;
/// For a byte in, and for a byte out.
const BYTE_WORK: [u64; 2] = [2, 1];
const WINDOW_BITS: u8 = 15;

/// What lies round the deflate data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wrapper {
    Gzip,
    Zlib,
    Bare,
}

record! {
    struct GzipHead<'a> {
        _signature: Bytes<2> = signature(b"\x1f\x8b"),
        _method: u8 = only(le_u8, BadCompression, "the method deflate", |method| method == 8),
        flags: u8 = only(le_u8, BadCompression, "known gzip flags", |flags| flags < 32),
        _time_and_system: Bytes<6> = skip,
        _extra: Option<&'a [u8]> = cond(flags & 4 != 0, length_data(le_u16)),
        _name: Option<&'a [u8]> = cond(flags & 8 != 0, text),
        _comment: Option<&'a [u8]> = cond(flags & 16 != 0, text),
        _crc: Option<u16> = cond(flags & 2 != 0, le_u16),
    }
}

fn text(input: &[u8]) -> Parsed<'_, &[u8]> {
    terminated(take_till(|byte| byte == 0), take(1_usize)).parse(input)
}

record! {
    #[derive(PartialEq)]
    struct GzipTail {
        crc: u32 = le_u32,
        len: u32 = le_u32,
    }
}

/// An inflater that is allocated on first use and reset after that.
#[derive(Default)]
pub(crate) struct Inflater(Option<Inflate>);

impl std::fmt::Debug for Inflater {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Inflater")
    }
}

/// One stream being inflated.
pub(crate) struct Inflation<'a> {
    state: &'a mut Inflate,
    meter: Meter<'a>,
    /// The bytes taken since the last one was given.
    idle: usize,
    has_ended: bool,
}

impl Inflater {
    /// Starts on bare deflate data, or on zlib's if `has_header`.
    pub(crate) fn start<'a>(&'a mut self, has_header: bool, meter: Meter<'a>) -> Inflation<'a> {
        let state = self.0.get_or_insert_with(|| Inflate::new(has_header, WINDOW_BITS));
        state.reset(has_header);
        Inflation { state, meter, idle: 0, has_ended: false }
    }

    /// Hands all that `src` inflates to to `sink`, a piece at a time, and what came before a fault
    /// too. Data that ends early is [`Truncated`](crate::ErrorCode::Truncated).
    pub(crate) fn drain(
        &mut self,
        wrapper: Wrapper,
        mut src: &[u8],
        meter: Meter<'_>,
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        let piece = &mut [0; PIECE_LEN];
        let mut inflation = self.start(wrapper == Wrapper::Zlib, meter);
        if wrapper != Wrapper::Gzip {
            return inflation.drain(&mut src, piece, sink);
        }
        loop {
            let start = src.get(..LONGEST_IDLE).unwrap_or(src);
            let head =
                |input| GzipHead::grammar(input).map(|(rest, _)| (rest, start.len() - rest.len()));
            let len =
                parse("a gzip header", start, 0, head).map_err(|error| match error.kind() {
                    ErrorKind::Truncated if start.len() < src.len() => idle(BadCompression),
                    ErrorKind::Truncated => error,
                    _ => error.recode(BadCompression),
                })?;
            meter.spend("a gzip header", len as u64)?;
            (src, inflation.idle) = (&src[len..], inflation.idle + len);

            let (mut crc, mut len) = (crc32fast::Hasher::new(), 0_u32);
            inflation.drain(&mut src, piece, |piece| {
                crc.update(piece);
                len = len.wrapping_add(piece.len() as u32);
                sink(piece)
            })?;
            let tail = parse("a gzip checksum", src, 0, GzipTail::grammar)?;
            if tail != (GzipTail { crc: crc.finalize(), len }) {
                return Err(Error::new(BadCompression, "the gzip data's checksum", "another"));
            }
            src = &src[GzipTail::LEN as usize..];
            // Tapes and some archivers pad to a block, and gzip itself accepts that.
            if is_padding(src, meter)? {
                return Ok(());
            }
            inflation.state.reset(false);
            inflation.has_ended = false;
        }
    }
}

fn is_padding(rest: &[u8], meter: Meter<'_>) -> Result<bool> {
    for step in rest.chunks(STEP) {
        meter.options.check_cancelled()?;
        if step.iter().any(|&byte| byte != 0) {
            return Ok(false);
        }
    }
    Ok(true)
}

impl Inflation<'_> {
    /// Inflates into `out`, from `filled` on, until that is full, `src` is used up or the stream
    /// ends. `filled` is right after an error too.
    pub(crate) fn fill(
        &mut self,
        src: &mut &[u8],
        out: &mut [u8],
        filled: &mut usize,
    ) -> Result<()> {
        while !self.has_ended && *filled < out.len() {
            let end = out.len().min(*filled + STEP);
            let (input, room) = (&src[..src.len().min(STEP)], &mut out[*filled..end]);
            // Stopping after each block lets us count them.
            let flush = if input.is_empty() { InflateFlush::NoFlush } else { InflateFlush::Block };
            let before = (self.state.total_in(), self.state.total_out());
            let status = guard(BadCompression, || self.state.decompress(input, room, flush))?;
            let (used, made) =
                (self.state.total_in() - before.0, self.state.total_out() - before.1);
            *src = &src[used as usize..];
            *filled += made as usize;
            let status = status.map_err(|error| {
                let found = self.state.error_message().unwrap_or(error.as_str());
                Error::new(BadCompression, "valid deflate data", found)
            })?;
            self.has_ended = status == Status::StreamEnd;
            if input.is_empty() && *filled < end {
                break;
            }
            self.meter
                .spend("deflate data", BLOCK_WORK + BYTE_WORK[0] * used + BYTE_WORK[1] * made)?;
            self.idle = if made > 0 { 0 } else { self.idle + (used as usize).max(1) };
            if self.idle > LONGEST_IDLE {
                return Err(idle(BadCompression));
            }
        }
        Ok(())
    }

    fn drain(
        &mut self,
        src: &mut &[u8],
        piece: &mut [u8],
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        while !self.has_ended {
            let mut made = 0;
            let filled = self.fill(src, piece, &mut made);
            sink(&piece[..made]).and(filled)?;
            if made < piece.len() && !self.has_ended {
                return Err(Error::new(
                    ErrorCode::Truncated,
                    "whole deflate data",
                    "data that ends early",
                ));
            }
        }
        Ok(())
    }
}
