//! One number bounds the memory of every job.

use std::io::{Cursor, Seek, SeekFrom, Write, sink};

use spritenom::{
    Asset, Decoder, Digester, ErrorCode, Format, Limit, Limits, Options, Result,
    convert::{self, Extraction, Settings},
    export::Exporter,
    msf::PixelFormat,
};

use crate::{
    common::{costly::*, limits::within_memory, *},
    folder_with, status, upload,
};

/// Takes bytes, and holds none.
struct Void;

impl Write for Void {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

impl Seek for Void {
    fn seek(&mut self, _: SeekFrom) -> std::io::Result<u64> {
        Ok(0)
    }
}

type Job = fn(&Asset<'_>) -> Result<()>;

fn converted(asset: &Asset<'_>, format: Format) -> Result<()> {
    convert::to_format(
        asset,
        format,
        &Settings::new().lossy(format != Format::H5animate).verify(true),
    )
    .map(drop)
}

const JOBS: [(&str, Job); 13] = [
    ("check", |asset| asset.check(&mut Decoder::new()).map(drop)),
    ("digest", |asset| asset.digest().map(drop)),
    ("diff", |asset| convert::compare(asset, asset).map(drop)),
    ("resave", |asset| converted(asset, asset.format())),
    ("to msf", |asset| converted(asset, Format::Msf)),
    ("to mif", |asset| converted(asset, Format::Mif)),
    ("to h5animate", |asset| converted(asset, Format::H5animate)),
    ("gif", |asset| Exporter::new(asset).write_gif(Void).map(drop)),
    ("apng", |asset| Exporter::new(asset).write_apng(Void).map(drop)),
    ("webp", |asset| Exporter::new(asset).write_webp(Void).map(drop)),
    ("sheet", |asset| Exporter::new(asset).write_contact_sheet(Void).map(drop)),
    ("atlas", |asset| Exporter::new(asset).write_atlas("a.png", Void, Void).map(drop)),
    ("extract", |asset| {
        convert::extract(asset, tempfile::tempdir()?, &Extraction::new()).map(drop)
    }),
];

/// Raises the limit until the job no longer meets it. Says whether it ever did.
fn sweep(what: &str, job: impl Fn(&Options) -> Result<()>) -> bool {
    for (at, memory) in
        std::iter::successors(Some(200 << 10), |it| Some(it / 2 * 3)).take(16).enumerate()
    {
        let limits = Limits::upload().with(Limit::Memory, memory);
        println!("{what} in {memory} bytes");
        match within_memory(limits, || job(&Options::new().limits(limits))) {
            Err(error) if error.limit() == Some(Limit::Memory) => {}
            _ => return at > 0,
        }
    }
    panic!("{what} never has enough");
}

#[test]
fn every_job_keeps_to_the_limit_or_is_refused() {
    let mut files = vec![
        many_small_sprites(1500),
        shared_png(
            400,
            2,
            (10, [8, 3, 0]),
            &noise(999).iter().map(|byte| byte % 32).collect::<Vec<_>>(),
        ),
        shared_png(300, 2, (12, [16, 6, 0]), &noise(300_001)),
        tiny_numbers(2000),
        animate(&[&lossy_webp(400, &[0; 4000], &noise(20_000))], 2000, "[0,0,0,100,255]"),
        repeated_mif(300, 3),
        flat_msf(2),
        deep_folders(40),
        mpbin(&[(&[0xFF; 100_000], &vec![(0, 0.0); 30_000])]),
    ];
    files.extend(
        ["asf/coin.asf", "mpc/tree.mpc", "pkg/bundle.pkg", "h5animate/sparkle.h5animate"].map(read),
    );
    for (name, job) in JOBS {
        let refusals = files.iter().enumerate().filter(|(at, file)| {
            sweep(&format!("{name} of file {at}"), |options| job(&Asset::open_with(file, options)?))
        });
        assert!(refusals.count() >= 3, "{name} never meets the limit");
    }
    for (at, file) in files.iter().enumerate() {
        let folder = tempfile::tempdir().unwrap();
        convert::extract(&upload(file), &folder, &Extraction::new()).unwrap();
        sweep(&format!("pack of file {at}"), |options| {
            convert::pack(&folder, options, &Settings::new()).map(drop)
        });
    }
}

#[test]
fn memory_and_work_are_limited_for_uploads_only() {
    assert_eq!([Limit::Memory, Limit::Work].map(|it| Limits::new().get(it)), [u64::MAX; 2]);
    assert_eq!(Limits::upload().get(Limit::Memory), 512 << 20);
    let folder = folder_with("a.msf", &flat_msf(1));
    let (status, _, error) = program::run(folder.path(), "check a.msf --max-memory 2M");
    assert!(
        status == 3 && error.contains("--max-memory") && error.contains("limit_memory"),
        "{error}"
    );
    assert_eq!(crate::status(&folder, "check a.msf --max-memory 32M"), 0);
}

#[test]
fn memory_and_work_come_back_for_a_file_that_stays_open() {
    let limits = Limits::upload().with(Limit::Memory, 8 << 20).with(Limit::Work, 30 << 20);
    let file = read("sff/robot_codecs.sff");
    let asset = Asset::open_with(&file, &Options::new().limits(limits)).unwrap();
    for _ in 0..300 {
        asset.check(&mut Decoder::new()).unwrap();
    }
    for _ in 0..20 {
        Exporter::new(&asset).write_apng(Cursor::new(Vec::new())).unwrap();
    }
}

#[test]
fn a_decoders_earlier_files_change_no_verdict() {
    let (large, small) = (flat_msf(1), read("msf/coin.msf"));
    let options = Options::new().limits(Limits::new().with(Limit::Memory, 6 << 20));
    let mut decoder = Decoder::new();
    Asset::open(&large).unwrap().check(&mut decoder).unwrap();
    let mut check = |file| Asset::open_with(file, &options)?.check(&mut decoder).map(drop);
    assert_eq!(check(&large).unwrap_err().code(), ErrorCode::MemoryLimit);
    check(&small).unwrap();
}

/// The allocator's own count would not show a heap that compressors have left full of holes.
#[test]
#[cfg(target_os = "linux")]
fn many_small_sprites_take_little_address_space() {
    let folder = folder_with("a.sff", &many_small_sprites(20_000));
    let line = "ulimit -v 500000; $0 convert a.sff b.sff --limits upload && $0 extract a.sff -o b --index 0-4000";
    let (status, _, error) = crate::shell(&folder, line);
    assert_eq!(status, 0, "{error}");
}

#[test]
fn long_numbers_are_streamed_in_a_digest_and_stay_short_in_a_file() {
    let tiny = format!("0.{}5", "0".repeat(323));
    let step = format!("step\t0\t[[0,{tiny},{tiny},{tiny},{tiny},0,{tiny}]]\t[]\n");
    assert!(digest(&tiny_numbers(1)).ends_with(&step));

    let (file, limits) = (tiny_numbers(20_000), Limits::upload().with(Limit::Memory, 24 << 20));
    let asset =
        within_memory(limits, || Asset::open_with(&file, &Options::new().limits(limits)).unwrap());
    let mut digester = Digester::new();
    let streamed = allocation_counter::measure(|| {
        asset.visit(&mut Decoder::new(), |event| digester.write_to(event, sink())).unwrap();
    });
    assert!(streamed.bytes_max < 2 << 20, "{} bytes held", streamed.bytes_max);
    let mut lines = String::new();
    let gathered = asset.visit(&mut Decoder::new(), |event| digester.write(event, &mut lines));
    assert_eq!(
        [gathered.unwrap_err().code(), asset.digest().unwrap_err().code()],
        [ErrorCode::MemoryLimit; 2]
    );

    let converted =
        convert::to_format(&upload(&file), Format::H5animate, &Settings::new().verify(true));
    assert!(converted.unwrap().bytes().len() < 1 << 20);
}

#[test]
fn a_manifests_items_are_counted_before_they_are_built() {
    let head = r#"{"version":1,"format":"h5animate","timeline":{"ratio":1"#;
    let keys: String = (0..300_000).map(|key| format!(r#""{key}":0,"#)).collect();
    for rest in [
        format!(r#"}},"steps":[{}[]]}}"#, "[],".repeat(2 << 20)),
        format!(r#"}},"steps":[[[{}[]]]]}}"#, "[0,0,0,0,0],".repeat(300_000)),
        format!(r#"}},"steps":[{{"sounds":[{}[]]}}]}}"#, r#"["",0,0],"#.repeat(300_000)),
        format!(r#","unknown":{{{keys}"":0}}}}}}"#),
    ] {
        let (folder, mut code) =
            (folder_with("manifest.json", (head.to_owned() + &rest).as_bytes()), None);
        let used = allocation_counter::measure(|| {
            let packed =
                convert::pack(&folder, &Options::new().limits(Limits::upload()), &Settings::new());
            code = packed.err().map(|error| error.code());
        });
        assert!(
            code == Some(ErrorCode::FramesLimit) && used.bytes_max < 8 << 20,
            "{code:?}, {used:?}"
        );
    }
}

#[test]
fn braces_in_a_name_are_no_items() {
    let folder = folder_with("a.mpbin", &mpbin(&[(&[b'{'; 600_000], &[])]));
    assert_eq!(
        [
            status(&folder, "extract a.mpbin -o d"),
            status(&folder, "pack d -o b.mpbin --limits upload")
        ],
        [0, 0]
    );
    assert_eq!(status(&folder, "diff a.mpbin b.mpbin"), 0);
}

#[test]
fn an_msf_is_not_kept_whole_however_often_it_is_read() {
    let file = flat_msf(24);
    let limits = Limits::upload().with(Limit::Inflated, 256 << 20);
    let asset = Asset::open_with(&file, &Options::new().limits(limits)).unwrap();
    let (mut decoder, settings) =
        (Decoder::new(), Settings::new().pixel_format(PixelFormat::Indexed8).verify(true));
    let converting = allocation_counter::measure(|| {
        convert::to_format_with(&asset, Format::Msf, &settings, &mut decoder).unwrap();
    });
    let going_back = allocation_counter::measure(|| {
        (18..24).rev().for_each(|index| _ = asset.decode(index, &mut decoder).unwrap());
    });
    assert!(
        converting.bytes_max < 80 << 20 && going_back.bytes_max < 32 << 20,
        "{converting:?}, {going_back:?}"
    );
}

#[test]
fn large_entries_are_compared_without_being_held() {
    let mut content = vec![0; (64 << 20) + 1];
    let a = package(&["ab".into()], content.len(), &zlib(&content));
    *content.last_mut().unwrap() = 1;
    let b = package(&["ab".into()], content.len(), &zlib(&content));
    let is_same = |other| {
        within_memory(Limits::new().with(Limit::Memory, 1 << 20), || {
            convert::compare(&upload(&a), &upload(other)).unwrap().is_same()
        })
    };
    assert_eq!([is_same(&a), is_same(&b)], [true, false]);
}

#[test]
fn as_many_palettes_are_extracted_as_are_checked() {
    let palettes = [vec![(1, 256)], vec![(0, 0); 16_384]].concat();
    let folder = folder_with("a.sff", &sff::v2(1, &palettes, &[sff::raw((1, 1), &[1])]));
    for line in ["check a.sff", "extract a.sff -o x", "pack x -o b.sff"] {
        assert_eq!(status(&folder, &format!("{line} --limits upload")), 0, "{line}");
    }
}
