//! SFF's RLE8.

use super::{
    Fault,
    cursor::{Input, Output},
};

/// Fills `out` from an RLE8 stream, given without its length prefix.
///
/// A byte `01nnnnnn` repeats the next byte `n` times; any other byte is a pixel.
///
/// # Errors
/// [`Fault::Short`] if the stream ends before `out` is full.
///
/// ```
/// let mut out = [0; 4];
/// spritenom::reference::rle8(&[200, 0x43, 0x41], &mut out)?;
/// assert_eq!(out, [200, 0x41, 0x41, 0x41]);
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn rle8(src: &[u8], out: &mut [u8]) -> Result<(), Fault> {
    let (mut input, mut output) = (Input(src), Output::new(out));
    while !output.is_full() {
        let byte = input.byte()?;
        if byte & 0xC0 == 0x40 {
            output.repeat(input.byte()?, usize::from(byte & 0x3F));
        } else {
            output.put(byte);
        }
    }
    Ok(())
}
