//! A folder's manifest, in the encoding that it was saved in, set against the folder's files.

use std::collections::HashSet;

use super::{folder::Folder, listing::CODE_PAGES};
use crate::{
    format::sff::player::PLAYER_PALETTE,
    model::{Options, Result, SpriteKey},
    tools::{
        convert::job::Job,
        manifest::{self, Int, Manifest},
    },
};

fn files(manifest: &Manifest) -> impl Iterator<Item = &str> {
    let pictures = manifest.images.iter().filter_map(|image| image.file.as_deref());
    pictures.chain(manifest.palettes.iter().filter_map(|palette| palette.file.as_deref()))
}

/// Text that is not Unicode is read in the code page in which the folder has its files.
pub(super) fn read(folder: &mut Folder<'_>, options: &Options) -> Result<Manifest> {
    let bytes = folder.read(manifest::FILE_NAME)?;
    if str::from_utf8(&bytes).is_ok() || bytes.contains(&0) {
        return Manifest::parse(&bytes, options);
    }
    folder.doubts_names = true;
    let mut best = None;
    for page in CODE_PAGES {
        let Some(text) = page.decode_without_bom_handling_and_without_replacement(&bytes) else {
            continue;
        };
        match Manifest::parse(text.as_bytes(), options) {
            Ok(read) if files(&read).all(|it| it.is_ascii() || folder.find(it).is_ok()) => {
                return Ok(read);
            }
            read if best.as_ref().is_none_or(Result::is_err) => best = Some(read),
            _ => {}
        }
    }
    best.unwrap_or_else(|| Manifest::parse(&bytes, options))
}

/// Notes what an author is unlikely to have meant.
pub(super) fn note_oddities(
    manifest: &Manifest,
    folder: &Folder<'_>,
    job: &mut Job<'_>,
) -> Result<()> {
    let listed = files(manifest).map(|name| folder.find(name)).collect::<Result<_>>()?;
    for name in folder.pictures(&listed)? {
        job.note(format_args!(
            "{name:?} is left out, as {} does not list it in \"images\"",
            manifest::FILE_NAME
        ));
    }
    let key = |group: Option<Int<u16>>, number: Option<Int<u16>>| {
        Some(SpriteKey::new(group?.0, number?.0))
    };
    let mut seen = HashSet::new();
    for (at, image) in manifest.images.iter().enumerate() {
        if let Some(key) = key(image.group, image.number).filter(|&key| !seen.insert(key)) {
            let item = image
                .file
                .as_ref()
                .map_or(format!("item {at} of \"images\""), |it| format!("{it:?}"));
            job.note(format_args!(
                "the key {key} is repeated by {item}, and a game draws only the first"
            ));
        }
        if !image.file.is_stated && image.link.is_none() {
            job.note(format_args!("item {at} of \"images\" has no \"file\", and so is empty; \"file\": null says so on purpose"));
        }
    }
    seen.clear();
    // The player's slots of version 1 may hold different colours under the one name.
    let keys = manifest.palettes.iter().filter_map(|palette| key(palette.group, palette.number));
    for key in keys.filter(|&key| key != PLAYER_PALETTE && !seen.insert(key)) {
        job.note(format_args!(
            "the key {key} is repeated in \"palettes\", and a game uses only the first"
        ));
    }
    Ok(())
}
