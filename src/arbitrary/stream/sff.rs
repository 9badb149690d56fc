//! One packet of each SFF codec.

use ::arbitrary::{Result, Unstructured};

use super::draft::{Draft, length};

pub(super) fn rle8(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    marked_run(u, draft, 0x40)
}

pub(super) fn pcx(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    marked_run(u, draft, 0xC0)
}

/// A literal, or a run whose first byte has `marker` in its top two bits.
fn marked_run(u: &mut Unstructured, draft: &mut Draft, marker: u8) -> Result<()> {
    let color: u8 = u.arbitrary()?;
    if color & 0xC0 == marker || u.arbitrary()? {
        let count = length(u, 0, 63)?;
        draft.push(&[marker | count as u8, color], count);
    } else {
        draft.push(&[color], 1);
    }
    Ok(())
}

pub(super) fn rle5(u: &mut Unstructured, draft: &mut Draft) -> Result<()> {
    let (run, packets) = (length(u, 1, 256)?, length(u, 0, 127)? as u8);
    match u.arbitrary::<Option<u8>>()? {
        Some(color) => draft.push(&[(run - 1) as u8, 0x80 | packets, color], run),
        None => draft.push(&[(run - 1) as u8, packets], run),
    }
    for _ in 0..packets {
        let packet: u8 = u.arbitrary()?;
        draft.push(&[packet], usize::from(packet >> 5) + 1);
    }
    Ok(())
}

pub(super) fn lz5() -> impl FnMut(&mut Unstructured, &mut Draft) -> Result<()> {
    let (mut packets, mut control) = (0, 0);
    // Where the short copies lie whose top two bits are still free.
    let mut lenders = Vec::new();
    move |u, draft| {
        if packets % 8 == 0 {
            control = draft.bytes.len();
            draft.push(&[0], 0);
        }
        // The first packet has nothing to copy.
        let kind = u.int_in_range(0..=if draft.pixels == 0 { 3 } else { 7 })?;
        draft.bytes[control] |= u8::from(kind > 3) << (packets % 8);
        packets += 1;
        match kind {
            0..=2 => {
                let count = u.int_in_range(1..=7)?;
                draft.push(&[count << 5 | u.int_in_range(0..=31)?], count.into());
            }
            3 => {
                let count = length(u, 8, 263)?;
                draft.push(&[u.int_in_range(0..=31)?, (count - 8) as u8], count);
            }
            4 => {
                let offset = length(u, 1, draft.pixels.min(1024))? - 1;
                let count = length(u, 3, 258)?;
                draft.push(&[(offset >> 8 << 6) as u8, offset as u8, (count - 3) as u8], count);
            }
            _ => short_copy(u, draft, &mut lenders)?,
        }
        Ok(())
    }
}

fn short_copy(u: &mut Unstructured, draft: &mut Draft, lenders: &mut Vec<usize>) -> Result<()> {
    let offset = (length(u, 1, draft.pixels.min(256))? - 1) as u8;
    let count = length(u, 2, 64)?;
    lenders.push(draft.bytes.len());
    // The top bits stay as junk if no fourth short copy comes to claim them.
    draft.push(&[u.arbitrary::<u8>()? & 0xC0 | (count - 1) as u8], count);
    if lenders.len() < 4 {
        draft.push(&[offset], 0);
    } else {
        for (turn, lender) in lenders.drain(..).enumerate() {
            draft.bytes[lender] = draft.bytes[lender] & 0x3F | offset << (2 * turn) & 0xC0;
        }
    }
    Ok(())
}
