//! Conversions and hooks for the `image` crate.

use std::{fs, io::Cursor};

use image::{ImageError, ImageReader, RgbaImage};
use spritenom::{
    Asset, Decoder, Image, Limit, Limits, Options, SpriteKey,
    image::{frames, register_hooks_with},
    sff::{self, write::Sprite},
};

/// Hooks belong to the process, so every test asks for the same ones.
fn register() {
    static ONCE: std::sync::Once = std::sync::Once::new();
    let options = Options::new().limits(Limits::upload().with(Limit::Input, 12_000));
    ONCE.call_once(|| assert!(register_hooks_with(&options)));
}

fn sff_of(sprites: impl IntoIterator<Item = Sprite<'static>>) -> Vec<u8> {
    let mut writer = sff::write::Writer::new(sff::Version::V201);
    for sprite in sprites {
        writer.push(sprite).unwrap();
    }
    writer.finish().unwrap()
}

fn dot(rgba: &'static [u8; 4]) -> Sprite<'static> {
    Sprite::rgba(SpriteKey::default(), 1, 1, rgba)
}

#[test]
fn every_picture_format_opens_by_name_and_by_content() {
    register();
    for name in [
        "sff/robot.sff",
        "msf/coin.msf",
        "msf/coin_v1.msf",
        "asf/coin.asf",
        "mpc/tree.mpc",
        "mpc/tree.shd",
        "mif/flame.mif",
        "mif/flame_still.mif",
        "h5animate/sparkle.h5animate",
        "animate/sparkle.animate",
        "animate/sparkle_deflate.animate",
    ] {
        let path = format!("corpus/{name}");
        let bytes = fs::read(&path).unwrap();
        let asset = Asset::open_with(&bytes, &Options::new().file_name(name)).unwrap();
        let first = asset.images().next().unwrap().unwrap();
        let opened = image::open(&path).unwrap().into_rgba8();
        assert_eq!((opened.width(), &opened.as_raw()[..]), (first.width(), first.rgba()), "{name}");
        if !name.ends_with(".animate") {
            assert_eq!(image::load_from_memory(&bytes).unwrap().into_rgba8(), opened, "{name}");
        }
    }
    assert!(!register_hooks_with(&Options::new()));
}

#[test]
fn empty_pictures_are_passed_over() {
    register();
    let empty = || Sprite::empty(SpriteKey::default());
    let opened = image::load_from_memory(&sff_of([empty(), dot(&[1, 2, 3, 255])])).unwrap();
    assert_eq!(opened.as_bytes(), [1, 2, 3, 255]);
    assert!(matches!(image::load_from_memory(&sff_of([empty()])), Err(ImageError::Decoding(_))));
}

#[test]
fn the_image_crates_own_formats_are_left_to_it() {
    register();
    let starts: [&[u8]; 3] = [b"\0\0\x01\0\x01\0\0\0\0\0\0\0\x01\0\0\0", b"GIF89a", b"BM"];
    for start in starts {
        let reader = ImageReader::new(Cursor::new(start)).with_guessed_format().unwrap();
        assert_eq!(reader.format(), Some(image::guess_format(start).unwrap()));
    }
}

#[test]
fn both_sets_of_limits_hold() {
    register();
    let is_limited = |path: &str, change: fn(&mut image::Limits)| {
        let (mut reader, mut limits) = (ImageReader::open(path).unwrap(), image::Limits::default());
        change(&mut limits);
        reader.limits(limits);
        matches!(reader.decode(), Err(ImageError::Limits(_)))
    };
    assert!(!is_limited("corpus/sff/robot.sff", |limits| limits.max_image_width = Some(22)));
    assert!(is_limited("corpus/sff/robot.sff", |limits| limits.max_image_width = Some(21)));
    // Room for the file and the picture, but not for the sheet.
    assert!(is_limited("corpus/h5animate/sparkle.h5animate", |l| l.max_alloc = Some(12_000)));
    assert!(is_limited("corpus/sff/robot_v1.sff", |_| {}), "over our input limit");
    assert!(is_limited("corpus/refused/endless.animate", |_| {}));
}

#[test]
fn a_damaged_file_gives_our_message() {
    register();
    let error = image::open("corpus/refused/copy_before_start.sff").unwrap_err();
    assert!(error.to_string().contains("bad_packet"), "{error}");
}

#[test]
fn pictures_convert_both_ways() {
    let bytes = fs::read("corpus/mif/flame.mif").unwrap();
    let (asset, mut decoder) = (Asset::open(&bytes).unwrap(), Decoder::new());
    let image = asset.decode(2, &mut decoder).unwrap().to_image();
    let frame = image::Frame::from(asset.decode(2, &mut decoder).unwrap());
    assert_eq!(frame.delay().numer_denom_ms(), (80, 1));
    assert_eq!(Image::from(frame.into_buffer()).rgba(), image.rgba());
    assert_eq!(Image::from(RgbaImage::from_raw(1, 1, vec![7; 9]).unwrap()).rgba(), [7; 4]);
}

#[test]
fn frames_are_aligned_on_the_anchor_within_the_limits() {
    let empty = Sprite::empty(SpriteKey::default());
    let file = sff_of([dot(&[9, 0, 0, 255]).axis(7, 4), dot(&[0, 9, 0, 255]).axis(5, 3), empty]);
    let all = frames(&Asset::open(&file).unwrap()).unwrap().collect_frames().unwrap();
    assert!(all.iter().all(|frame| frame.buffer().dimensions() == (3, 2)));
    assert_eq!(all[0].buffer()[(0, 0)].0, [9, 0, 0, 255]);
    assert_eq!(all[1].buffer()[(2, 1)].0, [0, 9, 0, 255]);
    assert_eq!(all[2].buffer().as_raw(), &[0; 24]);

    let far = sff_of([dot(&[9; 4]).axis(30_000, 30_000), dot(&[9; 4]).axis(-30_000, -30_000)]);
    let error = frames(&Asset::open(&far).unwrap()).err().unwrap();
    assert_eq!(error.limit(), Some(Limit::FramePixels));
}
