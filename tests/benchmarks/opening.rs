//! The time to open files of 100 frames or tracks, as their payloads grow.

use std::hint::black_box;

use spritenom::Asset;

use crate::{
    Set,
    common::{miu, mpbin, sff},
    timing::race,
};

const ITEMS: usize = 100;
const OPENINGS: usize = 100;

fn files(side: u16) -> [(&'static str, Vec<u8>); 3] {
    let pixels = vec![1; usize::from(side).pow(2)];
    let frames: Vec<_> = (0..ITEMS)
        .map(|frame| ((0, 0), (side, side), (frame * pixels.len()) as u32, pixels.len() as u32))
        .collect();
    let keyframes = vec![(0, 0.0); pixels.len() / 24];
    [
        ("SFF v2", sff::v2(1, &[(9, 256)], &vec![sff::raw((side, side), &pixels); ITEMS])),
        ("MSF", miu::msf(0, 1, &frames, &[], &pixels.repeat(ITEMS))),
        ("mpbin", mpbin(&[(&b"name"[..], &keyframes[..]); ITEMS])),
    ]
}

pub(crate) fn run(_: &[Set]) {
    println!("| Microseconds to open | 1 MB | 10 MB | 100 MB |\n|---|--:|--:|--:|");
    let sizes = [100, 316, 1000].map(files);
    for format in 0..3 {
        let mut openers = sizes.each_ref().map(|files| {
            move || {
                (0..OPENINGS).for_each(|_| drop(black_box(Asset::open(&files[format].1).unwrap())))
            }
        });
        let times = race(&mut openers.each_mut().map(|opener| opener as &mut dyn FnMut()));
        let cells: Vec<_> =
            times.iter().map(|time| format!("{:.1}", time * 1e6 / OPENINGS as f64)).collect();
        println!("| {} | {} |", sizes[0][format].0, cells.join(" | "));
    }
}
