//! Checking the partition sizes of a lossy WebP stream.
//!
//! The decoder allocates what a size states, up to 16 MiB, before it finds that the bytes are not
//! there. How many sizes there are is a field of the arithmetic-coded header.

use super::container::LossyHead;
use crate::source::grammar::Field;

/// VP8's arithmetic decoder, for bits of even odds.
struct EvenBits<'a> {
    bytes: &'a [u8],
    /// The bits of `bytes` that have been shifted into `value`.
    position: usize,
    value: u32,
    range: u32,
}

impl EvenBits<'_> {
    fn flag(&mut self) -> bool {
        let split = self.range.div_ceil(2);
        let is_set = self.value >= split;
        (self.value, self.range) =
            if is_set { (self.value - split, self.range - split) } else { (self.value, split) };
        while self.range < 128 {
            let bit = self
                .bytes
                .get(self.position / 8)
                .map_or(0, |byte| byte >> (7 - self.position % 8) & 1);
            (self.value, self.range, self.position) =
                ((self.value << 1 | u32::from(bit)) & 0xFFFF, self.range << 1, self.position + 1);
        }
        is_set
    }

    fn take(&mut self, count: u32) -> u32 {
        (0..count).fold(0, |value, _| value << 1 | u32::from(self.flag()))
    }

    /// Skips fields that each have a flag, and `width` bits if that is set.
    fn skip_optional(&mut self, fields: u32, width: u32) {
        for _ in 0..fields {
            if self.flag() {
                self.take(width);
            }
        }
    }
}

fn count(header: &[u8]) -> Option<usize> {
    let bits =
        &mut EvenBits { bytes: header, position: 8, value: (*header.first()?).into(), range: 255 };
    // The colour space and clamping, and then the segments.
    bits.take(2);
    if bits.flag() {
        let (has_map, has_features) = (bits.flag(), bits.flag());
        if has_features {
            bits.take(1);
            bits.skip_optional(4, 8);
            bits.skip_optional(4, 7);
        }
        bits.skip_optional(if has_map { 3 } else { 0 }, 8);
    }
    // The loop filter, and its adjustments if they are both enabled and updated.
    bits.take(10);
    let has_adjustments = bits.flag();
    if has_adjustments && bits.flag() {
        bits.skip_optional(8, 7);
    }
    Some(1 << bits.take(2))
}

/// The bytes left for the last partition, if the stream holds all that its sizes state.
pub(super) fn last_len(stream: &[u8]) -> Option<usize> {
    let three_bytes =
        |&[low, middle, high]: &[u8; 3]| u32::from_le_bytes([low, middle, high, 0]) as usize;
    let (header, rest) = stream
        .get(LossyHead::LEN as usize..)?
        .split_at_checked(three_bytes(stream.first_chunk()?) >> 5)?;
    let (sizes, data) = rest.split_at_checked(3 * (count(header)? - 1))?;
    data.len().checked_sub(sizes.as_chunks().0.iter().map(three_bytes).sum())
}
