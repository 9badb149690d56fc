//! DEF: sections, keys, names and kinds.

use encoding_rs::{EUC_KR, GBK, SHIFT_JIS, WINDOWS_1252};
use spritenom::{
    ErrorCode, Limit, Limits, Options,
    def::{Def, Kind},
};

fn names(text: impl AsRef<[u8]>) -> [String; 3] {
    let def = Def::open(text.as_ref()).unwrap();
    [def.name(), def.display_name(), def.author()].map(String::from)
}

#[test]
fn keys_and_quotes() {
    for (lines, expected) in [
        ("NAME=\"A\"\nDisplayName\t= \" B \" \nauthor = C D", ["A", " B ", "C D"]),
        ("name = \"A\"\nname = \"B\"", ["A", "A", ""]),
        ("name = \"A\"\ndisplayname = \"\"\nauthor =", ["A", "", ""]),
        ("name = \"A;B\"\nauthor = \"C\", edit by D", ["\"A", "\"A", "\"C\", edit by D"]),
        ("name of it = \"A \"B\" = C\"\nauthor = \"", ["A \"B\" = C", "A \"B\" = C", "\""]),
        ("names = A\n= B\n[Info]\nname = C", ["", "", ""]),
        ("[Files\nname = A", ["", "", ""]),
    ] {
        assert_eq!(names(format!("name = early\n[ iNFO ] ; note\n{lines}")), expected, "{lines}");
    }
}

#[test]
fn names_are_decoded_from_any_code_page() {
    for (encoding, name, comment) in [
        (SHIFT_JIS, "ソウル", "キャラクターの名前"),
        (SHIFT_JIS, "ぞうもつ", ""),
        (GBK, "草薙京", "人物的名字"),
        (EUC_KR, "김갑환", "캐릭터 이름"),
        (WINDOWS_1252, "João Ninguém", ""),
        (WINDOWS_1252, "Pokémon", ""),
        (WINDOWS_1252, "Ken ®", ""),
        (WINDOWS_1252, "N’Doul", ""),
        (SHIFT_JIS, "大門", ""),
        (encoding_rs::WINDOWS_1251, "Скорпион", ""),
    ] {
        let text = format!("[Info]\r\nname = \"{name}\" ;{comment}\r\n");
        assert_eq!(names(encoding.encode(&text).0)[0], name);
        assert_eq!(names(format!("\u{feff}{}", text.replace('\n', "")))[0], name);
        let wide: Vec<_> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        assert_eq!(names(wide)[0], name);
    }
    assert_eq!(names(b"[Info] ;\xe9\nname = \xc3\xa9")[0], "é", "a name in UTF-8 stays that");
}

#[test]
fn kinds() {
    for (text, kind) in [
        ("[Files]\nsprite=a\nanim=b\n[Camera]", Kind::Character),
        ("[Files]\nsprite=\nanim=\"\"\n[StageInfo]", Kind::Stage),
        ("[Files]\nsprite=a\n[bgdef]", Kind::Stage),
        ("[Camera]\n[SceneDef]", Kind::Storyboard),
        ("[Select Info]", Kind::Screenpack),
        ("[Info]\nsprite=a\nanim=b", Kind::Other),
        ("", Kind::Other),
    ] {
        assert_eq!(Def::open(text.as_bytes()).unwrap().kind(), kind, "{text}");
    }
}

#[test]
fn local_sizes() {
    for (value, size) in
        [("1280, 720", (1280, 720)), ("640", (640, 480)), ("", (320, 240)), ("-5,9", (320, 240))]
    {
        let text = format!("[Info]\nlocalcoord = {value}");
        assert_eq!(Def::open(text.as_bytes()).unwrap().local_size(), size);
    }
}

#[test]
fn keys_count_against_the_frames_limit() {
    let options = Options::new().limits(Limits::new().with(Limit::Frames, 2));
    assert!(Def::open_with(b"[a]\nb=1\njunk", &options).is_ok());
    assert_eq!(
        Def::open_with(b"[a]\nb=1\nc=2", &options).unwrap_err().code(),
        ErrorCode::FramesLimit
    );
}
