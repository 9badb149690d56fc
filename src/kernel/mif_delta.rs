//! MIF's delta sections: lengths that skip and copy in turn, applied in place.

use super::Fault;

pub(super) fn apply(mut packets: &[u8], mut plane: &mut [u8]) -> Result<(), Fault> {
    while !packets.is_empty() {
        let skip = take_length(&mut packets)?;
        plane.split_off_mut(..skip).ok_or(Fault::BadPacket)?;
        if packets.is_empty() {
            break;
        }
        let copy = take_length(&mut packets)?;
        match (plane.split_off_mut(..copy), packets.split_off(..copy)) {
            (Some(target), Some(bytes)) => target.copy_from_slice(bytes),
            _ => return Err(Fault::BadPacket),
        }
    }
    Ok(())
}

fn take_length(packets: &mut &[u8]) -> Result<usize, Fault> {
    let (word, rest) = packets.split_first_chunk().ok_or(Fault::BadPacket)?;
    *packets = rest;
    Ok(u32::from_le_bytes(*word) as usize)
}
