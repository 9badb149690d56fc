//! Colours and palettes.

use std::fmt;

use super::{Error, ErrorCode, Result};

/// Red, green, blue and straight (not premultiplied) alpha.
pub type Rgba = [u8; 4];

/// `#rrggbb`, or `#rrggbbaa` unless the colour is opaque.
#[cfg(feature = "write")]
pub(crate) fn hex(color: Rgba) -> String {
    match u32::from_be_bytes(color) {
        bits if color[3] == 255 => format!("#{:06x}", bits >> 8),
        bits => format!("#{bits:08x}"),
    }
}

/// Up to 256 colours. Entries past [`len`](Self::len) are 0,0,0,0, so no index can miss.
///
/// ```
/// use spritenom::Palette;
///
/// let palette: Palette = [[0, 0, 0, 0], [255, 0, 0, 255]].into_iter().collect();
/// assert_eq!(palette.colors().len(), 2);
/// assert_eq!(palette.table()[200], [0, 0, 0, 0]);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Palette {
    table: [Rgba; 256],
    len: u16,
}

impl Palette {
    /// A palette with no colours.
    pub const fn new() -> Self {
        Self { table: [[0; 4]; 256], len: 0 }
    }

    /// Reads a MUGEN ACT file: 256 RGB triples in reverse order, the last being the clear index 0.
    ///
    /// # Errors
    /// If the file is neither 768 bytes long, nor 772 with Photoshop's trailer.
    pub fn from_act(act: &[u8]) -> Result<Self> {
        let (triples, _) = act.as_chunks::<3>();
        match triples.get(..256) {
            Some(triples) if matches!(act.len(), 768 | 772) => {
                Ok(Self::keyed(triples.iter().rev().copied()))
            }
            _ => Err(Error::new(
                ErrorCode::SizeMismatch,
                "an ACT palette of 768 or 772 bytes",
                format!("{} bytes", act.len()),
            )),
        }
    }

    /// This palette as a MUGEN ACT file, which has no alpha.
    pub fn to_act(&self) -> Vec<u8> {
        self.table.iter().rev().flat_map(|&[r, g, b, _]| [r, g, b]).collect()
    }

    /// Opaque colours, except that index 0 is clear.
    pub(crate) fn keyed(colors: impl Iterator<Item = [u8; 3]>) -> Self {
        let mut palette: Self = colors.map(|[r, g, b]| [r, g, b, 255]).collect();
        palette.table[0][3] = 0;
        palette
    }

    /// Whether index 0 is clear and every other colour opaque, which needs no alpha to say.
    #[cfg(feature = "write")]
    pub(crate) fn is_keyed(&self) -> bool {
        let mut alphas = self.colors().iter().map(|color| color[3]);
        alphas.next().is_none_or(|alpha| alpha == 0) && alphas.all(|alpha| alpha == 255)
    }

    /// The stand-in for a missing palette.
    pub(crate) fn gray_ramp() -> Self {
        Self::keyed((0..=255).map(|level| [level; 3]))
    }

    /// The colours that the palette defines.
    pub fn colors(&self) -> &[Rgba] {
        &self.table[..self.len()]
    }

    /// The colour of every possible index.
    pub fn table(&self) -> &[Rgba; 256] {
        &self.table
    }

    /// How many colours the palette defines.
    pub fn len(&self) -> usize {
        usize::from(self.len)
    }

    /// Whether the palette defines no colour.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }
}

impl Default for Palette {
    fn default() -> Self {
        Self::new()
    }
}

/// Takes the first 256 colours.
impl FromIterator<Rgba> for Palette {
    #[inline]
    fn from_iter<I: IntoIterator<Item = Rgba>>(colors: I) -> Self {
        let mut table = [[0; 4]; 256];
        let mut len = 0;
        for (slot, color) in table.iter_mut().zip(colors) {
            *slot = color;
            len += 1;
        }
        Self { table, len }
    }
}

impl fmt::Debug for Palette {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Palette").field(&self.colors()).finish()
    }
}
