//! The first inputs of each property: the corpus, or the coded streams inside it, and the inputs
//! that once broke the property.

use std::{
    fs,
    path::{Path, PathBuf},
};

use spritenom::{
    Asset, Format, Image, Timeline,
    convert::{self, Extraction},
    h5animate::{Animation, write::Writer},
    sff::{Codec, Sff, Sprite},
};

use super::wrap;

/// The files in `folder`, sorted. One that does not exist has none.
fn files(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .map(|entry| entry.expect("a listing").path())
        .collect();
    paths.sort();
    paths
}

/// A raw input of the kernel properties.
fn raw(mode: u8, size: [u8; 2], stream: &[u8]) -> Vec<u8> {
    [&[mode], &size[..], stream].concat()
}

fn streams(asset: &Asset<'_>, target: &str) -> Vec<Vec<u8>> {
    let each = asset.image_infos().filter_map(|info| {
        let pixels = (info.pixel_count() as u16).to_le_bytes();
        match (asset, target) {
            (Asset::Asf(asf), "asf_runs") => Some(raw(0, pixels, asf.frame_data(info.index)?)),
            (Asset::Mpc(mpc), "mpc_runs") => Some(raw(0, pixels, mpc.frame_data(info.index)?)),
            (Asset::Mif(_), "pixels") => Some(asset.images().nth(info.index)?.ok()?.into_rgba()),
            _ => None,
        }
    });
    each.collect()
}

/// Inputs of the properties that build a container round nested data.
fn nested(asset: &Asset<'_>, bytes: &[u8], target: &str) -> Vec<Vec<u8>> {
    let pictures = || asset.images().flatten().filter(|image| image.width() > 0).take(2);
    match (target, asset.format()) {
        ("webp", _) => {
            let encode = |image: &Image, quality: Option<u8>| {
                let writer = Writer::new(&Timeline::new(1.0, Vec::new()));
                let mut writer = quality.into_iter().fold(writer, Writer::lossy);
                writer.push(image).ok()?;
                Some(wrap::webp_input(Animation::open(&writer.finish().ok()?).ok()?.webp()?))
            };
            let both = |image| [None, Some(30)].map(|quality| encode(&image, quality));
            pictures().take(1).flat_map(both).flatten().collect()
        }
        ("zstd", _) => {
            let input = |image: Image| {
                // Past a frame header that has no size, the one block's head says how long it is.
                let frame = zstd::encode_all(image.rgba(), 3).ok()?;
                let (&[low, high, _], block) = frame.get(6..)?.split_first_chunk()?;
                let [len_low, len_high] = (u16::from_le_bytes([low, high]) >> 3).to_le_bytes();
                let head =
                    [0, 0x30, 4, 4, 0, 8, 2, 4, 4, 4, 2, 0, 0, 0, low >> 1 & 3, len_low, len_high];
                Some([&head, block].concat())
            };
            pictures().take(1).filter_map(input).collect()
        }
        ("gzip", Format::Animate) if bytes.starts_with(b"{") => {
            let packed = wrap::zlib(bytes);
            vec![[&[0, 0], bytes].concat(), [&[1, 8], &packed[2..]].concat()]
        }
        ("pack", _) => {
            let folder = tempfile::tempdir().expect("a temporary folder");
            let extracted = convert::extract(asset, &folder, &Extraction::new().indices(0..=2));
            let manifest =
                extracted.ok().and_then(|_| fs::read(folder.path().join("manifest.json")).ok());
            let pictures = [0, 7, 3, 4].repeat(40);
            manifest
                .into_iter()
                .filter(|it| it.len() < 16 << 10)
                .map(|it| [it, pictures.clone()].concat())
                .collect()
        }
        _ => Vec::new(),
    }
}

/// As [`for_target`], for the targets of SFF's codecs. It is apart so that they link in little of
/// the library: after each input, the fuzzer scans a counter for every branch that is linked in.
pub fn for_sff_codec(root: &Path, target: &str) -> Vec<Vec<u8>> {
    let input = |sprite: Sprite<'_>| {
        let (info, data) = (sprite.info(), sprite.data());
        match (sprite.codec()?, target) {
            (Codec::Lz5, "sff_lz5") | (Codec::Rle5, "sff_rle5") | (Codec::Rle8, "sff_rle8") => {
                Some(raw(0, (info.pixel_count() as u16).to_le_bytes(), data.get(4..)?))
            }
            (Codec::Pcx, "sff_pcx") => {
                let padding = data.get(66)?.wrapping_sub(info.width as u8);
                let size = [info.width as u8, info.height as u8];
                Some(raw(padding.wrapping_mul(2), size, data.get(128..)?))
            }
            _ => None,
        }
    };
    let mut seeds = Vec::new();
    for path in files(&root.join("corpus")).iter().flat_map(|folder| files(folder)) {
        let bytes = fs::read(&path).unwrap_or_default();
        seeds.extend(Sff::open(&bytes).iter().flat_map(Sff::sprites).filter_map(input));
    }
    with_common_seeds(seeds, root, target)
}

/// `root` is the project's folder.
pub fn for_target(root: &Path, target: &str) -> Vec<Vec<u8>> {
    if target.starts_with("sff_") {
        return for_sff_codec(root, target);
    }
    let mut seeds = Vec::new();
    for path in files(&root.join("corpus")).iter().flat_map(|folder| files(folder)) {
        if target == "zip" && path.extension().is_some_and(|extension| extension == "zip") {
            seeds.push(fs::read(&path).expect("the corpus is readable"));
        }
        let Some(format) = Format::from_path(&path) else { continue };
        let bytes = fs::read(&path).expect("the corpus is readable");
        seeds.extend(
            Asset::open(&bytes)
                .iter()
                .flat_map(|asset| [streams(asset, target), nested(asset, &bytes, target)].concat()),
        );
        if target == format.as_str()
            || (target, format) == ("mpc", Format::Shd)
            || matches!(target, "detect" | "stream" | "convert")
        {
            seeds.push(bytes);
        }
    }
    with_common_seeds(seeds, root, target)
}

fn with_common_seeds(mut seeds: Vec<Vec<u8>>, root: &Path, target: &str) -> Vec<Vec<u8>> {
    seeds.extend(
        files(&root.join("tests/regressions").join(target))
            .iter()
            .map(|path| fs::read(path).expect("a regression is readable")),
    );
    // Entropy for the generators, which an odd first byte selects.
    let mut random = fastrand::Rng::with_seed(1);
    seeds.extend([64, 512, 2048].map(|len| {
        std::iter::once(1).chain(std::iter::repeat_with(|| random.u8(..))).take(len).collect()
    }));
    seeds
}
