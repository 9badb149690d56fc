//! SFF's RLE5.

use super::{
    Fault,
    cursor::{Input, Output},
};

/// Fills `out` from an RLE5 stream, given without its length prefix.
///
/// Each group is one run of up to 256 pixels, then up to 127 one-byte runs of up to 8. The
/// one-byte runs that `out` has no room for need not be present.
///
/// # Errors
/// [`Fault::Short`] if the stream ends before `out` is full.
///
/// ```
/// let mut out = [9; 5];
/// spritenom::reference::rle5(&[2, 1, 1 << 5 | 7], &mut out)?;
/// assert_eq!(out, [0, 0, 0, 7, 7]);
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn rle5(src: &[u8], out: &mut [u8]) -> Result<(), Fault> {
    let (mut input, mut output) = (Input(src), Output::new(out));
    while !output.is_full() {
        let run = input.byte()?;
        let head = input.byte()?;
        let color = if head & 0x80 != 0 { input.byte()? } else { 0 };
        output.repeat(color, usize::from(run) + 1);
        for _ in 0..head & 0x7F {
            if output.is_full() {
                break;
            }
            let packet = input.byte()?;
            output.repeat(packet & 0x1F, usize::from(packet >> 5) + 1);
        }
    }
    Ok(())
}
