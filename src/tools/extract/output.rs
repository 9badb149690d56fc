//! The folder being written: new files only, counted against the limits.

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    path::Path,
};

use crate::{
    model::{Error, ErrorKind, Limit, Options, Result},
    tools::tally::Tally,
};

const MOST_ERRORS: usize = 32;
/// What a folder takes on most disks, however empty.
const FOLDER_LEN: u64 = 4096;
/// For making a file or a folder.
const NAME_WORK: u64 = 60_000;

pub(super) struct Output<'a> {
    root: &'a Path,
    pub(super) job: &'a Options,
    keep_going: bool,
    pub(super) files: usize,
    folders: u64,
    tally: Tally<'a>,
    pub(super) damaged: usize,
    pub(super) errors: Vec<Error>,
}

impl<'a> Output<'a> {
    pub(super) fn new(root: &'a Path, job: &'a Options, keep_going: bool) -> Result<Self> {
        fs::create_dir_all(root).map_err(|error| Error::from(error).on_path(root))?;
        let (tally, errors) = (Tally::new(job), Vec::new());
        Ok(Self { root, job, keep_going, files: 0, folders: 0, tally, damaged: 0, errors })
    }

    /// Writes a file whole, or removes it again.
    pub(super) fn write<E: Into<Error>>(
        &mut self,
        name: &str,
        fill: impl FnOnce(&mut dyn Write) -> Result<(), E>,
    ) -> Result<()> {
        let path = self.root.join(name);
        let file = self.create(name).map_err(|error| error.on_path(&path))?;
        let mut out = BufWriter::new(self.tally.count(file));
        let written = fill(&mut out).map_err(Into::into).and_then(|()| Ok(out.flush()?));
        drop(out.into_parts());
        written.map_err(|error| {
            let _ = fs::remove_file(&path);
            self.tally.explain(error).on_path(&path)
        })?;
        self.files += 1;
        Ok(())
    }

    /// Neither replaces a file nor follows a link.
    fn create(&mut self, name: &str) -> Result<File> {
        for (end, _) in name.match_indices('/') {
            let folder = self.root.join(&name[..end]);
            self.job.spend("folders", NAME_WORK / 10)?;
            if !folder.symlink_metadata().is_ok_and(|found| found.is_dir()) {
                self.folders += 1;
                let counted = self.job.limits.check(Limit::Frames, self.folders);
                counted.map_err(|error| error.inside("the output's folders"))?;
                self.tally.add(FOLDER_LEN)?;
                self.job.spend("folders", NAME_WORK)?;
                fs::create_dir(folder)?;
            }
        }
        self.job.spend("files", NAME_WORK)?;
        Ok(File::create_new(self.root.join(name))?)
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
