//! A file being written, with what each part of it means and which features it uses.

use std::{
    collections::BTreeSet,
    fmt::{Arguments, Display, Write},
    ops::Range,
};

/// By the names of their fixed cases. A name that starts with `~` has none: it is something that
/// only shrinking does, to save bytes.
pub(crate) type Features = BTreeSet<&'static str>;

/// How many of a line's bytes a listing shows.
const SHOWN_BYTES: usize = 6;
const MOST_LINES: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Spelling {
    LittleEndian,
    BigEndian,
    Decimal,
}

/// A count, length, offset or side: what a hostile file lies about.
#[derive(Clone)]
pub(super) struct Size {
    pub(super) name: &'static str,
    pub(super) bytes: Range<usize>,
    pub(super) spelling: Spelling,
}

#[derive(Default)]
pub(crate) struct Layout {
    pub(crate) bytes: Vec<u8>,
    pub(crate) features: Features,
    /// The plan describes no valid file, as happens after many an edit.
    pub(crate) is_unfit: bool,
    pub(super) sizes: Vec<Size>,
    /// Each with its offset, if a listing is wanted.
    lines: Option<Vec<(usize, String)>>,
}

impl Layout {
    pub(crate) fn listed() -> Self {
        Self { lines: Some(Vec::new()), ..Self::default() }
    }

    /// An empty part, to [`append`](Self::append) once its length has been written.
    pub(super) fn part(&self) -> Self {
        if self.lines.is_some() { Self::listed() } else { Self::default() }
    }

    pub(super) fn append(&mut self, part: Self) {
        let start = self.len();
        self.bytes.extend(part.bytes);
        self.features.extend(part.features);
        self.is_unfit |= part.is_unfit;
        self.sizes.extend(
            part.sizes.into_iter().map(|size| Size {
                bytes: start + size.bytes.start..start + size.bytes.end,
                ..size
            }),
        );
        if let Some((lines, more)) = self.lines.as_mut().zip(part.lines) {
            lines.extend(more.into_iter().map(|(at, text)| (start + at, text)));
        }
    }

    pub(super) fn len(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn uses(&mut self, feature: &'static str) {
        self.features.insert(feature);
    }

    pub(super) fn uses_if(&mut self, is_used: bool, feature: &'static str) {
        if is_used {
            self.uses(feature);
        }
    }

    pub(super) fn require(&mut self, holds: bool) -> bool {
        self.is_unfit |= !holds;
        holds
    }

    /// Starts a line of the listing with these bytes.
    pub(super) fn line(&mut self, bytes: &[u8], meaning: Arguments<'_>) -> &mut Self {
        let at = self.len();
        self.lines.iter_mut().for_each(|lines| lines.push((at, meaning.to_string())));
        self.raw(bytes)
    }

    pub(super) fn raw(&mut self, bytes: &[u8]) -> &mut Self {
        self.bytes.extend_from_slice(bytes);
        self
    }

    pub(super) fn zeros(&mut self, count: usize) -> &mut Self {
        self.bytes.resize(self.len() + count, 0);
        self
    }

    pub(super) fn field(&mut self, name: &str, value: impl Display, bytes: &[u8]) -> &mut Self {
        if let Some((_, line)) = self.lines.as_mut().and_then(|lines| lines.last_mut()) {
            let _ = write!(line, "{} {name} {value}", if line.contains(':') { "," } else { ":" });
        }
        self.raw(bytes)
    }

    /// A little-endian number of `N` bytes.
    pub(super) fn int<const N: usize>(&mut self, name: &str, value: impl Into<i64>) -> &mut Self {
        let value = value.into();
        self.field(name, value, &value.to_le_bytes()[..N])
    }

    pub(super) fn size<const N: usize>(&mut self, name: &'static str, value: usize) -> &mut Self {
        self.require((value as u64) < 1 << (8 * N));
        self.spelt_size(name, value, &(value as u64).to_le_bytes()[..N], Spelling::LittleEndian)
    }

    pub(super) fn spelt_size(
        &mut self,
        name: &'static str,
        value: usize,
        bytes: &[u8],
        spelling: Spelling,
    ) -> &mut Self {
        self.sizes.push(Size { name, bytes: self.len()..self.len() + bytes.len(), spelling });
        self.field(name, value, bytes)
    }

    /// The features of a picture's size.
    pub(super) fn picture(&mut self, [width, height]: [usize; 2]) {
        self.uses_if(height > 1, "rows");
        self.uses_if(width > 255, "wide");
        self.uses_if(height > 255, "tall");
        self.uses_if(width * height > 0xFFFF, "large");
    }

    /// A line for each part: its offset, its first bytes and its meaning.
    pub(crate) fn listing(&self) -> String {
        let (lines, mut text) = (self.lines.as_deref().unwrap_or_default(), String::new());
        for (index, (start, meaning)) in lines.iter().enumerate().take(MOST_LINES) {
            let end = lines.get(index + 1).map_or(self.len(), |next| next.0);
            let bytes = self.bytes.get(*start..end).unwrap_or_default();
            let mut shown = hex(&bytes[..bytes.len().min(SHOWN_BYTES)]);
            shown += if bytes.len() > SHOWN_BYTES { " .." } else { "" };
            let _ = writeln!(text, "{start:>6}  {shown:<20}  {meaning}");
        }
        if lines.len() > MOST_LINES {
            let _ = writeln!(text, "and {} more", lines.len() - MOST_LINES);
        }
        text
    }
}

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect::<Vec<_>>().join(" ")
}
