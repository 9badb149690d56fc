//! Manifests as releases wrote them, as editors save them, and with mistakes.

use super::*;

#[test]
fn keyframes_and_names_come_back_bit_for_bit() {
    let mut random = fastrand::Rng::with_seed(1);
    let odd = [
        0x7FC0_0000,
        0xFFC0_0001,
        0x7F80_0000,
        0xFF80_0000,
        0x8000_0000,
        1,
        0x15AE_43FD,
        0x7F7F_FFFF,
    ];
    let floats = odd.into_iter().chain((0..2000).map(|_| random.u32(..))).map(f32::from_bits);
    let keyframe =
        |size| mpbin::Keyframe { tick: i32::MIN, position: [size; 3], color: [1, 2, 3, 0], size };
    let mut writer = mpbin::write::Writer::new(f32::NAN);
    writer.push(b"\xFF\0\"", &floats.map(keyframe).collect::<Vec<_>>()).unwrap();
    let source = writer.finish().unwrap();
    assert_eq!(Folder::of(&source).pack().unwrap().bytes(), source);
}

#[test]
fn a_manifest_saved_by_notepad_opens() {
    let source = read("sff/robot.sff");
    let folder = Folder::of(&source);
    let text = fs::read_to_string(folder.path("manifest.json")).unwrap().replace('\n', "\r\n");
    let text =
        format!("\u{FEFF}{}", text.replace(": 1,", ": 1.0,").replace("palettes/", "palettes\\\\"));
    let wide = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    for bytes in [text.clone().into_bytes(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
        fs::write(folder.path("manifest.json"), bytes).unwrap();
        assert_eq!(digest(folder.pack().unwrap().bytes()), digest(&source));
    }
}

/// Never change these texts: every later release has to open them.
#[test]
fn manifests_of_version_1_open_for_good() {
    let folder = Folder(tempfile::tempdir().unwrap());
    let packed = |text: &str| {
        fs::write(folder.path("manifest.json"), text).unwrap();
        folder.pack().unwrap().into_bytes()
    };
    let mut encoder = png::Encoder::new(File::create(folder.path("a.png")).unwrap(), 1, 1);
    encoder.set_color(ColorType::Rgb);
    encoder.write_header().unwrap().write_image_data(&[248, 0, 0]).unwrap();
    let [red, blue] =
        [[248, 0, 0, 255], [0, 0, 255, 255]].map(|it| format!("{:08x}", crc32fast::hash(&it)));

    let sff = packed(
        r##"{"version": 1, "format": "sff", "sff": {"version": "2.01"},
        "images": [{"index": 0, "group": 5, "number": 6, "file": "a.png", "axis": [1, -2], "palette": "q"},
            {"index": 1, "group": 5, "number": 7, "file": null, "axis": [0, 0]}],
        "palettes": [{"id": "p", "group": 1, "number": 1, "colors": ["#00000000", "#0000ff"],
            "original": {"base64": "AAAAAPgAAP8="}}, {"id": "q", "group": 1, "number": 2, "link": "p"}]}"##,
    );
    assert_eq!(
        digest(&sff),
        format!("image\t0\t5,6\t1\t1\t-1\t2\t-\t{blue}\nimage\t1\t5,7\t0\t0\t0\t0\t-\t00000000\n")
    );
    let msf = packed(
        r#"{"version": 1, "format": "asf", "msf": {"version": 2, "pixel_format": "indexed8alpha8",
        "compressed": true, "tight_boxes": true, "canvas": [9, 9], "anchor": [4, 8], "directions": 1,
        "interval_ms": 60, "fps": 16, "flags": 2, "chunks": [{"id": "META", "data": {"base64": "AA=="}}]},
        "images": [{"index": 0, "file": "a.png", "offset": [1, 2]}]}"#,
    );
    assert_eq!(digest(&msf), format!("image\t0\t-\t1\t1\t-3\t-6\t60\t{red}\n"));
    let mif = packed(
        r#"{"version": 1, "format": "mif", "mif": {"size": [1, 1], "alpha": true, "delays": true,
        "compressed": false}, "images": [{"index": 0, "file": "a.png", "delay_ms": 70}]}"#,
    );
    assert_eq!(digest(&mif), format!("image\t0\t-\t1\t1\t0\t0\t70\t{red}\n"));
    let animation = packed(
        r#"{"version": 1, "format": "animate", "timeline": {"ratio": 2.0, "unknown": {"by": [1]}},
        "images": [{"index": 7, "file": "a.png"}], "steps": [{"layers": [{"image": 7, "x": 1.0, "y": 2.0,
        "scale": 50.0, "opacity": 9.0, "mirror": true, "rotate": 3.0}],
        "sounds": [{"name": "s", "volume": 1.0, "pitch": 80.0}], "unknown": {"k": null}}]}"#,
    );
    assert!(digest(&animation).ends_with("step\t0\t[[0,1,2,50,9,1,3]]\t[[\"s\",80]]\n"));
    let tracks = packed(
        r##"{"version": 1, "format": "mpbin", "mpbin": {"fps": 60.0},
        "tracks": [{"name": "t", "keyframes": [[1, 2.0, "inf", "0x7fc00001", "#01020304", "nan"]]}]}"##,
    );
    let fields = [1, 0x4000_0000, 0x7F80_0000, 0x7FC0_0001, 0x0102_0304, 0x7FC0_0000];
    assert!(tracks.ends_with(&fields.map(u32::to_be_bytes).concat()));
}

#[test]
fn a_wrong_manifest_is_refused() {
    let refusal = |change: &dyn Fn(&mut Value)| {
        let folder = Folder::of(&read("sff/robot_lz5.sff"));
        folder.edit(change);
        folder.pack().unwrap_err()
    };
    let newer = refusal(&|manifest| *manifest = json!({"version": 2, "images": 5}));
    assert!(newer.code() == ErrorCode::UnsupportedVersion && newer.found().contains("newer"));
    let elsewhere = fs::canonicalize("Cargo.toml").unwrap();
    for (key, value) in [
        ("axsi", json!([1, 1])),
        ("axis", json!([1.5, 1])),
        ("group", json!(70_000)),
        ("number", json!(null)),
        ("delay_ms", json!(5)),
        ("palette", json!("none")),
        ("file", json!("../outside.png")),
        ("file", json!("palettes\\..\\..\\outside.png")),
        ("file", json!("C:outside.png")),
        ("file", json!("palettes")),
        ("file", json!(elsewhere)),
    ] {
        let error = refusal(&|manifest| manifest["images"][0][key] = value.clone());
        assert_eq!(error.code(), ErrorCode::BadManifest, "{key}: {value}: {error}");
    }
}
