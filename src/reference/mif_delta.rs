//! MIF's delta packets.

use super::{Fault, cursor::Input};

/// Turns the previous frame's `plane` into the next one.
///
/// `packets` is the `InputSize` bytes of a section: lengths that alternate between bytes to skip
/// and bytes to copy, starting with a skip and ending after either.
///
/// # Errors
/// [`Fault::BadPacket`] if a length or its bytes are cut off, or pass the end of the plane.
///
/// ```
/// let mut plane = [1, 2, 3, 4];
/// spritenom::reference::mif_delta(&[2, 0, 0, 0, 1, 0, 0, 0, 9], &mut plane)?;
/// assert_eq!(plane, [1, 2, 9, 4]);
/// # Ok::<(), spritenom::reference::Fault>(())
/// ```
pub fn mif_delta(packets: &[u8], plane: &mut [u8]) -> Result<(), Fault> {
    let mut input = Input(packets);
    let mut position: usize = 0;
    while !input.is_empty() {
        position = position.saturating_add(length(&mut input)?);
        if position > plane.len() {
            return Err(Fault::BadPacket);
        }
        if input.is_empty() {
            break;
        }
        for _ in 0..length(&mut input)? {
            *plane.get_mut(position).ok_or(Fault::BadPacket)? = byte(&mut input)?;
            position += 1;
        }
    }
    Ok(())
}

fn byte(input: &mut Input) -> Result<u8, Fault> {
    input.byte().or(Err(Fault::BadPacket))
}

fn length(input: &mut Input) -> Result<usize, Fault> {
    let bytes = [byte(input)?, byte(input)?, byte(input)?, byte(input)?];
    usize::try_from(u32::from_le_bytes(bytes)).or(Err(Fault::BadPacket))
}
