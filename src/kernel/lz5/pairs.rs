//! Finding where packets start, two at a time.

/// The walk's step over two packets.
#[derive(Clone, Copy)]
#[repr(align(4))]
pub(super) struct Pair {
    /// Twice their size, as each byte has two class bits.
    pub(super) advance: u8,
    /// A bit for each of their first bytes.
    pub(super) starts: u8,
    /// The count of short copies after them, placed as it is in an index of [`PAIRS`].
    pub(super) state: u16,
}

pub(super) const STATE_SHIFT: usize = 10;

/// By the count of short copies, two control bits, and the classes of the next four bytes: for
/// each, whether it would be the long form as a run, and as a copy.
static PAIRS: [Pair; 4096] = {
    let (mut pairs, mut index) = ([Pair { advance: 0, starts: 0, state: 0 }; 4096], 0);
    while index < 4096 {
        let (mut at, mut short_copies, mut starts, mut packet) = (0, index >> STATE_SHIFT, 0, 0);
        while packet < 2 {
            let is_copy = index >> (8 + packet) & 1;
            let is_long = index >> (2 * at + is_copy) & 1;
            starts |= 1 << at;
            short_copies += is_copy & !is_long;
            at += 1 + is_copy + is_long - short_copies / 4;
            short_copies %= 4;
            packet += 1;
        }
        pairs[index] =
            Pair { advance: 2 * at as u8, starts, state: (short_copies << STATE_SHIFT) as u16 };
        index += 1;
    }
    pairs
};

/// The packets numbered `2 * pair` and the next, of a group with this control byte. `classes` begin
/// with those of their first byte.
#[inline(always)]
pub(super) fn step(state: usize, control: usize, pair: usize, classes: u64) -> &'static Pair {
    &PAIRS[(state | (control >> (2 * pair) & 3) << 8 | classes as usize & 255) % PAIRS.len()]
}
