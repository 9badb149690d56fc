//! Paths and colours, which are the same on disk and in an archive.

use spritenom::{ErrorCode, WarningCode};

use super::*;

/// Opens `top/a.def` both ways, and gives what `ask` says of both.
fn both_ways<T: PartialEq + std::fmt::Debug>(
    files: &[(&str, &[u8])],
    ask: impl Fn(&Character) -> T,
) -> Result<T, ErrorCode> {
    let folder = on_disk(files);
    let entries: Vec<_> =
        files.iter().map(|(name, content)| zip::deflated(name, content)).collect();
    let [read, unzipped] =
        [Character::read(folder.path().join("a.def"), &Options::new()), unzipped(&entries)]
            .map(|opened| opened.map(|character| ask(&character)).map_err(|error| error.code()));
    assert_eq!(read, unzipped);
    read
}

fn found(written: &[u8], names: &[&str]) -> Result<String, ErrorCode> {
    let (def, sff) =
        ([b"[Files]\nanim=a.air\nsprite = ", written].concat(), sff(Version::V101, &[1]));
    let mut files = vec![("a.def", &def[..]), ("a.air", b"")];
    files.extend(names.iter().map(|&name| (name, &sff[..])));
    both_ways(&files, |character| character.sff_path().to_owned())
}

#[test]
fn paths_are_found_as_windows_finds_them() {
    for (written, name) in [
        (&b"my file.sff"[..], "my file.sff"),
        (b"\"x.sff\" ; quoted", "x.sff"),
        (b"Art\\HD/X.sff", "art/hd/x.SFF"),
        (b".\\a\\..\\b//x.sff", "b/x.sff"),
        ("é.sff".as_bytes(), "é.sff"),
        (b"Jos\xe9\\x.sff", "José/x.sff"),
        (b"\x95\x5c\\\x83\x5c.sff", "表/ソ.sff"),
        (b"\xb2\xdd\xcb\x53.sff", "草薙.sff"),
    ] {
        assert_eq!(found(written, &[name]).as_deref(), Ok(name));
    }
    assert_eq!(found(b"x.sff", &["y.sff", "x.sff/z"]), Err(ErrorCode::MissingFile));
    assert_eq!(found(&[b'x'; 5000], &[]), Err(ErrorCode::MissingFile));
    assert_eq!(found(b"x\0.sff", &[]), Err(ErrorCode::MissingFile));
    assert_eq!(found(b"", &[]), Err(ErrorCode::NoCharacter));
}

#[test]
#[cfg(target_os = "linux")]
fn the_exact_name_comes_first() {
    let names = ["X.sff", "x.Sff", "x.sff"];
    names.iter().for_each(|name| assert_eq!(found(name.as_bytes(), &names).as_deref(), Ok(*name)));
}

#[test]
fn no_path_leaves_the_root() {
    for written in
        ["../x.sff", "a/../../x.sff", "..\\x.sff", "/x.sff", "\\\\host\\x.sff", "C:x.sff"]
    {
        assert_eq!(found(written.as_bytes(), &["x.sff"]), Err(ErrorCode::BadPath), "{written}");
    }
}

#[test]
#[cfg(unix)]
fn no_link_leaves_the_folder() {
    use std::os::unix::fs::symlink;
    let (sff, act) = (sff(Version::V101, &[1]), reddish(7).to_act());
    let folder =
        on_disk(&[("in/a.air", b""), ("in/x.sff", &sff), ("in2/x.sff", &sff), ("in2/x.act", &act)]);
    let inside = folder.path().join("in");
    for (link, target) in
        [("near", "x.sff"), ("far", "../in2/x.sff"), ("out", "../in2"), ("loop", "loop")]
    {
        symlink(target, inside.join(link)).unwrap();
    }
    let open = |sprite: &str| {
        fs::write(
            inside.join("a.def"),
            format!("[Files]\nanim=a.air\nsprite={sprite}\npal1=out/x.act"),
        )
        .unwrap();
        Character::read(inside.join("a.def"), &Options::new()).map_err(|error| error.code())
    };
    let near = open("near").unwrap();
    assert_eq!((near.sff_path(), near.act_path(), near.files().len()), ("near", None, 3));
    assert_eq!(near.warnings().as_slice()[0].code(), WarningCode::UnreadableAct);
    for sprite in ["far", "FAR", "out/x.sff", "out/absent.sff"] {
        assert_eq!(open(sprite).unwrap_err(), ErrorCode::BadPath, "{sprite}");
    }
    assert_eq!(open("loop").unwrap_err(), ErrorCode::MissingFile);
}

/// The colour's number, its ACT and its red. `pal`N has the red N.
fn shown(sff: &[u8], defaults: &str, acts: &[u8]) -> (Option<u16>, Option<String>, u8) {
    let keys: String = (1..=13).map(|number| format!("PAL{number} = {number}.act\n")).collect();
    let def = format!("[Info]\npal.defaults = {defaults}\n{FILES}{keys}");
    let acts: Vec<_> =
        acts.iter().map(|&red| (format!("{red}.act"), reddish(red).to_act())).collect();
    let mut files =
        vec![("a.def", def.as_bytes()), ("a.sff", sff), ("a.air", b""), ("9.act", &[0; 767])];
    files.extend(acts.iter().map(|(name, act)| (&name[..], &act[..])));
    both_ways(&files, |it| {
        (it.palette_number(), it.act_path().map(String::from), first_pixel(it)[0])
    })
    .unwrap()
}

#[test]
fn version_1_shows_the_first_favourite_that_can_be_read() {
    let sff = sff(Version::V101, &[1]);
    for (defaults, acts, number) in [
        ("3,1", &[1, 3][..], 3),
        ("2, 9, 13, -1, 0, 12, 1", &[1, 12, 13], 12),
        ("4.1.2", &[1, 4], 4),
        ("1", &[7, 5], 5),
        ("", &[2, 3], 2),
    ] {
        assert_eq!(
            shown(&sff, defaults, acts),
            (Some(number.into()), Some(format!("{number}.act")), number)
        );
    }
    assert_eq!(shown(&sff, "1", &[13]), (None, None, 101));
}

#[test]
fn version_2_takes_an_act_only_where_it_lacks_the_palette() {
    let sff = sff(Version::V200, &[1, 2, 20]);
    assert_eq!(shown(&sff, "2,1", &[1, 2]), (Some(2), None, 102));
    assert_eq!(shown(&sff, "3,1", &[3]), (Some(3), Some("3.act".into()), 3));
    assert_eq!(shown(&sff, "4,20", &[3]), (Some(20), None, 120));
    assert_eq!(shown(&sff, "4", &[1, 3]), (Some(1), None, 101));
}

#[test]
fn another_colour_can_be_chosen() {
    let mut entries = whole("", &format!("{FILES}pal2=x.act\npal5=y.pal\npal6=\npal7=absent.act"));
    let long = [reddish(5).to_act(), vec![9; 100_000]].concat();
    entries.extend([zip::stored("x.act", reddish(2).to_act()), zip::deflated("y.pal", long)]);
    let character = unzipped(&entries).unwrap();
    assert_eq!(character.palette_numbers(), [2, 5]);
    assert_eq!(
        [first_pixel(&character.with_palette(5).unwrap())[0], first_pixel(&character)[0]],
        [5, 2]
    );
    assert_eq!(character.with_palette(1).unwrap_err().code(), ErrorCode::NoSuchItem);
    let lines: Vec<_> =
        character.warnings().as_slice().iter().map(|warning| warning.line()).collect();
    assert_eq!(lines, [Some(7)]);
    let strict =
        Character::from_zip(zip::archive(&entries), &Options::new().strict(true)).unwrap_err();
    assert_eq!((strict.code(), strict.file()), (ErrorCode::Strict, Some("a.def")));
}

#[test]
fn a_missing_sprite_is_counted_and_never_an_error() {
    let air =
        "[Begin Action 7]\n5,5,0,0,0\n-1,5,0,0,1\n65536,0,0,0,1\n[Begin Action 2]\nCopy Action 7";
    let mut entries = whole("", FILES);
    entries[2] = zip::stored("a.air", air);
    let character =
        Character::from_zip(zip::archive(&entries), &Options::new().strict(true)).unwrap();
    assert_eq!((character.missing_sprites(), character.stance().unwrap().number()), (2, 7));
    assert_eq!(
        (character.small_portrait().unwrap(), character.large_portrait().unwrap()),
        (None, None)
    );
}

#[test]
fn an_error_names_the_file_at_fault() {
    let mut entries = whole("top/", FILES);
    entries[1] = zip::stored("top/a.sff", b"ElecbyteSpr\0");
    let error = unzipped(&entries).unwrap_err();
    assert_eq!((error.code(), error.file()), (ErrorCode::Truncated, Some("top/a.sff")));
    assert!(error.to_string().contains("top/a.sff"));
}

#[test]
fn real_files_give_their_expected_results() {
    let Some(folder) = shared_cases("characters") else { return };
    for line in fs::read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        let expected: Vec<_> = line.split('\t').collect();
        let it = Character::read(folder.join(expected[0]), &Options::new()).unwrap();
        let counts = [it.air().action_count(), it.missing_sprites()].map(|count| count.to_string());
        let act = it.act_path().unwrap_or("-");
        assert_eq!(
            [&it.name(), it.sff_path(), it.air_path(), act, &counts[0], &counts[1]],
            expected[1..7]
        );
    }
}
