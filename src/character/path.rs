//! From a path as a DEF writes it to the names that the file may have.

use std::iter::once;

use crate::{
    format::def::Value,
    model::{Error, ErrorCode, Options, Result},
    source::code_page::CodePage,
};

/// Longer than Windows allows, so it names no file.
const LONGEST: usize = 1024;
/// The work of spelling one byte in every code page.
const SPELLING_STEPS: u64 = 40_000;

/// The names from the root down to a file, each in no stated code page.
pub(super) type Names = Vec<Vec<u8>>;

/// Goes from `folder` along `names`. It is `None` if that leaves the root.
pub(super) fn follow<'n>(
    folder: &[Vec<u8>],
    names: impl Iterator<Item = &'n [u8]>,
) -> Option<Names> {
    let mut reached = folder.to_vec();
    for name in names {
        match name {
            b"" | b"." => {}
            b".." => _ = reached.pop()?,
            _ => reached.push(name.to_vec()),
        }
    }
    Some(reached)
}

/// The path's own bytes first. The DEF and the file's name may be in different code pages, and a
/// byte that looks like a backslash may be half a Shift-JIS letter.
fn spellings(path: Value<'_>) -> Vec<Names> {
    let split = path.bytes.split(|byte| b"/\\".contains(byte));
    let mut found = vec![split.map(<[u8]>::to_vec).collect()];
    if path.bytes.is_ascii() {
        return found;
    }
    let pages = || once(path.code_page).chain(CodePage::common());
    // Every code page reads UTF-8 as that.
    let readings = if str::from_utf8(path.bytes).is_ok() { 1 } else { usize::MAX };
    for read_as in pages().filter(|page| page.fits(path.bytes)).take(readings) {
        let text = read_as.decode(path.bytes);
        let names = || text.split(['/', '\\']);
        let unicode = names().map(|name| name.as_bytes().to_vec()).collect();
        let others = pages().chain([CodePage::Dos]);
        let others = others.filter_map(|page| names().map(|name| page.encode(name)).collect());
        for spelling in once(unicode).chain(others) {
            if !found.contains(&spelling) {
                found.push(spelling);
            }
        }
    }
    found
}

/// Asks `look_up` for each spelling of a path that starts at `folder`, and stays below the root.
pub(super) fn find<F>(
    (folder, path): (&[Vec<u8>], Value<'_>),
    options: &Options,
    mut look_up: impl FnMut(&Names) -> Result<Option<F>>,
) -> Result<F> {
    if path.bytes.len() > LONGEST {
        let expected = format!("a path of at most {LONGEST} bytes");
        return Err(Error::new(ErrorCode::MissingFile, expected, path.bytes.len()));
    }
    if matches!(path.bytes, [b'/' | b'\\', ..] | [b'a'..=b'z' | b'A'..=b'Z', b':', ..]) {
        return Err(leads_outside(path));
    }
    if !path.bytes.is_ascii() {
        options.spend("spelling a path", path.bytes.len() as u64 * SPELLING_STEPS)?;
    }
    for spelling in spellings(path) {
        let names = follow(folder, spelling.iter().map(Vec::as_slice));
        if let Some(found) = look_up(&names.ok_or_else(|| leads_outside(path))?)? {
            return Ok(found);
        }
    }
    let expected = format!("{:?}, which line {} names", path.text(), path.line);
    Err(Error::new(ErrorCode::MissingFile, expected, "no such file in any letter case"))
}

pub(super) fn leads_outside(path: Value<'_>) -> Error {
    let expected = format!("a path inside the archive or the DEF's folder on line {}", path.line);
    Error::new(ErrorCode::BadPath, expected, format!("{:?}", path.text()))
}

/// Whether the error is [`find`]'s own, and so says only that there is no file to use.
pub(super) fn is_absent(error: &Error) -> bool {
    matches!(error.code(), ErrorCode::MissingFile | ErrorCode::BadPath)
}

/// The names as text, with `/` between them.
pub(super) fn shown<'n>(names: impl Iterator<Item = &'n [u8]>, code_page: CodePage) -> String {
    names.map(|name| code_page.decode(name)).collect::<Vec<_>>().join("/")
}
