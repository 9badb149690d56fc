//! Undoing the filters of the usual true-colour PNG: 8 bits a sample, and not interlaced.

use super::{chunks::invalid, grammar::Head};
use crate::{
    kernel::Kernels,
    model::{Meter, Result},
};

/// For a row, and for a byte of it.
const WORK: [u64; 2] = [40, 2];
/// A row cannot be interrupted, so a wider one is left to the png crate.
const WIDEST: u32 = 1 << 20;

pub(super) fn can_undo(head: Head) -> bool {
    head.depth == 8 && head.interlacing == 0 && head.size.0 <= WIDEST
}

/// Fills `out` from `rows` of pixels of `N` bytes, each row after its filter's number.
pub(super) fn undo<const N: usize>(
    (rows, head): (&[u8], Head),
    (kernels, meter): (Kernels, Meter<'_>),
    out: &mut [u8],
) -> Result<()> {
    let (len, mut above) = (N * head.size.0 as usize, None);
    for (row, out) in rows.chunks_exact(1 + len).zip(out.chunks_exact_mut(len)) {
        meter.spend("a PNG's rows", WORK[0] + WORK[1] * len as u64)?;
        kernels
            .png_row::<N>(row[0], &row[1..], above, out)
            .map_err(|_| invalid(format_args!("a row with filter {}", row[0])))?;
        above = Some(out);
    }
    Ok(())
}
