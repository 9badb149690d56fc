//! The first inputs of each property: the corpus, or the coded streams inside it, and the inputs
//! that once broke the property.

use std::{
    fs,
    path::{Path, PathBuf},
};

use spritenom::{Asset, Format, sff::Codec};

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
            (Asset::Sff(sff), _) => {
                let sprite = sff.sprite(info.index)?;
                match (sprite.codec()?, target) {
                    (Codec::Lz5, "sff_lz5")
                    | (Codec::Rle5, "sff_rle5")
                    | (Codec::Rle8, "sff_rle8") => Some(raw(0, pixels, sprite.data().get(4..)?)),
                    (Codec::Pcx, "sff_pcx") => {
                        let padding = sprite.data().get(66)?.wrapping_sub(info.width as u8);
                        Some(raw(
                            padding.wrapping_mul(2),
                            [info.width as u8, info.height as u8],
                            sprite.data().get(128..)?,
                        ))
                    }
                    _ => None,
                }
            }
            (Asset::Asf(asf), "asf_runs") => Some(raw(0, pixels, asf.frame_data(info.index)?)),
            (Asset::Mpc(mpc), "mpc_runs") => Some(raw(0, pixels, mpc.frame_data(info.index)?)),
            (Asset::Mif(_), "pixels") => Some(asset.images().nth(info.index)?.ok()?.into_rgba()),
            _ => None,
        }
    });
    each.collect()
}

/// `root` is the project's folder.
pub fn for_target(root: &Path, target: &str) -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    for path in files(&root.join("corpus")).iter().flat_map(|folder| files(folder)) {
        let Some(format) = Format::from_path(&path) else { continue };
        let bytes = fs::read(&path).expect("the corpus is readable");
        seeds.extend(Asset::open(&bytes).iter().flat_map(|asset| streams(asset, target)));
        if target == format.as_str()
            || (target, format) == ("mpc", Format::Shd)
            || matches!(target, "detect" | "stream" | "convert")
        {
            seeds.push(bytes);
        }
    }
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
