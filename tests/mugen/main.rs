//! MUGEN's files as the engines see them: whose palette is whose, which colours are shown, what
//! loads where, and authors' folders.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod colors;
mod engines;
mod folders;
mod slots;

use std::{path::Path, process::Command};

use common::sff::{V1Node, pcx_palette, pcx_with};
use spritenom::{
    Asset, Format, Options, Palette, Result, Rgba, SharedPalette, SpriteKey,
    convert::{Converted, Settings, to_format},
    sff::Sff,
};

/// Tints: the red of every colour in a test palette.
const RED: u8 = 10;
const GREEN: u8 = 20;
const BLUE: u8 = 30;
const ACT: u8 = 99;

fn palette(tint: u8, len: usize) -> Palette {
    (0..=255).take(len).map(|index| common::sff::color(tint, index)).collect()
}

/// 4 x 2 pixels of index 1, and then `tail`.
fn block(tail: &[u8]) -> Vec<u8> {
    [&pcx_with((4, 2), 1, 4, &[0xC4, 1, 0xC4, 1]), tail].concat()
}

fn own(key: (u16, u16), tint: u8) -> V1Node {
    V1Node { key, data: block(&pcx_palette(tint)), ..V1Node::default() }
}

fn shared(key: (u16, u16)) -> V1Node {
    V1Node { key, is_shared: true, data: block(&[0x0C]), ..V1Node::default() }
}

fn link(key: (u16, u16), link: u16) -> V1Node {
    V1Node { key, link, ..V1Node::default() }
}

fn key(group: u16, number: u16) -> SpriteKey {
    SpriteKey::new(group, number)
}

fn tints(pictures: Vec<Vec<Rgba>>) -> Vec<u8> {
    pictures.iter().map(|pixels| pixels[0][0]).collect()
}

/// The tint of each sprite in a match, which no rule for shared palettes changes.
fn in_a_match(file: &[u8]) -> Vec<u8> {
    let [first, second] = [SharedPalette::Auto, SharedPalette::Previous].map(|rule| {
        let sff = Sff::open_with(file, &Options::new().shared_palette(rule)).unwrap();
        tints(common::pictures_of(&Asset::Sff(sff.with_act(palette(ACT, 256)))))
    });
    assert_eq!(first, second);
    first
}

fn convert(file: &[u8], settings: Settings) -> Result<Converted> {
    to_format(&Asset::open(file)?, Format::Sff, &settings.verify(true))
}

#[track_caller]
fn assert_says(text: impl ToString, parts: &[&str]) {
    let text = text.to_string();
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} in {text}");
}

/// A folder to run the program in.
struct Desk(tempfile::TempDir);

impl Desk {
    fn with(files: &[(&str, &[u8])]) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        files.iter().for_each(|(name, bytes)| desk.put(name, bytes));
        desk
    }

    fn put(&self, name: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }

    fn get(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    /// Standard output and standard error, of a command that ends with `status`.
    #[track_caller]
    fn run(&self, line: &str, status: i32) -> (String, String) {
        let mut command = Command::new(env!("CARGO_BIN_EXE_spritenom"));
        let output = command.args(line.split(' ')).current_dir(self.0.path()).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(output.status.code(), Some(status), "{line}: {out}{err}");
        (out, err)
    }
}
