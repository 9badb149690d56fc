//! The runs of a PCX file.

use super::{
    Fault,
    cursor::{Input, Output},
};

/// Fills `out`, whose rows are `width` bytes, from PCX runs whose rows are `stride` bytes.
///
/// `src` starts after the 128-byte header. A byte `11nnnnnn` repeats the next byte `n` times; any
/// other byte is a pixel. Runs may cross rows. Padding is dropped, and the last row's need not
/// be present.
///
/// # Errors
/// [`Fault::BadPacket`] if `stride` is below `width`, and [`Fault::Short`] if the stream ends
/// before `out` is full.
///
/// ```
/// let mut out = [0; 6];
/// spritenom::reference::pcx(&[1, 0xC5, 2, 3], 3, 4, &mut out)?;
/// assert_eq!(out, [1, 2, 2, 2, 2, 3]);
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn pcx(src: &[u8], width: usize, stride: usize, out: &mut [u8]) -> Result<(), Fault> {
    if stride < width {
        return Err(Fault::BadPacket);
    }
    let (mut input, mut output) = (Input(src), Output::new(out));
    let mut column = 0;
    while !output.is_full() {
        let byte = input.byte()?;
        let (count, color) = if byte >= 0xC0 { (byte & 0x3F, input.byte()?) } else { (1, byte) };
        for _ in 0..count {
            if column < width {
                output.put(color);
            }
            column += 1;
            if column >= stride {
                column = 0;
            }
        }
    }
    Ok(())
}
