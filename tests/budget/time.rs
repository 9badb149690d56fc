//! What bounds a job's time. How long each takes is for the benchmark.

use std::{
    io::{self, Write},
    process::Stdio,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use spritenom::{
    Asset, Decoder, ErrorCode, Format, Limit, Limits, Options,
    convert::{self, Extraction, Settings},
    export::Exporter,
};

use crate::{
    common::{costly::*, *},
    folder_with, listing, status, upload,
};

#[test]
fn data_that_gives_nothing_for_megabytes_is_refused() {
    let (short, long) = (900 << 10, 2 << 20);
    let png = |len| sff::png((1, 1), [8, 0, 0], &[], &idle_zlib(2 * len, len).0);
    let members = |len: usize| {
        [gzip(b"{\""), gzip(b"").repeat(len / 20), gzip(&animate(&[], 0, "")[2..])].concat()
    };
    let asf = |len| miu::asf((1, 1), &[vec![0; len], vec![1, 255, 0]].concat());
    let delta = |len: usize| {
        mif((1, 1), 9, 2, &[vec![0, 0, 0, 1], words(&[len as u32]), vec![0; len]].concat())
    };
    let files: [(&dyn Fn(usize) -> Vec<u8>, _); 7] = [
        (&|len| idle_package(len, len), ErrorCode::BadCompression),
        (&|len| idle_msf(len, 1 << 30), ErrorCode::BadCompression),
        (&|len| sff::v2(1, &[(1, 256)], &[sff::coded(10, (1, 1), &png(len))]), ErrorCode::BadPng),
        (&members, ErrorCode::BadCompression),
        (&asf, ErrorCode::BadPacket),
        (&delta, ErrorCode::BadPacket),
        (
            &|len| {
                sff::v2(
                    1,
                    &[(1, 256)],
                    &[sff::coded(2, (1, 1), &[vec![0x40; len], vec![1]].concat())],
                )
            },
            ErrorCode::ShortData,
        ),
    ];
    for (at, (file, code)) in files.into_iter().enumerate() {
        let check = |len| Asset::open(&file(len))?.check(&mut Decoder::new()).map(drop);
        assert_eq!(
            [short, long].map(|len| check(len).err().map(|error| error.code())),
            [None, Some(code)],
            "file {at}"
        );
    }
}

#[test]
fn data_that_gives_little_for_its_work_meets_the_work_limit() {
    let array =
        format!(r#"{{"ratio":1,"bitmaps":[],"frame_max":0,"frames":[{}0]}}"#, "0,".repeat(500_000));
    let webp = animate(&[&lossy_webp(2000, &[0; 40_000], &[0; 40_000])], 1, "");
    let options = Options::new().limits(Limits::upload().with(Limit::Work, 40 << 20));
    for file in [idle_package(128 << 10, 100), idle_msf(1 << 20, 99), array.into(), webp] {
        upload(&file).check(&mut Decoder::new()).unwrap();
        let checked =
            Asset::open_with(&file, &options).and_then(|it| it.check(&mut Decoder::new()));
        assert_eq!(checked.unwrap_err().code(), ErrorCode::WorkLimit);
    }
}

#[test]
fn a_small_file_cannot_ask_for_long_drawing_or_encoding() {
    let folder = folder_with("a.animate", &large_layers(63));
    for line in
        ["render a.animate -o a.gif", "render a.animate -o a.png", "atlas a.animate -o a.png"]
    {
        let (status, _, error) = program::run(folder.path(), &format!("{line} --limits upload"));
        assert!(status == 3 && error.contains("--max-work"), "{error}");
    }
    assert_eq!(listing(&folder), ["a.animate"]);

    let file = shared_png(1000, 100, (10, [8, 3, 0]), &[1, 2, 3]);
    let options = Options::new().limits(Limits::upload().with(Limit::Work, 30 << 20));
    let asset = Asset::open_with(&file, &options).unwrap();
    let to = |format| convert::to_format(&asset, format, &Settings::new().lossy(true)).map(drop);
    let extracted =
        convert::extract(&asset, tempfile::tempdir().unwrap(), &Extraction::new()).map(drop);
    let drawn = Exporter::new(&asset).write_gif(io::sink()).map(drop);
    for done in [
        to(Format::Sff),
        to(Format::Mif),
        to(Format::Msf),
        extracted,
        drawn,
        convert::compare(&asset, &asset).map(drop),
    ] {
        assert_eq!(done.unwrap_err().code(), ErrorCode::WorkLimit);
    }
}

#[test]
fn webp_is_written_the_quick_way_where_the_slow_way_would_be_refused() {
    let file = read("animate/sparkle.animate");
    let options = Options::new().limits(Limits::upload().with(Limit::Work, 1 << 20));
    let [slow, quick] = [upload(&file), Asset::open_with(&file, &options).unwrap()].map(|asset| {
        convert::to_format(&asset, Format::H5animate, &Settings::new().verify(true))
            .unwrap()
            .into_bytes()
    });
    assert!(slow != quick && digest(&slow) == digest(&quick));
}

/// Cancels the job once it has been given more than a header.
struct Cancelling(Arc<AtomicBool>, usize);

impl Write for Cancelling {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1 += bytes.len();
        self.0.store(self.1 > 1000, Ordering::Relaxed);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_cancel_takes_effect_inside_one_frame_or_entry() {
    type Job = fn(&Asset<'_>, &mut Cancelling) -> spritenom::Result<()>;
    let jobs: [(_, Job); 3] = [
        (repeated_mif(1000, 1), |asset, out| Exporter::new(asset).write_apng(out).map(drop)),
        (repeated_mif(1000, 1), |asset, out| {
            Exporter::new(asset).write_contact_sheet(out).map(drop)
        }),
        (package(&["a".into()], 2 << 20, &zlib(&noise(2 << 20))), |asset, out| {
            asset.entries().next().unwrap().write_to(out)
        }),
    ];
    for (file, job) in jobs {
        let mut out = Cancelling(Arc::default(), 0);
        let asset = Asset::open_with(&file, &Options::new().cancel_flag(out.0.clone())).unwrap();
        assert_eq!(job(&asset, &mut out).unwrap_err().code(), ErrorCode::Cancelled);
        assert!(out.1 < 200 << 10, "{} bytes were written", out.1);
    }
}

#[test]
fn every_command_has_a_timeout() {
    let folder = folder_with("a.sff", &read("sff/robot.sff"));
    assert_eq!(status(&folder, "extract a.sff -o d --timeout 600"), 0);
    for line in [
        "info",
        "check",
        "digest",
        "diff a.sff",
        "extract -o e",
        "render -o r.gif",
        "atlas -o t.png",
    ] {
        assert_eq!(status(&folder, &format!("{line} a.sff --timeout 0")), 3, "{line}");
    }
    for line in ["convert a.sff b.sff", "pack d -o b.sff", "check a.sff a.sff"] {
        assert_eq!(status(&folder, &format!("{line} --timeout 0")), 3, "{line}");
    }
    for wrong in ["=-1", "=soon", "=nan", "=1e99"] {
        assert_eq!(status(&folder, &format!("check a.sff --timeout{wrong}")), 2);
    }
    assert_eq!(listing(&folder), ["a.sff", "d"]);
}

#[test]
fn a_timeout_ends_a_wait_for_input() {
    let mut command = program::command(&corpus(""), "check - --json --timeout 0.1");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    let output = child.wait_with_output().unwrap();
    let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(
        (output.status.code(), report["files"][0]["error"]["code"].as_str()),
        (Some(3), Some("deadline_passed"))
    );
}

#[test]
fn the_tables_of_deflate_blocks_count_as_work() {
    let file = package(&["a".to_owned()], 8000, &one_byte_blocks(1000));
    let check =
        |work| verdict_with(&file, &Options::new().limits(Limits::new().with(Limit::Work, work)));
    assert_eq!(check(30_000_000).unwrap_err().limit(), Some(Limit::Work));
    assert_eq!(check(60_000_000).unwrap().count, 1);
}
