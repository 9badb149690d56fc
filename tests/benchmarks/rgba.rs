//! The whole job: opening a file, and decoding each of its pictures to RGBA.

use std::{collections::BTreeMap, hint::black_box, io::Cursor};

use base64::{Engine, engine::general_purpose::STANDARD};
use spritenom::{Asset, Decoder, Format, kernel::Kernels};

use crate::{
    Set,
    timing::{aligned, race},
};

/// The format, and for SFF the codec that holds most of the pixels.
fn kind(asset: &Asset<'_>) -> Option<String> {
    let Asset::Sff(sff) = asset else {
        return (asset.image_count() > 0).then(|| asset.format().to_string());
    };
    let mut pixels = BTreeMap::new();
    for sprite in sff.sprites().filter(|sprite| sprite.info().link.is_none()) {
        let Some(codec) = sprite.codec() else { continue };
        *pixels.entry(codec.to_string()).or_insert(0) += sprite.info().pixel_count();
    }
    pixels.into_iter().max_by_key(|&(_, pixels)| pixels).map(|(codec, _)| format!("SFF {codec}"))
}

/// The WebP or the PNGs inside an animation, unless its text is packed.
fn nested_pictures(file: &[u8]) -> Option<Vec<Vec<u8>>> {
    match Asset::open(file).ok()? {
        Asset::Animation(animation) if animation.format() == Format::H5animate => {
            Some(vec![animation.webp()?.to_vec()])
        }
        Asset::Animation(_) => {
            let addresses = str::from_utf8(file).ok()?.split("base64,").skip(1);
            addresses
                .map(|rest| STANDARD.decode(rest.split('"').next()?.replace('\\', "")).ok())
                .collect()
        }
        _ => None,
    }
}

fn decode_bare(picture: &[u8], storage: &mut Vec<u8>) {
    if picture.starts_with(b"RIFF") {
        let mut webp = image_webp::WebPDecoder::new(Cursor::new(picture)).unwrap();
        webp.read_image(aligned(storage, webp.output_buffer_size().unwrap())).unwrap();
    } else {
        let mut png = png::Decoder::new(Cursor::new(picture));
        png.set_transformations(png::Transformations::normalize_to_color8());
        let mut png = png.read_info().unwrap();
        png.next_frame(aligned(storage, png.output_buffer_size().unwrap())).unwrap();
    }
}

fn row(kind: &str, set: &Set, files: &[&[u8]]) {
    let sizes: Vec<_> = files
        .iter()
        .flat_map(|file| Asset::open(file).unwrap().image_infos().collect::<Vec<_>>())
        .map(|info| info.pixel_count() as usize)
        .collect();
    let nested: Option<Vec<_>> = files.iter().map(|file| nested_pictures(file)).collect();
    let (mut filled, mut decoded) = (Vec::new(), Vec::new());
    let mut fill = || {
        sizes
            .iter()
            .for_each(|pixels| black_box(aligned(&mut filled, 4 * pixels)).fill(black_box(1)))
    };
    let mut bare =
        || nested.iter().flatten().flatten().for_each(|it| decode_bare(it, &mut decoded));
    let at_level = |kernels| {
        let mut decoder = Decoder::with_kernels(kernels);
        move || {
            for asset in files.iter().map(|file| Asset::open(file).unwrap()) {
                for index in 0..asset.image_count() {
                    black_box(asset.decode(index, &mut decoder).unwrap().into_rgba());
                }
            }
        }
    };
    let mut levels: Vec<_> = Kernels::available().into_iter().map(at_level).collect();
    let mut contenders: Vec<&mut dyn FnMut()> = vec![&mut fill, &mut bare];
    contenders.extend(levels.iter_mut().map(|level| level as &mut dyn FnMut()));
    let times = race(&mut contenders);

    let speed = |time: f64| sizes.iter().sum::<usize>() as f64 / time / 1e6;
    let bare = nested.map_or(String::new(), |_| format!("{:.0}", speed(times[1])));
    print!("| {kind} | {} | {:.0} | {bare} |", set.name, speed(times[0]));
    for &time in &times[2..] {
        print!(" {:.0} ({:.0}%) |", speed(time), 100.0 * times[0] / time);
    }
    println!();
}

pub(crate) fn run(sets: &[Set]) {
    let levels: Vec<_> = Kernels::available().iter().map(|kernels| kernels.name()).collect();
    println!("Mpixel/s on one thread, and the share of a plain fill of the same RGBA.\n");
    println!("| Files | Set | fill | bare PNG or WebP decoder | {} |", levels.join(" | "));
    println!("|---|---|{}", "--:|".repeat(2 + levels.len()));
    for set in sets {
        let mut kinds = BTreeMap::<_, Vec<&[u8]>>::new();
        for file in &set.files {
            let Some(kind) = Asset::open(file).ok().as_ref().and_then(kind) else { continue };
            let is_packed = kind == Format::Animate.as_str() && nested_pictures(file).is_none();
            let kind = if is_packed { kind + ", packed" } else { kind };
            kinds.entry(kind).or_default().push(file);
        }
        kinds.iter().for_each(|(kind, files)| row(kind, set, files));
    }
}
