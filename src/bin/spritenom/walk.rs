//! Finding the sprite files in a folder.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};

use spritenom::Format;

/// A file, or a folder that could not be listed.
pub struct Found {
    pub path: PathBuf,
    pub error: Option<io::Error>,
}

/// Whether a file is one of ours by its name or its signature. Any JSON starts as an `.animate`
/// does, and many binary files as a MIF or PKG, so under another extension these three are
/// passed over.
pub fn is_sprite_file(path: &Path) -> bool {
    if Format::from_path(path).is_some_and(|format| !matches!(format, Format::Air | Format::Def)) {
        return true;
    }
    let mut start = Vec::with_capacity(4096);
    let is_read = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut start)).is_ok();
    is_read
        && spritenom::detect(&start).is_ok_and(|format| {
            path.extension().is_none()
                || !matches!(format, Format::Animate | Format::Mif | Format::Pkg)
        })
}

/// Whether a file is named as an AIR, a DEF or a ZIP, and is not what macOS keeps beside one.
pub fn is_character_file(path: &Path) -> bool {
    let is_finder_data =
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"._"));
    let extension = path.extension().unwrap_or_default();
    !is_finder_data && ["air", "def", "zip"].iter().any(|name| extension.eq_ignore_ascii_case(name))
}

/// Every regular file below `folder`, sorted. Links to folders are not followed, so there are no
/// loops.
pub fn files(folder: &Path) -> Vec<Found> {
    let (mut found, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let listed = fs::read_dir(&folder).and_then(|entries| {
            for entry in entries {
                let entry = entry?;
                let (path, kind) = (entry.path(), entry.file_type()?);
                if kind.is_dir() {
                    folders.push(path);
                } else if kind.is_file() || path.is_file() {
                    found.push(Found { path, error: None });
                }
            }
            Ok(())
        });
        found.extend(listed.err().map(|error| Found { path: folder, error: Some(error) }));
    }
    found.sort_by(|a, b| a.path.cmp(&b.path));
    found
}
