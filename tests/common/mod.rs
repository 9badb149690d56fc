//! Files built from typed fields, and the few questions that tests ask of them.

#![allow(dead_code, unused_imports, reason = "each test program uses its own part")]

#[path = "../properties/container.rs"]
pub mod container;
pub mod costly;
pub mod large;
#[path = "../properties/limits.rs"]
pub mod limits;
pub mod miu;
#[cfg(feature = "cli")]
pub mod program;
pub mod sff;
#[path = "../properties/stream.rs"]
pub mod stream;
pub mod web;
#[path = "../properties/wrap.rs"]
pub mod wrap;
pub mod zip;

pub use wrap::{words, zlib};

use std::{
    fs,
    path::{Path, PathBuf},
};

use spritenom::{Asset, Decoder, Error, ErrorCode, Options, Rgba, Summary, WarningCode};

pub fn corpus(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus").join(name)
}

pub fn read(name: &str) -> Vec<u8> {
    fs::read(corpus(name)).unwrap()
}

/// Every file below `folder`, sorted.
pub fn files_below(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for entry in
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()))
    {
        let path = entry.unwrap().path();
        if path.is_dir() { found.extend(files_below(&path)) } else { found.push(path) }
    }
    found.sort();
    found
}

/// The [`with_sidecars`] that are known by their content, as AIR is not.
pub fn digested(folder: &Path) -> Vec<(PathBuf, String)> {
    let is_air = |path: &Path| path.extension().is_some_and(|extension| extension == "air");
    with_sidecars(folder).into_iter().filter(|(path, _)| !is_air(path)).collect()
}

/// The files below `folder` that have a `.digest` sidecar, each with its text.
pub fn with_sidecars(folder: &Path) -> Vec<(PathBuf, String)> {
    let sidecars = files_below(folder)
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "digest"));
    sidecars
        .map(|sidecar| (sidecar.with_extension(""), fs::read_to_string(&sidecar).unwrap()))
        .collect()
}

pub fn digest(bytes: &[u8]) -> String {
    Asset::open(bytes).unwrap().digest().unwrap()
}

pub fn opened(file: Vec<u8>) -> Asset<'static> {
    Asset::open(file.leak()).unwrap()
}

pub fn corpus_asset(name: &str) -> Asset<'static> {
    opened(read(name))
}

/// The width and the colours of a PNG, as the png crate reads it.
pub fn png_pixels(file: &[u8]) -> (usize, Vec<Rgba>) {
    let mut decoder = png::Decoder::new(std::io::Cursor::new(file));
    decoder.ignore_checksums(false);
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut rgba).unwrap().width;
    reader.finish().unwrap();
    (width as usize, rgba.as_chunks().0.to_vec())
}

pub fn halves(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn patched(mut bytes: Vec<u8>, at: usize, patch: &[u8]) -> Vec<u8> {
    bytes[at..at + patch.len()].copy_from_slice(patch);
    bytes
}

pub fn mif(size: (u32, u32), flags: u32, frames: u32, body: &[u8]) -> Vec<u8> {
    [&words(&[0, size.0, size.1, flags, frames]), body].concat()
}

/// A package whose entries are a stored name, its length in units, the stated size and the data.
pub fn pkg(entries: &[(&[u8], u16, u32, &[u8])]) -> Vec<u8> {
    let (mut data, mut index) = (Vec::new(), Vec::new());
    for (name, units, size, packed) in entries {
        index.extend(
            [
                &halves(&[*units]),
                *name,
                &words(&[0, 16 + data.len() as u32, *size, packed.len() as u32]),
            ]
            .concat(),
        );
        data.extend_from_slice(packed);
    }
    [words(&[100, entries.len() as u32, 16 + data.len() as u32, index.len() as u32]), data, index]
        .concat()
}

/// A name, and pairs of tick and x.
pub type Track<'a> = (&'a [u8], &'a [(i32, f32)]);

/// An mpbin file at 10 ticks a second.
pub fn mpbin(tracks: &[Track<'_>]) -> Vec<u8> {
    let mut file = [
        &b"MPATICLE"[..],
        &1u32.to_be_bytes(),
        &10f32.to_be_bytes(),
        &(tracks.len() as u32).to_be_bytes(),
    ]
    .concat();
    for (name, keyframes) in tracks {
        file.extend(
            [&(name.len() as u32).to_be_bytes(), *name, &(keyframes.len() as u32).to_be_bytes()]
                .concat(),
        );
    }
    for (tick, x) in tracks.iter().flat_map(|(_, keyframes)| *keyframes) {
        file.extend(
            [
                tick.to_be_bytes(),
                x.to_be_bytes(),
                [0; 4],
                [0; 4],
                [*x as u8, 0, 0, 255],
                1f32.to_be_bytes(),
            ]
            .concat(),
        );
    }
    file
}

/// The verdict on a file, once every chunking of it is seen to give the same.
pub fn verdict_with(file: &[u8], options: &Options) -> Result<Summary, Error> {
    stream::check_with(file, options);
    Asset::open_with(file, options)?.check(&mut Decoder::new())
}

pub fn refusal(file: &[u8]) -> ErrorCode {
    verdict_with(file, &Options::new()).expect_err("the file is refused").code()
}

/// The warnings of a valid file, once strict mode is seen to refuse it exactly if it has any.
pub fn warnings(file: &[u8]) -> Vec<WarningCode> {
    let warnings = verdict_with(file, &Options::new()).unwrap().warnings;
    let strict = verdict_with(file, &Options::new().strict(true)).err().map(|error| error.code());
    assert_eq!(strict, (!warnings.is_empty()).then_some(ErrorCode::Strict));
    warnings.as_slice().iter().map(|warning| warning.code()).collect()
}

pub fn pictures_of(asset: &Asset<'_>) -> Vec<Vec<Rgba>> {
    asset.images().map(|image| image.unwrap().rgba().as_chunks().0.to_vec()).collect()
}

pub fn pictures_with(file: &[u8], options: &Options) -> Vec<Vec<Rgba>> {
    verdict_with(file, options).unwrap();
    pictures_of(&Asset::open_with(file, options).unwrap())
}

pub fn pictures(file: &[u8]) -> Vec<Vec<Rgba>> {
    pictures_with(file, &Options::new())
}

/// Which pictures of a file decode.
pub fn readable(file: &[u8]) -> Vec<bool> {
    stream::check_with(file, &Options::new());
    Asset::open(file).unwrap().images().map(|image| image.is_ok()).collect()
}
