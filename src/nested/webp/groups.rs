//! Counting the prefix-code groups of a lossless WebP stream.
//!
//! The decoder builds tables for every group before the first pixel, and takes no limit for them.
//! A few bytes buy 12 KiB, and a stream may have 65,536 groups whatever its size. The count is
//! the largest value in a small picture near the start, which is all that this module decodes.

use crate::model::{Error, Meter, Result};

const CODE_LENGTH_ORDER: [usize; 19] =
    [17, 18, 0, 1, 2, 3, 4, 5, 16, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const LITERALS: u32 = 256;
const LENGTH_CODES: u32 = 24;
const DISTANCE_CODES: u32 = 40;
const CACHE_BITS: std::ops::RangeInclusive<u32> = 1..=11;
/// Symbols are paid for this many at a time, at the cost of the longest.
const BATCH: u32 = 256;
const SYMBOL_WORK: u64 = 150;
/// For reading five codes.
const PICTURE_WORK: u64 = 60_000;

struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
    meter: Meter<'a>,
    /// Why reading stopped, if that was not the stream's fault.
    stopped: Option<Error>,
}

impl Bits<'_> {
    fn spend(&mut self, work: u64) -> Option<()> {
        self.meter
            .spend("a WebP's transforms", work)
            .map_err(|error| self.stopped = Some(error))
            .ok()
    }

    fn take(&mut self, count: u32) -> Option<u32> {
        (0..count).try_fold(0, |value, place| {
            let bit = self.bytes.get(self.position / 8)? >> (self.position % 8) & 1;
            self.position += 1;
            Some(value | u32::from(bit) << place)
        })
    }

    fn flag(&mut self) -> Option<bool> {
        Some(self.take(1)? == 1)
    }

    /// A copy's length or distance, from its symbol and extra bits.
    fn span(&mut self, symbol: u32) -> Option<u32> {
        if symbol < 4 {
            return Some(symbol + 1);
        }
        let extra = (symbol - 2) / 2;
        Some(((2 + symbol % 2) << extra) + self.take(extra)? + 1)
    }
}

/// A canonical prefix code: how many symbols have each length, and the symbols in code order.
struct Code {
    counts: [u32; 16],
    symbols: Vec<u32>,
}

impl Code {
    fn from_lengths(lengths: &[u32]) -> Self {
        let mut code = Self { counts: [0; 16], symbols: Vec::new() };
        for (symbol, &length) in (0..).zip(lengths).filter(|(_, length)| **length > 0) {
            code.counts[length as usize] += 1;
            code.symbols.push(symbol);
        }
        code.symbols.sort_by_key(|&symbol| lengths[symbol as usize]);
        code
    }

    fn read(bits: &mut Bits<'_>, alphabet: u32) -> Option<Self> {
        if bits.flag()? {
            let (has_two, first_width) = (bits.flag()?, if bits.flag()? { 8 } else { 1 });
            let mut code = Self { counts: [0; 16], symbols: vec![bits.take(first_width)?] };
            if has_two {
                code.symbols.push(bits.take(8)?);
                code.counts[1] = 2;
            }
            return code.symbols.iter().all(|&symbol| symbol < alphabet).then_some(code);
        }
        let mut length_lengths = [0; 19];
        for &symbol in &CODE_LENGTH_ORDER[..4 + bits.take(4)? as usize] {
            length_lengths[symbol] = bits.take(3)?;
        }
        let length_code = Self::from_lengths(&length_lengths);
        let most = match bits.flag()? {
            true => bits.take(3).and_then(|width| bits.take(2 + 2 * width))? + 2,
            false => alphabet,
        };
        let (mut lengths, mut previous) = (Vec::new(), 8);
        for _ in 0..most {
            if lengths.len() >= alphabet as usize {
                break;
            }
            let (length, repeats) = match length_code.symbol(bits)? {
                16 => (previous, 3 + bits.take(2)?),
                17 => (0, 3 + bits.take(3)?),
                18 => (0, 11 + bits.take(7)?),
                length => (length, 1),
            };
            previous = if length > 0 { length } else { previous };
            lengths.resize(lengths.len() + repeats as usize, length);
        }
        (lengths.len() <= alphabet as usize).then(|| Self::from_lengths(&lengths))
    }

    fn symbol(&self, bits: &mut Bits<'_>) -> Option<u32> {
        if let [only] = self.symbols[..] {
            return Some(only);
        }
        // How far the bits so far lie past the first code of their length.
        let (mut past_first, mut shorter) = (0, 0);
        for &count in &self.counts[1..] {
            past_first = past_first * 2 + bits.take(1)?;
            if past_first < count {
                return self.symbols.get((shorter + past_first) as usize).copied();
            }
            past_first -= count;
            shorter += count;
        }
        None
    }
}

/// Reads a picture of `pixels`, and gives its largest red and green as one number. Copies and
/// cached colours only repeat literals, so no pixel has to be kept.
fn largest_in_picture(bits: &mut Bits<'_>, pixels: u32) -> Option<u32> {
    bits.spend(PICTURE_WORK)?;
    let cached = if bits.flag()? {
        1 << bits.take(4).filter(|width| CACHE_BITS.contains(width))?
    } else {
        0
    };
    let mut read = |alphabet| Code::read(bits, alphabet);
    let (green, red, blue, alpha) = (
        read(LITERALS + LENGTH_CODES + cached)?,
        read(LITERALS)?,
        read(LITERALS)?,
        read(LITERALS)?,
    );
    let distance = read(DISTANCE_CODES)?;
    let (mut covered, mut largest, mut symbols) = (0, 0, 0_u32);
    while covered < pixels {
        symbols += 1;
        if symbols.is_multiple_of(BATCH) {
            bits.spend(SYMBOL_WORK * u64::from(BATCH))?;
        }
        covered += match green.symbol(bits)? {
            literal @ ..LITERALS => {
                largest = largest.max(red.symbol(bits)? << 8 | literal);
                blue.symbol(bits).and_then(|_| alpha.symbol(bits)).map(|_| 1)?
            }
            copy if copy < LITERALS + LENGTH_CODES => {
                let length = bits.span(copy - LITERALS)?;
                distance.symbol(bits).and_then(|symbol| bits.span(symbol)).map(|_| length)?
            }
            _ => 1,
        };
    }
    Some(largest)
}

/// Reads a picture that has one pixel for each block of the main one.
fn largest_in_blocks(bits: &mut Bits<'_>, width: u32, height: u32) -> Option<u32> {
    let side = 4 << bits.take(3)?;
    largest_in_picture(bits, width.div_ceil(side) * height.div_ceil(side))
}

/// The groups of a stream that starts after its size, unless it is invalid.
pub(super) fn count(stream: &[u8], size: (u32, u32), meter: Meter<'_>) -> Result<Option<u32>> {
    let mut bits = Bits { bytes: stream, position: 0, meter, stopped: None };
    let count = read_count(&mut bits, size);
    bits.stopped.map_or(Ok(count), Err)
}

fn read_count(bits: &mut Bits<'_>, (mut width, height): (u32, u32)) -> Option<u32> {
    let mut seen = [false; 4];
    while bits.flag()? {
        let transform = bits.take(2)?;
        if std::mem::replace(&mut seen[transform as usize], true) {
            return None;
        }
        match transform {
            0 | 1 => _ = largest_in_blocks(bits, width, height)?,
            2 => {}
            _ => {
                let colors = bits.take(8)? + 1;
                largest_in_picture(bits, colors)?;
                // Few colours pack several pixels into one.
                width =
                    width.div_ceil(1 << [16, 4, 2].iter().filter(|&&most| colors <= most).count());
            }
        }
    }
    if bits.flag()? {
        bits.take(4)?;
    }
    Some(if bits.flag()? { largest_in_blocks(bits, width, height)? + 1 } else { 1 })
}
