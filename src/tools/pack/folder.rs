//! The folder being read: regular files inside it only, counted against the limits.

use std::{
    collections::{BTreeMap, BTreeSet, HashSet},
    fs::File,
    io::{self, Read},
    path::{Path, PathBuf},
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use super::listing::{Listing, spelling};
use crate::{
    model::{Error, Limit, Options, Result, growing},
    source::Leased,
    tools::manifest::invalid,
};

/// For finding a file, and for each part of its path.
const FILE_WORK: [u64; 2] = [20_000, 3000];
/// The most that is read between two looks at the deadline.
const READ_STEP: u64 = 8 << 20;

pub(super) struct Folder<'a> {
    /// With every link resolved.
    root: PathBuf,
    job: &'a Options,
    files_read: Mutex<BTreeSet<PathBuf>>,
    listings: Mutex<BTreeMap<PathBuf, Arc<Listing>>>,
    /// The manifest is not Unicode, so the names in it may have been misread.
    pub(super) doubts_names: bool,
    misnamed: Mutex<BTreeMap<String, &'static str>>,
}

impl<'a> Folder<'a> {
    pub(super) fn open(path: &Path, job: &'a Options) -> Result<Self> {
        let root = path.canonicalize().map_err(|error| Error::from(error).on_path(path))?;
        let (files_read, listings, doubts_names, misnamed) = Default::default();
        Ok(Self { root, job, files_read, listings, doubts_names, misnamed })
    }

    pub(super) fn into_files_read(self) -> Vec<PathBuf> {
        self.files_read.into_inner().unwrap_or_else(PoisonError::into_inner).into_iter().collect()
    }

    /// The pictures whose extension is another kind's, each with its own.
    pub(super) fn misnamed(&self) -> MutexGuard<'_, BTreeMap<String, &'static str>> {
        locked(&self.misnamed)
    }

    fn listing(&self, folder: &Path) -> Result<Arc<Listing>> {
        // Locked throughout, so that no two threads pay for one folder.
        let mut listings = locked(&self.listings);
        if let Some(listing) = listings.get(folder) {
            return Ok(Arc::clone(listing));
        }
        let listing = Arc::new(Listing::read(folder, self.job)?);
        listings.insert(folder.to_owned(), Arc::clone(&listing));
        Ok(listing)
    }

    /// Where a name of the manifest leads, with every link on the way resolved.
    pub(super) fn find(&self, name: &str) -> Result<PathBuf> {
        let refused =
            || invalid("the relative path of a file inside the folder", format!("{name:?}"));
        // Judged by its spelling first, so that nothing outside is even looked at.
        let parts = || name.split(['/', '\\']);
        if parts().any(|part| matches!(part, "" | "..") || part.contains([':', '\0'])) {
            return Err(refused());
        }
        self.job.spend("finding files", FILE_WORK[0] + FILE_WORK[1] * parts().count() as u64)?;
        let mut path = self.root.clone();
        for part in parts().filter(|&part| part != ".") {
            let listing = self.listing(&path)?;
            path.push(listing.find(part).ok_or_else(|| self.missing(name, &listing))?);
            if path.is_symlink() {
                path = path.canonicalize().map_err(|error| Error::from(error).on_path(&path))?;
            }
            if !path.starts_with(&self.root) {
                return Err(refused());
            }
        }
        if path.is_file() { Ok(path) } else { Err(refused()) }
    }

    fn missing(&self, name: &str, listing: &Listing) -> Error {
        let cause = if name.is_ascii() {
            ""
        } else if self.doubts_names || name.contains(char::REPLACEMENT_CHARACTER) {
            "; the manifest's encoding may be the cause, so write the name again and save it as UTF-8"
        } else if listing.names.iter().any(|it| it.to_str().is_none_or(|it| !it.is_ascii())) {
            "; the encoding of the folder's file names may be the cause, so rename the file"
        } else {
            ""
        };
        let error = io::Error::new(
            io::ErrorKind::NotFound,
            format!("no such file, in any letter case{cause}"),
        );
        Error::from(error).on_path(self.root.join(name))
    }

    pub(super) fn read(&self, name: &str) -> Result<Leased> {
        let path = self.find(name)?;
        let unread = |error: io::Error| Error::from(error).on_path(&path);
        let len = path.metadata().map_err(unread)?.len();
        self.job.limits.check(Limit::Input, len).map_err(|error| in_file(error, name))?;
        if locked(&self.files_read).insert(path.clone()) {
            self.job.keep("names", growing(path.as_os_str().len() as u64 + 64, 1))?;
            self.job.add_input(len);
        }
        let lease = self.job.lease("a file", len).map_err(|error| in_file(error, name))?;
        let (mut bytes, mut file) =
            (Vec::with_capacity(len as usize), File::open(&path).map_err(unread)?.take(len));
        while let count @ 1.. =
            file.by_ref().take(READ_STEP).read_to_end(&mut bytes).map_err(unread)?
        {
            self.job.spend("reading files", count as u64)?;
        }
        Ok(Leased::new(bytes, lease))
    }

    pub(super) fn has(&self, name: &str) -> Result<bool> {
        Ok(self.listing(&self.root)?.find(name).is_some())
    }

    /// The PNG and PCX files in the folder, and in each inside it that a name has led to, but for
    /// those that are `listed`. Hidden files are no pictures: macOS leaves one beside each.
    pub(super) fn pictures(&self, listed: &HashSet<PathBuf>) -> Result<Vec<String>> {
        self.listing(&self.root)?;
        let mut pictures = Vec::new();
        for (folder, listing) in locked(&self.listings).iter() {
            let inner = folder.strip_prefix(&self.root).unwrap_or(folder);
            for name in listing.names.iter().filter(|it| !it.as_encoded_bytes().starts_with(b".")) {
                let (path, extension) = (folder.join(name), Path::new(name).extension());
                if extension.is_some_and(|it| {
                    it.eq_ignore_ascii_case("png") || it.eq_ignore_ascii_case("pcx")
                }) && !listed.contains(&path)
                    && path.is_file()
                    && !path.canonicalize().is_ok_and(|path| listed.contains(&path))
                {
                    let parts: Vec<_> = inner.iter().chain([&**name]).map(spelling).collect();
                    pictures.push(parts.join("/"));
                }
            }
        }
        Ok(pictures)
    }
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn in_file(error: Error, name: &str) -> Error {
    error.inside(format_args!("{name:?}"))
}
