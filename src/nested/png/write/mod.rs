//! Writing PNG. The png crate makes a new compressor for each picture, which fragments the heap by
//! 300 kB each time, and cannot be stopped inside one.

mod bands;

use std::{fmt, io::Write};

use zlib_rs::{Deflate, DeflateFlush, Status, adler32::adler32};

pub(crate) use self::bands::{BandWriter, Joiner};
use super::SIGNATURE;
use crate::model::{Error, ErrorCode, Lease, Options, Result, Rgba};

/// The most that the compressor is given at once, and the length of a chunk.
const STEP: usize = 16 << 10;
const CHUNK_LEN: usize = 64 << 10;
const COMPRESSOR_LEN: u64 = 512 << 10;
const PICTURE_WORK: u64 = 10_000;
/// For a byte that is filtered, and for any byte that is compressed.
const BYTE_WORK: [u64; 2] = [2, 2];

#[derive(Clone, Copy)]
pub(crate) enum Samples<'a> {
    /// An index a pixel, with the palette's entries.
    Indexed(&'a [Rgba]),
    Rgb,
    Rgba,
}

/// At least one pixel.
#[derive(Clone, Copy)]
pub(crate) struct Picture<'a> {
    pub(crate) size: (u32, u32),
    pub(crate) samples: Samples<'a>,
    pub(crate) bytes: &'a [u8],
}

pub(crate) fn write_chunk(out: &mut dyn Write, id: &[u8; 4], parts: &[&[u8]]) -> Result<()> {
    let mut crc = crc32fast::Hasher::new();
    out.write_all(&(parts.iter().map(|part| part.len() as u32).sum::<u32>()).to_be_bytes())?;
    for part in [&id[..]].iter().chain(parts) {
        crc.update(part);
        out.write_all(part)?;
    }
    Ok(out.write_all(&crc.finalize().to_be_bytes())?)
}

/// Everything before the rows.
pub(crate) fn write_head(
    out: &mut dyn Write,
    (width, height): (u32, u32),
    samples: Samples<'_>,
) -> Result<()> {
    let color = match samples {
        Samples::Indexed(_) => 3,
        Samples::Rgb => 2,
        Samples::Rgba => 6,
    };
    out.write_all(SIGNATURE)?;
    write_chunk(
        out,
        b"IHDR",
        &[&width.to_be_bytes(), &height.to_be_bytes(), &[8, color, 0, 0, 0]],
    )?;
    let Samples::Indexed(colors) = samples else { return Ok(()) };
    let rgb: Vec<_> = colors.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
    write_chunk(out, b"PLTE", &[&rgb])?;
    let Some(last) = colors.iter().rposition(|color| color[3] != 255) else { return Ok(()) };
    write_chunk(out, b"tRNS", &[&colors[..=last].iter().map(|color| color[3]).collect::<Vec<_>>()])
}

/// Writes any number of pictures with one compressor.
pub(crate) struct PngWriter {
    level: i32,
    /// Without zlib's header and checksum.
    is_bare: bool,
    state: Option<Box<State>>,
}

struct State {
    deflate: Deflate,
    input: Vec<u8>,
    output: Vec<u8>,
    /// The best row so far, and the one being tried.
    rows: [Vec<u8>; 2],
    lease: Lease,
}

impl PngWriter {
    /// `level` is zlib's, from 1 to 9.
    pub(crate) fn new(level: i32) -> Self {
        Self { level, is_bare: false, state: None }
    }

    pub(crate) fn write(
        &mut self,
        picture: Picture<'_>,
        out: &mut dyn Write,
        options: &Options,
    ) -> Result<()> {
        write_head(out, picture.size, picture.samples)?;
        self.compress(picture, options, |data| write_chunk(out, b"IDAT", &[data]))?;
        write_chunk(out, b"IEND", &[])
    }

    /// Hands `sink` the data of each chunk of rows.
    pub(crate) fn compress(
        &mut self,
        picture: Picture<'_>,
        options: &Options,
        sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<()> {
        self.rows(picture, (true, DeflateFlush::Finish), options, sink).map(drop)
    }

    /// Gives the checksum that a bare stream lacks.
    fn rows(
        &mut self,
        picture: Picture<'_>,
        (is_filtered, end): (bool, DeflateFlush),
        options: &Options,
        mut sink: impl FnMut(&[u8]) -> Result<()>,
    ) -> Result<u32> {
        let (stride, level) = (picture.bytes.len() / picture.size.1 as usize, self.level);
        let pixel_len = stride / picture.size.0 as usize;
        // Indices are no measure of anything, so filters do not help them.
        let (is_filtered, is_bare) = (is_filtered && pixel_len > 1, self.is_bare);
        let held = COMPRESSOR_LEN + if is_filtered { 4 * stride as u64 } else { 0 };
        let state = match &mut self.state {
            Some(state) => state,
            none => {
                let lease = options.lease("a compressor", held)?;
                let (input, output) = (Vec::with_capacity(STEP), vec![0; CHUNK_LEN]);
                let deflate = Deflate::new(level, !is_bare, 15);
                none.insert(Box::new(State {
                    deflate,
                    input,
                    output,
                    rows: Default::default(),
                    lease,
                }))
            }
        };
        state.lease.cover("a compressor", held)?;
        options.spend("writing a PNG", PICTURE_WORK)?;
        let State { deflate, input, output, rows, .. } = &mut **state;
        deflate.reset();
        input.clear();
        // Each match may follow a long search, and gives a byte or two.
        let output_work = match level {
            ..=4 => 30,
            5..=6 => 150,
            _ => 9000,
        };
        let mut stream = Compression {
            deflate,
            input,
            output,
            filled: 0,
            output_work,
            options,
            sink: &mut sink,
        };

        let (mut above, mut adler) = (&[][..], 1);
        for row in picture.bytes.chunks_exact(stride) {
            let (filter, filtered) =
                if is_filtered { best_filter(row, above, pixel_len, rows) } else { (0, row) };
            stream.push(&[filter], 0)?;
            stream.push(filtered, if is_filtered { BYTE_WORK[0] } else { 0 })?;
            if is_bare {
                adler = adler32(adler32(adler, &[filter]), filtered);
            }
            above = row;
        }
        stream.run(end, 0).map(|()| adler)
    }
}

struct Compression<'a> {
    deflate: &'a mut Deflate,
    input: &'a mut Vec<u8>,
    output: &'a mut [u8],
    filled: usize,
    output_work: u64,
    options: &'a Options,
    sink: &'a mut dyn FnMut(&[u8]) -> Result<()>,
}

impl Compression<'_> {
    fn push(&mut self, mut bytes: &[u8], byte_work: u64) -> Result<()> {
        while let Some(part) = bytes.split_off(..STEP - self.input.len()) {
            self.input.extend_from_slice(part);
            self.run(DeflateFlush::NoFlush, byte_work)?;
        }
        self.input.extend_from_slice(bytes);
        Ok(())
    }

    fn run(&mut self, flush: DeflateFlush, byte_work: u64) -> Result<()> {
        let mut input = &self.input[..];
        loop {
            let before = (self.deflate.total_in(), self.deflate.total_out());
            let status = self.deflate.compress(input, &mut self.output[self.filled..], flush);
            let status = status.map_err(|error| {
                Error::new(ErrorCode::Unrepresentable, "rows that zlib takes", error.as_str())
            })?;
            let (used, made) =
                (self.deflate.total_in() - before.0, self.deflate.total_out() - before.1);
            (input, self.filled) = (&input[used as usize..], self.filled + made as usize);
            self.options.spend(
                "writing a PNG",
                (byte_work + BYTE_WORK[1]) * used + self.output_work * made,
            )?;
            let is_drained = input.is_empty() && self.filled < self.output.len();
            let has_ended =
                status == Status::StreamEnd || flush == DeflateFlush::SyncFlush && is_drained;
            if self.filled == self.output.len() || has_ended {
                (self.sink)(&self.output[..std::mem::take(&mut self.filled)])?;
            }
            if has_ended || input.is_empty() && flush == DeflateFlush::NoFlush {
                self.input.clear();
                return Ok(());
            }
        }
    }
}

fn paeth(left: u8, above: u8, corner: u8) -> u8 {
    let [a, b, c] = [left, above, corner].map(i16::from);
    let (from_left, from_above, from_corner) =
        ((b - c).abs(), (a - c).abs(), (a + b - 2 * c).abs());
    if from_left <= from_above && from_left <= from_corner {
        left
    } else if from_above <= from_corner {
        above
    } else {
        corner
    }
}

/// Takes from each byte what `predict` makes of its neighbours: left, above, and the corner.
#[inline(always)]
fn subtract(
    (row, above): (&[u8], &[u8]),
    pixel_len: usize,
    out: &mut Vec<u8>,
    predict: impl Fn(u8, u8, u8) -> u8,
) {
    out.clear();
    let first = row[..pixel_len].iter().zip(above);
    out.extend(first.map(|(byte, &above)| byte.wrapping_sub(predict(0, above, 0))));
    let rest = row[pixel_len..].iter().zip(row).zip(&above[pixel_len..]).zip(above);
    out.extend(
        rest.map(|(((byte, &left), &above), &corner)| {
            byte.wrapping_sub(predict(left, above, corner))
        }),
    );
}

/// The filter that leaves the smallest differences, with them. The first row has nothing `above`.
fn best_filter<'a>(
    row: &[u8],
    above: &[u8],
    pixel_len: usize,
    [best, tried]: &'a mut [Vec<u8>; 2],
) -> (u8, &'a [u8]) {
    let (mut chosen, mut least) = (0, u64::MAX);
    for filter in if above.is_empty() { &[1][..] } else { &[2, 1, 4] } {
        match filter {
            1 => subtract((row, row), pixel_len, tried, |left, _, _| left),
            2 => subtract((row, above), pixel_len, tried, |_, above, _| above),
            _ => subtract((row, above), pixel_len, tried, paeth),
        }
        let size = |part: &[u8]| {
            part.iter().map(|&byte| u32::from((byte as i8).unsigned_abs())).sum::<u32>()
        };
        let size = tried.chunks(1 << 16).map(|part| u64::from(size(part))).sum();
        if size < least {
            (chosen, least) = (*filter, size);
            std::mem::swap(best, tried);
        }
        if least == 0 {
            break;
        }
    }
    (chosen, best)
}

/// A copy starts with no compressor of its own.
impl Clone for PngWriter {
    fn clone(&self) -> Self {
        Self::new(self.level)
    }
}

impl fmt::Debug for PngWriter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PngWriter").field("level", &self.level).finish_non_exhaustive()
    }
}
