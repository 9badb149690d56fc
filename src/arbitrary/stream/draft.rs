//! What all streams share: how many packets there are, and how the stream ends.

use ::arbitrary::{Result, Unstructured};

/// Enough for many 64-byte blocks of input.
const MOST_PACKETS: usize = 400;

/// Packets, and the number of pixels that they are meant to fill.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Draft {
    pub(super) bytes: Vec<u8>,
    pub(super) pixels: usize,
}

impl Draft {
    /// Calls `packet` some number of times, then may spoil the end.
    pub(super) fn generate(
        u: &mut Unstructured,
        packet: impl FnMut(&mut Unstructured, &mut Self) -> Result<()>,
    ) -> Result<Self> {
        Self::generate_with(u, packet, |_, _| Ok(()))
    }

    /// As [`generate`](Self::generate), with `close` called after the last packet.
    pub(super) fn generate_with(
        u: &mut Unstructured,
        mut packet: impl FnMut(&mut Unstructured, &mut Self) -> Result<()>,
        close: impl FnOnce(&mut Unstructured, &mut Self) -> Result<()>,
    ) -> Result<Self> {
        // Drawn first, as the packets may use up the entropy.
        let ending = u.int_in_range(0..=12)?;
        let (amount, noise) = (length(u, 1, 300)?, u.arbitrary::<u8>()?);
        let mut draft = Self::default();
        for _ in 0..length(u, 0, MOST_PACKETS)? {
            packet(u, &mut draft)?;
            if u.is_empty() {
                break;
            }
        }
        close(u, &mut draft)?;

        let near_end = draft.bytes.len().saturating_sub(amount);
        match ending {
            6 | 7 => draft.pixels = draft.pixels.saturating_sub(amount),
            8 => draft.bytes.resize(draft.bytes.len() + amount, noise),
            9 => draft.pixels += amount,
            10 => draft.bytes.truncate(near_end),
            11 => draft.bytes.iter_mut().skip(near_end).take(1).for_each(|byte| *byte = noise),
            // A clipped packet may lack the bytes of the pixels that it loses.
            12 => {
                draft.pixels = draft.pixels.saturating_sub(amount);
                draft.bytes.truncate(near_end);
            }
            _ => {}
        }
        Ok(draft)
    }

    pub(super) fn push(&mut self, bytes: &[u8], pixels: usize) {
        self.bytes.extend_from_slice(bytes);
        self.pixels += pixels;
    }

    /// Appends `count` bytes that differ from their neighbours, for two bytes of entropy.
    pub(super) fn push_payload(&mut self, u: &mut Unstructured, count: usize) -> Result<()> {
        let [first, step]: [u8; 2] = u.arbitrary()?;
        let values = std::iter::successors(Some(first), |byte| Some(byte.wrapping_add(step | 1)));
        self.bytes.extend(values.take(count));
        Ok(())
    }
}

/// A number from `least` to `most` that favours small ones, the largest, and those beside a
/// power of two, where decoders change their way of copying.
pub(super) fn length(u: &mut Unstructured, least: usize, most: usize) -> Result<usize> {
    let length = match u.int_in_range(0..=7)? {
        0..=2 => least + u.int_in_range(0..=8)?,
        3 => (1 << u.int_in_range(2..=10)?) - 1 + u.int_in_range(0..=2)?,
        4 => most,
        _ => u.int_in_range(least..=most)?,
    };
    Ok(length.clamp(least, most))
}
