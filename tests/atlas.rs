//! Atlases, taken apart again as an engine would.

mod common;

use std::{collections::BTreeSet, fs, num::NonZeroU32};

use common::{corpus_asset as corpus, large, opened, png_pixels};
use serde_json::{Value, json};
use spritenom::{
    Asset, ErrorCode, Limit, Limits, Options, Rgba, SpriteKey,
    export::Exporter,
    sff::{self, write::Sprite},
};

struct Atlas {
    json: Value,
    width: i64,
    pixels: Vec<Rgba>,
    is_indexed: bool,
}

/// Visible pixels, each with its place from the anchor.
type Drawing = BTreeSet<(i64, i64, Rgba)>;

fn rectangle(object: &Value) -> [i64; 4] {
    ["x", "y", "w", "h"].map(|key| object[key].as_i64().unwrap())
}

impl Atlas {
    fn new(exporter: &Exporter<'_>) -> Self {
        let (mut png, mut json) = (Vec::new(), Vec::new());
        exporter.write_atlas("a.png", &mut png, &mut json).unwrap();
        Self::of_files(&png, &json)
    }

    fn of_files(png: &[u8], json: &[u8]) -> Self {
        let (width, pixels) = png_pixels(png);
        let json: Value = serde_json::from_slice(json).unwrap();
        assert_eq!(json["meta"]["size"], json!({ "w": width, "h": pixels.len() / width }));
        Self { json, width: width as i64, pixels, is_indexed: png[25] == 3 }
    }

    fn pages(exporter: &Exporter<'_>, max_size: u32) -> Vec<Self> {
        let mut atlas = exporter.atlas("a.png", NonZeroU32::new(max_size)).unwrap();
        let mut files = vec![Vec::new(); atlas.file_names().len()];
        files.iter_mut().enumerate().for_each(|(at, file)| atlas.write_file(at, file).unwrap());
        files.chunks(2).map(|page| Self::of_files(&page[0], &page[1])).collect()
    }

    fn drawing(&self, name: &str) -> Drawing {
        let frame = &self.json["frames"][name];
        let [x, y, width, height] = rectangle(&frame["frame"]);
        let [left, top] = [("x", "w"), ("y", "h")].map(|(axis, side)| {
            let pivot = frame["pivot"][axis].as_f64().unwrap()
                * frame["sourceSize"][side].as_f64().unwrap();
            frame["spriteSourceSize"][axis].as_i64().unwrap() - pivot.round() as i64
        });
        let pixel = |dx, dy| self.pixels[((y + dy) * self.width + x + dx) as usize];
        let offsets = (0..height).flat_map(|dy| (0..width).map(move |dx| (dx, dy)));
        offsets
            .map(|(dx, dy)| (left + dx, top + dy, pixel(dx, dy)))
            .filter(|dot| dot.2[3] > 0)
            .collect()
    }
}

#[test]
fn every_picture_comes_back_at_its_anchor() {
    for file in ["sff/robot.sff", "sff/robot_codecs.sff", "asf/coin.asf", "msf/coin_indexed.msf"] {
        for trim in [true, false] {
            let asset = corpus(file);
            let atlas = Atlas::new(&Exporter::new(&asset).trim(trim).padding(0));
            assert_eq!(atlas.json["frames"].as_object().unwrap().len(), asset.image_count());
            for image in asset.images().map(Result::unwrap) {
                let (info, width) = (image.info(), i64::from(image.width()));
                let name = match info.key {
                    Some(key) => format!("a_{}_{}", key.group, key.number),
                    None => format!("a_{}", info.index),
                };
                let pixels =
                    (0..).zip(image.rgba().as_chunks::<4>().0).filter(|(_, pixel)| pixel[3] > 0);
                let dots = pixels
                    .map(|(at, &pixel)| (info.left + at % width, info.top + at / width, pixel));
                assert!(atlas.drawing(&name) == dots.collect(), "{file}: {name}");
                if file == "asf/coin.asf" {
                    assert_eq!(atlas.json["frames"][&name]["trimmed"], trim);
                }
            }
        }
    }
}

#[test]
fn frames_of_many_sizes_are_packed_tightly_and_apart() {
    let mut writer = sff::write::Writer::new(sff::Version::V201);
    let mut random = fastrand::Rng::with_seed(7);
    for number in 0..200 {
        let (width, height) = (random.u32(1..40), random.u32(1..40));
        let rgba = [number, 0, 0, 255].repeat((width * height) as usize);
        writer.push(Sprite::rgba(SpriteKey::new(0, number.into()), width, height, &rgba)).unwrap();
    }
    let file = writer.finish().unwrap();
    let atlas = Atlas::new(&Exporter::new(&Asset::open(&file).unwrap()).padding(3));
    let mut taken = BTreeSet::new();
    for frame in atlas.json["frames"].as_object().unwrap().values() {
        let [x, y, width, height] = rectangle(&frame["frame"]);
        let mut padded = (y..y + height + 3).flat_map(|y| (x..x + width + 3).map(move |x| (x, y)));
        assert!(padded.all(|place| taken.insert(place)), "{frame}");
    }
    assert!(taken.len() * 100 > atlas.pixels.len() * 85);
}

#[test]
fn links_share_a_rectangle_and_repeated_keys_get_their_own_names() {
    let mut writer = sff::write::Writer::new(sff::Version::V201);
    writer.push(Sprite::rgba(SpriteKey::new(3, 9), 1, 1, &[1, 0, 0, 255])).unwrap();
    writer.push(Sprite::rgba(SpriteKey::new(3, 9), 1, 1, &[2, 0, 0, 255])).unwrap();
    writer.push(Sprite::link(SpriteKey::new(3, 1), 0).axis(4, -2)).unwrap();
    let file = writer.finish().unwrap();
    let atlas = Atlas::new(&Exporter::new(&Asset::open(&file).unwrap()));
    let frames = &atlas.json["frames"];
    assert_eq!(frames["a_3_1"]["frame"], frames["a_3_9"]["frame"]);
    assert_eq!(frames["a_3_1"]["anchor"], json!({ "x": 4.0, "y": -2.0 }));
    assert_eq!(atlas.drawing("a_3_9_1"), [(0, 0, [2, 0, 0, 255])].into());
    assert_eq!(atlas.json["animations"], json!({ "group_3": ["a_3_1", "a_3_9"] }));
}

#[test]
fn animations_and_durations_follow_the_file() {
    let json = |name| Atlas::new(&Exporter::new(&corpus(name))).json;
    let back = json!(["a_4", "a_5", "a_6", "a_7"]);
    assert_eq!(json("msf/coin_indexed.msf")["animations"]["direction_1"], back);
    let chosen = Atlas::new(&Exporter::new(&corpus("msf/coin_indexed.msf")).direction(1));
    assert_eq!(chosen.json["animations"], json!({ "direction_1": back }));
    assert_eq!(json("mif/flame.mif")["frames"]["a_2"]["duration"], 80);
    let sparkle = json("h5animate/sparkle.h5animate");
    assert_eq!(sparkle["animations"]["all"].as_array().unwrap().len(), 13);
    assert_eq!(sparkle["frames"]["a_12"]["duration"], 50);
}

#[test]
fn the_texture_is_within_the_limits() {
    let file = fs::read("corpus/sff/robot.sff").unwrap();
    for (most, padding) in [(4000, 0), (1 << 20, 5000)] {
        let options = Options::new().limits(Limits::new().with(Limit::FramePixels, most));
        let asset = Asset::open_with(&file, &options).unwrap();
        let written =
            Exporter::new(&asset).padding(padding).write_atlas("", Vec::new(), Vec::new());
        assert_eq!(written.unwrap_err().limit(), Some(Limit::FramePixels));
    }
}

#[test]
fn pages_hold_what_one_page_does_in_the_forms_of_both_engines() {
    let asset = corpus("sff/robot.sff");
    let (one, pages) =
        (Atlas::new(&Exporter::new(&asset)), Atlas::pages(&Exporter::new(&asset), 70));
    let first = &pages[0].json;
    let others: Vec<_> = (1..pages.len()).map(|page| format!("a-{page}.json")).collect();
    assert!(pages.len() > 2 && one.json.get("textures").is_none());
    assert_eq!(first["meta"]["related_multi_packs"], json!(others));
    assert_eq!(first["animations"], one.json["animations"]);
    let mut names = BTreeSet::new();
    for (page, texture) in pages.iter().zip(first["textures"].as_array().unwrap()) {
        assert!(page.width <= 70 && page.pixels.len() as i64 <= 70 * page.width);
        assert_eq!(texture["image"], page.json["meta"]["image"]);
        for frame in texture["frames"].as_array().unwrap() {
            let name = frame["filename"].as_str().unwrap();
            assert_eq!(frame["frame"], page.json["frames"][name]["frame"]);
            assert_eq!(page.drawing(name), one.drawing(name));
            assert!(names.insert(name));
        }
    }
    assert_eq!(names.len(), asset.image_count());
    let error = Exporter::new(&asset).atlas("a.png", NonZeroU32::new(20)).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Unrepresentable);
}

#[test]
fn pages_are_used_where_one_would_pass_the_limit() {
    let (file, limits) = (large::sff(30), Limits::new().with(Limit::FramePixels, 1 << 19));
    let asset = Asset::open_with(&file, &Options::new().limits(limits)).unwrap();
    let pages = Atlas::pages(&Exporter::new(&asset), 0);
    assert!(pages.len() > 2 && pages.iter().all(|page| page.pixels.len() <= 1 << 19));
    // One page of these has several bands.
    let one = Atlas::pages(&Exporter::new(&opened(file.clone())), 0);
    assert!(one.len() == 1 && one[0].pixels.len() > 1 << 20);
    for page in &pages {
        let name = page.json["frames"].as_object().unwrap().keys().next().unwrap();
        assert_eq!(page.drawing(name), one[0].drawing(name));
    }
}

#[test]
fn a_page_is_indexed_where_its_colours_fit() {
    for (count, is_indexed) in [(255_u32, true), (256, false), (300, false)] {
        let colors: Vec<_> = (0..count).map(|at| (at | 200 << 24).to_le_bytes()).collect();
        let mut writer = sff::write::Writer::new(sff::Version::V201);
        writer.push(Sprite::rgba(SpriteKey::new(0, 0), count, 1, colors.as_flattened())).unwrap();
        let atlas = Atlas::new(&Exporter::new(&opened(writer.finish().unwrap())));
        assert_eq!((atlas.is_indexed, atlas.pixels), (is_indexed, colors));
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_writes_both_files_or_neither() {
    let folder = tempfile::tempdir().unwrap();
    let (png, json) = (folder.path().join("hero.png"), folder.path().join("hero.json"));
    let atlas = |file: &str, flags: &[&str]| {
        let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_spritenom"));
        command.args(["atlas", &format!("corpus/{file}"), "-o"]).arg(&png).args(flags);
        let status = command.output().unwrap().status.code().unwrap();
        (status, fs::read_dir(folder.path()).unwrap().count())
    };
    assert_eq!(atlas("refused/short_lz5.sff", &[]), (1, 0));
    fs::create_dir(&json).unwrap();
    assert_eq!(atlas("sff/robot.sff", &["--force"]), (4, 1));
    fs::remove_dir(&json).unwrap();
    fs::write(&json, "mine").unwrap();
    assert_eq!(atlas("sff/robot.sff", &[]), (4, 1));
    assert_eq!(fs::read(&json).unwrap(), b"mine");
    assert_eq!(atlas("sff/robot.sff", &["--force"]), (0, 2));
    let written: Value = serde_json::from_slice(&fs::read(&json).unwrap()).unwrap();
    assert_eq!(written["meta"]["image"], "hero.png");
}

#[cfg(feature = "cli")]
#[test]
fn the_command_warns_of_a_large_page_and_writes_all_pages_or_none() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a.sff"), common::read("sff/robot.sff")).unwrap();
    let run = |flags| common::program::run(folder.path(), &format!("atlas a.sff {flags}"));
    assert_eq!(run("-o small.png").2, "");
    assert!(run("-o wide.png --padding 1500").2.contains("--max-size 4096"));

    fs::create_dir(folder.path().join("out")).unwrap();
    fs::write(folder.path().join("out/a-2.json"), "mine").unwrap();
    let files = || fs::read_dir(folder.path().join("out")).unwrap().count();
    assert_eq!((run("-o out/a.png --max-size 70").0, files()), (4, 1));
    let (status, line, warnings) = run("-o out/a.png --max-size 70 --force");
    assert_eq!((status, &*warnings), (0, ""));
    assert!(line.contains(&format!("{} pages", files() / 2)), "{line}");
}
