//! Reading bytes and writing pixels, one at a time.

use std::cell::Cell;

use super::Fault;

/// The bytes that have not been read yet.
pub(super) struct Input<'a>(pub(super) &'a [u8]);

impl Input<'_> {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn byte(&mut self) -> Result<u8, Fault> {
        let (&byte, rest) = self.0.split_first().ok_or(Fault::Short)?;
        self.0 = rest;
        Ok(byte)
    }
}

/// Indices being filled from the start. Pixels past the end are dropped.
pub(super) struct Output<'a> {
    pixels: &'a mut [u8],
    filled: usize,
}

impl<'a> Output<'a> {
    pub(super) fn new(pixels: &'a mut [u8]) -> Self {
        Self { pixels, filled: 0 }
    }

    pub(super) fn filled(&self) -> usize {
        self.filled
    }

    pub(super) fn is_full(&self) -> bool {
        self.filled == self.pixels.len()
    }

    pub(super) fn put(&mut self, color: u8) {
        if let Some(pixel) = self.pixels.get_mut(self.filled) {
            *pixel = color;
            self.filled += 1;
        }
    }

    pub(super) fn repeat(&mut self, color: u8, count: usize) {
        for pixel in self.pixels[self.filled..].iter_mut().take(count) {
            *pixel = color;
        }
        self.filled = self.pixels.len().min(self.filled + count);
    }

    /// Writes `count` pixels, each the same as the one `distance` before it.
    pub(super) fn copy(&mut self, distance: usize, count: usize) -> Result<(), Fault> {
        let from = self.filled.checked_sub(distance).ok_or(Fault::CopyBeforeStart)?;
        // Cells, as a pixel may be read after this same copy has written it.
        let pixels = Cell::from_mut(&mut *self.pixels).as_slice_of_cells();
        for (source, pixel) in pixels[from..].iter().zip(&pixels[self.filled..]).take(count) {
            pixel.set(source.get());
        }
        self.filled = self.pixels.len().min(self.filled + count);
        Ok(())
    }
}

/// An index plane and an alpha plane being filled together. The shorter one ends the frame.
pub(super) struct Planes<'a> {
    indices: &'a mut [u8],
    alpha: &'a mut [u8],
    covered: usize,
}

impl<'a> Planes<'a> {
    /// Clears both planes, so that whatever no run paints is transparent.
    pub(super) fn cleared(indices: &'a mut [u8], alpha: &'a mut [u8]) -> Self {
        indices.fill(0);
        alpha.fill(0);
        Self { indices, alpha, covered: 0 }
    }

    pub(super) fn covered(&self) -> usize {
        self.covered
    }

    pub(super) fn is_full(&self) -> bool {
        self.clip(1) == 0
    }

    /// How much of a run of `count` pixels lands inside the frame.
    pub(super) fn clip(&self, count: usize) -> usize {
        count.min(self.indices.len().min(self.alpha.len()) - self.covered)
    }

    pub(super) fn skip(&mut self, count: usize) {
        self.covered += self.clip(count);
    }

    pub(super) fn put(&mut self, index: u8, alpha: u8) {
        let at = self.covered;
        if let (Some(index_at), Some(alpha_at)) = (self.indices.get_mut(at), self.alpha.get_mut(at))
        {
            (*index_at, *alpha_at) = (index, alpha);
            self.covered += 1;
        }
    }
}
