//! A character of 150 MB through every command, beside one a tenth its size and on one thread.

use std::{fs, hint::black_box, path::Path, time::Instant};

use spritenom::{Character, Options, SharedAsset};

use crate::{Set, budget::measure, common::large};

const SPRITES: usize = 8000;
const ROUNDS: usize = 3;

/// `pack` takes what `extract` left.
const LINES: [&str; 10] = [
    "info large.def --json",
    "check large.def",
    "digest large.sff",
    "diff large.sff large.sff",
    "extract large.def -o out/folder",
    "pack out/folder -o out/packed.sff",
    "convert large.def out/converted.sff",
    "render large.def --action 0 -o out/stance.gif",
    "render large.def -o out/sheet.png",
    "atlas large.def -o out/atlas.png",
];

/// The seconds and mebibytes of each line.
fn pass(folder: &Path, threads: usize) -> [(f64, u64); LINES.len()] {
    let costs = LINES.map(|line| measure(folder, &format!("{line} --threads {threads}"), 0..=0));
    fs::remove_dir_all(folder.join("out")).unwrap();
    costs
}

#[allow(unsafe_code)]
fn portrait(folder: &Path) -> (f64, u64) {
    let start = Instant::now();
    let used = allocation_counter::measure(|| {
        // SAFETY: nothing else touches this temporary folder.
        let map = |path: &Path, options: &Options| unsafe { SharedAsset::map(path, options) };
        let character = Character::read_with(folder.join("large.def"), &Options::new(), map);
        black_box(character.unwrap().large_portrait().unwrap().unwrap());
    });
    (start.elapsed().as_secs_f64(), used.bytes_max)
}

pub(crate) fn run(_: &[Set]) {
    let [tenth, whole] = [SPRITES / 10, SPRITES].map(|sprites| {
        let folder = tempfile::tempdir().unwrap();
        large::character(folder.path(), sprites);
        folder
    });
    let len = fs::metadata(whole.path().join("large.sff")).unwrap().len();
    println!("{SPRITES} sprites in {len} bytes.\n");
    // They take turns, and the best time of each counts.
    let mut best = [[(f64::MAX, 0); LINES.len()]; 3];
    for _ in 0..ROUNDS {
        for (best, (folder, threads)) in
            best.iter_mut().zip([(&tenth, 2), (&whole, 2), (&whole, 1)])
        {
            for (best, (seconds, memory)) in best.iter_mut().zip(pass(folder.path(), threads)) {
                *best = (seconds.min(best.0), memory.max(best.1));
            }
        }
    }
    let [small, two, one] = best;
    println!("| Command | Seconds | MiB | Times a tenth's time | Times as fast as one thread |");
    println!("|---|--:|--:|--:|--:|");
    for (at, line) in LINES.iter().enumerate() {
        let (seconds, memory) = two[at];
        let (growth, gain) = (seconds / small[at].0, one[at].0 / seconds);
        println!("| `{line}` | {seconds:.2} | {memory} | {growth:.1} | {gain:.2} |");
    }
    let (seconds, bytes) = portrait(whole.path());
    println!("\nThe portrait: {:.1} ms and {} KiB.", seconds * 1e3, bytes >> 10);
}
