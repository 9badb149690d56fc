//! Pixels of any form, and the kernel that makes RGBA of each.

use super::{Fault, Kernels};
use crate::model::Palette;

/// Pixels in the form nearest to how they were stored.
#[derive(Clone, Copy)]
pub(crate) enum Pixels<'a> {
    Indexed { indices: &'a [u8], palette: &'a Palette },
    IndexedAlpha { indices: &'a [u8], alpha: &'a [u8], palette: &'a Palette },
    Rgb565 { rgb: &'a [u8], alpha: Option<&'a [u8]> },
    Rgb(&'a [u8]),
    Rgba(&'a [u8]),
}

impl Pixels<'_> {
    pub(crate) const EMPTY: Self = Self::Rgba(&[]);

    pub(crate) fn write_rgba(self, kernels: Kernels, out: &mut [u8]) -> Result<(), Fault> {
        match self {
            Self::Indexed { indices, palette } => kernels.indexed_to_rgba(indices, palette, out),
            Self::IndexedAlpha { indices, alpha, palette } => {
                kernels.indexed_alpha_to_rgba(indices, alpha, palette, out)
            }
            Self::Rgb565 { rgb, alpha } => kernels.rgb565_to_rgba(rgb, alpha, out),
            Self::Rgb(rgb) => kernels.rgb_to_rgba(rgb, out),
            Self::Rgba(rgba) if rgba.len() == out.len() => {
                out.copy_from_slice(rgba);
                Ok(())
            }
            Self::Rgba(_) => Err(Fault::BufferSize),
        }
    }
}
