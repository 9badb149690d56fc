//! One plane of one frame: raw, or as changes to the frame before.

use std::{iter, ops::Range};

const RAW: u8 = 0;
const DELTA: u8 = 1;
/// A new packet costs two lengths, so fewer unchanged bytes than this are cheaper copied.
const PACKET_BYTES: usize = 8;

/// Appends `plane`. In the first frame, `previous` is empty.
pub(super) fn append(out: &mut Vec<u8>, plane: &[u8], previous: &[u8], compression: bool) {
    if compression {
        let start = out.len();
        if !previous.is_empty() && append_delta(out, plane, previous).is_some() {
            return;
        }
        out.truncate(start);
        out.push(RAW);
    }
    out.extend_from_slice(plane);
}

/// Gives up as soon as the delta is no smaller than the plane, or a length passes its field.
fn append_delta(out: &mut Vec<u8>, plane: &[u8], previous: &[u8]) -> Option<()> {
    let length = |bytes: usize| i32::try_from(bytes).ok().map(i32::to_le_bytes);
    out.extend([DELTA, 0, 0, 0, 0]);
    let packets_at = out.len();
    let smaller = |out: &[u8]| (out.len() - packets_at + 4 < plane.len()).then_some(());
    let mut position = 0;
    for change in changes(plane, previous) {
        out.extend(length(change.start - position)?);
        out.extend(length(change.len())?);
        position = change.end;
        out.extend_from_slice(&plane[change]);
        smaller(out)?;
    }
    let input_size = length(out.len() - packets_at)?;
    out[packets_at - 4..packets_at].copy_from_slice(&input_size);
    smaller(out)
}

/// The ranges to copy: changed bytes, joined across gaps that are not worth a packet.
fn changes(plane: &[u8], previous: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let pairs = plane.iter().zip(previous).enumerate();
    let mut changed = pairs.filter(|(_, (new, old))| new != old).map(|(at, _)| at).peekable();
    iter::from_fn(move || {
        let start = changed.next()?;
        let mut end = start + 1;
        while let Some(at) = changed.next_if(|&at| at - end <= PACKET_BYTES) {
            end = at + 1;
        }
        Some(start..end)
    })
}
