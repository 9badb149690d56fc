//! Packing what authors make: their pictures, their names and their hand-written manifests.

use common::{pictures, sff::color};
use serde_json::json;
use spritenom::sff::{Engine, Version};

use super::*;

/// One row of indices into a test palette, with no tRNS unless one is given.
fn indexed_png(tint: u8, indices: &[u8], alpha: Option<&[u8]>) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, indices.len() as u32, 1);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_palette(pcx_palette(tint)[1..].to_vec());
    alpha.into_iter().for_each(|alpha| encoder.set_trns(alpha));
    encoder.write_header().unwrap().write_image_data(indices).unwrap();
    file
}

fn dot(tint: u8) -> Vec<u8> {
    indexed_png(tint, &[1], None)
}

fn manifest(images: serde_json::Value) -> String {
    json!({"version": 1, "format": "sff", "sff": {"version": "2.00"}, "images": images}).to_string()
}

fn naming(file: &str) -> String {
    manifest(json!([{"group": 0, "number": 0, "file": file}]))
}

#[test]
fn a_plain_folder_becomes_a_character() {
    let desk = Desk::with(&[
        ("a/10-0.PNG", &indexed_png(RED, &[2, 0], None)),
        ("a/0_0.pcx", &[pcx_with((2, 1), 1, 2, &[1, 0]), pcx_palette(RED)].concat()),
        ("a/9000-1.png", &dot(BLUE)),
        ("a/2-0.png", &dot(RED)),
        ("a/._2-0.png", b"a resource fork"),
        ("a/readme.txt", b""),
    ]);
    assert_eq!(desk.run("pack a -o a.sff --strict --verify", 0).1, "");
    let file = desk.get("a.sff");
    let sff = Sff::open(&file).unwrap();
    assert_eq!(
        sff.sprites().map(|it| it.key()).collect::<Vec<_>>(),
        [key(0, 0), key(2, 0), key(10, 0), key(9000, 1)]
    );
    assert_eq!(pictures(&file)[0], [color(RED, 1), color(RED, 0)]);
    assert_eq!(pictures(&file)[2], [color(RED, 2), color(RED, 0)]);
    assert_eq!(in_a_match(&file), [ACT, ACT, ACT, BLUE]);
    assert!(Engine::ALL.iter().all(|&engine| sff.findings(engine).count() == 0));

    desk.put("a/3-0.pcx", pcx_with((1, 1), 3, 1, &[4, 5, 6]));
    desk.run("pack a -o b.sff --strict", 0);
    assert_eq!(Sff::open(&desk.get("b.sff")).unwrap().version(), Version::V201);
    assert_eq!(pictures(&desk.get("b.sff"))[2], [[4, 5, 6, 255]]);
    desk.run("pack a -o c.sff --engine mugen-1.0 --strict", 0);
    desk.run("check c.sff --engine mugen-1.0", 0);

    desk.put("a/3_0.png", dot(RED));
    assert_says(desk.run("pack a -o d.sff", 0).1, &["3,0 is repeated"]);
    desk.put("a/stand.png", dot(RED));
    assert_says(desk.run("pack a -o e.sff", 2).1, &["stand.png", "9000-1.png"]);
    assert_says(desk.run("pack a -o e.bin", 4).1, &[".sff"]);
}

#[test]
fn other_formats_take_a_plain_folder_in_natural_order() {
    let desk = Desk::with(&[
        ("a/walk10.png", &dot(BLUE)),
        ("a/Walk9.png", &dot(GREEN)),
        ("a/walk01.png", &dot(RED)),
    ]);
    for (name, flags, step) in
        [("a.msf", "--strict", 1), ("a.h5animate", "--strict", 1), ("a.mif", "--lossy", 8)]
    {
        desk.run(&format!("pack a -o {name} {flags}"), 0);
        let shown = tints(pictures(&desk.get(name)));
        assert_eq!(
            shown.iter().map(|it| it / step).collect::<Vec<_>>(),
            [RED, GREEN, BLUE].map(|it| it / step)
        );
    }
    desk.put("empty/readme.txt", "");
    assert_says(desk.run("pack empty -o b.sff", 4).1, &["manifest.json", "PNG or PCX"]);
}

#[test]
fn index_0_is_clear_unless_the_png_or_the_palette_says_otherwise() {
    let alphas = |palette: Option<&str>, alpha: Option<&[u8]>| {
        // The last colour is that of index 0, but opaque.
        let palettes = palette.map(|first| json!({"id": "p", "group": 1, "number": 1, "colors": [first, "#0a0107", "#0a0007"]}));
        let image =
            json!({"group": 0, "number": 0, "file": "a.png", "palette": palette.map(|_| "p")});
        let manifest = json!({"version": 1, "format": "sff", "sff": {"version": "2.01"}, "images": [image], "palettes": Vec::from_iter(palettes)});
        let desk = Desk::with(&[
            ("a/a.png", &indexed_png(RED, &[0, 1], alpha)),
            ("a/manifest.json", manifest.to_string().as_bytes()),
        ]);
        desk.run("pack a -o a.sff --strict", 0);
        assert!(Sff::open(&desk.get("a.sff")).unwrap().takes_act(0));
        pictures(&desk.get("a.sff"))[0].iter().map(|pixel| pixel[3]).collect::<Vec<_>>()
    };
    assert_eq!(alphas(None, None), [0, 255]);
    assert_eq!(alphas(Some("#0a000700"), None), [0, 255]);
    assert_eq!(alphas(Some("#0a0007"), None), [255, 255]);
    assert_eq!(alphas(None, Some(&[255, 0])), [255, 0]);
}

#[test]
fn names_match_in_any_letter_case() {
    let desk = Desk::with(&[
        ("a/Art/STÄND.PNG", &dot(RED)),
        ("a/MANIFEST.JSON", naming("art\\ständ.png").as_bytes()),
    ]);
    desk.run("pack a -o a.sff --strict", 0);
    assert_eq!(tints(pictures(&desk.get("a.sff"))), [RED]);
}

#[test]
fn names_are_found_in_the_code_pages_of_windows() {
    // The second byte of the first Japanese letter is a backslash.
    for (page, name) in
        [(encoding_rs::WINDOWS_1252, "défense.png"), (encoding_rs::SHIFT_JIS, "表情.png")]
    {
        let text = naming(name);
        let desk = Desk::with(&[("a/manifest.json", &page.encode(&text).0)]);
        assert_says(desk.run("pack a -o a.sff", 4).1, &["encoding", "UTF-8"]);
        desk.put(format!("a/{name}"), dot(RED));
        desk.run("pack a -o a.sff --strict", 0);

        #[cfg(target_os = "linux")]
        {
            use std::{ffi::OsStr, os::unix::ffi::OsStrExt};
            desk.put("b/manifest.json", &text);
            desk.put(Path::new("b").join(OsStr::from_bytes(&page.encode(name).0)), dot(RED));
            desk.run("pack b -o b.sff --strict", 0);
            desk.put(Path::new("c").join(OsStr::from_bytes(&page.encode(name).0)), dot(RED));
            desk.run("pack c -o c.msf --strict", 0);
        }
    }
}

#[test]
fn slips_are_warnings_and_fail_when_strict() {
    let first = json!({"group": 0, "number": 0, "file": "a.png"});
    let cases = [
        (json!([first]), "a.sff", Some("b.PCX"), "\"b.PCX\" is left out"),
        (json!([first, first]), "a.sff", None, "0,0 is repeated"),
        (json!([first, {"group": 0, "number": 1}]), "a.sff", None, "has no \"file\""),
        (json!([first]), "a.gif", None, "extension does not fit"),
        (
            json!([first, {"group": 0, "number": 1, "file": "b.pcx"}]),
            "a.sff",
            Some("b.pcx"),
            "extension of \"b.pcx\"",
        ),
    ];
    for (images, output, extra, warning) in cases {
        let desk =
            Desk::with(&[("a/a.png", &dot(RED)), ("a/manifest.json", manifest(images).as_bytes())]);
        extra.into_iter().for_each(|name| desk.put(format!("a/{name}"), dot(RED)));
        desk.run(&format!("pack a -o {output} --strict"), 1);
        assert!(!desk.has(output));
        assert_says(desk.run(&format!("pack a -o {output}"), 0).1, &["warning", warning]);
    }
    let on_purpose = manifest(json!([{"group": 0, "number": 1, "file": null}]));
    Desk::with(&[("a/manifest.json", on_purpose.as_bytes())])
        .run("pack a -o a.sff --strict --engine ikemen", 0);
}

#[test]
fn manifest_errors_say_what_to_change() {
    let palettes =
        r##""palettes": [{"id": "skin", "group": 1, "number": 1, "colors": ["#00000000"]}]"##;
    let image = r#""images": [{"group": 0, "number": 0, "file": "a.png", "palette": "1-1"}]"#;
    for (rest, advice) in [
        (r#""images": [],"#.to_owned(), "remove the comma"),
        (r#""images": []"#.to_owned(), r#"add "sff": {"version": "2.01"}"#),
        (format!(r#""sff": {{"version": "2.00"}}, {palettes}, {image}"#), r#"one of ["skin"]"#),
    ] {
        let text = format!(r#"{{"version": 1, "format": "sff", {rest}}}"#);
        let desk = Desk::with(&[("a/a.png", &dot(RED)), ("a/manifest.json", text.as_bytes())]);
        assert_says(desk.run("pack a -o a.sff", 1).1, &[advice]);
    }
}
