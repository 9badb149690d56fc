//! The files of an archive, by their paths in any letter case.

use std::cmp::Ordering;

use super::path::{self, Names};
use crate::{
    model::{Lease, Options, Result},
    nested::zip::{Entry, Zip},
    source::code_page::{self, CodePage, GUESS_STEPS},
};

/// No real path is as long, and each look-up copies the DEF's.
const LONGEST_NAME: usize = 1024;

pub(super) struct Listed {
    /// The entry's names with `/` between them, and no `.` or `..`.
    pub(super) path: Vec<u8>,
    pub(super) entry: Entry,
}

pub(super) struct Listing {
    /// Sorted by path, without regard to case and then with it. Equal ones keep their order.
    pub(super) files: Vec<Listed>,
    code_page: CodePage,
    _memory: Lease,
}

fn compare_folded(a: &[u8], b: &[u8]) -> Ordering {
    a.iter().map(u8::to_ascii_lowercase).cmp(b.iter().map(u8::to_ascii_lowercase))
}

fn compare(a: &[u8], b: &[u8]) -> Ordering {
    compare_folded(a, b).then_with(|| a.cmp(b))
}

/// `None` for a name that leaves the archive, and for what macOS adds beside each file.
fn normal_path(name: &[u8], code_page: CodePage) -> Option<Vec<u8>> {
    // Some Windows tools separate with backslashes, but that byte is also half of some letters.
    let backslashes = name.iter().filter(|&&byte| byte == b'\\').count();
    let are_separators =
        backslashes > 0 && code_page.decode(name).matches('\\').count() == backslashes;
    let names =
        path::follow(&[], name.split(|&byte| byte == b'/' || byte == b'\\' && are_separators))?;
    let is_finder_data =
        names.last()?.starts_with(b"._") || names.iter().any(|name| name == b"__MACOSX");
    (!is_finder_data).then(|| names.join(&b'/'))
}

impl Listing {
    pub(super) fn new(zip: &Zip, options: &Options) -> Result<Self> {
        let (mut files, mut memory) = (Vec::new(), options.share());
        zip.list(options, |entry| {
            if entry.name.len() <= LONGEST_NAME {
                // Its path, and its place while sorting.
                options
                    .keep("the archive's paths", (entry.name.len() + size_of::<Listed>()) as u64)?;
                memory.reserve("the archive's list of files", &mut files, 1)?;
                files.push(Listed { path: Vec::new(), entry });
            }
            Ok(())
        })?;
        let sample = code_page::sample(files.iter().map(|file| &file.entry.name[..]));
        options.spend("guessing the code page", sample.len() as u64 * GUESS_STEPS)?;
        let code_page = CodePage::of_file_names(&sample);
        for file in &mut files {
            options.check_cancelled()?;
            file.path = normal_path(&file.entry.name, code_page).unwrap_or_default();
        }
        files.retain(|file| !file.path.is_empty());
        files.sort_by(|a, b| compare(&a.path, &b.path));
        files.dedup_by(|later, first| later.path == first.path);
        Ok(Self { files, code_page, _memory: memory })
    }

    /// The position of the file with exactly this path, or else of one that differs only in case.
    pub(super) fn position(&self, names: &Names) -> Option<usize> {
        let wanted = names.join(&b'/');
        self.files.binary_search_by(|file| compare(&file.path, &wanted)).ok().or_else(|| {
            let at = self.files.partition_point(|file| compare_folded(&file.path, &wanted).is_lt());
            self.files.get(at)?.path.eq_ignore_ascii_case(&wanted).then_some(at)
        })
    }

    pub(super) fn names(&self, at: usize) -> impl Iterator<Item = &[u8]> {
        self.files[at].path.split(|&byte| byte == b'/')
    }

    pub(super) fn shown(&self, at: usize) -> String {
        path::shown(self.names(at), self.code_page)
    }

    /// The positions of the files with this extension, which is in lower case and has its dot.
    pub(super) fn ending_in(&self, extension: &[u8]) -> impl Iterator<Item = usize> {
        let fits = |path: &[u8]| {
            path.len()
                .checked_sub(extension.len())
                .is_some_and(|at| path[at..].eq_ignore_ascii_case(extension))
        };
        (0..self.files.len()).filter(move |&at| fits(&self.files[at].path))
    }
}
