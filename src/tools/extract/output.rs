//! The folder being written: new files only, counted against the limits.

use std::{
    fs::{self, File},
    io::{self, BufWriter, Write},
    path::Path,
};

use crate::model::{Error, ErrorKind, Limit, Limits, Result};

const MOST_ERRORS: usize = 32;

pub(super) struct Output<'a> {
    root: &'a Path,
    limits: Limits,
    keep_going: bool,
    pub(super) files: usize,
    bytes: u64,
    pub(super) damaged: usize,
    pub(super) errors: Vec<Error>,
}

impl<'a> Output<'a> {
    pub(super) fn new(root: &'a Path, limits: Limits, keep_going: bool) -> Result<Self> {
        fs::create_dir_all(root)?;
        Ok(Self { root, limits, keep_going, files: 0, bytes: 0, damaged: 0, errors: Vec::new() })
    }

    /// Writes a file whole, or removes it again.
    pub(super) fn write<E: Into<Error>>(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<()> {
        let path = self.root.join(name);
        let file =
            self.create(name).map_err(|e| io::Error::new(e.kind(), format!("{name}: {e}")))?;
        let mut out = BufWriter::new(file);
        let written = fill(&mut out).map_err(Into::into).and_then(|()| {
            out.flush()?;
            Ok(out.get_ref().metadata()?.len())
        });
        drop(out);
        self.bytes += written.inspect_err(|_| drop(fs::remove_file(path)))?;
        self.files += 1;
        self.limits.check(Limit::Inflated, self.bytes).map_err(|error| error.inside("the output"))
    }

    /// Neither replaces a file nor follows a link.
    fn create(&self, name: &str) -> io::Result<File> {
        for (end, _) in name.match_indices('/') {
            let folder = self.root.join(&name[..end]);
            if !folder.symlink_metadata().is_ok_and(|found| found.is_dir()) {
                fs::create_dir(folder)?;
            }
        }
        File::create_new(self.root.join(name))
    }

    /// The text that marks an item as damaged, if the work may go on after this error.
    pub(super) fn tolerate(&mut self, error: Error) -> Result<String> {
        use ErrorKind::{Malformed, Truncated, Unsupported};
        if !self.keep_going || !matches!(error.kind(), Malformed | Truncated | Unsupported) {
            return Err(error);
        }
        let text = error.code().to_string();
        self.damaged += 1;
        if self.errors.len() < MOST_ERRORS {
            self.errors.push(error);
        }
        Ok(text)
    }
}
