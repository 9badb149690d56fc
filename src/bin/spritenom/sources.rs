//! The files that this run reads, which no output may replace.

use std::{
    collections::BTreeSet,
    path::Path,
    sync::{Mutex, PoisonError},
};

/// What is the same for a file under all its names.
#[cfg(unix)]
type Identity = (u64, u64);
#[cfg(not(unix))]
type Identity = std::path::PathBuf;

static SOURCES: Mutex<BTreeSet<Identity>> = Mutex::new(BTreeSet::new());

#[cfg(unix)]
fn identity(path: &Path) -> Option<Identity> {
    use std::os::unix::fs::MetadataExt;
    path.metadata().ok().filter(|found| found.is_file()).map(|file| (file.dev(), file.ino()))
}

#[cfg(not(unix))]
fn identity(path: &Path) -> Option<Identity> {
    path.canonicalize().ok()
}

/// `-` is the file that standard input comes from, if it is one.
pub fn add(path: &Path) {
    let found = identity(if path == Path::new("-") { Path::new("/dev/stdin") } else { path });
    SOURCES.lock().unwrap_or_else(PoisonError::into_inner).extend(found);
}

pub fn contains(path: &Path) -> bool {
    identity(path)
        .is_some_and(|it| SOURCES.lock().unwrap_or_else(PoisonError::into_inner).contains(&it))
}
