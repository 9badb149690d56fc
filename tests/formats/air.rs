//! AIR: each rule of its grammar, and each habit of real files.

use std::{fs, path::Path};

use spritenom::{
    Asset, ErrorCode, Format, Limit, Limits, Options, SpriteKey,
    WarningCode::{self, *},
    air::Air,
};

use crate::common::{corpus, read, verdict_with, with_sidecars};

fn options() -> Options {
    Options::new().format(Format::Air)
}

/// The digest, with spaces for tabs and without each line's first word.
fn digest(text: impl AsRef<[u8]>) -> Vec<String> {
    verdict_with(text.as_ref(), &options()).unwrap();
    let digest = Asset::open_with(text.as_ref(), &options()).unwrap().digest().unwrap();
    digest.lines().map(|line| line.strip_prefix("action\t").unwrap().replace('\t', " ")).collect()
}

/// Field `index` of the digest of one action with these lines.
fn field(lines: &str, index: usize) -> String {
    digest(format!("[Begin Action 1]\n{lines}"))[0].split(' ').nth(index).unwrap().to_owned()
}

fn element(line: &str) -> String {
    field(line, 2).trim_matches(['[', ']']).replace('"', "'")
}

/// Each action's number, with the groups of its elements.
fn groups(text: &str) -> Vec<(i32, Vec<i32>)> {
    let air = Air::open(text.as_bytes()).unwrap();
    air.actions().map(|it| (it.number(), it.elements().map(|it| it.group).collect())).collect()
}

/// `7:` is the header of action 7, `=7` copies it, and `7` is an element of group 7.
fn sketch(words: &str) -> String {
    let line = |word: &str| match (word.strip_suffix(':'), word.strip_prefix('=')) {
        (Some(number), _) => format!("[Begin Action {number}]\n"),
        (_, Some(number)) => format!("Copy Action {number}\n"),
        _ if word.parse::<i32>().is_ok() => format!("{word},0,0,0,1\n"),
        _ => format!("{word}\n"),
    };
    words.split(' ').map(line).collect()
}

fn warnings(text: &str) -> Vec<(WarningCode, Option<u32>)> {
    let found = verdict_with(text.as_bytes(), &options()).unwrap().warnings;
    let strict = verdict_with(text.as_bytes(), &options().strict(true));
    assert_eq!(
        strict.err().map(|error| error.code()),
        (!found.is_empty()).then_some(ErrorCode::Strict)
    );
    found.as_slice().iter().map(|warning| (warning.code(), warning.line())).collect()
}

#[test]
fn text_is_read_as_people_save_it() {
    let text = "[Begin Action 5] ; 立ち\n\u{3000}Clsn2: 1\n Clsn2[0] = 1,2,3,4\u{a0}\n\n5,6, 7,8, 9, H\njunk";
    let expected = [r#"5 0 [[5,6,7,8,9,"H","",1,1,0]] [[[],[[1,2,3,4]]]]"#];
    for ending in ["\n", "\r\n", "\r", "\r\r\n"] {
        for mark in ["", "\u{feff}"] {
            let text = format!("{mark}{}", text.replace('\n', ending));
            assert_eq!(digest(&text), expected, "{text:?}");
            assert_eq!(warnings(&text)[0].0, IgnoredLine);
            assert!(ending.len() == 3 || warnings(&text)[0].1 == Some(6), "{text:?}");
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    digest(text.encode_utf16().flat_map(unit).collect::<Vec<_>>()),
                    expected
                );
            }
        }
    }
    let wide =
        "\u{feff}".chars().chain(text.chars()).flat_map(|letter| u32::from(letter).to_le_bytes());
    assert_eq!(digest(wide.collect::<Vec<_>>()), expected);
    let junk = b"\x97\xa7\x82\xbf\n[Begin Action 5];\x83\x5c\xff\n\0\0\0\0\x1a\0\0\n\x81G 1,1,1,1,1\n5,0,0,0,1";
    assert_eq!(digest(junk), digest(sketch("5: 5")));
}

#[test]
fn a_stray_carriage_return_ends_no_comment() {
    assert_eq!(groups(&sketch("1: 1 2 3 ;\r9,0,0,0,1 4")), [(1, vec![1, 2, 3, 4])]);
}

#[test]
fn headers() {
    for (header, number) in [
        ("[BEGIN action 007]", Some(7)),
        ("  [Begin Action   -3 ] ; note", Some(-3)),
        ("[Begin Action 10900, new one]", Some(10900)),
        ("[Begin Action walking back]", Some(0)),
        ("[Begin Action 99999999999]", Some(i32::MAX)),
        ("[Begin Action -99999999999]", Some(i32::MIN)),
        ("[Begin Action43510]", None),
        ("[Begin  Action 1]", None),
        ("[ Begin Action 1]", None),
        ("[Begin Action 1] x", None),
        ("[Begin Action 1;]", None),
        ("[State 200, 1]", None),
    ] {
        let expected: Vec<_> =
            [(50, vec![1])].into_iter().chain(number.map(|n| (n, vec![2]))).collect();
        assert_eq!(
            groups(&format!("{}{header}\n2,0,0,0,1", sketch("9 50: 1"))),
            expected,
            "{header}"
        );
    }
}

#[test]
fn the_integers_of_an_element() {
    for (line, expected) in [
        ("1 , 2,\t3, -4, +5", "1,2,3,-4,5"),
        ("1,,,2.5,-1f", "1,0,0,2,-1"),
        ("-,x1,- 3,70000,7[Begin Action 4010]", "0,0,0,70000,7"),
        ("-2,65537,0,0,99999999999999999999", "-2,65537,0,0,2147483647"),
    ] {
        assert_eq!(element(line), format!("{expected},'','',1,1,0"));
    }
    for dropped in ["1,2,3,4", "1,2,3,4;,5", "+1,2,3,4,5", "；1,2,3,4,5", ",1,2,3,4,5"] {
        assert_eq!(element(dropped), "", "{dropped}");
    }
}

#[test]
fn sprites_wrap_but_minus_one_is_blank() {
    let air = Air::open(b"[Begin Action 0]\n-1,0,0,0,1\n0,-1,0,0,1\n-2,65537,0,0,1\n65535,0,0,0,1")
        .unwrap();
    let keys: Vec<_> = air.action(0).unwrap().elements().map(|element| element.sprite()).collect();
    assert_eq!(keys, [None, None, Some(SpriteKey::new(65534, 1)), Some(SpriteKey::new(65535, 0))]);
}

#[test]
fn flips_and_blends() {
    for (flip, expected) in
        [("h", "H"), ("V", "V"), ("vH", "HV"), ("HH", "H"), ("A1", ""), ("x h", "H")]
    {
        assert_eq!(
            element(&format!("0,0,3,4,1,{flip}")),
            format!("0,0,3,4,1,'{expected}','',1,1,0")
        );
    }
    let pairs = "a=A A1=A1 A10=A A20=A AA=A Add=A s=S Sub=S S1=S xA1=A1 H= 12= as64d192=AS64D192 \
        AS=AS0D0 AS64=AS64D0 ASD9=AS0D9 AS64D=AS64D0 AS256D256=A AS999D128=A1 AS255D255=AS255D255 \
        AS99999999999D1=AS256D1 SS=SS0D256 SS100=SS100D256 SS100D=SS100D256 SS256=S SS1D2=SS1D2 \
        SA=SA SAx=SA SAS256=SA SAS9=SAS9D256 SAS9D0=SAS9D0";
    for (blend, expected) in pairs.split(' ').map(|pair| pair.split_once('=').unwrap()) {
        let found = element(&format!("0,0,0,0,1,, {blend} "));
        assert_eq!(found, format!("0,0,0,0,1,'','{expected}',1,1,0"), "{blend}");
    }
}

#[test]
fn scales_and_angles() {
    for (fields, expected) in [
        (".5, 2., +45.50", "0.5,2,45.5"),
        ("2", "2,1,0"),
        (", 3, -90", "1,3,-90"),
        ("0, -1.25, -0", "0,-1.25,0"),
        ("A, 1.5x, 9 0", "1,1,0"),
        ("1, 1, 45,", "1,1,0"),
        ("inf, nan, 1e99", "1,1,0"),
        ("1e-7, 0.1234567891, 1e10", "0.0000001,0.12345679,10000000000"),
    ] {
        assert_eq!(
            element(&format!("0,0,0,0,1,,,{fields}")),
            format!("0,0,0,0,1,'','',{expected}")
        );
    }
}

#[test]
fn lists_of_boxes() {
    // A letter is a box, and `e` an element.
    let boxes = |words: &str| {
        let line = |word| match word {
            "e" => "0,0,0,0,1",
            "a" => "Clsn1[0] = 1,1,1,1",
            "b" => "clsn[7]=2,2,2,2,9",
            other => other,
        };
        let found = field(&words.split(' ').map(line).collect::<Vec<_>>().join("\n"), 3);
        found.replace("[1,1,1,1]", "a").replace("[2,2,2,2]", "b")
    };
    for (words, expected) in [
        ("Clsn1:2 a b e e", "[[[a,b],[]],[[],[]]]"),
        ("Clsn2:1f a e", "[[[],[a]]]"),
        (
            "e Clsn2Default:1 a e Clsn2:1 b e Clsn2:0 e e",
            "[[[],[]],[[],[a]],[[],[b]],[[],[]],[[],[a]]]",
        ),
        ("Clsn1Default:1 a e Clsn1Default:0 e", "[[[a],[]],[[],[]]]"),
        ("Clsn2Default:1 a Clsn2:1 b e e", "[[[],[b]],[[],[a]]]"),
        ("Clsn2:1 a Clsn2Default:1 b e e", "[[[],[b]],[[],[b]]]"),
        ("Clsn2Defaut:1 a e e", "[[[],[a]],[[],[]]]"),
        ("Clsn2:1 a Clsn2:-1 b e", "[[[],[a]]]"),
        ("Clsn1:2000000000 a e", "[[[a],[]]]"),
        ("Clsn1:1 a b e", "[[[a],[]]]"),
        ("Clsn1:2 a  ;note b e", "[[[a,b],[]]]"),
        ("Clsn1:3 a junk b e", "[[[a],[]]]"),
        ("Clsn1:3 a Clsn1[1]=1,2,3 b e", "[[[a],[]]]"),
        ("Clsn1:3 a Clsn2:1 b e", "[[[a],[b]]]"),
        ("Clsn1:2 Clsn2:1=2,2,2,2 a e", "[[[b,a],[]]]"),
        ("Clsn3:1 a :Clsn1:1 a e Clsn1:1 a", "[[[],[]]]"),
        ("Clsn1:1 Clsn1[0]=70000,5,-3,-70000 e", "[[[[-3,-70000,70000,5]],[]]]"),
    ] {
        assert_eq!(boxes(words), expected, "{words}");
    }
    let two = digest(sketch("1: Clsn2Default:1 Clsn=1,1,1,1 1 Clsn1:1 Clsn=1,1,1,1 2: 2"));
    assert!(two[1].ends_with(" [[[],[]]]"), "no list outlives its action");
}

#[test]
fn the_last_loop_start_with_an_element_after_it_wins() {
    for (words, start) in
        [("1 2", "0"), ("1 LOOPSTART: 2 Loopstart 3", "2"), ("1 loopstart5 2 Loopstart", "1")]
    {
        assert_eq!(field(&sketch(&words.replace(':', "!")), 1), start, "{words}");
    }
}

#[test]
fn repeated_empty_and_copied_actions() {
    let case = |words, expected: &[(i32, &[i32])]| {
        let expected: Vec<_> =
            expected.iter().map(|&(number, groups)| (number, groups.to_vec())).collect();
        assert_eq!(groups(&sketch(words)), expected, "{words}");
    };
    case("2: 7 1: 8 2: 9", &[(2, &[7]), (1, &[8])]);
    case("1: 2: [State] 6 3: 7 8", &[(1, &[7, 8]), (2, &[7, 8]), (3, &[7, 8])]);
    case("1: 7 2: 1: 8 3: 9", &[(1, &[7]), (2, &[7]), (3, &[9])]);
    case("1: 7 2: 3:", &[(1, &[7]), (2, &[]), (3, &[])]);
    case("1: 2: 1: 7 3: 8", &[(1, &[]), (2, &[]), (3, &[8])]);
    case("1: 6 =3 7 2: =1 3: 8", &[(1, &[8]), (2, &[8]), (3, &[8])]);
    case("1: 2: =9 3: =3 4: =5 5: =4 6: 7: =6 8: 8 2: 7", &[(8, &[8])]);
    case("1: 2: =3 3: 4: 7", &[(1, &[7]), (2, &[7]), (3, &[7]), (4, &[7])]);
    assert_eq!(digest(sketch("1: 2: 7 Loopstart 8"))[0][..4], *"1 1 ");
    assert_eq!(digest(sketch("1: Loopstart")), ["1 0 [] []"]);
}

#[test]
fn long_chains_are_followed() {
    let words: Vec<_> = (0..50_000)
        .map(|n| if n % 2 == 0 { format!("{n}:") } else { format!("{n}: ={}", n + 1) })
        .collect();
    let found = groups(&sketch(&format!("{} 50000: 7", words.join(" "))));
    assert_eq!((found.len(), &found[0]), (50_001, &(0, vec![7])));
}

#[test]
fn what_is_lost_is_warned_of_with_its_line() {
    assert_eq!(warnings(""), []);
    assert_eq!(warnings(&sketch("x 1: 1,0,0,0,1,,,,,,, [Info] y")), []);
    assert_eq!(warnings("hello"), [(NoActions, None)]);
    let text = sketch("1: 1,2 1,0,0,0,1,A Clsn1:2 1 Clsn=1,1,1,1 1: 2: =9 [BeginAction3] 4:");
    let codes = [
        IgnoredLine,
        IgnoredField,
        MissingBoxes,
        IgnoredLine,
        RepeatedAction,
        IgnoredLine,
        BadCopy,
        EmptyAction,
    ];
    let expected: Vec<_> = codes.into_iter().zip([2, 3, 4, 6, 7, 10, 8, 11].map(Some)).collect();
    assert_eq!(warnings(&text), expected);
}

#[test]
fn playback() {
    let played = |ticks: &str| {
        let line =
            |word| if word == "L" { "Loopstart\n".into() } else { format!("0,0,0,0,{word}\n") };
        let text = format!("[Begin Action 0]\n{}", ticks.split(' ').map(line).collect::<String>());
        let air = Air::open(text.as_bytes()).unwrap();
        let action = air.action(0).unwrap();
        let shown =
            |tick| action.element_at(tick).map_or("-".to_owned(), |index| index.to_string());
        (action.ticks(), (0..8).map(shown).collect::<String>())
    };
    for (ticks, pass, shown) in [
        ("2 1", Some(3), "00100100"),
        ("1 L 2 1", Some(4), "01121121"),
        ("1 0 -5 2", Some(3), "03303303"),
        ("2 -1", None, "00111111"),
        ("1 -1 3", None, "01111111"),
        ("1 1 L 0", Some(2), "01111111"),
        ("0 0", Some(0), "--------"),
    ] {
        assert_eq!(played(ticks), (pass, shown.to_owned()), "{ticks}");
    }
}

#[test]
fn an_action_borrows_its_text() {
    let text =
        b"x\n[Begin Action 1] ; jab\n1,0,0,0,1\n[Begin Action 1]\n[Begin Action 2]\n2,0,0,0,1";
    let air = Air::open(text).unwrap();
    assert!(std::ptr::eq(air.find(1).unwrap().text(), &text[2..35]));
    assert_eq!(air.find(2).unwrap().text(), b"[Begin Action 2]\n2,0,0,0,1");
}

#[test]
fn limits_count_copies_and_defaults() {
    let refusal = |text: String, limits| {
        Air::open_with(text.as_bytes(), &options().limits(limits)).err().map(|it| it.code())
    };
    let few = Limits::new().with(Limit::Frames, 4);
    assert_eq!(refusal(sketch("1: 2: 7 7"), few), None);
    for words in ["1: 7 7 7 7 7", "1: 1: 1: 1: 1:", "1: 2: =3 3: 7 7"] {
        assert_eq!(refusal(sketch(words), few), Some(ErrorCode::FramesLimit), "{words}");
    }
    let square =
        format!("1: Clsn2Default:1100 {}{}7", "Clsn=1,1,1,1 ".repeat(1100), "7 ".repeat(1100));
    assert_eq!(refusal(sketch(&square), Limits::upload()), Some(ErrorCode::InflatedLimit));
    let elements = sketch(&format!("1: {}7", "7 ".repeat(1000)));
    assert_eq!(
        refusal(elements.clone(), Limits::new().with(Limit::Memory, 50_000)),
        Some(ErrorCode::MemoryLimit)
    );
    assert_eq!(
        refusal(elements, Limits::new().with(Limit::Work, 50_000)),
        Some(ErrorCode::WorkLimit)
    );
}

#[test]
fn the_name_tells_where_no_signature_does() {
    let named = |bytes: &[u8], name| {
        Asset::open_with(bytes, &Options::new().file_name(name)).map(|it| it.format()).ok()
    };
    for start in [&b""[..], b"{\"", b"\0\0\0\0", b"MSF\n", b"[Begin Action 0]"] {
        assert_eq!(named(start, "a.AIR"), Some(Format::Air), "{start:?}");
        assert_eq!(named(start, "a.def"), Some(Format::Def), "{start:?}");
        verdict_with(start, &Options::new().file_name("a.air")).unwrap();
    }
    assert_eq!(named(b"[Begin Action 0]\n0,0,0,0,1", "a.txt"), None);
    assert_eq!(named(&read("sff/robot.sff"), "a.air"), Some(Format::Sff));
    assert_eq!(named(b"Rar!\x1a\x07\0", "a.air"), None);
}

#[test]
fn whole_files_give_their_digests() {
    let samples = std::env::var_os("SPRITENOM_SAMPLES").filter(|path| !path.is_empty());
    let real = samples.map(|samples| Path::new(&samples).join("../cases/air"));
    for folder in real.filter(|folder| folder.is_dir()).into_iter().chain([corpus("character")]) {
        for (path, expected) in with_sidecars(&folder) {
            let bytes = fs::read(&path).unwrap();
            let asset = Asset::open_with(&bytes, &Options::new().file_name(&path)).unwrap();
            assert!(asset.digest().unwrap() == expected, "{} has another digest", path.display());
        }
    }
}
