//! The folder being read: regular files inside it only, counted against the limits.

use std::{
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
};

use crate::{
    model::{Error, Limit, Limits, Result},
    tools::manifest::invalid,
};

pub(super) struct Folder {
    /// With every link resolved.
    root: PathBuf,
    limits: Limits,
}

impl Folder {
    pub(super) fn open(path: &Path, limits: Limits) -> Result<Self> {
        Ok(Self { root: path.canonicalize()?, limits })
    }

    pub(super) fn read(&self, name: &str) -> Result<Vec<u8>> {
        let unread = |e: io::Error| Error::from(io::Error::new(e.kind(), format!("{name:?}: {e}")));
        let refused =
            || invalid("the relative path of a file inside the folder", format!("{name:?}"));
        // Judged by its spelling first, so that nothing outside is even looked at.
        let parts = || name.split(['/', '\\']);
        if parts().any(|part| matches!(part, "" | "..") || part.contains([':', '\0'])) {
            return Err(refused());
        }
        let path = self.root.join(parts().collect::<PathBuf>()).canonicalize().map_err(unread)?;
        let metadata = path.metadata().map_err(unread)?;
        if !path.starts_with(&self.root) || !metadata.is_file() {
            return Err(refused());
        }
        let len = metadata.len();
        self.limits.check(Limit::Input, len).map_err(|error| in_file(error, name))?;
        let mut bytes = Vec::with_capacity(len as usize);
        File::open(path).and_then(|file| file.take(len).read_to_end(&mut bytes)).map_err(unread)?;
        Ok(bytes)
    }
}

pub(super) fn in_file(error: Error, name: &str) -> Error {
    error.inside(format_args!("{name:?}"))
}
