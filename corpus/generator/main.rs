//! Rebuilds `corpus/`: `cargo run --example make_corpus [FOLDER]`.
//!
//! The pictures are drawn by code, and each digest is computed from them rather than by reading
//! the file back, so the corpus is a check on the readers.

mod animate;
mod art;
mod character;
#[path = "../../src/arbitrary/file/digest.rs"]
mod digest;
mod legacy;
mod mif;
mod mpbin;
mod msf;
mod picture;
mod refused;
mod sff;
#[path = "../../tests/common/zip.rs"]
mod zip;

use std::{collections::BTreeMap, env, fs, path::PathBuf};

use digest::Digest;
use spritenom::{Rgba, SpriteKey, Timeline, mpbin::Keyframe};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The files so far, by their path in the corpus.
#[derive(Default)]
struct Corpus(BTreeMap<String, Vec<u8>>);

impl Corpus {
    fn add(&mut self, path: &str, bytes: Vec<u8>, digest: Digest) {
        self.add_plain(&format!("{path}.digest"), digest.into_text().into());
        self.add_plain(path, bytes);
    }

    fn add_plain(&mut self, path: &str, bytes: Vec<u8>) {
        self.0.insert(path.into(), bytes);
    }

    fn get(&self, path: &str) -> Vec<u8> {
        self.0[path].clone()
    }
}

fn main() -> Result {
    let mut corpus = Corpus::default();
    sff::build(&mut corpus)?;
    character::build(&mut corpus)?;
    msf::build(&mut corpus)?;
    legacy::build(&mut corpus);
    mif::build(&mut corpus)?;
    mpbin::build(&mut corpus)?;
    animate::build(&mut corpus)?;
    refused::build(&mut corpus)?;

    let default = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("corpus");
    let root = env::args_os().nth(1).map_or_else(default, PathBuf::from);
    for (path, bytes) in &corpus.0 {
        let path = root.join(path);
        fs::create_dir_all(path.parent().unwrap_or(&root))?;
        fs::write(path, bytes)?;
    }
    let total: usize = corpus.0.values().map(Vec::len).sum();
    println!("wrote {} files, {total} bytes, to {}", corpus.0.len(), root.display());
    Ok(())
}

/// 32-bit little-endian fields, which most of the formats are made of.
fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

/// `file` with `bytes` written over it at `offset`.
fn patched(mut file: Vec<u8>, offset: usize, bytes: &[u8]) -> Vec<u8> {
    file[offset..][..bytes.len()].copy_from_slice(bytes);
    file
}

/// The 32-bit little-endian field at `offset`.
fn word_at(file: &[u8], offset: usize) -> usize {
    file[offset..][..4].iter().rev().fold(0, |value, &byte| value << 8 | usize::from(byte))
}
