//! The costliest uploads known, through every command: the time, the resident memory, and how soon
//! a deadline takes effect. Memory is read from `/proc`, and so needs Linux.

use std::{
    fs,
    io::{Cursor, sink},
    ops::RangeInclusive,
    path::Path,
    process::Stdio,
    thread,
    time::{Duration, Instant},
};

use spritenom::{
    Asset, Decoder, ErrorKind, Format, Limits, Options, Result,
    convert::{self, Settings},
    export::Exporter,
};

use crate::{
    Set,
    common::{costly::*, miu, program, read, sff, zip, zlib},
};

const LARGE: usize = 250 << 20;

type Maker = fn() -> Vec<u8>;

fn five_bits(len: usize, colors: u8) -> Vec<u8> {
    noise(len).iter().map(|byte| byte % colors).collect()
}

/// Each is under 100 kB.
const SMALL_FILES: [(&str, Maker); 15] = [
    ("ASF of frames that are never drawn", || miu::asf_with((2048, 2048), &[(0, 0); 256], &[])),
    ("MSF of one colour", || flat_msf(128)),
    ("SFF of flat PNGs that share their data", || shared_png(4000, 32, (10, [8, 3, 0]), &[1])),
    ("SFF of 1-bit PNGs that share their data", || {
        shared_png(4096, 64, (12, [1, 3, 0]), &noise(1021))
    }),
    ("SFF of two-colour noise", || shared_png(640, 450, (10, [8, 3, 0]), &five_bits(409_600, 2))),
    ("SFF of true-colour patterns", || shared_png(1400, 60, (11, [8, 2, 0]), &noise(1021))),
    ("MIF of noise, repeated", || repeated_mif(100, 15_000)),
    ("`.animate` of flat lossy WebPs", || {
        gzip(&animate(
            &[&lossy_webp(4096, &[0; 99_000], &[0; 99_000])[..]; 8],
            1,
            "[0,0,0,100,255]",
        ))
    }),
    ("`.animate` of 63 large layers", || large_layers(63)),
    ("`.animate` of large layers of noise", || {
        let picture = sff::png(
            (100, 100),
            [8, 6, 0],
            &[],
            &zlib(
                &noise(40_000).chunks(400).flat_map(|row| [&[0], row].concat()).collect::<Vec<_>>(),
            ),
        );
        animate(&[&picture], 1, &["[0,0,0,2800,200,0,30]"; 8].join(","))
    }),
    ("`.animate` of numbers such as 5e-324", || tiny_numbers(262_000)),
    ("`.animate` of 65,536 steps", || animate(&[&dot()], 1 << 16, "[0,0,0,100,255]")),
    ("mpbin of large particles", || particles(4, 1000)),
    ("ZIP of many DEFs and one long action", || {
        let def = "[Info]\nname = a\n[Files]\nsprite = a.sff\nanim = a.air\n";
        let air = format!("[Begin Action 0]\n{}", "0,0,0,0,1\n".repeat(50_000));
        let mut entries =
            vec![zip::deflated("a.sff", read("character/bolt.sff")), zip::deflated("a.air", air)];
        entries.extend((0..500).map(|number| zip::deflated(format!("{number}.def"), def)));
        zip::archive(&entries)
    }),
    ("PKG of deep folders", || deep_folders(1800)),
];

const LARGE_FILES: [(&str, Maker); 11] = [
    ("PKG of empty deflate blocks", || idle_package(LARGE, 1 << 19)),
    ("PKG of one-bit literals", || {
        let content = five_bits(1 << 20, 2);
        package(&vec!["a".to_owned(); 200], content.len(), &tight_zlib(&content))
    }),
    ("PKG of one-byte deflate blocks", || {
        package(&["a".to_owned()], 8 * 350_000, &one_byte_blocks(350_000))
    }),
    ("MSF of empty zstd blocks", || idle_msf(LARGE, 1 << 19)),
    ("`.animate` of one long array", || {
        [
            &br#"{"ratio":1,"bitmaps":[],"frame_max":0,"frames":["#[..],
            &b"0,".repeat(LARGE / 8),
            b"0]}",
        ]
        .concat()
    }),
    ("`.animate` of one escaped string", || {
        [
            &br#"{"ratio":1,"frame_max":0,"frames":[],"bitmaps":["data:;base64,"#[..],
            &br"\/".repeat(LARGE / 2),
            b"\"]}",
        ]
        .concat()
    }),
    ("`.animate` of lossy WebP noise", || {
        let encoded = webp::Encoder::from_rgb(&noise(3 << 22), 2048, 2048).encode(100.0).to_vec();
        animate(&[&encoded[..]; 6], 1, "")
    }),
    ("SFF of true-colour noise", || shared_png(2048, 9, (12, [8, 6, 0]), &five_bits(16 << 20, 4))),
    ("ASF of runs that draw nothing", || {
        miu::asf_with((1, 1), &[(0, 1 << 20); 512], &[0; 1 << 20])
    }),
    ("MIF of the largest frame, repeated", || repeated_mif(4096, 64)),
    ("SFF of 65,536 small sprites", || many_small_sprites(1 << 16)),
];

/// For each command, the lines that are tried. `pack` takes what `extract` left.
const COMMANDS: [(&str, &[&str]); 9] = [
    ("info", &["info a --all", "info a --json"]),
    ("check", &["check a"]),
    ("digest", &["digest a"]),
    ("diff", &["diff a a"]),
    ("extract", &["extract a -o folder"]),
    ("pack", &["pack folder -o packed"]),
    (
        "convert",
        &[
            "convert a o.sff --verify",
            "convert a o.msf --lossy --verify",
            "convert a o.mif --lossy --verify",
            "convert a o.h5animate --verify",
        ],
    ),
    (
        "render",
        &["render a -o o.gif", "render a -o o.apng", "render a -o o.webp", "render a -o o.png"],
    ),
    ("atlas", &["atlas a -o atlas.png"]),
];

/// Seconds, and the most mebibytes seen resident that are not the mapped input.
pub(crate) fn measure(folder: &Path, line: &str, codes: RangeInclusive<i32>) -> (f64, u64) {
    let mut command = program::command(folder, line);
    let (start, mut most) = (Instant::now(), 0);
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    loop {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let resident = status.lines().find_map(|line| {
            line.strip_prefix("RssAnon:")?.split_whitespace().next()?.parse().ok()
        });
        most = most.max(resident.unwrap_or(0_u64).div_ceil(1024));
        if let Some(status) = child.try_wait().unwrap() {
            assert!(status.code().is_some_and(|code| codes.contains(&code)), "{line}: {status}");
            return (start.elapsed().as_secs_f64(), most);
        }
        thread::sleep(Duration::from_millis(2));
    }
}

fn table(files: &[(&str, Maker)], commands: &[(&str, &[&str])]) {
    let names: Vec<_> = commands.iter().map(|command| command.0).collect();
    println!(
        "| Seconds and MiB | Bytes | {} |\n|---|--:|{}",
        names.join(" | "),
        "--:|".repeat(names.len())
    );
    for (name, make) in files {
        let (folder, file) = (tempfile::tempdir().unwrap(), make());

        fs::write(folder.path().join("a"), &file).unwrap();
        print!("| {name} | {} |", file.len());
        for (_, lines) in commands {
            let costs = lines
                .iter()
                .map(|line| measure(folder.path(), &format!("{line} --limits upload"), 0..=4));
            let (seconds, memory) = costs.fold((0.0, 0), |a, b| (b.0.max(a.0), b.1.max(a.1)));
            print!(" {seconds:.1}, {memory} |");
        }
        println!();
    }
    println!();
}

type Job = fn(&Asset<'_>) -> Result<()>;

const JOBS: [(&str, Job); 5] = [
    ("check", |asset| asset.check(&mut Decoder::new()).map(drop)),
    ("convert", |asset| {
        let format = if asset.format() == Format::Sff { Format::Sff } else { Format::Msf };
        convert::to_format(asset, format, &Settings::new().lossy(true)).map(drop)
    }),
    ("GIF", |asset| Exporter::new(asset).write_gif(sink()).map(drop)),
    ("APNG", |asset| Exporter::new(asset).write_apng(sink()).map(drop)),
    ("WebP", |asset| Exporter::new(asset).write_webp(Cursor::new(Vec::new())).map(drop)),
];

/// The most milliseconds that the library ran past a deadline, of several.
fn lateness(file: &[u8], job: Job) -> Option<u128> {
    let late = |after| {
        let deadline = Instant::now() + Duration::from_millis(after);
        let options = Options::new().limits(Limits::upload()).deadline(deadline);
        let error = Asset::open_with(file, &options).and_then(|asset| job(&asset)).err()?;
        (error.kind() == ErrorKind::Cancelled).then(|| deadline.elapsed().as_millis())
    };
    [5, 70, 230].into_iter().filter_map(late).max()
}

pub(crate) fn run_small(_: &[Set]) {
    table(&SMALL_FILES, &COMMANDS);
}

pub(crate) fn run_large(_: &[Set]) {
    table(&LARGE_FILES, &COMMANDS[..4]);
}

pub(crate) fn run_deadlines(_: &[Set]) {
    println!(
        "| Milliseconds late | {} |\n|---|{}",
        JOBS.map(|job| job.0).join(" | "),
        "--:|".repeat(JOBS.len())
    );
    for (name, make) in SMALL_FILES.iter().chain(&LARGE_FILES) {
        let file = make();
        let cells =
            JOBS.map(|(_, job)| lateness(&file, job).map_or("-".into(), |late| late.to_string()));
        println!("| {name} | {} |", cells.join(" | "));
    }
}
