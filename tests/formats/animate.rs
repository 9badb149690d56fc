use std::io::Write;

use flate2::{
    Compression,
    write::{DeflateEncoder, GzEncoder},
};
use spritenom::{Asset, ErrorCode, Options, SoundKeys, WarningCode};

use crate::common::{web::*, *};

fn steps_with(text: &str, options: &Options) -> Vec<String> {
    verdict_with(text.as_bytes(), options).unwrap();
    let digest = Asset::open_with(text.as_bytes(), options).unwrap().digest().unwrap();
    digest
        .lines()
        .filter_map(|line| Some(line.strip_prefix("step\t")?[2..].replace('\t', " ")))
        .collect()
}

fn steps(text: &str) -> Vec<String> {
    steps_with(text, &Options::new())
}

#[test]
fn pictures_are_renumbered_and_layers_without_one_dropped() {
    let text = animate(
        "[[[3,1,-0,50,9],[0,0,0,1,1],[1,0.5,2,1e2,255,true,-90],[4,0,0,1,1],[-1,0,0,1,1]]]",
        "",
    );
    assert_eq!(steps(&text), ["[[1,1,0,50,9,0,0],[0,0.5,2,100,255,1,-90]] []", "[] []", "[] []"]);
    assert_eq!(pictures(text.as_bytes()), [[[1, 0, 0, 255]], [[2, 0, 0, 255]]]);
    assert_eq!(warnings(text.as_bytes()), [WarningCode::MissingPicture; 3]);
}

#[test]
fn frame_max_decides_and_opacity_is_clamped() {
    let text = animate("[null,[],[[1,0,0,1,300]],[[1,0,0,1,1]]]", "");
    assert_eq!(steps(&text), ["[] []", "[] []", "[[0,0,0,1,255,0,0]] []"]);
    assert_eq!(warnings(text.as_bytes()), [WarningCode::OpacityClamped]);
}

#[test]
fn sound_keys_count_from_one() {
    let text = animate("[]", r#","se":{"3":"c","1":"a","2":""},"pitch":{"3":80}"#);
    assert_eq!(steps(&text), [r#"[] [["a",null]]"#, "[] []", r#"[] [["c",80]]"#]);
    assert_eq!(
        steps_with(&text, &Options::new().sound_keys(SoundKeys::FromZero)),
        ["[] []", r#"[] [["a",null]]"#, "[] []"]
    );
    assert_eq!(steps(&animate("[]", r#","se":"s""#))[0], r#"[] [["s",null]]"#);
    let odd = animate("[]", r#","se":{"1":"b","0":"a","4":"late"}"#);
    assert_eq!(steps(&odd)[0], r#"[] [["a",null],["b",null]]"#);
    assert_eq!(warnings(odd.as_bytes()), [WarningCode::SoundKeyZero, WarningCode::SoundOutOfRange]);
    for silence in [r#""""#, "{}", "[]", "null"] {
        assert_eq!(
            steps(&animate("[]", &format!(r#","se":{silence},"pitch":{silence}"#))),
            ["[] []"; 3]
        );
    }
}

#[test]
fn every_way_of_saving_gives_the_same_digest() {
    let text = animate("[[[1,2,0,100,255]]]", r#","se":"手.mp3","width":[1]"#);
    let value: serde_json::Value = serde_json::from_str(&text).unwrap();
    let pretty = format!("\r\n {value:#}\r\n")
        .replace('\n', "\r\n")
        .replace(": 2,", ": 2.0,")
        .replace(": 3,", ": 30e-1,")
        .replace('/', "\\/");
    let marked = format!("\u{FEFF}{pretty}");
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<_>>()
    };
    let utf32 = |text: &str, order: fn(u32) -> [u8; 4]| {
        text.chars().map(u32::from).flat_map(order).collect::<Vec<_>>()
    };
    let mut forms = vec![
        pretty.clone().into_bytes(),
        marked.clone().into_bytes(),
        encoding_rs::GBK.encode(&text).0.into_owned(),
    ];
    forms.push(format!("{}{text}", " ".repeat(5000)).into_bytes());
    for text in [&text, &marked] {
        forms.extend([
            utf16(text, u16::to_le_bytes),
            utf16(text, u16::to_be_bytes),
            utf32(text, u32::to_le_bytes),
            utf32(text, u32::to_be_bytes),
        ]);
    }
    let expected = Asset::open(text.as_bytes()).unwrap().digest().unwrap();
    assert!(expected.contains("手.mp3"));
    for (number, form) in forms.iter().enumerate() {
        let (mut gzip, mut deflate) = (
            GzEncoder::new(Vec::new(), Compression::best()),
            DeflateEncoder::new(Vec::new(), Compression::best()),
        );
        gzip.write_all(form).and_then(|()| deflate.write_all(form)).unwrap();
        for file in [form.clone(), gzip.finish().unwrap(), deflate.finish().unwrap(), zlib(form)] {
            assert_eq!(warnings(&file), []);
            assert_eq!(Asset::open(&file).unwrap().digest().unwrap(), expected, "form {number}");
        }
    }
}

#[test]
fn bitmaps_are_data_addresses_only() {
    let with_bitmap = |bitmap: &str| {
        format!(r#"{{"ratio":1,"bitmaps":[{bitmap}],"frame_max":0,"frames":[]}}"#).into_bytes()
    };
    for bitmap in [
        r#""a.png""#,
        r#""http://localhost/a.png;base64,AAAA""#,
        r#""data:image/png;base64,!""#,
        &data_address(b"GIF89a"),
    ] {
        assert_eq!(refusal(&with_bitmap(bitmap)), ErrorCode::H5aImageData);
    }
    assert_eq!(
        pictures(&with_bitmap(&data_address(&webp(2, 1)))),
        [[[0, 0, 0, 255], [0, 1, 0, 255]]]
    );
}

#[test]
fn other_json_is_told_what_it_lacks() {
    assert!(
        Asset::open(br#"{"ratio": 1, "name": "x"}"#)
            .unwrap_err()
            .found()
            .ends_with("bitmaps, frame_max, frames")
    );
    let error = Asset::open(b"{\"ratio\": 1,\n oops}").unwrap_err();
    assert_eq!((error.code(), error.offset()), (ErrorCode::H5aMetadata, Some(14)));
}
