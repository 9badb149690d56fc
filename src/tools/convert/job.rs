//! The state of writing one file, and its result.

use std::{collections::HashSet, fmt, path::PathBuf};

use super::Settings;
use crate::{
    asset::Asset,
    frames::Decoder,
    model::{Error, ErrorCode, Format, Limit, Limits, Options, Result, SharedPalette, Warnings},
    tools::compare::Leeway,
};

const MOST_NOTES: usize = 32;

/// A file that has been converted or packed.
#[derive(Clone)]
pub struct Converted {
    format: Format,
    bytes: Vec<u8>,
    warnings: Warnings,
    notes: Vec<String>,
    pub(crate) files_read: Vec<PathBuf>,
}

impl Converted {
    /// The file's format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The whole file.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// Takes the file.
    pub fn into_bytes(self) -> Vec<u8> {
        self.bytes
    }

    /// What was odd about the source.
    pub fn warnings(&self) -> &Warnings {
        &self.warnings
    }

    /// What was lost, left out or stored another way, for people. The wording may change.
    /// In [strict](Options::strict) mode, any of these is an error instead.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The files that were packed, with links resolved, so that a caller can take care not to
    /// write over one. A conversion has none.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files_read
    }
}

impl fmt::Debug for Converted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Converted")
            .field("format", &self.format)
            .field("len", &self.bytes.len())
            .field("notes", &self.notes)
            .finish_non_exhaustive()
    }
}

pub(crate) struct Job<'a> {
    pub(crate) settings: &'a Settings,
    pub(crate) options: &'a Options,
    /// How far the losses so far let the output differ from its source.
    pub(crate) leeway: Leeway,
    /// The sprites that were taken off the player's palette on purpose.
    pub(crate) freed: HashSet<usize>,
    notes: Vec<String>,
    omitted_notes: usize,
}

impl<'a> Job<'a> {
    pub(crate) fn new(settings: &'a Settings, options: &'a Options) -> Self {
        Self {
            settings,
            options,
            leeway: Leeway::default(),
            freed: HashSet::new(),
            notes: Vec::new(),
            omitted_notes: 0,
        }
    }

    pub(crate) fn note(&mut self, note: impl ToString) {
        if self.notes.len() < MOST_NOTES {
            self.notes.push(note.to_string());
        } else {
            self.omitted_notes += 1;
        }
    }

    /// Notes a loss, or refuses it unless losses are allowed.
    pub(crate) fn lose(&mut self, loss: impl fmt::Display) -> Result<()> {
        if !self.settings.lossy {
            let found = format!("that {loss}; allow it with --lossy or Settings::lossy");
            return Err(Error::new(ErrorCode::Unrepresentable, "nothing to be lost", found));
        }
        self.note(loss);
        Ok(())
    }

    /// An output has to open again under the same limits.
    pub(crate) fn check_output(&self, bytes: u64) -> Result<()> {
        self.options.limits.check(Limit::Input, bytes).map_err(|error| error.inside("the output"))
    }

    /// Opens the output under the same limits, but with none of the source's reading choices.
    pub(crate) fn open<'b>(&self, bytes: &'b [u8], format: Format) -> Result<Asset<'b>> {
        let mut options =
            self.options.clone().format(format).allow([format]).strict(false).keep_going(false);
        (options.shared_palette, options.cell_height) = (SharedPalette::Auto, None);
        Asset::open_with(bytes, &options).map_err(|error| error.inside("the output"))
    }

    /// As [`open`](Self::open), but fails if checking the output would.
    pub(crate) fn reopen<'b>(
        &self,
        bytes: &'b [u8],
        format: Format,
        decoder: &mut Decoder,
    ) -> Result<Asset<'b>> {
        let output = self.open(bytes, format)?;
        // Nothing that we write reaches a default limit in decoding but not in opening.
        if self.settings.verify || self.options.limits != Limits::new() {
            let pictures = 0..output.image_count();
            pictures.filter(|&index| !output.view().is_alias(index)).try_for_each(|index| {
                self.options.spend("checking the output", output.view().decoding_work(index))
            })?;
            output.check(decoder).map_err(|error| error.inside("the output"))?;
        }
        Ok(output)
    }

    pub(crate) fn finish(
        mut self,
        format: Format,
        bytes: Vec<u8>,
        warnings: Warnings,
    ) -> Result<Converted> {
        self.check_output(bytes.len() as u64)?;
        if let Some(note) = self.notes.first().filter(|_| self.options.strict) {
            return Err(Error::new(ErrorCode::Strict, "no warning", format!("that {note}")));
        }
        if self.omitted_notes > 0 {
            self.notes.push(format!("{} more notes", self.omitted_notes));
        }
        Ok(Converted { format, bytes, warnings, notes: self.notes, files_read: Vec::new() })
    }
}
