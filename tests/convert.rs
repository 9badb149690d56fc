//! Conversion, through the library and the program.

#![cfg(feature = "cli")]

mod common;

use std::{
    fs::{self, File},
    path::{Path, PathBuf},
};

use common::{
    digest,
    program::{command, run},
    read,
};
use spritenom::{
    Asset, Decoder, ErrorCode, Format, Limit, Limits, Options, Palette, SpriteKey,
    convert::{Converted, Settings, compare, to_format},
    mpc::Mpc,
    msf::{self, Msf, PixelFormat},
    sff::{self, Codec, Sff, Version},
};

fn verified() -> Settings {
    Settings::new().verify(true)
}

fn convert(bytes: &[u8], format: Format, settings: &Settings) -> spritenom::Result<Converted> {
    to_format(&Asset::open(bytes).unwrap(), format, settings)
}

fn assert_same_pixels(source: &Asset<'_>, output: &[u8]) {
    let comparison = compare(source, &Asset::open(output).unwrap()).unwrap();
    assert!(comparison.is_same(), "{comparison:?}");
}

fn folder_with(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, source) in files {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, read(source)).unwrap();
    }
    folder
}

#[test]
fn asf_and_mpc_follow_the_field_map() {
    let asf = read("asf/coin.asf");
    let output = convert(&asf, Format::Msf, &verified()).unwrap();
    assert_eq!(digest(output.bytes()), digest(&read("msf/coin.msf")));
    assert!(output.notes().is_empty());
    let msf = Msf::open(output.bytes()).unwrap();
    assert_eq!((msf.version(), msf.flags(), msf.fps()), (msf::Version::V2, 1, 16));
    assert_eq!((msf.canvas_size(), msf.anchor()), ((32, 32), (16, 30)));
    assert_eq!(msf.pixel_format(), PixelFormat::Indexed8Alpha8);

    let settings = verified().msf_version(msf::Version::V1).zstd_level(None);
    let output = convert(&asf, Format::Msf, &settings).unwrap();
    assert!(output.bytes().starts_with(b"MSF1\x01\0\0\0"));

    // Tiles are not cropped, so even their sizes stay.
    for name in ["mpc/tree.mpc", "mpc/tree_words.mpc", "mpc/tree.shd"] {
        for format in [PixelFormat::Rgba8, PixelFormat::Indexed8, PixelFormat::Indexed8Alpha8] {
            let output =
                convert(&read(name), Format::Msf, &verified().pixel_format(format)).unwrap();
            assert_eq!(digest(output.bytes()), digest(&read(name)), "{name} as {format}");
            assert_eq!(Msf::open(output.bytes()).unwrap().pixel_format(), format);
        }
    }
}

/// An MPC of one row that draws the first `used` of `colors` colours, none black, and its SHD,
/// which is a pixel longer.
fn row_with_shadow(colors: u32, used: u32) -> [Vec<u8>; 2] {
    let file = |signature: &[u8], colors: u32, width: u32, runs: Vec<u8>| {
        let mut out = signature.to_vec();
        out.resize(68, 0);
        out.extend([width, 1, 1, 1, colors, 100].map(u32::to_le_bytes).concat());
        out.resize(128, 0);
        out.extend((0..colors).flat_map(|index| [index as u8, 1, 1, 255]));
        out.extend([0, 20 + runs.len() as u32, width, 1, 0, 0].map(u32::to_le_bytes).concat());
        [out, runs].concat()
    };
    let runs = (0..used).flat_map(|index| [1, index as u8]).collect();
    [
        file(b"MPC File Ver2.0", colors, used, runs),
        file(b"SHD File Ver2.0", 0, used + 1, vec![1; used as usize + 1]),
    ]
}

#[test]
fn a_shadow_is_never_lost() {
    use PixelFormat::{Indexed8Alpha8, Rgba8};
    for (colors, used, format) in
        [(9, 9, Indexed8Alpha8), (256, 255, Indexed8Alpha8), (256, 256, Rgba8)]
    {
        let [mpc, shd] = row_with_shadow(colors, used);
        let merged =
            Asset::Mpc(Mpc::open(&mpc).unwrap().with_shadow(Mpc::open(&shd).unwrap()).unwrap());
        let output = to_format(&merged, Format::Msf, &Settings::new()).unwrap();
        assert_eq!(Msf::open(output.bytes()).unwrap().pixel_format(), format);
        assert_eq!(digest(output.bytes()), merged.digest().unwrap());
        assert_eq!(output.notes().len(), usize::from(format == Rgba8));
        let forced = to_format(&merged, Format::Msf, &verified().pixel_format(Indexed8Alpha8));
        let refusal = (format == Rgba8).then_some(ErrorCode::Unrepresentable);
        assert_eq!(forced.err().map(|error| error.code()), refusal);
    }
}

#[test]
fn resaving_keeps_the_digest() {
    for format in [Format::Sff, Format::Msf, Format::Mif, Format::Mpbin, Format::H5animate] {
        let paths = files(&Path::new("corpus").join(format.as_str()), format.as_str());
        for path in paths {
            let source = fs::read(&path).unwrap();
            let output = convert(&source, format, &verified()).unwrap();
            assert_eq!(digest(output.bytes()), digest(&source), "{path:?}");
            let [source, output] = [&source, output.bytes()].map(|it| Asset::open(it).unwrap());
            assert_eq!(source.timeline(), output.timeline());
        }
    }
}

#[test]
fn msf_keeps_unknown_flags_and_chunks() {
    let source = read("msf/coin_indexed.msf");
    let output =
        convert(&source, Format::Msf, &verified().pixel_format(PixelFormat::Rgba8)).unwrap();
    let [source, output] = [&source, output.bytes()].map(|bytes| Msf::open(bytes).unwrap());
    assert_eq!((output.flags() & 2, output.directions(), output.fps()), (2, 2, source.fps()));
    assert!(
        output.chunks().any(|chunk| &chunk.id != b"INTV") && output.chunks().eq(source.chunks())
    );
}

#[test]
fn sff_keeps_links_and_palettes_between_versions() {
    let source = read("sff/robot.sff");
    let output = convert(&source, Format::Sff, &verified().codec(Codec::Rle8)).unwrap();
    assert_eq!(output.notes().len(), 1, "the star is true colour");
    let [old, new] = [&source, output.bytes()].map(|bytes| Sff::open(bytes).unwrap());
    assert_eq!(new.sprite(0).unwrap().codec(), Some(Codec::Rle8));
    let sprites = |sff: &Sff| sff.sprites().map(|it| (it.info(), it.palette())).collect::<Vec<_>>();
    assert_eq!(sprites(&new), sprites(&old));
    for index in 0..old.palette_count() {
        assert_eq!(new.palette_info(index), old.palette_info(index));
        let [new, old] = [&new, &old].map(|sff| sff.palette(index).unwrap());
        assert_eq!((new.table(), new.len()), (old.table(), 256), "padded, for depth 8");
    }

    let refused =
        convert(&source, Format::Sff, &verified().sff_version(Version::V101)).unwrap_err();
    assert_eq!((refused.code(), refused.frame()), (ErrorCode::Unrepresentable, Some(20)));
    let down =
        convert(&read("sff/robot_lz5.sff"), Format::Sff, &verified().sff_version(Version::V101));
    assert!(down.unwrap().notes()[0].contains("keys"));
}

#[test]
fn an_act_recolours_the_same_sprites_after_conversion() {
    let act = Palette::from_act(&read("sff/robot_red.act")).unwrap();
    let red = |bytes: &[u8]| {
        Asset::Sff(Sff::open(bytes).unwrap().with_act(act.clone())).digest().unwrap()
    };
    for name in ["sff/robot_v1.sff", "sff/robot_v1_quirks.sff"] {
        let source = read(name);
        assert_ne!(red(&source), digest(&source));
        let output = convert(&source, Format::Sff, &verified().sff_version(Version::V201)).unwrap();
        assert_eq!(red(output.bytes()), red(&source), "{name}");
    }
}

#[test]
fn a_loss_is_refused_or_noted() {
    for (name, format, loss) in [
        ("sff/robot.sff", Format::Msf, "groups and numbers"),
        ("mif/flame.mif", Format::Msf, "delays"),
        ("animate/sparkle.animate", Format::Msf, "timeline"),
        ("asf/coin.asf", Format::Mif, "anchor"),
    ] {
        let error = convert(&read(name), format, &verified()).unwrap_err();
        assert_eq!(error.code(), ErrorCode::Unrepresentable);
        assert!(error.found().contains(loss), "{error}");
        let output = convert(&read(name), format, &verified().lossy(true)).unwrap();
        assert!(output.notes().iter().any(|note| note.contains(loss)), "{output:?}");
    }
    let source = read("animate/sparkle.animate");
    let lossy = convert(&source, Format::H5animate, &verified().lossy(true).quality(20)).unwrap();
    assert!(lossy.notes()[0].contains("quality 20") && digest(lossy.bytes()) != digest(&source));

    let mut writer = msf::write::Writer::new(PixelFormat::Rgba8);
    writer.push(msf::write::Frame::rgba(1, 1, &[1, 2, 3, 255])).unwrap();
    let error = convert(&writer.finish().unwrap(), Format::Mif, &verified()).unwrap_err();
    assert!(error.found().contains("#010203"), "{error}");
    let error =
        convert(&read("mpbin/drops.mpbin"), Format::Msf, &verified().lossy(true)).unwrap_err();
    assert_eq!(error.code(), ErrorCode::Unrepresentable);
}

#[test]
fn mif_goes_to_msf_and_back_where_nothing_is_lost() {
    let source = read("mif/flame_repeat.mif");
    let msf = convert(&source, Format::Msf, &verified()).unwrap();
    assert_eq!(
        digest(convert(msf.bytes(), Format::Mif, &verified()).unwrap().bytes()),
        digest(&source)
    );
}

#[test]
fn the_output_stays_under_the_limits() {
    let mut writer = sff::write::Writer::new(Version::V201);
    for (number, place) in [(0, -30_000), (1, 30_000)] {
        let sprite = sff::write::Sprite::rgb(SpriteKey::new(0, number), 100, 100, &[8; 30_000]);
        writer.push(sprite.axis(place, place)).unwrap();
    }
    let far_flung = writer.finish().unwrap();
    let error = convert(&far_flung, Format::Mif, &Settings::new().lossy(true)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::FramePixels));

    let options = Options::new().limits(Limits::new().with(Limit::Input, 10_000));
    let asset = Asset::open_with(&far_flung, &options).unwrap();
    let error = to_format(&asset, Format::Sff, &Settings::new().codec(Codec::Raw)).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Input));
}

#[test]
fn the_program_converts_one_file() {
    let folder = folder_with(&[
        ("a.asf", "asf/coin.asf"),
        ("t.mpc", "mpc/tree.mpc"),
        ("T.SHD", "mpc/tree.shd"),
    ]);
    let at = folder.path();
    let status = |line| run(at, line).0;
    assert_eq!(status("convert a.asf a.MSF --verify"), 0);
    assert_eq!(status("convert a.asf a.MSF"), 4);
    assert_eq!(status("convert a.asf a.MSF --force --zstd-level 19"), 0);
    assert_eq!(status("convert a.asf b.png"), 2);
    assert_eq!(status("convert a.asf b.msf --codec lz5"), 2);
    assert_eq!(status("convert a.asf b.sff"), 1);
    assert_eq!(status("convert a.asf b.msf --max-frames 1"), 3);
    assert!(!at.join("b.msf").exists() && !at.join("b.sff").exists());

    assert_eq!(status("convert t.mpc named.msf --shadow T.SHD"), 0);
    assert_eq!(status("convert t.mpc found.msf --shadows"), 0);
    assert_eq!(status("diff named.msf found.msf"), 0);
    assert_eq!(status("diff t.mpc found.msf"), 1);

    let mut piped = command(at, "convert - piped.msf");
    piped.stdin(File::open(at.join("a.asf")).unwrap());
    assert!(piped.output().unwrap().status.success());
    assert_eq!(digest(&fs::read(at.join("piped.msf")).unwrap()), digest(&read("msf/coin.msf")));
}

#[test]
fn the_program_mirrors_a_folder_past_bad_files() {
    let folder = folder_with(&[
        ("in/deep/er/coin.ASF", "asf/coin.asf"),
        ("in/Tree.mpc", "mpc/tree.mpc"),
        ("in/TREE.shd", "mpc/tree.shd"),
        ("in/cut.asf", "refused/cut_in_runs.asf"),
        ("in/huge.asf", "refused/huge_canvas.asf"),
        ("in/notes.txt", "README.md"),
    ]);
    let (status, summary, _) = run(folder.path(), "convert in out --to msf --shadows --verify");
    assert_eq!(status, 3);
    assert!(summary.starts_with("2 converted, 2 failed, 1 skipped; 11394 bytes"), "{summary}");
    assert_eq!(fs::read_dir(folder.path().join("out")).unwrap().count(), 2);
    assert!(folder.path().join("out/deep/er/coin.msf").exists());
    assert_eq!(run(folder.path(), "diff in/Tree.mpc out/Tree.msf --shadows").0, 0);
}

#[test]
fn two_inputs_never_share_an_output() {
    let folder = folder_with(&[
        ("in/a.asf", "asf/coin.asf"),
        ("in/a.mpc", "mpc/tree.mpc"),
        ("in/b.asf", "asf/coin.asf"),
    ]);
    for _ in 0..2 {
        let (status, summary, errors) = run(folder.path(), "convert in in/out --to msf --force");
        assert_eq!(status, 4);
        assert!(summary.starts_with("1 converted, 2 failed"));
        assert!(errors.contains("a.asf") && errors.contains("a.mpc"));
        assert!(!folder.path().join("in/out/a.msf").exists());
    }
}

fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let paths: Vec<_> =
        paths.filter(|path| path.extension().is_some_and(|it| it == extension)).collect();
    assert!(!paths.is_empty(), "no {extension} in {folder:?}");
    paths
}

fn samples(folder: &str) -> Option<PathBuf> {
    Some(Path::new(&std::env::var_os("SPRITENOM_SAMPLES")?).join(folder))
}

#[test]
fn asf_and_mpc_samples_convert_exactly_and_within_two_percent_of_upstream() {
    let Some(folder) = samples("msf") else { return };
    let (mut ours, mut upstream, mut decoder) = (0, 0, Decoder::new());
    for path in [files(&folder, "asf"), files(&folder, "mpc")].concat() {
        let bytes = fs::read(&path).unwrap();
        let source = Asset::open(&bytes).unwrap();
        let output =
            spritenom::convert::to_format_with(&source, Format::Msf, &verified(), &mut decoder)
                .unwrap();
        assert_same_pixels(&source, output.bytes());
        if let Ok(theirs) = fs::read(path.with_extension("v1.msf")) {
            assert_same_pixels(&source, &theirs);
            (ours, upstream) = (ours + output.bytes().len(), upstream + theirs.len());
        }
        if let (Asset::Mpc(mpc), Ok(shd)) = (&source, fs::read(path.with_extension("shd"))) {
            let merged = Asset::Mpc(mpc.clone().with_shadow(Mpc::open(&shd).unwrap()).unwrap());
            assert_same_pixels(
                &merged,
                to_format(&merged, Format::Msf, &Settings::new()).unwrap().bytes(),
            );
        }
    }
    println!("MSF: {ours} bytes against {upstream}");
    assert!(upstream > 0 && ours * 100 <= upstream * 102);
}

#[test]
fn animate_samples_keep_their_digests_within_five_percent_of_upstream() {
    let Some(folder) = samples("h5animate") else { return };
    let (mut ours, mut upstream) = (0, 0);
    for path in files(&folder, "animate") {
        let source = fs::read(&path).unwrap();
        let output = convert(&source, Format::H5animate, &Settings::new()).unwrap();
        assert_eq!(digest(output.bytes()), digest(&source), "{path:?}");
        if let Ok(theirs) = fs::read(path.with_extension("h5animate")) {
            (ours, upstream) = (ours + output.bytes().len(), upstream + theirs.len());
        }
    }
    println!("h5animate: {ours} bytes against {upstream}");
    assert!(upstream > 0 && ours * 100 <= upstream * 105);
}

#[test]
fn kung_fu_man_is_no_larger_than_elecbytes_file() {
    let Some(folder) = samples("sff") else { return };
    let source = fs::read(folder.join("elecbyte-kfm_kfm.sff")).unwrap();
    let output = convert(&source, Format::Sff, &verified()).unwrap();
    println!("SFF: {} bytes against {}", output.bytes().len(), source.len());
    assert!(output.bytes().len() <= source.len());
}
