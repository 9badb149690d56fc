//! Comparison, through the library and the program.

#![cfg(feature = "cli")]

mod common;

use std::{fs, path::Path};

use common::read;
use serde_json::{Value, json};
use spritenom::{
    Asset, Rgba,
    convert::{Comparison, Difference, compare},
    h5animate, mpbin,
    msf::{
        PixelFormat,
        write::{Frame, Writer},
    },
};

fn compared(a: &[u8], b: &[u8]) -> Comparison {
    compare(&Asset::open(a).unwrap(), &Asset::open(b).unwrap()).unwrap()
}

fn first(a: &[u8], b: &[u8]) -> String {
    compared(a, b).first_difference().unwrap().to_string()
}

fn picture((x, y): (i64, i64), width: usize, pixels: &[Rgba]) -> Vec<u8> {
    let mut writer = Writer::new(PixelFormat::Rgba8).tight_boxes(false).canvas(1, 1);
    let frame = Frame::rgba(width as u32, (pixels.len() / width) as u32, pixels.as_flattened());
    writer.push(frame.at(x, y)).unwrap();
    writer.finish().unwrap()
}

#[test]
fn the_counts_are_those_of_a_shared_canvas() {
    let mut random = fastrand::Rng::with_seed(5);
    for _ in 0..500 {
        let [a, b] = [(); 2].map(|()| {
            let (width, height) = (random.usize(1..4), random.usize(1..4));
            let pixel = |_| [random.u8(..2), 0, 0, 255 * random.u8(..2)];
            let pixels: Vec<Rgba> = (0..width * height).map(pixel).collect();
            ((random.i64(-3..3), random.i64(-3..3)), width, pixels)
        });
        let (mut inside, mut differing) = (0, Vec::new());
        for (x, y) in (-3..6).flat_map(|y| (-3..6).map(move |x| (x, y))) {
            let found = [&a, &b].map(|((left, top), width, pixels)| {
                let column = usize::try_from(x - left).ok().filter(|column| column < width)?;
                pixels.get(usize::try_from(y - top).ok()? * width + column)
            });
            inside += u64::from(found != [None, None]);
            let [a, b] = found.map(|pixel| pixel.filter(|pixel| pixel[3] > 0));
            differing.extend((a != b).then_some((x, y)));
        }
        let found = compared(&picture(a.0, a.1, &a.2), &picture(b.0, b.1, &b.2));
        assert_eq!(
            (found.pixels_compared(), found.pixels_differing()),
            (inside, differing.len() as u64)
        );
        let place = found.first_difference().map(|first| match *first {
            Difference::Pixel { x, y, .. } => (x, y),
            _ => panic!("{first}"),
        });
        assert_eq!(place, differing.first().copied());
    }
}

#[test]
fn pictures_far_apart_need_no_canvas() {
    let [a, b] = [-32_000, 32_000].map(|place| picture((place, place), 1, &[[9; 4]]));
    let found = compared(&a, &b);
    assert_eq!((found.pixels_compared(), found.pixels_differing()), (2, 2));
}

#[test]
fn a_tight_box_equals_its_padded_original() {
    let found = compared(&read("asf/coin.asf"), &read("msf/coin.msf"));
    assert!(found.is_same() && found.first_label_difference().is_none());
    assert_eq!(found.pixels_compared(), 8 * 32 * 32);
}

#[test]
fn another_delay_is_only_noted() {
    let [a, b] = [60, 63].map(|interval| {
        let mut writer = Writer::new(PixelFormat::Rgba8).interval_ms(interval);
        writer.push(Frame::rgba(1, 1, &[9; 4])).unwrap();
        writer.finish().unwrap()
    });
    let found = compared(&a, &b);
    assert!(
        found.is_same() && found.first_label_difference().unwrap().to_string().contains("63 ms")
    );
}

#[test]
fn counts_timelines_tracks_and_entries_are_compared() {
    assert_eq!(first(&read("asf/coin.asf"), &read("mif/flame.mif")), "8 pictures against 6");

    let source = read("animate/sparkle.animate");
    assert!(compared(&source, &read("h5animate/sparkle.h5animate")).is_same());
    let asset = Asset::open(&source).unwrap();
    let mut timeline = asset.timeline().unwrap().clone();
    timeline.steps[3].layers[0].x += 1.0;
    let mut writer = h5animate::write::Writer::new(&timeline);
    for image in asset.images() {
        writer.push(&image.unwrap()).unwrap();
    }
    assert_eq!(
        compared(&source, &writer.finish().unwrap()).first_difference(),
        Some(&Difference::Step(3))
    );

    let track = |fps, size| {
        let mut writer = mpbin::write::Writer::new(fps);
        writer.push(b"", &[mpbin::Keyframe { size, ..Default::default() }]).unwrap();
        writer.finish().unwrap()
    };
    assert!(compared(&track(f32::NAN, f32::NAN), &track(f32::NAN, f32::NAN)).is_same());
    assert!(first(&track(60.0, 1.0), &track(60.0, 2.0)).starts_with("track 0"));
    assert!(first(&track(60.0, 1.0), &track(30.0, 1.0)).starts_with("60 ticks"));

    let package = read("pkg/bundle.pkg");
    assert!(compared(&package, &package).is_same());
    let mut renamed = package.clone();
    renamed[package.windows(9).position(|name| name == b"res\\flame").unwrap()] = b'x';
    assert_eq!(compared(&package, &renamed).first_difference(), Some(&Difference::Entry(0)));
}

fn diff(folder: &Path, line: &str) -> (i32, String, String) {
    common::program::run(folder, &format!("diff {line}"))
}

#[test]
fn the_program_compares_two_files() {
    let at = Path::new("corpus");
    let (status, out, _) = diff(at, "asf/coin.asf msf/coin.msf");
    assert_eq!((status, &*out), (0, "same: 8192 pixels compared, 0 differing\n"));
    let (status, out, _) = diff(at, "mpc/tree.mpc mpc/tree_words.mpc");
    assert!(status == 1 && out.starts_with("first difference: 4 pictures against 2"), "{out}");
    assert!(out.ends_with("different: 5376 pixels compared, 384 differing\n"), "{out}");
    for line in ["refused/cut_in_runs.asf asf/coin.asf", "asf/coin.asf refused/cut_in_runs.asf"] {
        let (status, _, errors) = diff(at, line);
        assert!(status == 1 && errors.contains("cut_in_runs.asf"), "{errors}");
    }
    assert_eq!(diff(at, "asf asf/coin.asf").0, 2);
    assert_eq!(diff(at, "- -").0, 2);
    assert_eq!(diff(at, "asf/coin.asf missing.msf").0, 4);
}

#[test]
fn the_program_pairs_folders_by_path_and_then_by_stem() {
    let folder = tempfile::tempdir().unwrap();
    let put = |name: &str, bytes: Vec<u8>| {
        fs::create_dir_all(folder.path().join(name).parent().unwrap()).unwrap();
        fs::write(folder.path().join(name), bytes).unwrap();
    };
    put("a/sub/Coin.asf", read("asf/coin.asf"));
    put("b/sub/coin.msf", read("msf/coin.msf"));
    put("a/notes.txt", b"no sprite".into());
    assert_eq!(diff(folder.path(), "a b").0, 0);

    put("a/dot.asf", read("asf/coin.asf"));
    let (status, out, _) = diff(folder.path(), "a b");
    assert!(status == 1 && out.contains("dot.asf: no partner"), "{out}");

    put("a/dot.msf", picture((2, 3), 1, &[[1, 2, 3, 4]]));
    put("b/dot.msf", picture((2, 3), 1, &[[1, 2, 3, 5]]));
    let report: Value = serde_json::from_str(&diff(folder.path(), "a b --json").1).unwrap();
    assert_eq!((&report["same"], &report["pixels_compared"]), (&json!(false), &json!(8193)));
    assert_eq!(report["only_in_a"].as_array().unwrap().len(), 1);
    let first = &report["pairs"][0]["first_difference"];
    assert_eq!(
        [&first["x"], &first["y"], &first["b"]],
        [&json!(2), &json!(3), &json!([1, 2, 3, 5])]
    );
}
