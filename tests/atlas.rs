//! Atlases, taken apart again as an engine would.

use std::{collections::BTreeSet, fs, io::Cursor};

use serde_json::{Value, json};
use spritenom::{
    Asset, Limit, Limits, Options, Rgba, SpriteKey,
    export::Exporter,
    sff::{self, write::Sprite},
};

struct Atlas {
    json: Value,
    width: i64,
    rgba: Vec<u8>,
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
        let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
        let mut rgba = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut rgba).unwrap();
        let json: Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(json["meta"]["size"], json!({ "w": frame.width, "h": frame.height }));
        Self { json, width: frame.width.into(), rgba }
    }

    fn drawing(&self, name: &str) -> Drawing {
        let frame = &self.json["frames"][name];
        let [x, y, width, height] = rectangle(&frame["frame"]);
        let [left, top] = [("x", "w"), ("y", "h")].map(|(axis, side)| {
            let pivot = frame["pivot"][axis].as_f64().unwrap()
                * frame["sourceSize"][side].as_f64().unwrap();
            frame["spriteSourceSize"][axis].as_i64().unwrap() - pivot.round() as i64
        });
        let pixel = |dx, dy| self.rgba.as_chunks().0[((y + dy) * self.width + x + dx) as usize];
        let offsets = (0..height).flat_map(|dy| (0..width).map(move |dx| (dx, dy)));
        offsets
            .map(|(dx, dy)| (left + dx, top + dy, pixel(dx, dy)))
            .filter(|dot| dot.2[3] > 0)
            .collect()
    }
}

fn corpus(name: &str) -> Asset<'static> {
    Asset::open(fs::read(format!("corpus/{name}")).unwrap().leak()).unwrap()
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
    assert!(taken.len() * 100 > atlas.rgba.len() / 4 * 85);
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
