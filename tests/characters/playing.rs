//! Actions as they are drawn, read back with other crates' decoders.

use std::{io::Cursor, num::NonZeroU32};

use serde_json::{Value, json};
use spritenom::{ErrorCode, Image, Limit, Limits, export::Exporter};

use super::*;

const RED: Rgba = [101, 0, 0, 255];
const BLUE: Rgba = [0, 0, 255, 255];

fn with_limits(lines: &str, limits: Limits) -> Character {
    let mut entries = whole("", FILES);
    entries[2] = zip::stored("a.air", format!("[Begin Action 0]\n{}", lines.replace('|', "\n")));
    Character::from_zip(zip::archive(&entries), &Options::new().limits(limits)).unwrap()
}

/// A character whose action 0 has these lines, with `|` between them.
fn playing(lines: &str) -> Character {
    with_limits(lines, Limits::new())
}

/// The rows, with a letter for each pixel.
fn sketch(rgba: &[u8], width: u32) -> String {
    let letter = |pixel: &Rgba| match *pixel {
        RED => 'r',
        BLUE => 'b',
        [.., 0] => '.',
        [255, _, _, 255] => 'A',
        [_, _, 255, 255] => 'B',
        _ => '?',
    };
    let rows = rgba.as_chunks().0.chunks(width.max(1) as usize);
    rows.map(|row| row.iter().map(letter).collect::<String>()).collect::<Vec<_>>().join("/")
}

fn frames(lines: &str) -> Vec<Image> {
    let character = playing(lines);
    character.frames(character.stance().unwrap()).map(Result::unwrap).collect()
}

/// Each frame's left, top and pixels.
fn drawn(lines: &str) -> Vec<String> {
    let show = |it: &Image| {
        format!("{},{} {}", it.info().left, it.info().top, sketch(it.rgba(), it.width()))
    };
    frames(lines).iter().map(show).collect()
}

/// Each frame's pixels on the whole canvas and its milliseconds, and how often the file plays.
fn apng(exporter: &Exporter<'_>) -> (Vec<(Vec<u8>, u32)>, u32, u32) {
    let mut file = Vec::new();
    let count = exporter.write_apng(&mut file).unwrap().frames;
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let (width, plays) = (reader.info().width, reader.info().animation_control.unwrap().num_plays);
    let mut part = vec![0; reader.output_buffer_size().unwrap()];
    let mut next = |_| {
        let (len, mut canvas) =
            (reader.next_frame(&mut part).unwrap().buffer_size(), vec![0; part.len()]);
        let frame = reader.info().frame_control.unwrap();
        for (y, row) in (frame.y_offset..).zip(part[..len].chunks(4 * frame.width as usize)) {
            canvas[4 * (y * width + frame.x_offset) as usize..][..row.len()].copy_from_slice(row);
        }
        (canvas, 1000 * u32::from(frame.delay_num) / u32::from(frame.delay_den))
    };
    ((0..count).map(&mut next).collect(), width, plays)
}

fn played(exporter: Exporter<'_>) -> (Vec<String>, u32) {
    let (frames, width, plays) = apng(&exporter.action(0));
    (frames.iter().map(|(rgba, delay)| format!("{} {delay}", sketch(rgba, width))).collect(), plays)
}

#[test]
fn offsets_flips_scales_and_angles() {
    for (element, expected) in [
        ("0,0, 3,-4, 1", "3,-4 rb"),
        ("0,0, 3,-4, 1, H", "1,-4 br"),
        ("0,0, 3,-4, 1, V", "3,-5 rb"),
        ("0,0, 3,-4, 1,,, 2,3", "3,-4 rrbb/rrbb/rrbb"),
        ("0,0, 0,0, 1, H,, -1", "0,0 rb"),
        ("0,0, 3,-4, 1,,, 1,1, 90", "3,-6 b/r"),
        ("0,0, 0,0, 1,,, 1,1, -540", "-2,-1 br"),
        ("0,0, 0,0, 1, H,, 2,1, 90", "0,0 r/r/b/b"),
        ("0,0, 0,0, 1,,, 0,1", "0,0 "),
        ("0,0, 99999,0, 1", "0,0 "),
        ("0,0, 2047,0, 1", "2047,0 r"),
        ("-1,0, 0,0, 1", "0,0 "),
        ("5,5, 0,0, 1", "0,0 "),
    ] {
        assert_eq!(drawn(element), [expected], "{element}");
    }
}

#[test]
fn values_move_during_the_element_before() {
    assert_eq!(
        drawn("0,0,0,0,3|Interpolate Offset|0,0,6,-3,1"),
        ["0,0 rb", "2,-1 rb", "4,-2 rb", "6,-3 rb"]
    );
    assert_eq!(drawn("0,0,0,0,2|Interpolate Scale|0,0,9,9,0,,,3"), ["0,0 rb", "0,0 rrbb"]);
    assert_eq!(drawn("0,0,0,0,2|Interpolate Angle|0,0,0,0,0,,,1,1,180"), ["0,0 rb", "0,-2 b/r"]);
    assert_eq!(drawn("Interpolate Offset|0,0,0,0,1|0,0,4,0,2"), ["0,0 rb", "4,0 rb", "2,0 rb"]);
    assert_eq!(
        drawn("0,0,9,0,1|Loopstart|Interpolate Offset|0,0,0,0,0|0,0,4,0,2"),
        ["9,0 rb", "4,0 rb", "2,0 rb"]
    );
    assert_eq!(drawn("0,0,0,0,-1|Interpolate Offset|0,0,4,0,2"), ["0,0 rb"]);
    let fading = frames("0,0,0,0,4|Interpolate Blend|0,0,0,0,0,,AS0D256");
    assert_eq!(fading.iter().map(|frame| frame.rgba()[3]).collect::<Vec<_>>(), [255, 191, 128, 64]);
}

#[test]
fn blending_is_the_engines_sum() {
    for (blend, expected) in [
        ("", [101, 0, 0]),
        ("A", [255, 100, 40]),
        ("A1", [201, 50, 20]),
        ("AS64D192", [175, 75, 30]),
        ("S", [99, 100, 40]),
        ("SS64D128", [75, 50, 20]),
        ("SA", [255, 66, 6]),
    ] {
        let character = playing(&format!("0,0,0,0,1,,{blend}"));
        let exporter = Exporter::for_character(&character).action(0);
        assert_eq!(
            apng(&exporter.clone().background([200, 100, 40])).0[0].0[..3],
            expected,
            "{blend}"
        );
        // With no background, it is right once it is laid on black.
        let (clear, black) =
            (&apng(&exporter).0[0].0, &apng(&exporter.clone().background([0; 3])).0[0].0);
        let on_black =
            clear[..3].iter().map(|&value| (u32::from(value) * u32::from(clear[3]) + 127) / 255);
        assert!(
            on_black.zip(black).all(|(found, &expected)| found.abs_diff(expected.into()) <= 1),
            "{blend}"
        );
    }
    assert_eq!(frames("0,0,0,0,1,,A")[0].rgba()[..4], [255, 0, 0, 101]);
    assert_eq!(frames("0,0,0,0,1,,S")[0].rgba()[..4], [0, 0, 0, 34]);
}

#[test]
fn ticks_loops_and_stops() {
    let (first, second) = (|ms| format!("rb. {ms}"), |ms| format!(".rb {ms}"));
    let play = |lines| played(Exporter::for_character(&playing(lines)));
    assert_eq!(
        play("0,0,0,0,1|0,0,9,9,0|0,0,1,0,1|-1,0,0,0,1"),
        (vec![first(17), second(16), "... 17".into()], 0)
    );
    let (repeated, plays) = play("-1,0,0,0,6|Loopstart|0,0,0,0,30|0,0,1,0,30");
    assert_eq!((&repeated[0][..], plays), ("... 100", 0));
    assert_eq!(repeated[1..], vec![[first(500), second(500)]; 3].concat());
    for stop in ["-1", "-1|0,0,9,9,5", "99999999"] {
        let lines = format!("0,0,0,0,6|0,0,1,0,{stop}");
        assert_eq!(
            played(Exporter::for_character(&playing(&lines))),
            (vec![first(100), second(1000)], 1)
        );
    }
    assert_eq!(play("0,0,0,0,6|Loopstart|0,0,1,0,0"), (vec!["rb 100".into()], 1));
    assert_eq!(play("0,0,0,0,0"), (vec![". 1000".into()], 1));

    let for_ticks = |lines, ticks| {
        played(Exporter::for_character(&playing(lines)).ticks(NonZeroU32::new(ticks).unwrap())).0
    };
    assert_eq!(for_ticks("0,0,0,0,6|0,0,1,0,6", 15), [first(100), second(100), first(50)]);
    assert_eq!(for_ticks("0,0,0,0,6|0,0,1,0,-1", 126), [first(100), second(2000)]);
}

#[test]
fn every_format_stops_where_the_action_does() {
    for (ticks, repeat, webp_plays) in
        [(6, gif::Repeat::Infinite, 0), (-1, gif::Repeat::Finite(0), 1)]
    {
        let character = playing(&format!("0,0,0,0,6|0,0,1,0,{ticks}"));
        let (exporter, mut gif, mut webp) =
            (Exporter::for_character(&character).action(0), Vec::new(), Cursor::new(Vec::new()));
        exporter.write_gif(&mut gif).and(exporter.write_webp(&mut webp)).unwrap();
        assert_eq!(gif::Decoder::new(&gif[..]).unwrap().repeat(), repeat);
        assert_eq!(webp::AnimDecoder::new(webp.get_ref()).decode().unwrap().loop_count, webp_plays);
    }
}

#[test]
fn boxes_follow_neither_offset_nor_flip() {
    let character = playing("Clsn2:1|Clsn2[0]=0,0,4,3|Clsn1:1|Clsn1[0]=4,0,5,1|0,0,3,1,6,H");
    let exporter = Exporter::for_character(&character);
    assert_eq!(played(exporter.clone().boxes(true)).0, ["BBBBA/BbrB./BBBB. 100"]);
    assert_eq!(played(exporter.scale(NonZeroU32::new(2).unwrap())).0, ["bbrr/bbrr 100"]);
}

#[test]
fn wrong_choices_are_refused() {
    let character = playing("0,0,0,0,1");
    let exporter = Exporter::for_character(&character);
    for (exporter, code) in [
        (exporter.clone().action(5), ErrorCode::NoSuchItem),
        (exporter.clone().boxes(true), ErrorCode::BadArgument),
        (exporter.clone().ticks(NonZeroU32::MIN), ErrorCode::BadArgument),
        (exporter.action(0).group(0), ErrorCode::BadArgument),
        (Exporter::new(character.sprites()).action(0), ErrorCode::BadArgument),
    ] {
        assert_eq!(exporter.write_gif(Vec::new()).unwrap_err().code(), code);
    }
}

#[test]
fn drawing_meets_the_limits() {
    let (moving, large) =
        ("0,0,0,0,30000|Interpolate Offset|0,0,9,0,0", "0,0,0,0,1,,,500,500|".repeat(4));
    for (lines, limit, value, code) in [
        (moving, Limit::Frames, 100, ErrorCode::FramesLimit),
        (&large, Limit::FramePixels, 100_000, ErrorCode::FramePixelsLimit),
        (&large, Limit::TotalPixels, 1_000_000, ErrorCode::TotalPixelsLimit),
        (&large, Limit::Memory, 1_000_000, ErrorCode::MemoryLimit),
        (&large, Limit::Work, 1_000_000, ErrorCode::WorkLimit),
    ] {
        let character = with_limits(lines, Limits::new().with(limit, value));
        let exported = Exporter::for_character(&character).action(0).write_gif(Vec::new());
        assert_eq!(exported.unwrap_err().code(), code);
        assert_eq!(
            character.frames(character.stance().unwrap()).last().unwrap().unwrap_err().code(),
            code
        );
    }
}

fn atlas(exporter: Exporter<'_>) -> Value {
    let mut json = Vec::new();
    exporter.write_atlas("a.png", Vec::new(), &mut json).unwrap();
    serde_json::from_slice(&json).unwrap()
}

#[test]
fn an_atlas_lists_each_action_with_its_timing_and_boxes() {
    let lines = "Clsn2Default:1|Clsn2[0]=4,3,2,1|0,0,5,6,1,H,A1,2|0,0,0,0,0|Loopstart|Clsn1:1|Clsn1[0]=5,6,7,8|\
        Interpolate Scale|9,9,0,0,1|[Begin Action -2]|0,0,0,0,-1|0,0,0,0,5|[Begin Action 3]";
    let character = playing(lines);
    let json = atlas(Exporter::for_character(&character));
    let expected =
        json!({ "group_0": ["a_0_0"], "action_0": ["a_0_0", "a_blank"], "action_-2": ["a_0_0"] });
    assert_eq!(json["animations"], expected);
    assert_eq!(json["frames"]["a_blank"]["frame"]["w"], 1);
    let expected = json!({ "loopStart": 1, "frames": [
        { "frame": "a_0_0", "ticks": 1, "duration": 17, "x": 5, "y": 6, "flip": "H", "blend": "A1",
          "scale": [2.0, 1.0], "angle": 0.0, "clsn1": [], "clsn2": [[2, 1, 4, 3]] },
        { "frame": "a_blank", "ticks": 1, "duration": 16, "x": 0, "y": 0, "flip": "", "blend": "",
          "scale": [1.0, 1.0], "angle": 0.0, "clsn1": [[5, 6, 7, 8]], "clsn2": [[2, 1, 4, 3]] },
    ]});
    assert_eq!(json["actions"]["action_0"], expected);
    let held = &json["actions"]["action_-2"];
    assert_eq!([&held["loopStart"], &held["frames"][0]["ticks"]], [&json!(null), &json!(-1)]);

    let json = atlas(Exporter::for_character(&character).action(0));
    assert_eq!(json["animations"], json!({ "action_0": ["a_0", "a_1"] }));
    assert_eq!([&json["frames"]["a_0"]["frame"]["w"], &json["frames"]["a_0"]["duration"]], [4, 17]);
    assert_eq!(json["actions"]["action_0"]["frames"][1]["clsn1"], json!([[5, 6, 7, 8]]));
    assert!(atlas(Exporter::new(character.sprites())).get("actions").is_none());
}
