//! Oddities that still decode.

use std::{fmt, num::NonZeroU32};

use super::{Error, ErrorCode, Result};

macro_rules! warning_codes {
    ($($variant:ident = $name:literal, $summary:literal;)*) => {
        /// What is odd, in a form that programs can match on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum WarningCode {
            $(#[doc = concat!("`", $name, "`: ", $summary, ".")] $variant,)*
        }

        impl WarningCode {
            const ALL: &'static [Self] = &[$(Self::$variant,)*];

            /// The code's stable name, as it appears in messages and JSON.
            pub const fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            const fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }
        }
    };
}

warning_codes! {
    MissingPalette = "missing_palette", "the palette is missing, so another stands in; an SFF character's own colours come with --act";
    BadLink = "bad_link", "the link names no earlier sprite, so the sprite is empty";
    PngSize = "png_size", "the PNG's size differs from its node's, and is the one used";
    ShortRuns = "short_runs", "the runs end before the frame is full, so the rest is clear";
    IndexBeyondPalette = "index_beyond_palette", "a pixel's index is beyond the palette";
    ReservedFlags = "reserved_flags", "reserved flag bits are set";
    UnknownVersion = "unknown_version", "the version is unknown, and is read as version 1";
    InvalidName = "invalid_name", "the name is not valid text";
    UnsortedTicks = "unsorted_ticks", "the keyframes are not sorted by tick";
    NotFinite = "not_finite", "a number is NaN or infinite";
    SurplusBytes = "surplus_bytes", "bytes follow the last keyframe";
    MissingPicture = "missing_picture", "a layer names an empty or missing picture, and is dropped";
    UnknownCells = "unknown_cells", "the sheet's cells are unknown, so it is read as one picture";
    SeveralSheets = "several_sheets", "several sheet sizes are listed, and the first is used";
    SoundKeyZero = "sound_key_zero", "a sound has key 0, and plays on the first step";
    SoundOutOfRange = "sound_out_of_range", "a sound's key names no step, so it is dropped";
    OpacityClamped = "opacity_clamped", "an opacity is outside 0 to 255, and is clamped";
    IgnoredLine = "ignored_line", "the line is no part of an action, and is ignored";
    IgnoredField = "ignored_field", "a flip, blend, scale or angle is invalid, and is ignored";
    MissingBoxes = "missing_boxes", "the list has fewer boxes than it announces";
    RepeatedAction = "repeated_action", "an earlier action has this number, and is the one used";
    EmptyAction = "empty_action", "the action has no elements, so it plays the next action's";
    BadCopy = "bad_copy", "the action copies one that does not exist, and is dropped";
    NoActions = "no_actions", "the file holds no action";
    UnreadableAct = "unreadable_act", "the ACT file is missing or too short, and is passed over";
    ActUnused = "act_unused", "no sprite takes the player's colours, so the ACT or palette changes nothing";
    ActOneColor = "act_one_color", "the ACT or palette leaves the player in nearly one colour, so it may be another character's";
    ActReversed = "act_reversed", "the ACT leaves the player in nearly one colour, but would fit in reverse (Photoshop's order; MUGEN has index 0 last)";
}

impl fmt::Display for WarningCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}

/// Something odd that did not stop decoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Warning {
    code: WarningCode,
    frame: Option<usize>,
    line: Option<NonZeroU32>,
}

impl Warning {
    pub(crate) fn new(code: WarningCode, frame: Option<usize>) -> Self {
        Self { code, frame, line: None }
    }

    pub(crate) fn on_line(code: WarningCode, line: u32) -> Self {
        Self { code, frame: None, line: NonZeroU32::new(line) }
    }

    /// The stable code.
    pub fn code(&self) -> WarningCode {
        self.code
    }

    /// The index of the frame, track, entry or step concerned, unless it is the whole file.
    pub fn frame(&self) -> Option<usize> {
        self.frame
    }

    /// The line concerned, from 1, in an AIR or DEF file.
    pub fn line(&self) -> Option<u32> {
        self.line.map(NonZeroU32::get)
    }

    /// What this warning is in strict mode.
    pub(crate) fn into_error(self) -> Error {
        let place = self.line.map(|line| format!(", line {line}")).unwrap_or_default();
        let found = format!("that {} ({}{place})", self.code.summary(), self.code);
        let error = Error::new(ErrorCode::Strict, "no warning", found);
        match self.frame {
            Some(frame) => error.in_frame(frame),
            None => error,
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} [{}", self.code.summary(), self.code)?;
        if let Some(frame) = self.frame {
            write!(f, ", index {frame}")?;
        }
        if let Some(line) = self.line {
            write!(f, ", line {line}")?;
        }
        f.write_str("]")
    }
}

/// The first 100 warnings of a file, and a count of the rest.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Warnings {
    kept: Vec<Warning>,
    omitted: u64,
}

impl Warnings {
    const KEPT: usize = 100;
    pub(crate) const NONE: &'static Self = &Self { kept: Vec::new(), omitted: 0 };

    /// The warnings that were kept, in the order found.
    pub fn as_slice(&self) -> &[Warning] {
        &self.kept
    }

    /// The same warnings, one by one.
    pub fn iter(&self) -> std::slice::Iter<'_, Warning> {
        self.kept.iter()
    }

    /// How many warnings were kept, which leaves out the [`omitted`](Self::omitted) ones.
    pub fn len(&self) -> usize {
        self.kept.len()
    }

    /// How many more there were.
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    /// Whether there was no warning.
    pub fn is_empty(&self) -> bool {
        self.kept.is_empty()
    }

    /// Whether the warning was kept.
    pub(crate) fn push(&mut self, warning: Warning) -> bool {
        // One missing palette is usually the whole character's.
        let is_missing = |it: &Warning| it.code == WarningCode::MissingPalette;
        if is_missing(&warning) && self.kept.iter().any(is_missing) {
            return false;
        }
        let has_room = self.kept.len() < Self::KEPT;
        if has_room {
            self.kept.push(warning);
        } else {
            self.omitted += 1;
        }
        has_room
    }

    pub(crate) fn count_omitted(&mut self, count: u64) {
        self.omitted += count;
    }

    pub(crate) fn add(&mut self, code: WarningCode, frame: Option<usize>) {
        self.push(Warning::new(code, frame));
    }

    pub(crate) fn deny_if(&self, strict: bool) -> Result<()> {
        match self.kept.first() {
            Some(warning) if strict => Err(warning.into_error()),
            _ => Ok(()),
        }
    }
}

impl Extend<Warning> for Warnings {
    fn extend<I: IntoIterator<Item = Warning>>(&mut self, warnings: I) {
        for warning in warnings {
            self.push(warning);
        }
    }
}

impl<'a> IntoIterator for &'a Warnings {
    type Item = &'a Warning;
    type IntoIter = std::slice::Iter<'a, Warning>;

    fn into_iter(self) -> Self::IntoIter {
        self.kept.iter()
    }
}

/// The warnings of one frame: a bit for each code, so that decoding need not allocate.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct WarningSet(u64);

const _: () = assert!(WarningCode::ALL.len() <= u64::BITS as usize);

impl WarningSet {
    pub(crate) fn add_if(&mut self, odd: bool, code: WarningCode) {
        self.0 |= u64::from(odd) << code as u32;
    }

    pub(crate) fn remove_if(&mut self, is_mended: bool, code: WarningCode) {
        self.0 &= !(u64::from(is_mended) << code as u32);
    }

    pub(crate) fn add_all(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub(crate) fn iter(self, frame: usize) -> impl Iterator<Item = Warning> {
        let codes = if self.0 == 0 { &[] } else { WarningCode::ALL };
        codes
            .iter()
            .filter(move |&&code| self.0 & (1 << code as u32) != 0)
            .map(move |&code| Warning::new(code, Some(frame)))
    }

    pub(crate) fn deny_if(self, strict: bool, frame: usize) -> Result<()> {
        match self.iter(frame).next() {
            Some(warning) if strict => Err(warning.into_error()),
            _ => Ok(()),
        }
    }
}
