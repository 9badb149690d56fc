//! Pictures for the versions and engines that show only a palette whose index 0 is clear.

use crate::{
    model::{Options, Palette, Result, Rgba},
    tools::convert::{
        colors::Alpha,
        quantize::{LEAST_OPAQUE, quantize},
    },
};

/// What it takes to show a picture where index 0 is clear and every other opaque.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Repair {
    Nothing,
    /// Its clear pixels have to become index 0.
    MoveClear,
    /// It shows index 0, and so needs a palette of its own.
    NewPalette,
}

/// The indices that a picture has.
pub(crate) struct Used([bool; 256]);

impl Used {
    pub(super) fn of(indices: &[u8]) -> Self {
        let mut used = [false; 256];
        indices.iter().for_each(|&index| used[usize::from(index)] = true);
        Self(used)
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = usize> {
        (0..256).filter(|&index| self.0[index])
    }

    /// Whether the picture looks the same in both palettes, whatever their other entries are.
    pub(crate) fn looks_alike(&self, a: &Palette, b: &Palette) -> bool {
        let entry = |palette: &Palette, index: usize| Alpha::Palette.entry(palette.table()[index]);
        self.indices().all(|index| entry(a, index) == entry(b, index))
    }
}

pub(super) fn repair(used: &Used, palette: &Palette) -> Repair {
    let need = |index: usize| match (index, palette.table()[index][3] >= LEAST_OPAQUE) {
        (0, true) => Repair::NewPalette,
        (1.., false) => Repair::MoveClear,
        _ => Repair::Nothing,
    };
    used.indices().map(need).max().unwrap_or(Repair::Nothing)
}

/// The palette with index 0 clear, and every other colour either clear or opaque.
pub(super) fn hardened(palette: &Palette) -> Palette {
    let harden = |(index, &[red, green, blue, alpha]): (usize, &Rgba)| {
        [red, green, blue, if index > 0 && alpha >= LEAST_OPAQUE { 255 } else { 0 }]
    };
    palette.colors().iter().enumerate().map(harden).collect()
}

pub(super) fn move_clear(indices: &[u8], palette: &Palette) -> Vec<u8> {
    let is_visible = |index: u8| palette.table()[usize::from(index)][3] >= LEAST_OPAQUE;
    indices.iter().map(|&index| if is_visible(index) { index } else { 0 }).collect()
}

pub(super) struct Reduced {
    pub(super) indices: Vec<u8>,
    pub(super) palette: Palette,
    pub(super) is_exact: bool,
}

/// The picture in at most 255 opaque colours.
pub(super) fn reduce(pixels: &[Rgba], job: &Options) -> Result<Reduced> {
    let indexed = quantize(pixels, true, job)?;
    let palette = Palette::keyed(indexed.palette.into_iter());
    let is_kept = |(&pixel, &index): (&Rgba, &u8)| {
        pixel[3] == 0 || pixel == palette.table()[usize::from(index)]
    };
    let is_exact = pixels.iter().zip(&indexed.indices).all(is_kept);
    Ok(Reduced { indices: indexed.indices, palette, is_exact })
}
