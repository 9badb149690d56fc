//! The names in one folder, found in any letter case and in the code pages that authors use.

use std::{
    borrow::Cow,
    collections::HashMap,
    ffi::{OsStr, OsString},
    fs,
    path::Path,
};

use encoding_rs::{Encoding, GB18030, SHIFT_JIS, WINDOWS_1252};

use crate::model::{Error, Limit, Options, Result, growing};

/// Windows-1252 comes last, as any bytes are valid in it.
pub(super) const CODE_PAGES: [&Encoding; 3] = [GB18030, SHIFT_JIS, WINDOWS_1252];
/// Each picture may have a palette and a few other files beside it.
const NAMES_PER_FRAME: u64 = 4;
const NAME_WORK: u64 = 5000;

pub(super) struct Listing {
    /// Sorted, so that nothing depends on the file system's order.
    pub(super) names: Vec<OsString>,
    by_folded: HashMap<String, usize>,
}

/// What a name may mean.
fn readings(name: &OsStr) -> Vec<Cow<'_, str>> {
    let decode = |page: &'static Encoding| {
        page.decode_without_bom_handling_and_without_replacement(name.as_encoded_bytes())
    };
    name.to_str()
        .map_or_else(|| CODE_PAGES.into_iter().filter_map(decode).collect(), |it| vec![it.into()])
}

/// A text by which [`Listing::find`] finds the name.
pub(super) fn spelling(name: &OsStr) -> String {
    let is_one_part = |text: &Cow<'_, str>| !text.contains('\\');
    readings(name).into_iter().rfind(is_one_part).unwrap_or(name.to_string_lossy()).into_owned()
}

impl Listing {
    pub(super) fn read(folder: &Path, options: &Options) -> Result<Self> {
        let mut names = Vec::new();
        let unread = |error| Error::from(error).on_path(folder);
        for entry in fs::read_dir(folder).map_err(unread)? {
            let name = entry.map_err(unread)?.file_name();
            options.limits.check(Limit::Frames, names.len() as u64 / NAMES_PER_FRAME)?;
            options.keep("file names", growing(4, size_of::<String>() + name.len()))?;
            options.spend("listing files", NAME_WORK)?;
            names.push(name);
        }
        names.sort_unstable();
        let mut by_folded = HashMap::new();
        for (at, name) in names.iter().enumerate() {
            for reading in readings(name) {
                by_folded.entry(reading.to_lowercase()).or_insert(at);
            }
        }
        Ok(Self { names, by_folded })
    }

    /// The exact name if it is there, or else the first that differs only in case or encoding.
    pub(super) fn find(&self, name: &str) -> Option<&OsStr> {
        let exact = self.names.binary_search_by(|it| it.as_os_str().cmp(name.as_ref())).ok();
        Some(&self.names[exact.or_else(|| self.by_folded.get(&name.to_lowercase()).copied())?])
    }
}
