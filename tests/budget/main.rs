//! No file costs more than the limits allow, and no output does harm.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;

mod agreement;
mod memory;
mod outputs;
mod time;

use std::fs;

use spritenom::{Asset, Limits, Options};
use tempfile::TempDir;

/// A folder with one file in it, which may lie deeper.
fn folder_with(name: &str, content: &[u8]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, content).unwrap();
    folder
}

fn status(folder: &TempDir, line: &str) -> i32 {
    common::program::run(folder.path(), line).0
}

/// The names in a folder, sorted.
fn listing(folder: &TempDir) -> Vec<String> {
    let name =
        |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string().unwrap();
    let mut names: Vec<_> = fs::read_dir(folder).unwrap().map(name).collect();
    names.sort();
    names
}

fn upload(file: &[u8]) -> Asset<'_> {
    Asset::open_with(file, &Options::new().limits(Limits::upload())).unwrap()
}

/// Runs a line of shell in `folder`, where `$0` is the program.
#[cfg(unix)]
fn shell(folder: &TempDir, line: &str) -> common::program::Ran {
    let mut command = std::process::Command::new("sh");
    command.args(["-c", line, env!("CARGO_BIN_EXE_spritenom")]).current_dir(folder);
    common::program::output_of(&mut command)
}
