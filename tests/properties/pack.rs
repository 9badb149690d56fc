//! Any manifest, beside any pictures, packs to a file that passes its check or is refused, within
//! the memory limit.
//!
//! The input is the manifest, a zero byte, and what the files that it names are made from.

use std::fs;

use arbitrary::Unstructured;
use spritenom::{
    Asset, Decoder, Options,
    convert::{self, Settings},
};

use super::{
    limits::{with_memory, within_memory},
    wrap,
};

pub fn check(data: &[u8]) {
    let (manifest, entropy) =
        data.split_at(data.iter().position(|&byte| byte == 0).unwrap_or(data.len()));
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("palettes")).unwrap();
    fs::write(folder.path().join("manifest.json"), manifest).unwrap();
    let mut u = Unstructured::new(entropy);
    let is_plain = |name: &str| {
        let name = name.strip_prefix("palettes/").unwrap_or(name);
        name.len() < 40
            && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-.".contains(&byte))
    };
    let strings = manifest.split(|&byte| byte == b'"').filter_map(|name| str::from_utf8(name).ok());
    let names =
        strings.filter(|name| is_plain(name) && (name.ends_with(".png") || name.ends_with(".act")));
    for name in names.take(8) {
        let content = match name.ends_with(".png") {
            true => wrap::png(&mut u),
            false => u.arbitrary::<[u8; 6]>().map(|colors| colors.repeat(128)),
        };
        fs::write(folder.path().join(name), content.unwrap_or_default()).unwrap();
    }

    let limits = with_memory(data);
    let options = Options::new().limits(limits);
    let settings = Settings::new().lossy(entropy.len() % 3 != 0);
    match within_memory(limits, || convert::pack(folder.path(), &options, &settings)) {
        Ok(packed) => {
            let asset = Asset::open_with(packed.bytes(), &options.format(packed.format())).unwrap();
            asset.check(&mut Decoder::new()).unwrap();
        }
        Err(error) => assert!(!error.found().contains("that it panicked"), "{error}"),
    }
}
