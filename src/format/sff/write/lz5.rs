//! The LZ5 encoder: packets to bytes.

use super::lz5_parse::{Packet, cheapest_packets};
use crate::model::{Options, Result};

/// Appends `pixels`, which are all below 32, to `out` as LZ5.
pub(super) fn encode(pixels: &[u8], mut out: Vec<u8>, options: &Options) -> Result<Vec<u8>> {
    let mut control = 0;
    // Where the short copies lie whose top two bits are still free.
    let mut lenders = Vec::with_capacity(4);
    for (number, (color, packet)) in cheapest_packets(pixels, options)?.enumerate() {
        if number % 8 == 0 {
            control = out.len();
            out.push(0);
        }
        let Packet { length, distance } = packet;
        if distance == 0 {
            match length {
                ..8 => out.push((length as u8) << 5 | color),
                _ => out.extend([color, (length - 8) as u8]),
            }
            continue;
        }
        out[control] |= 1 << (number % 8);
        let [high, low] = (distance - 1).to_be_bytes();
        if !packet.is_short_copy() {
            out.extend([high << 6, low, (length - 3) as u8]);
            continue;
        }
        lenders.push(out.len());
        out.push((length - 1) as u8);
        if lenders.len() < 4 {
            out.push(low);
        } else {
            for (turn, lender) in lenders.drain(..).enumerate() {
                out[lender] |= low << (2 * turn) & 0xC0;
            }
        }
    }
    Ok(out)
}
