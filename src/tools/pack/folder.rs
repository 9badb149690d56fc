//! The folder being read: regular files inside it only, counted against the limits.

use std::{
    collections::BTreeSet,
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Mutex, PoisonError},
};

use crate::{
    model::{Error, Limit, Options, Result, growing},
    source::Leased,
    tools::manifest::invalid,
};

/// For finding a file, and for each part of its path.
const FILE_WORK: [u64; 2] = [20_000, 3000];
/// The most that is read between two looks at the deadline.
const READ_STEP: u64 = 8 << 20;

pub(super) struct Folder {
    /// With every link resolved.
    root: PathBuf,
    job: Options,
    files_read: Mutex<BTreeSet<PathBuf>>,
}

impl Folder {
    pub(super) fn open(path: &Path, job: &Options) -> Result<Self> {
        let root = path.canonicalize().map_err(|error| Error::from(error).on_path(path))?;
        Ok(Self { root, job: job.clone(), files_read: Mutex::default() })
    }

    pub(super) fn into_files_read(self) -> Vec<PathBuf> {
        self.files_read.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().collect()
    }

    pub(super) fn read(&self, name: &str) -> Result<Leased> {
        let unread = |e: io::Error| Error::from(e).on_path(self.root.join(name));
        let refused =
            || invalid("the relative path of a file inside the folder", format!("{name:?}"));
        // Judged by its spelling first, so that nothing outside is even looked at.
        let parts = || name.split(['/', '\\']);
        if parts().any(|part| matches!(part, "" | "..") || part.contains([':', '\0'])) {
            return Err(refused());
        }
        self.job.spend("finding files", FILE_WORK[0] + FILE_WORK[1] * parts().count() as u64)?;
        let path = self.root.join(parts().collect::<PathBuf>()).canonicalize().map_err(unread)?;
        let metadata = path.metadata().map_err(unread)?;
        if !path.starts_with(&self.root) || !metadata.is_file() {
            return Err(refused());
        }
        let len = metadata.len();
        self.job.limits.check(Limit::Input, len).map_err(|error| in_file(error, name))?;
        if self.files_read.lock().unwrap_or_else(PoisonError::into_inner).insert(path.clone()) {
            self.job.keep("names", growing(path.as_os_str().len() as u64 + 64, 1))?;
            self.job.add_input(len);
        }
        let lease = self.job.lease("a file", len).map_err(|error| in_file(error, name))?;
        let (mut bytes, mut file) =
            (Vec::with_capacity(len as usize), File::open(path).map_err(unread)?.take(len));
        while let count @ 1.. =
            file.by_ref().take(READ_STEP).read_to_end(&mut bytes).map_err(unread)?
        {
            self.job.spend("reading files", count as u64)?;
        }
        Ok(Leased::new(bytes, lease))
    }
}

pub(super) fn in_file(error: Error, name: &str) -> Error {
    error.inside(format_args!("{name:?}"))
}
