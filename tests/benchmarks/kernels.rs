//! Each kernel at each vector level, beside its reference and a plain fill of the same output.

use std::{hint::black_box, io::Cursor};

use spritenom::{
    Asset, Decoder, Palette,
    kernel::{Kernels, SLACK},
    mpc::RunCoding,
    reference,
    sff::Codec,
};

use crate::{
    Set,
    timing::{aligned, race},
};

/// One picture's coded bytes, without any header.
#[derive(Clone, Copy)]
pub struct Coded<'a> {
    pub bytes: &'a [u8],
    pub width: usize,
    pub stride: usize,
    pub height: usize,
}

impl Coded<'_> {
    pub fn pixels(&self) -> usize {
        self.width * self.height
    }
}

pub fn sprites<'a>(assets: &[Asset<'a>], codec: Codec) -> Vec<Coded<'a>> {
    let files = assets
        .iter()
        .filter_map(|asset| if let Asset::Sff(sff) = asset { Some(sff) } else { None });
    let own = files
        .flat_map(|sff| sff.sprites())
        .filter(|sprite| sprite.codec() == Some(codec) && sprite.info().link.is_none());
    let coded =
        own.filter(|sprite| sprite.palette().is_some() && sprite.info().width > 0).map(|sprite| {
            let (data, width, height) =
                (sprite.data(), sprite.info().width as usize, sprite.info().height as usize);
            match codec {
                Codec::Pcx => Coded {
                    bytes: &data[128..],
                    width,
                    stride: u16::from_le_bytes([data[66], data[67]]).into(),
                    height,
                },
                _ => Coded { bytes: &data[4..], width, stride: width, height },
            }
        });
    coded.collect()
}

/// Prints one row. `ours` does all of the work once at a level, and `plain` is what it is held against.
fn row(
    name: &str,
    set: &Set,
    (sizes, bytes_per_pixel): (&[usize], usize),
    mut plain: impl FnMut(),
    ours: impl Fn(Kernels, &mut Scratch) + Copy,
) {
    if sizes.is_empty() {
        return;
    }
    let mut storage = Vec::new();
    let mut fill = || {
        sizes.iter().for_each(|pixels| {
            black_box(aligned(&mut storage, pixels * bytes_per_pixel)).fill(black_box(1))
        })
    };
    let mut levels: Vec<_> = Kernels::available()
        .into_iter()
        .map(|kernels| {
            let mut scratch =
                Scratch { decoder: Decoder::with_kernels(kernels), ..Scratch::default() };
            move || ours(kernels, &mut scratch)
        })
        .collect();
    let mut contenders: Vec<&mut dyn FnMut()> = vec![&mut fill, &mut plain];
    contenders.extend(levels.iter_mut().map(|level| level as &mut dyn FnMut()));
    let times = race(&mut contenders);
    let speed = |time: f64| sizes.iter().sum::<usize>() as f64 / time / 1e6;
    print!("| {name} | {} | {:.0} | {:.0} |", set.name, speed(times[0]), speed(times[1]));
    times[2..].iter().for_each(|&time| print!(" {:.0} ({:.1}x) |", speed(time), times[1] / time));
    println!();
}

#[derive(Default)]
struct Scratch {
    storage: Vec<u8>,
    decoder: Decoder,
}

pub type Kernel = fn(Kernels, Coded<'_>, &mut [u8]);
pub type Reference = fn(Coded<'_>, &mut [u8]);

pub const SFF_CODECS: [(Codec, Reference, Kernel); 4] = [
    (
        Codec::Lz5,
        |src, out| reference::lz5(src.bytes, out).unwrap(),
        |kernels, src, out| kernels.lz5(src.bytes, out).unwrap(),
    ),
    (
        Codec::Rle5,
        |src, out| reference::rle5(src.bytes, out).unwrap(),
        |kernels, src, out| kernels.rle5(src.bytes, out).unwrap(),
    ),
    (
        Codec::Rle8,
        |src, out| reference::rle8(src.bytes, out).unwrap(),
        |kernels, src, out| kernels.rle8(src.bytes, out).unwrap(),
    ),
    (
        Codec::Pcx,
        |src, out| reference::pcx(src.bytes, src.width, src.stride, out).unwrap(),
        |kernels, src, out| {
            kernels.pcx(src.bytes, src.width, src.stride, out).unwrap();
        },
    ),
];

fn sff_codecs(set: &Set, assets: &[Asset<'_>]) {
    for (codec, reference, kernel) in SFF_CODECS {
        let all = sprites(assets, codec);
        let padded = all.iter().copied().filter(|sprite| sprite.stride > sprite.width).collect();
        for (name, sprites) in [(codec.to_string(), all), (format!("{codec}, padded rows"), padded)]
        {
            let (sizes, mut storage): (Vec<_>, _) =
                (sprites.iter().map(Coded::pixels).collect(), Vec::new());
            let plain = || {
                sprites
                    .iter()
                    .for_each(|&sprite| reference(sprite, aligned(&mut storage, sprite.pixels())))
            };
            row(&name, set, (&sizes, 1), plain, |kernels, scratch| {
                sprites.iter().for_each(|&sprite| {
                    kernel(
                        kernels,
                        sprite,
                        aligned(&mut scratch.storage, sprite.stride * sprite.height + SLACK),
                    )
                });
            });
        }
    }
}

/// Held against the png crate, used plainly.
fn png8(set: &Set, assets: &[Asset<'_>]) {
    let is_png8 = |asset: &Asset<'_>, index| matches!(asset, Asset::Sff(sff) if sff.sprite(index).unwrap().codec() == Some(Codec::Png8));
    let places = assets.iter().flat_map(|asset| {
        asset.image_infos().filter(|info| info.link.is_none()).map(move |info| (asset, info.index))
    });
    let places: Vec<_> = places.filter(|&(asset, index)| is_png8(asset, index)).collect();
    let (pngs, mut storage) = (sprites(assets, Codec::Png8), Vec::new());
    let plain = || {
        for png in &pngs {
            png::Decoder::new(Cursor::new(png.bytes))
                .read_info()
                .unwrap()
                .next_frame(aligned(&mut storage, png.pixels()))
                .unwrap();
        }
    };
    row(
        "png8",
        set,
        (&pngs.iter().map(Coded::pixels).collect::<Vec<_>>(), 1),
        plain,
        |_, scratch| {
            places.iter().for_each(|&(asset, index)| {
                _ = black_box(asset.decode(index, &mut scratch.decoder).unwrap())
            });
        },
    );
}

/// The output of one picture stays in the cache, as it does straight after decoding.
fn palettes(set: &Set, assets: &[Asset<'_>]) {
    let (mut decoder, mut pictures) = (Decoder::new(), Vec::<(Vec<u8>, Palette)>::new());
    for asset in assets.iter().filter(|asset| matches!(asset, Asset::Sff(_))) {
        for index in (0..asset.image_count()).step_by(8) {
            let frame = asset.decode(index, &mut decoder).unwrap();
            pictures.extend(frame.indices().map(<[u8]>::to_vec).zip(frame.palette().cloned()));
        }
    }
    let mut storage = Vec::new();
    let plain = || {
        pictures.iter().for_each(|(indices, palette)| {
            reference::indexed_to_rgba(indices, palette, aligned(&mut storage, 4 * indices.len()))
        })
    };
    row(
        "indices to RGBA",
        set,
        (&pictures.iter().map(|(indices, _)| indices.len()).collect::<Vec<_>>(), 4),
        plain,
        |kernels, scratch| {
            for (indices, palette) in &pictures {
                kernels
                    .indexed_to_rgba(
                        indices,
                        palette,
                        aligned(&mut scratch.storage, 4 * indices.len()),
                    )
                    .unwrap();
            }
        },
    );
}

/// Decodes a MIF file with the reference decoders.
fn plain_mif(file: &[u8], mif: &spritenom::mif::Mif<'_>, [rgb, alpha, rgba]: &mut [Vec<u8>; 3]) {
    let (pixels, mut rest) = (mif.image_info(0).unwrap().pixel_count() as usize, &file[20..]);
    let (mut rgb, mut alpha) =
        (aligned(rgb, 2 * pixels), mif.has_alpha().then(|| aligned(alpha, pixels)));
    let mut take = |len| rest.split_off(..len).unwrap();
    for _ in 0..mif.image_count() {
        take(if mif.has_delays() { 4 } else { 0 });
        let mut stored = [None; 2];
        for (plane, stored) in
            [Some(&mut rgb), alpha.as_mut()].into_iter().flatten().zip(&mut stored)
        {
            if !mif.is_compressed() {
                *stored = Some(take(plane.len()));
            } else if take(1) == [0] {
                plane.copy_from_slice(take(plane.len()));
            } else {
                let len = u32::from_le_bytes(take(4).try_into().unwrap());
                reference::mif_delta(take(len as usize), plane).unwrap();
            }
        }
        reference::rgb565_to_rgba(
            stored[0].unwrap_or(rgb),
            stored[1].or(alpha.as_deref()),
            aligned(rgba, 4 * pixels),
        );
    }
}

fn plain_frames(file: &[u8], asset: &Asset<'_>, buffers: &mut [Vec<u8>; 3]) {
    if let Asset::Mif(mif) = asset {
        return plain_mif(file, mif, buffers);
    }
    let [indices, alpha, rgba] = buffers;
    for info in asset.image_infos() {
        let pixels = info.pixel_count() as usize;
        let (indices, alpha) = (aligned(indices, pixels), aligned(alpha, pixels));
        let palette = match asset {
            Asset::Asf(asf) => {
                reference::asf_runs(asf.frame_data(info.index).unwrap(), indices, alpha)
                    .map(|_| asf.palette())
            }
            Asset::Mpc(mpc) => {
                reference::mpc_runs(mpc.frame_data(info.index).unwrap(), indices, alpha)
                    .map(|_| mpc.palette())
            }
            _ => unreachable!("no other format is chosen"),
        };
        reference::indexed_alpha_to_rgba(
            indices,
            alpha,
            palette.unwrap(),
            aligned(rgba, 4 * pixels),
        );
    }
}

type Choice = fn(&Asset<'_>) -> bool;

/// Whole files, from their bytes to RGBA. MSF is held against inflating its blob and no more.
fn whole_files(set: &Set) {
    let kinds: [(_, Choice); 5] = [
        ("MIF raw to RGBA", |asset| matches!(asset, Asset::Mif(mif) if !mif.is_compressed())),
        ("MIF delta to RGBA", |asset| matches!(asset, Asset::Mif(mif) if mif.is_compressed())),
        ("ASF to RGBA", |asset| matches!(asset, Asset::Asf(_))),
        (
            "MPC to RGBA",
            |asset| matches!(asset, Asset::Mpc(mpc) if !mpc.is_shadow() && mpc.run_coding() == RunCoding::Bytes),
        ),
        (
            "MSF zstd to RGBA",
            |asset| matches!(asset, Asset::Msf(msf) if msf.is_compressed() && msf.chunks().count() == 0),
        ),
    ];
    for (name, is_chosen) in kinds {
        let files: Vec<_> = set
            .files
            .iter()
            .filter_map(|file| Some((file, Asset::open(file).ok().filter(is_chosen)?)))
            .collect();
        let sizes: Vec<_> = files
            .iter()
            .flat_map(|(_, asset)| asset.image_infos())
            .map(|info| info.pixel_count() as usize)
            .collect();
        let (mut buffers, mut zstd) =
            (<[Vec<u8>; 3]>::default(), zstd::bulk::Decompressor::new().unwrap());
        let plain = || {
            for (file, asset) in &files {
                let Asset::Msf(msf) = asset else {
                    plain_frames(file, asset, &mut buffers);
                    continue;
                };
                let blob = &file[28 + 4 * msf.palette().len() + 16 * msf.image_count() + 8..];
                let len =
                    4 * asset.image_infos().map(|info| info.pixel_count() as usize).sum::<usize>();
                zstd.decompress_to_buffer(blob, aligned(&mut buffers[0], len)).unwrap();
            }
        };
        row(name, set, (&sizes, 4), plain, |_, scratch| {
            for asset in files.iter().map(|(file, _)| Asset::open(file).unwrap()) {
                (0..asset.image_count()).for_each(|index| {
                    _ = black_box(asset.decode(index, &mut scratch.decoder).unwrap().into_rgba())
                });
            }
        });
    }
}

pub(crate) fn run(sets: &[Set]) {
    let levels: Vec<_> = Kernels::available().iter().map(|kernels| kernels.name()).collect();
    println!(
        "Mpixel/s on one thread.\n\n| Work | Sprites | fill | reference | {} |",
        levels.join(" | ")
    );
    println!("|---|---|{}", "--:|".repeat(2 + levels.len()));
    for set in sets {
        let assets: Vec<_> = set.files.iter().filter_map(|file| Asset::open(file).ok()).collect();
        sff_codecs(set, &assets);
        png8(set, &assets);
        palettes(set, &assets);
        whole_files(set);
    }
}
