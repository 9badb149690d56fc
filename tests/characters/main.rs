//! Whole MUGEN characters: finding their files, their colours, their actions and the commands.

mod archives;
#[cfg(feature = "cli")]
mod commands;
#[path = "../common/mod.rs"]
mod common;
mod opening;
mod playing;

use std::{fs, path::PathBuf};

use common::zip::{self, Entry};
use spritenom::{
    Character, Error, Options, Palette, Rgba, SpriteKey,
    sff::{
        Version,
        write::{Sprite, Writer},
    },
};

const FILES: &str = "[Files]\nsprite = a.sff\nanim = a.air\n";
const STANCE: &str = "[Begin Action 0]\n0,0, 0,0, 6\n";

/// Index 1 is `red` with no green or blue, and index 2 is blue.
fn reddish(red: u8) -> Palette {
    [[0; 4], [red, 0, 0, 255], [0, 0, 255, 255]].into_iter().collect()
}

/// Sprite 0,0 is index 1 and then index 2, with its axis at its top-left corner. Palette 1,N has
/// the red 100 + N.
fn sff(version: Version, numbers: &[u8]) -> Vec<u8> {
    let mut writer = Writer::new(version);
    for &number in numbers {
        writer.push_palette(SpriteKey::new(1, number.into()), &reddish(100 + number)).unwrap();
    }
    writer.push(Sprite::indexed(SpriteKey::new(0, 0), 2, 1, &[1, 2], 0)).unwrap();
    writer.finish().unwrap()
}

/// A DEF with its SFF and AIR, as `a.def`, `a.sff` and `a.air` below `folder`.
fn whole(folder: &str, def: &str) -> Vec<Entry> {
    vec![
        zip::deflated(format!("{folder}a.def"), def),
        zip::deflated(format!("{folder}a.sff"), sff(Version::V101, &[1])),
        zip::deflated(format!("{folder}a.air"), STANCE),
    ]
}

fn unzipped(entries: &[Entry]) -> Result<Character, Error> {
    Character::from_zip(zip::archive(entries), &Options::new())
}

fn on_disk(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
    folder
}

fn first_pixel(character: &Character) -> Rgba {
    character.sprites().images().next().unwrap().unwrap().rgba().as_chunks().0[0]
}

/// A folder of other people's files, which lies beside the one that `SPRITENOM_SAMPLES` names.
fn shared_cases(name: &str) -> Option<PathBuf> {
    let samples = std::env::var_os("SPRITENOM_SAMPLES").filter(|path| !path.is_empty())?;
    Some(PathBuf::from(samples).join("../cases").join(name)).filter(|folder| folder.is_dir())
}
