//! The peak memory and the time of streaming large files through a pipe, in a process of its own.

use std::{
    env, fs,
    io::{self, Write},
    process::{Command, Stdio},
    time::Instant,
};

use spritenom::{Error, Event, Options, Stream};

use crate::{
    Set,
    common::{mif, miu, mpbin, sff},
};

/// Set in the process that does the streaming.
pub const CHILD: &str = "SPRITENOM_BENCH_STREAM";
const FRAME_LEN: usize = 250_000;

/// Streams standard input to RGBA, and prints the peak resident memory, which only Linux tells.
pub fn child() {
    let to_rgba = |event: Event<'_>| {
        if let Event::Frame(frame) = event {
            std::hint::black_box(frame.into_rgba());
        }
        Ok::<(), Error>(())
    };
    Stream::new(&Options::new()).read_from(io::stdin().lock(), to_rgba).unwrap();
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let kibibytes = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?.trim().trim_end_matches(" kB").parse::<f64>().ok()
    });
    print!(
        "{}",
        kibibytes.map_or("-".to_owned(), |kibibytes| format!("{:.1}", kibibytes / 1024.0))
    );
}

fn noise(len: usize, mask: u8) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    bytes.iter_mut().for_each(|byte| *byte &= mask);
    bytes
}

fn msf(frames: usize, is_compressed: bool) -> Vec<u8> {
    let table: Vec<_> = (0..frames)
        .map(|frame| ((0, 0), (250, 250), (frame * FRAME_LEN) as u32, FRAME_LEN as u32))
        .collect();
    let blob = noise(frames * FRAME_LEN, if is_compressed { 0x7F } else { 0xFF });
    miu::msf(
        is_compressed.into(),
        0,
        &table,
        &[],
        &if is_compressed { zstd::bulk::compress(&blob, 3).unwrap() } else { blob },
    )
}

/// Makes a file of this many frames.
type Maker = fn(usize) -> Vec<u8>;

const FORMATS: [(&str, Maker); 5] = [
    ("SFF v1", |frames| {
        let data =
            [sff::pcx_with((500, 500), 1, 500, &noise(FRAME_LEN, 0x7F)), sff::pcx_palette(1)]
                .concat();
        sff::v1(0, &vec![sff::V1Node { data, ..Default::default() }; frames])
    }),
    ("MIF", |frames| mif((500, 250), 1, frames as u32, &noise(frames * FRAME_LEN, 0xFF))),
    ("MSF", |frames| msf(frames, false)),
    // Seven bits in eight are noise, so an eighth more frames make the same size.
    ("MSF, zstd", |frames| msf(frames * 8 / 7, true)),
    ("mpbin, one track", |frames| mpbin(&[(b"", &vec![(0, 0.0); frames * FRAME_LEN / 24])])),
];

/// Seconds, and mebibytes as the child printed them.
fn stream(file: &[u8]) -> (f64, String) {
    let start = Instant::now();
    let mut child = Command::new(env::current_exe().unwrap())
        .env(CHILD, "1")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(file).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success());
    (start.elapsed().as_secs_f64(), String::from_utf8(output.stdout).unwrap())
}

pub(crate) fn run(_: &[Set]) {
    println!(
        "| Format | MiB at 50 MB | MiB at 500 MB | Seconds at 500 MB | Times the 50 MB |\n|---|--:|--:|--:|--:|"
    );
    for (name, make) in FORMATS {
        let [small, large] = [200, 2000]
            .map(make)
            .map(|file| (0..3).map(|_| stream(&file)).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap());
        println!(
            "| {name} | {} | {} | {:.2} | {:.1} |",
            small.1,
            large.1,
            large.0,
            large.0 / small.0
        );
    }
}
