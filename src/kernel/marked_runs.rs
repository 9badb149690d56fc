//! RLE8 and PCX: a byte whose top two bits are the marker gives a count for the colour after it,
//! and every other byte is one pixel.
//!
//! The first stage turns 64 bytes at a time into lists of lengths and colours, with no branch
//! and no load that waits for another. The second stores 32 bytes for each entry of the lists.

use fearless_simd::{mask8x64, prelude::*, u8x32, u8x64};

use super::{
    Fault,
    block::{BLOCK, load, padded, store},
};

pub(super) const RLE8: u8 = 0x40;
pub(super) const PCX: u8 = 0xC0;

/// The longest entry. A longer run becomes two, one for each of its two bytes.
const STORE: usize = 32;
/// Entries stored between two checks of the position. Their offsets fit a byte.
const GROUP: usize = 8;
/// Entries listed before they are stored: enough to make the loops' exits rare.
const BATCH: usize = 512;

type List = [u8; BATCH + 2 * BLOCK];

/// Tells counts from colours that only look like counts, across blocks.
#[derive(Default)]
struct Roles {
    /// 1 if the last block ended in a count.
    carry: u64,
}

impl Roles {
    /// The bit masks of the counts and of their colours.
    ///
    /// In a row of marked bytes the roles alternate. Subtracting the row from itself shifted
    /// flips an alternating pattern exactly when the row starts on an odd bit.
    #[inline(always)]
    fn of<S: Simd>(&mut self, simd: S, marker: u8, bytes: u8x64<S>) -> (u64, u64) {
        const ODD: u64 = 0xAAAA_AAAA_AAAA_AAAA;
        let marked = (bytes & 0xC0).simd_eq(u8x64::splat(simd, marker)).to_bitmask() & !self.carry;
        let alternating = ((marked << 1) | ODD).wrapping_sub(marked) ^ ODD;
        let counts = alternating & marked;
        let colors = (counts << 1) | self.carry;
        self.carry = counts >> 63;
        (counts, colors)
    }
}

#[inline(always)]
pub(super) fn expand<S: Simd>(
    simd: S,
    marker: u8,
    mut src: &[u8],
    out: &mut [u8],
    pixels: usize,
) -> Result<(), Fault> {
    let [mut lengths, mut colors]: [List; 2] = [[0; _]; 2];
    let mut roles = Roles::default();
    let (zero, one) = (u8x64::splat(simd, 0), u8x64::splat(simd, 1));
    let mut previous = zero;
    let mut position = 0;
    while position < pixels {
        if src.is_empty() {
            return Err(Fault::Short);
        }
        let mut listed = 0;
        while listed < BATCH && !src.is_empty() {
            let tail;
            let (window, present, followed) = match src.first_chunk::<{ BLOCK + 1 }>() {
                Some(window) => (window, u64::MAX, u64::MAX),
                None => {
                    tail = padded(src);
                    let present = u64::MAX >> (BLOCK - src.len());
                    (&tail, present, present >> 1)
                }
            };
            src = src.get(BLOCK..).unwrap_or_default();
            let (bytes, after) = (load(simd, window, 0), load(simd, window, 1));
            let before = previous.slide::<63>(bytes);
            previous = bytes;

            let (count_bits, color_bits) = roles.of(simd, marker, bytes);
            let is_count = mask8x64::from_bitmask(simd, count_bits);
            let is_color = mask8x64::from_bitmask(simd, color_bits);
            let length = is_count.select(bytes & 32, is_color.select(before & 31, one));
            let color = is_count.select(after, bytes);
            // A count at the very end has no colour, and so gives nothing.
            let wanted = !length.simd_eq(zero).to_bitmask() & present & (followed | !count_bits);
            append(simd, wanted, [length, color], [&mut lengths, &mut colors], listed);
            listed += wanted.count_ones() as usize;
        }
        lengths[listed..listed + GROUP].fill(0);

        let groups = lengths.as_chunks::<GROUP>().0.iter().zip(colors.as_chunks::<GROUP>().0);
        for (lengths, colors) in groups.take(listed.div_ceil(GROUP)) {
            if position >= pixels {
                break;
            }
            // 288 bytes from before the last pixel stay within the slack.
            let window = &mut out[position..position + 256 + STORE];
            let mut at = 0;
            for (&length, &color) in lengths.iter().zip(colors) {
                u8x32::splat(simd, color).store_slice(&mut window[at & 255..][..STORE]);
                at += usize::from(length);
            }
            position += at;
        }
    }
    Ok(())
}

/// Appends the `wanted` lanes of two vectors to two lists that hold `listed` entries.
#[inline(always)]
fn append<S: Simd>(
    simd: S,
    mut wanted: u64,
    vectors: [u8x64<S>; 2],
    [first, second]: [&mut List; 2],
    listed: usize,
) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let can_shuffle = simd.level().as_sse4_2().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let can_shuffle = !simd.level().is_fallback();
    if can_shuffle {
        let keep = mask8x64::from_bitmask(simd, wanted);
        store(vectors[0].compress(keep), first, listed);
        store(vectors[1].compress(keep), second, listed);
        return;
    }
    let lanes = vectors.map(<[u8; BLOCK]>::from);
    for at in listed..listed + wanted.count_ones() as usize {
        let lane = wanted.trailing_zeros() as usize % BLOCK;
        (first[at], second[at]) = (lanes[0][lane], lanes[1][lane]);
        wanted &= wanted - 1;
    }
}

/// How many bytes make at least `pixels`, without storing any.
#[inline(always)]
pub(super) fn measure<S: Simd>(simd: S, marker: u8, src: &[u8], mut pixels: u64) -> Option<usize> {
    let mut roles = Roles::default();
    let mut at = 0;
    // The extra byte is the colour of a count that ends the block.
    while at + BLOCK < src.len() {
        let bytes = load(simd, src, at);
        let carry = roles.carry;
        let (counts, colors) = roles.of(simd, marker, bytes);
        let runs = mask8x64::from_bitmask(simd, counts).select(bytes & 63, u8x64::splat(simd, 0));
        let made = u64::from(runs.pairwise_widening_add().reduce_sum())
            + u64::from((counts | colors).count_zeros());
        if made >= pixels {
            roles.carry = carry;
            break;
        }
        pixels -= made;
        at += BLOCK;
    }
    at += roles.carry as usize;
    while pixels > 0 {
        let byte = *src.get(at)?;
        let is_count = byte & 0xC0 == marker;
        pixels = pixels.saturating_sub(if is_count { u64::from(byte & 63) } else { 1 });
        at += 1 + usize::from(is_count);
    }
    (at <= src.len()).then_some(at)
}
