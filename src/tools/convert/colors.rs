//! From colours back to the indices of a palette.

use std::collections::{HashMap, HashSet};

use crate::model::{Palette, Rgba};

/// Pixels are looked up this many at a time.
pub(crate) const BATCH: usize = 1 << 14;
const LOOKUP_WORK: u64 = 20;

/// The work of finding the index of each of `colors`. A run costs one look-up.
pub(crate) fn lookup_work(colors: &[Rgba]) -> u64 {
    let changes = colors.windows(2).filter(|pair| pair[0] != pair[1]).count();
    2 * colors.len() as u64 + LOOKUP_WORK * changes as u64
}

/// Where an indexed picture takes its alpha from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alpha {
    Palette,
    Plane,
}

impl Alpha {
    /// What a palette entry has to say of a colour. Clear colours are all alike.
    pub(crate) fn entry(self, [r, g, b, a]: Rgba) -> Rgba {
        match self {
            Self::Plane => [r, g, b, 255],
            Self::Palette if a == 0 => [0; 4],
            Self::Palette => [r, g, b, a],
        }
    }
}

/// Finds the index that shows a colour exactly. Of equal entries, the first counts.
pub(crate) struct Lookup {
    alpha: Alpha,
    indices: HashMap<Rgba, u8>,
    /// Neighbouring pixels are mostly alike.
    last: Option<(Rgba, Option<u8>)>,
}

impl Lookup {
    pub(crate) fn new(alpha: Alpha, palettes: &[&Palette]) -> Self {
        let mut indices = HashMap::new();
        for (&color, index) in palettes.iter().flat_map(|each| each.colors().iter().zip(0..=255)) {
            indices.entry(alpha.entry(color)).or_insert(index);
        }
        Self { alpha, indices, last: None }
    }

    #[inline]
    pub(crate) fn find(&mut self, color: Rgba) -> Option<u8> {
        match self.last {
            _ if self.alpha == Alpha::Plane && color[3] == 0 => Some(0),
            Some((last, index)) if last == color => index,
            _ => {
                let index = self.indices.get(&self.alpha.entry(color)).copied();
                self.last = Some((color, index));
                index
            }
        }
    }
}

/// Finds room in a palette for the colours that it lacks, moving none that is in use.
pub(crate) struct Fitter<'a> {
    palette: &'a Palette,
    lookup: Lookup,
    used: [bool; 256],
    /// Each new entry, with the first picture that needs it.
    missing: Vec<(Rgba, usize)>,
    known_missing: HashSet<Rgba>,
}

impl<'a> Fitter<'a> {
    pub(crate) fn new(alpha: Alpha, palette: &'a Palette) -> Self {
        let lookup = Lookup::new(alpha, &[palette]);
        Self {
            palette,
            lookup,
            used: [false; 256],
            missing: Vec::new(),
            known_missing: HashSet::new(),
        }
    }

    pub(crate) fn add_indices(&mut self, indices: &[u8]) {
        indices.iter().for_each(|&index| self.used[usize::from(index)] = true);
    }

    pub(crate) fn add_colors(&mut self, colors: &[Rgba], picture: usize) {
        for color in colors.chunk_by(|a, b| a == b).map(|run| run[0]) {
            match self.lookup.find(color) {
                Some(_) if self.lookup.alpha == Alpha::Plane && color[3] == 0 => {}
                Some(index) => self.used[usize::from(index)] = true,
                None if self.is_hopeless() => return,
                None => {
                    let entry = self.lookup.alpha.entry(color);
                    if self.known_missing.insert(entry) {
                        self.missing.push((entry, picture));
                    }
                }
            }
        }
    }

    pub(crate) fn is_hopeless(&self) -> bool {
        self.missing.len() > 256
    }

    /// The palette with every colour, or one that has no room and the picture that needs it.
    pub(crate) fn finish(self) -> Result<Palette, (Rgba, usize)> {
        let (mut table, mut len) = (*self.palette.table(), self.palette.len());
        let mut free = (len..256).chain((0..len).rev()).filter(|&index| !self.used[index]);
        for &(color, picture) in &self.missing {
            let index = free.next().ok_or((color, picture))?;
            (table[index], len) = (color, len.max(index + 1));
        }
        Ok(table.into_iter().take(len).collect())
    }
}
