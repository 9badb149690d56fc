//! Characters as large as real ones: sheets that shrink, and threads that change nothing.

#![cfg(feature = "cli")]

mod common;

use std::{collections::BTreeMap, fs, path::PathBuf, sync::Arc};

use common::{files_below, large, patched, png_pixels, program::run, read};
use spritenom::{
    Asset, Decoder, Limit, Limits, Options, Progress, SpriteKey,
    export::Exporter,
    sff::{
        Version,
        write::{Sprite, Writer},
    },
};

#[test]
fn a_contact_sheet_shrinks_its_frames_to_fit() {
    let red = [255, 0, 0, 255];
    let mut writer = Writer::new(Version::V101);
    let palette = writer.push_palette(SpriteKey::new(1, 1), &[[0; 4], red].into_iter().collect());
    let square = Sprite::indexed(SpriteKey::new(0, 0), 500, 500, &[1; 250_000], palette.unwrap());
    writer.push(square).unwrap();
    (1..300)
        .for_each(|number| _ = writer.push(Sprite::link(SpriteKey::new(0, number), 0)).unwrap());
    let file = writer.finish().unwrap();

    let limits = Limits::new().with(Limit::FramePixels, 1 << 21);
    let asset = Asset::open_with(&file, &Options::new().limits(limits)).unwrap();
    let mut sheet = Vec::new();
    assert_eq!(Exporter::new(&asset).write_contact_sheet(&mut sheet).unwrap().frames, 300);
    let (width, pixels) = png_pixels(&sheet);
    assert!((1 << 20..=1 << 21).contains(&pixels.len()), "{}", pixels.len());
    let is_corner =
        |at: usize| pixels[at] == red && pixels[at - 1] != red && pixels[at - width] != red;
    assert_eq!((width..pixels.len()).filter(|&at| is_corner(at)).count(), 300);
}

#[test]
fn each_direction_starts_a_row() {
    let file = patched(read("asf/coin.asf"), 28, &[4]);
    let asset = Asset::open(&file).unwrap();
    let mut sheet = Vec::new();
    Exporter::new(&asset).background([1, 2, 3]).write_contact_sheet(&mut sheet).unwrap();
    let (width, pixels) = png_pixels(&sheet);
    let has_frames: Vec<_> =
        pixels.chunks(width).map(|row| row.contains(&[1, 2, 3, 255])).collect();
    let rows = has_frames.chunk_by(|a, b| a == b).filter(|band| band[0]).count();
    assert_eq!((asset.directions(), rows), (4, 4));
}

#[test]
fn threads_change_no_output() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, file) = (folder.path(), large::sff(60));
    fs::write(folder.join("a.sff"), &file).unwrap();
    fs::write(folder.join("damaged.sff"), patched(file.clone(), file.len() / 2, &[1; 4000]))
        .unwrap();
    let lines = [
        ("check a.sff --json", 0),
        ("check damaged.sff --json", 1),
        ("extract a.sff -o out/a", 0),
        ("extract damaged.sff -o out/damaged --keep-going", 1),
        ("pack out/a -o out/packed.sff --codec png8 --sff-version 2.01", 0),
        ("convert a.sff out/converted.sff --verify", 0),
        ("convert damaged.sff out/damaged.sff", 1),
        ("atlas a.sff -o out/atlas.png", 0),
    ];
    let results = |threads: usize| {
        let ran = lines.map(|(line, status)| {
            let ran = run(folder, &format!("{line} --threads {threads}"));
            assert_eq!(ran.0, status, "{line}: {}", ran.2);
            ran
        });
        let files = files_below(&folder.join("out")).into_iter();
        let files: BTreeMap<PathBuf, _> =
            files.map(|it| (it.clone(), fs::read(it).unwrap())).collect();
        fs::remove_dir_all(folder.join("out")).unwrap();
        (ran, files)
    };
    let (one, three) = (results(1), results(3));
    assert_eq!(one.0, three.0);
    assert!(one.1.len() > 100 && one.1 == three.1);
}

#[test]
fn a_check_on_threads_gives_the_same_summary_and_counts_to_the_end() {
    let (file, progress) = (large::sff(60), Arc::new(Progress::default()));
    let options = Options::new().threads(3.try_into().unwrap()).progress(progress.clone());
    let check = |options| Asset::open_with(&file, options).unwrap().check(&mut Decoder::new());
    assert_eq!(check(&options).unwrap(), check(&Options::new()).unwrap());
    assert_eq!((progress.done(), progress.total()), (60, 60));
}
