//! The smallest box round a frame's visible pixels.

use std::ops::Range;

/// Part of a frame, at least one pixel large.
pub(super) struct Area {
    pub(super) columns: Range<usize>,
    pub(super) rows: Range<usize>,
}

impl Area {
    /// The box round every alpha above 0, if there is one. `merged` is scratch space.
    ///
    /// Rows are ORed together, and each across itself, so the loop has no branch a pixel and
    /// compiles to vector code.
    pub(super) fn visible(alpha: &[u8], width: usize, merged: &mut Vec<u8>) -> Option<Self> {
        merged.clear();
        merged.resize(width, 0);
        let mut rows: Option<Range<usize>> = None;
        for (y, row) in alpha.chunks_exact(width).enumerate() {
            let mut any = 0;
            for (column, &alpha) in merged.iter_mut().zip(row) {
                *column |= alpha;
                any |= alpha;
            }
            if any != 0 {
                rows.get_or_insert(y..y).end = y + 1;
            }
        }
        let left = merged.iter().position(|&alpha| alpha != 0)?;
        let right = merged.iter().rposition(|&alpha| alpha != 0)?;
        Some(Self { columns: left..right + 1, rows: rows? })
    }

    /// This area's part of each row of a plane.
    pub(super) fn cut<'a, T>(&self, plane: &'a [T], width: usize) -> impl Iterator<Item = &'a [T]> {
        let rows = plane.chunks_exact(width).skip(self.rows.start).take(self.rows.len());
        rows.map(|row| &row[self.columns.clone()])
    }
}
