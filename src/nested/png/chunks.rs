//! The walk along a PNG's chunks, which inflates its rows.

use png::ColorType;

use super::grammar::{Chunk, Head, SIGNATURE};
use crate::{
    model::{Error, ErrorCode, Meter, Result},
    nested::inflate::Inflater,
    source::{LONGEST_IDLE, idle},
};

const CHUNK_WORK: u64 = 100;
/// The most that is summed between two looks at the deadline.
const CRC_STEP: usize = 16 << 20;

/// The chunks besides the rows that decide a pixel's colour.
#[derive(Default)]
pub(super) struct Colors<'a> {
    pub(super) palette: Option<&'a [u8]>,
    pub(super) transparency: Option<&'a [u8]>,
    /// Why the colours cannot be used. In SFF they are junk, and only the indices count.
    pub(super) fault: Option<&'static str>,
}

pub(super) fn invalid(found: impl ToString) -> Error {
    Error::new(ErrorCode::BadPng, "a whole, valid PNG", found.to_string().escape_debug())
}

impl Chunk<'_> {
    fn is_intact(&self, meter: Meter<'_>) -> Result<bool> {
        let mut crc = crc32fast::Hasher::new();
        crc.update(&self.id);
        for step in self.data.chunks(CRC_STEP) {
            meter.options.check_cancelled()?;
            crc.update(step);
        }
        Ok(crc.finalize() == self.crc)
    }
}

impl<'a> Colors<'a> {
    fn add(&mut self, chunk: Chunk<'a>, head: Head, meter: Meter<'_>) -> Result<()> {
        let fault = match &chunk.id {
            // As in other readers, alphas that come before their palette are passed over.
            b"tRNS" if head.color == ColorType::Indexed && self.palette.is_none() => None,
            b"tRNS" if self.transparency.is_none() && chunk.is_intact(meter)? => {
                self.transparency = Some(chunk.data);
                None
            }
            b"PLTE" if !chunk.is_intact(meter)? => Some("a palette whose CRC is wrong"),
            b"PLTE" => self.palette.replace(chunk.data).map(|_| "two palettes"),
            // Metadata, of any length.
            [first, ..] if first & 0x20 != 0 => None,
            _ => Some("a critical chunk that is unknown"),
        };
        self.fault = self.fault.or(fault);
        Ok(())
    }
}

/// Fills `rows` with the filtered rows. Every PNG comes this way, so each has one verdict.
///
/// As in other readers, nothing that follows the last row is inflated, zlib's own checksum
/// included: the chunks' CRCs cover the same bytes.
pub(super) fn inflate<'a>(
    png: &'a [u8],
    head: Head,
    (inflater, meter): (&mut Inflater, Meter<'_>),
    rows: &mut [u8],
) -> Result<Colors<'a>> {
    if head.compression != 0 || head.filtering != 0 || head.interlacing > 1 {
        return Err(invalid("an unknown method of compressing, filtering or interlacing"));
    }
    let (mut inflation, mut colors) = (inflater.start(false, meter), Colors::default());
    let (mut rest, mut filled) = (png.get(SIGNATURE.len()..).unwrap_or_default(), 0);
    let (mut zlib_head, mut has_data, mut empty) = (([0; 2], 0), false, 0);
    for number in 0_u64.. {
        let Ok((after, mut chunk)) = Chunk::grammar(rest) else { break };
        meter.spend("PNG chunks", CHUNK_WORK)?;
        match &chunk.id {
            b"IEND" => break,
            b"IHDR" | b"IDAT" if !chunk.is_intact(meter)? => {
                return Err(invalid("a chunk whose CRC is wrong"));
            }
            b"IHDR" if number > 0 => return Err(invalid("two headers")),
            b"IHDR" => {}
            b"IDAT" => {
                empty = if chunk.data.is_empty() { empty + rest.len() - after.len() } else { 0 };
                if empty > LONGEST_IDLE {
                    return Err(idle(ErrorCode::BadPng));
                }
                has_data = true;
                if skip_zlib_head(&mut zlib_head, &mut chunk.data)? {
                    let filling = inflation.fill(&mut chunk.data, rows, &mut filled);
                    // Bits that follow the last row may have been looked at, and mean nothing.
                    if filled < rows.len() || filling.as_ref().is_err_and(Error::is_final) {
                        filling.map_err(|error| error.recode(ErrorCode::BadPng))?;
                    }
                }
            }
            _ if has_data => {}
            _ => colors.add(chunk, head, meter)?,
        }
        rest = after;
    }
    if filled < rows.len() {
        return Err(invalid("data that ends before the last row"));
    }
    Ok(colors)
}

/// Takes zlib's two bytes, which may lie in two chunks. Says whether both have been seen.
fn skip_zlib_head((head, seen): &mut ([u8; 2], usize), data: &mut &[u8]) -> Result<bool> {
    while *seen < head.len() {
        let Some(&byte) = data.split_off_first() else { return Ok(false) };
        (head[*seen], *seen) = (byte, *seen + 1);
    }
    let is_deflate = head[0] & 0x8F == 8 && head[1] & 0x20 == 0;
    match is_deflate && u16::from_be_bytes(*head).is_multiple_of(31) {
        true => Ok(true),
        false => Err(invalid("a zlib header that is not valid")),
    }
}
