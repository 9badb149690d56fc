//! SFF's LZ5.

use super::{
    Fault,
    cursor::{Input, Output},
};

/// Fills `out` from an LZ5 stream, given without its length prefix.
///
/// A control byte says, lowest bit first, which of the next eight packets are copies rather
/// than runs.
///
/// # Errors
/// [`Fault::Short`] if the stream ends before `out` is full, and [`Fault::CopyBeforeStart`] if a
/// whole copy packet reaches back past the first pixel.
///
/// ```
/// // One 5, one 6, then a copy of 4 pixels from 2 back.
/// let mut out = [0; 6];
/// spritenom::reference::lz5(&[0b100, 1 << 5 | 5, 1 << 5 | 6, 3, 1], &mut out)?;
/// assert_eq!(out, [5, 6, 5, 6, 5, 6]);
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn lz5(src: &[u8], out: &mut [u8]) -> Result<(), Fault> {
    let (mut input, mut output) = (Input(src), Output::new(out));
    let mut recycled = Recycled::default();
    while !output.is_full() {
        let control = input.byte()?;
        for bit in 0..8 {
            if output.is_full() {
                break;
            }
            if control >> bit & 1 == 0 {
                run(&mut input, &mut output)?;
            } else {
                copy(&mut input, &mut output, &mut recycled)?;
            }
        }
    }
    Ok(())
}

/// The top two bits of the short copies since the last one that used them.
#[derive(Default)]
struct Recycled {
    bits: u8,
    packets: u8,
}

fn run(input: &mut Input, output: &mut Output) -> Result<(), Fault> {
    let first = input.byte()?;
    let count = match first >> 5 {
        0 => usize::from(input.byte()?) + 8,
        short => usize::from(short),
    };
    output.repeat(first & 0x1F, count);
    Ok(())
}

fn copy(input: &mut Input, output: &mut Output, recycled: &mut Recycled) -> Result<(), Fault> {
    let first = input.byte()?;
    let (distance, count) = if first & 0x3F == 0 {
        let offset = usize::from(first >> 6) << 8 | usize::from(input.byte()?);
        (offset + 1, usize::from(input.byte()?) + 3)
    } else {
        recycled.bits = recycled.bits << 2 | first >> 6;
        recycled.packets += 1;
        let offset =
            if recycled.packets == 4 { std::mem::take(recycled).bits } else { input.byte()? };
        (usize::from(offset) + 1, usize::from(first & 0x3F) + 1)
    };
    output.copy(distance, count)
}
