//! Extracting and packing, through the library and the program.

#![cfg(feature = "cli")]

#[path = "../common/mod.rs"]
mod common;
mod edits;
mod folder;
mod manifests;
mod program;
mod round_trips;
mod safety;

use std::{
    collections::HashSet,
    fs::{self, File},
    io::BufReader,
    path::{Path, PathBuf},
};

use common::{digest, pkg, program::run, read, zlib};
use folder::Folder;
use png::{BitDepth, ColorType};
use serde_json::{Value, json};
use spritenom::{
    Asset, Decoder, Error, ErrorCode, Format, Image, Limit, Limits, Options, Rgba, SpriteKey,
    convert::{Converted, Extraction, Settings, compare, extract, pack},
    mpbin,
    msf::{Msf, PixelFormat},
    sff::{self, Codec, Sff},
};
use tempfile::TempDir;

fn first_image(bytes: &[u8]) -> Image {
    Asset::open(bytes).unwrap().images().next().unwrap().unwrap()
}

fn first_indices(bytes: &[u8]) -> Option<Vec<u8>> {
    Asset::open(bytes).unwrap().decode(0, &mut Decoder::new()).unwrap().indices().map(Vec::from)
}
