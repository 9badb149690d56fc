//! What the fuzz targets share: the properties, which the seeded tests run too, and their seeds.

#[path = "../../tests/properties/character.rs"]
pub mod character;
#[path = "../../tests/properties/container.rs"]
pub mod container;
#[path = "../../tests/properties/convert.rs"]
pub mod convert;
#[path = "../../tests/properties/kernels.rs"]
pub mod kernels;
#[path = "../../tests/properties/limits.rs"]
pub mod limits;
#[path = "../../tests/properties/nested.rs"]
pub mod nested;
#[path = "../../tests/properties/pack.rs"]
pub mod pack;
#[path = "../../tests/properties/roundtrip.rs"]
pub mod roundtrip;
#[path = "../../tests/properties/seeds.rs"]
mod seeds;
#[path = "../../tests/properties/stream.rs"]
pub mod stream;
#[path = "../../tests/properties/wrap.rs"]
mod wrap;
#[path = "../../tests/common/zip.rs"]
mod zip;

use std::{fs, path::Path};

/// Fills the target's working corpus from the project's, before libFuzzer reads it.
pub fn seed(target: &str) {
    write_seeds(target, seeds::for_target);
}

/// The same for one of SFF's codecs, with less code linked in.
pub fn seed_sff_codec(target: &str) {
    write_seeds(target, seeds::for_sff_codec);
}

fn write_seeds(target: &str, seeds: fn(&Path, &str) -> Vec<Vec<u8>>) {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = fuzz.join("corpus").join(target);
    fs::create_dir_all(&folder).expect("the corpus folder can be made");
    for input in seeds(&fuzz.join(".."), target) {
        fs::write(folder.join(format!("seed-{:08x}", crc32fast::hash(&input))), input)
            .expect("a seed can be written");
    }
}
