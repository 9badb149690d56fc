//! The PNG that the png crate is given: chunks that we have checked, and rows that we have
//! inflated. It gets the less usual kinds, and undoes the filters and the interlacing, and widens
//! the samples.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use png::{ColorType, Transformations};

use super::{
    chunks::{Colors, invalid},
    grammar::Head,
};
use crate::{
    model::{ErrorCode, Meter, Options, Result},
    nested::guard,
    source::{Buffer, grammar::Field},
};

/// What the png crate holds besides rows: its inflater and that one's window.
const FIXED_MEMORY: u64 = 512 << 10;
/// It holds several rows, in vectors that double.
const ROWS_HELD: u64 = 16;
/// For a row, for a byte of it, for a pixel whose samples change, and for an interlaced pixel.
const WORK: [u64; 4] = [40, 2, 1, 4];
const PICTURE_WORK: u64 = 4000;
const NO_CRC: [u8; 4] = [0; 4];

/// The file, made as it is read. Its rows lie in stored blocks, one to a chunk.
struct Plain<'a> {
    /// What comes before `block`, and how much of that has been read.
    framing: (Vec<u8>, usize),
    block: &'a [u8],
    rest: &'a [u8],
    has_ended: bool,
    options: &'a Options,
}

fn push_chunk(out: &mut Vec<u8>, id: &[u8; 4], data: &[u8]) {
    for part in [&(data.len() as u32).to_be_bytes(), id, data, &NO_CRC] {
        out.extend_from_slice(part);
    }
}

impl Plain<'_> {
    /// Ends the chunk that is open, and starts the next.
    fn next_block(&mut self) {
        let out = &mut self.framing.0;
        out.clear();
        out.extend(NO_CRC);
        (self.block, self.rest) = self.rest.split_at(self.rest.len().min(u16::MAX.into()));
        if self.block.is_empty() {
            // A last, empty block, and a checksum that is not looked at.
            push_chunk(out, b"IDAT", &[1, 0, 0, 0xFF, 0xFF, 0, 0, 0, 0]);
            push_chunk(out, b"IEND", &[]);
            self.has_ended = true;
        } else {
            let len = self.block.len() as u16;
            out.extend((u32::from(len) + 5).to_be_bytes().iter().chain(b"IDAT\0"));
            out.extend([len, !len].into_iter().flat_map(u16::to_le_bytes));
        }
        self.framing.1 = 0;
    }
}

impl BufRead for Plain<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.framing.1 == self.framing.0.len() && self.block.is_empty() && !self.has_ended {
            self.options.check_cancelled()?;
            self.next_block();
        }
        let framing = &self.framing.0[self.framing.1..];
        Ok(if framing.is_empty() { self.block } else { framing })
    }

    fn consume(&mut self, count: usize) {
        match self.framing.1 < self.framing.0.len() {
            true => self.framing.1 += count,
            false => self.block = &self.block[count..],
        }
    }
}

impl Read for Plain<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(out).inspect(|&count| self.consume(count))
    }
}

/// The png crate asks for this, and never uses it.
impl Seek for Plain<'_> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

/// The palette and the transparency, each only in a form that the png crate is safe with.
fn push_colors(out: &mut Vec<u8>, head: Head, colors: &Colors<'_>) -> Result<()> {
    if let Some(fault) = colors.fault {
        return Err(invalid(fault));
    }
    let mut transparency = colors.transparency;
    if head.color == ColorType::Indexed {
        let palette = colors.palette.ok_or_else(|| invalid("indices with no palette"))?;
        if !palette.len().is_multiple_of(3) || !(1..=256).contains(&(palette.len() / 3)) {
            return Err(invalid(format_args!("a palette of {} bytes", palette.len())));
        }
        push_chunk(out, b"PLTE", palette);
        transparency = transparency.filter(|alphas| alphas.len() <= 256);
    } else {
        let has_key = matches!(head.color, ColorType::Grayscale | ColorType::Rgb);
        transparency =
            transparency.filter(|_| has_key).and_then(|key| key.get(..2 * head.color.samples()));
    }
    transparency.into_iter().for_each(|data| push_chunk(out, b"tRNS", data));
    Ok(())
}

/// The picture that `rows` hold: with `colors` as 8-bit colours, and else as the stored samples.
pub(super) fn unfilter<'a>(
    (png, head): (&[u8], Head),
    (rows, colors): (&[u8], Option<&Colors<'_>>),
    meter: Meter<'_>,
    out: &'a mut Buffer,
) -> Result<(ColorType, &'a [u8])> {
    let is_widened = colors.is_some() && (head.depth != 8 || head.color.samples() < 3);
    let counts = [
        head.size.1.into(),
        rows.len() as u64,
        head.pixels() as u64 * u64::from(is_widened),
        head.pixels() as u64 * u64::from(head.interlacing),
    ];
    let work: u64 = WORK.iter().zip(counts).map(|(work, count)| work * count).sum();
    meter.spend("a PNG's rows", PICTURE_WORK + work)?;
    let row_len = head.row_len(head.size.0).max(4 * u64::from(head.size.0));
    let _held = meter.options.lease("a PNG's rows", FIXED_MEMORY + ROWS_HELD * row_len)?;

    let mut start = png[..Head::LEN as usize].to_vec();
    colors.map(|colors| push_colors(&mut start, head, colors)).transpose()?;
    // The chunk with zlib's header stays open, for the first block to end.
    start.extend(b"\0\0\0\x02IDAT\x78\x01");
    let options = meter.options;
    let file = Plain { framing: (start, 0), block: &[], rest: rows, has_ended: false, options };
    let mut decoder = png::Decoder::new_with_limits(file, png::Limits { bytes: usize::MAX });
    decoder.ignore_checksums(true);
    if colors.is_some() {
        decoder.set_transformations(Transformations::normalize_to_color8());
    }
    let failed = |error: png::DecodingError| {
        options.check_cancelled().err().unwrap_or_else(|| invalid(error))
    };
    let mut reader = guard(ErrorCode::BadPng, || decoder.read_info())?.map_err(failed)?;
    let out =
        out.sized(reader.output_buffer_size().ok_or_else(|| invalid("one too large to address"))?)?;
    // The png crate ORs the passes of pixels under 8 bits into whatever the buffer holds.
    if head.interlacing != 0 && head.depth < 8 {
        out.fill(0);
    }
    let frame = guard(ErrorCode::BadPng, || reader.next_frame(out))?.map_err(failed)?;
    Ok((frame.color_type, &out[..frame.buffer_size()]))
}
