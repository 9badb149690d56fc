//! What each engine loads, and that what we write is among it.

use common::{patched, pictures, read, sff::*};
use serde_json::{Value, json};
use spritenom::{
    ErrorCode,
    msf::Msf,
    sff::{
        Codec, Engine, FindingCode, Version,
        write::{Sprite, Writer},
    },
};

use super::{own, *};

fn findings(file: &[u8], engine: Engine) -> Vec<(FindingCode, Option<usize>)> {
    Sff::open(file).unwrap().findings(engine).map(|it| (it.code(), it.sprite())).collect()
}

fn written(version: Version, palettes: &[Palette], sprites: &[Sprite<'_>]) -> Vec<u8> {
    let mut writer = Writer::new(version);
    for (palette, group) in palettes.iter().zip(1..) {
        writer.push_palette(key(group, 1), palette).unwrap();
    }
    for &sprite in sprites {
        writer.push(sprite).unwrap();
    }
    writer.finish().unwrap()
}

#[test]
fn each_rule_is_a_finding_in_the_engines_that_have_it() {
    use FindingCode::*;
    let file = |node: V2Node| v2(0, &[(RED, 256), (RED, 32)], &[raw((1, 1), &[1]), node]);
    let lz5 = V2Node { depth: 5, ..coded(4, (1, 1), &[0, 0x21]) };
    let rgba = |alpha| V2Node { depth: 32, ..raw((1, 1), &[1, 2, 3, alpha]) };
    let rgb_pcx = V1Node { data: pcx_with((1, 1), 3, 1, &[1, 2, 3]), ..own((1, 0), 0) };
    let pngs = |sprite: Sprite<'_>| {
        written(
            spritenom::sff::Version::V200,
            &[palette(RED, 256)],
            &[Sprite::indexed(key(0, 0), 1, 1, &[1], 0), sprite],
        )
    };
    let cases: [(_, [&[FindingCode]; 3]); 13] = [
        (file(V2Node { palette: 1, ..lz5.clone() }), [&[], &[], &[]]),
        (file(lz5), [&[PaletteSize], &[PaletteSize], &[]]),
        (file(V2Node { palette: 1, ..raw((1, 1), &[1]) }), [&[PaletteSize], &[PaletteSize], &[]]),
        (file(V2Node { palette: 9, ..raw((1, 1), &[1]) }), [&[PaletteSize], &[PaletteSize], &[]]),
        (file(v2_link(0, 1)), [&[PaletteSize], &[PaletteSize], &[]]),
        (file(V2Node { palette: 1, depth: 5, ..raw((1, 1), &[1]) }), [&[], &[], &[RawDepth]]),
        (file(coded(2, (0, 0), &[])), [&[EmptySprite], &[EmptySprite], &[]]),
        (file(v2_link(7, 0)), [&[EmptySprite], &[EmptySprite], &[]]),
        (file(rgba(255)), [&[TrueColor], &[], &[]]),
        (file(rgba(9)), [&[TrueColor], &[], &[RawAlpha]]),
        (pngs(Sprite::indexed(key(1, 0), 1, 1, &[2], 0).codec(Codec::Png8)), [&[Png], &[], &[]]),
        (pngs(Sprite::rgba(key(1, 0), 1, 1, &[1, 2, 3, 4])), [&[TrueColor], &[], &[]]),
        (v1(0, &[own((0, 0), RED), rgb_pcx]), [&[TrueColorPcx]; 3]),
    ];
    for (case, (file, expected)) in cases.iter().enumerate() {
        for (&engine, codes) in Engine::ALL.iter().zip(expected) {
            let expected: Vec<_> = codes.iter().map(|&code| (code, Some(1))).collect();
            assert_eq!(findings(file, engine), expected, "case {case} in {engine}");
            let mended = convert(file, Settings::new().engine(engine).lossy(true)).unwrap();
            assert_eq!(findings(mended.bytes(), engine), [], "case {case} for {engine}");
        }
    }
    assert_eq!(findings(&read("sff/robot.sff"), Engine::Mugen10)[0], (Version, None));
}

#[test]
fn depth_and_palette_size_agree_whatever_the_codec() {
    let low = |number, palette| Sprite::indexed(key(0, number), 40, 1, &[3; 40], palette);
    let palettes = [palette(RED, 32), palette(GREEN, 256), palette(BLUE, 5), palette(RED, 32)];
    let sprites = [
        low(0, 0),
        low(1, 1),
        Sprite::link(key(0, 2), 0).palette(1),
        Sprite::link(key(0, 3), 1).palette(3),
        low(4, 2),
        low(5, 2).codec(Codec::Rle8),
        low(6, 1).codec(Codec::Lz5),
    ];
    let file = written(Version::V201, &palettes, &sprites);
    assert_eq!(findings(&file, Engine::Mugen11), []);
    assert_eq!(tints(pictures(&file)), [RED, GREEN, GREEN, RED, BLUE, BLUE, GREEN]);
    assert_eq!(
        Sff::open(&file).unwrap().palette(0).unwrap().len(),
        32,
        "it stays small where it can"
    );

    for codec in [
        None,
        Some(Codec::Raw),
        Some(Codec::Rle8),
        Some(Codec::Rle5),
        Some(Codec::Lz5),
        Some(Codec::Png8),
    ] {
        for version in [Version::V200, Version::V201] {
            let settings =
                codec.into_iter().fold(Settings::new().sff_version(version), Settings::codec);
            let output = convert(&file, settings).unwrap();
            for engine in [Engine::Mugen11, Engine::Ikemen] {
                assert_eq!(findings(output.bytes(), engine), [], "{codec:?} in {version}");
            }
            if let Some(codec @ (Codec::Lz5 | Codec::Rle5)) = codec {
                assert_eq!(
                    Sff::open(output.bytes()).unwrap().sprite(0).unwrap().codec(),
                    Some(codec)
                );
                assert_says(output.notes().concat(), &["0,1 and", "32 colours"]);
            }
        }
    }
}

#[test]
fn the_players_colours_are_of_one_size() {
    for lens in [[256, 20], [20, 256]] {
        let mut writer = Writer::new(Version::V200);
        for (number, len) in (1..).zip(lens) {
            writer.push_palette(key(1, number), &palette(RED, len)).unwrap();
        }
        writer.push(Sprite::indexed(key(0, 0), 1, 1, &[1], 0)).unwrap();
        let file = writer.finish().unwrap();
        assert_eq!([0, 1].map(|it| Sff::open(&file).unwrap().palette(it).unwrap().len()), [256; 2]);
        assert_eq!(findings(&file, Engine::Mugen10), []);
    }
}

#[test]
fn a_name_that_mugen_reads_otherwise_in_the_other_version_is_a_warning() {
    let file = v1(0, &[own((0, 0), RED), own((34465, 0), RED)]);
    assert!(convert(&file, Settings::new()).unwrap().notes().is_empty());
    let output = convert(&file, Settings::new().sff_version(Version::V200)).unwrap();
    assert_says(output.notes().concat(), &["MUGEN", "34465,0", "AIR"]);
}

#[test]
fn what_an_engine_cannot_show_is_a_warning_and_fails_when_strict() {
    let desk = Desk::with(&[(
        "a.sff",
        &written(
            Version::V201,
            &[],
            &[Sprite::empty(key(4, 2)), Sprite::rgb(key(5, 0), 1, 1, &[1, 2, 3])],
        ),
    )]);
    assert_says(
        desk.run("convert a.sff b.sff --sff-version 2.00", 0).1,
        &["MUGEN 1.0 draws nothing", "5,0", "MUGEN 1.1 exits", "4,2"],
    );
    assert_says(
        desk.run("convert a.sff c.sff --sff-version 1.01", 0).1,
        &["Ikemen GO", "true_color_pcx"],
    );
    assert_says(desk.run("convert a.sff d.sff --strict", 1).1, &["empty_sprite"]);
    assert!(!desk.has("d.sff"));
    assert_eq!(desk.run("convert a.sff d.sff --strict --engine ikemen", 0).1, "");
    assert_says(
        desk.run("convert a.sff e.sff --engine mugen-1.0 --verify", 0).1,
        &["one clear pixel"],
    );
    assert_eq!(pictures(&desk.get("e.sff")), [[[0; 4]], [[1, 2, 3, 255]]]);
    desk.run("check e.sff --engine mugen-1.0", 0);
    desk.run("convert a.sff f.sff --engine mugen-1.0 --sff-version 2.01", 2);
    desk.run("convert a.sff f.sff --engine mugen-1.0 --codec png8", 2);
    desk.run("convert a.sff f.msf --engine mugen-1.0", 2);
}

#[test]
fn true_colour_is_reduced_only_if_that_may_lose() {
    let pixels: Vec<_> = (0..1024_u32)
        .map(|at| [(at % 32 * 8) as u8, (at / 32 * 8) as u8, 9, if at < 9 { 100 } else { 200 }])
        .collect();
    let file = written(
        Version::V201,
        &[],
        &[Sprite::rgba(key(1, 0), 32, 32, pixels.as_flattened()), Sprite::link(key(1, 1), 0)],
    );
    let settings = Settings::new().engine(Engine::Mugen10);
    let refused = convert(&file, settings.clone()).unwrap_err();
    assert_eq!(refused.code(), ErrorCode::Unrepresentable);
    assert_says(refused, &["1,0", "MUGEN 1.0", "--lossy"]);

    let output = convert(&file, settings.lossy(true)).unwrap();
    assert_says(output.notes().concat(), &["reduced"]);
    assert_eq!(Sff::open(output.bytes()).unwrap().image_info(1).unwrap().link, Some(0));
    for (old, new) in pixels.iter().zip(&pictures(output.bytes())[1]) {
        let is_near = (0..3).all(|channel| old[channel].abs_diff(new[channel]) <= 12);
        assert!(
            if old[3] < 128 { new[3] == 0 } else { new[3] == 255 && is_near },
            "{old:?} became {new:?}"
        );
    }
}

#[test]
fn palette_alpha_is_mended_for_2_00() {
    let colors: Palette =
        [[1, 1, 1, 255], [2, 2, 2, 0], [3, 3, 3, 255], [4, 4, 4, 200]].into_iter().collect();
    let file = |indices| {
        written(
            Version::V201,
            &[palette(RED, 4), colors.clone()],
            &[Sprite::indexed(key(1, 0), 2, 1, indices, 1)],
        )
    };
    let settings = Settings::new().engine(Engine::Mugen10);
    for exact in [&[1, 2], &[0, 1]] {
        let output = convert(&file(exact), settings.clone()).unwrap();
        let digest = |file: &[u8]| Asset::open(file).unwrap().digest().unwrap();
        assert_eq!(digest(output.bytes()), digest(&file(exact)));
    }
    assert_says(convert(&file(&[2, 3]), settings.clone()).unwrap_err(), &["--lossy"]);
    let output = convert(&file(&[2, 3]), settings.lossy(true)).unwrap();
    assert_eq!(pictures(output.bytes()), [[[3, 3, 3, 255], [4, 4, 4, 255]]]);
}

#[test]
fn check_labels_a_file_for_an_engine() {
    let nodes = [raw((1, 1), &[1]), V2Node { key: (7, 3), palette: 1, ..raw((1, 1), &[1]) }];
    let desk = Desk::with(&[
        ("a.sff", &v2(0, &[(RED, 256), (RED, 32)], &nodes)),
        ("b.mif", &read("mif/flame.mif")),
    ]);
    let (out, err) = desk.run("check a.sff --engine mugen-1.1", 1);
    assert_eq!(out, "a.sff: not for mugen-1.1 (palette_size)\n");
    assert_says(err, &["MUGEN 1.1", "sprite 7,3"]);
    desk.run("check . --engine ikemen", 0);

    let report: Value =
        serde_json::from_str(&desk.run("check a.sff --json --engine mugen-1.0", 1).0).unwrap();
    let (file, finding) = (&report["files"][0], &report["files"][0]["findings"][0]);
    assert_eq!(
        json!([file["ok"], file["status"], report["failed"], file["engine"]]),
        json!([false, 1, 1, "mugen-1.0"])
    );
    assert_eq!(
        json!([finding["code"], finding["sprite"], finding["frame"]]),
        json!(["palette_size", "7,3", 1])
    );
}

#[test]
fn real_files_break_no_rule_of_depth() {
    let Some(samples) = std::env::var_os("SPRITENOM_SAMPLES") else { return };
    for (path, _) in common::digested(&Path::new(&samples).join("sff")) {
        let found = findings(&std::fs::read(&path).unwrap(), Engine::Mugen11);
        assert!(found.iter().all(|it| it.0 != FindingCode::PaletteSize), "{}", path.display());
    }
}

#[test]
fn miu2d_gets_a_canvas_that_holds_every_frame_and_a_warning_for_msf1() {
    let mpc = patched(read("mpc/tree.mpc"), 68, &common::words(&[3, 2]));
    let source = Asset::open(&mpc).unwrap();
    let Asset::Mpc(understated) = &source else { panic!() };
    assert_eq!(understated.canvas_size(), (3, 2));
    let settings = Settings::new().verify(true);
    let output = to_format(&source, Format::Msf, &settings).unwrap();
    let largest =
        source.image_infos().fold((0, 0), |(w, h), it| (it.width.max(w), it.height.max(h)));
    assert_eq!(
        (Msf::open(output.bytes()).unwrap().canvas_size(), output.notes()),
        (largest, &[][..])
    );
    let old = to_format(&source, Format::Msf, &settings.msf_version(spritenom::msf::Version::V1))
        .unwrap();
    assert_says(old.notes().concat(), &["Miu2D"]);
}
