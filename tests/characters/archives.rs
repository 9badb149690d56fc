//! ZIP archives as people make them, and as they make them to do harm.

use bytes::Bytes;
use spritenom::{Archive, Asset, ErrorCode, ErrorKind, Limit, Limits};

use super::*;

fn refusal(entries: &[Entry], limits: Limits) -> Error {
    let zip = zip::archive(entries);
    let opened = Archive::open(zip, &Options::new().limits(limits)).and_then(|mut archive| {
        archive.defs().iter().try_for_each(|def| archive.character(def).map(drop))
    });
    opened.expect_err("the archive is refused")
}

#[test]
fn the_characters_are_found_among_other_files() {
    let mut entries = [whole("z/deep/", FILES), whole("y/", FILES), whole("x/A/", FILES)].concat();
    entries.extend([
        zip::stored("y/", ""),
        zip::stored("intro.def", "[SceneDef]"),
        zip::stored("backup/a.DEF", FILES),
        zip::stored("y/._a.def", FILES),
        zip::stored("../a.def", "[Files]\nsprite=y/a.sff\nanim=y/a.air"),
        zip::stored("y/B.DEF", "[Files]\nsprite=../z/deep/a.sff\nanim=a.air"),
    ]);
    entries.extend(whole("__MACOSX/y/", FILES));
    let mut archive = Archive::open(zip::archive(&entries), &Options::new()).unwrap();
    assert_eq!(archive.defs(), ["x/A/a.def", "y/a.def", "y/B.DEF", "z/deep/a.def"]);
    assert_eq!(unzipped(&entries).unwrap().def_path(), "x/A/a.def");

    let mut sff_of =
        |def| archive.character(def).map(|it| it.sff_path().to_owned()).map_err(|it| it.code());
    assert_eq!(sff_of(".\\Y\\a.def").as_deref(), Ok("y/a.sff"));
    assert_eq!(sff_of("b.def").as_deref(), Ok("z/deep/a.sff"));
    assert_eq!(sff_of("backup/a.def"), Err(ErrorCode::MissingFile));
    for def in ["a.def", "intro.def", ""] {
        assert_eq!(sff_of(def), Err(ErrorCode::NoSuchItem), "{def}");
    }
}

#[test]
fn names_are_read_in_any_code_page() {
    for (folder, written, name, expected) in [
        (&b"\x83\x5c\x83\x45\x83\x8b/"[..], &b"a"[..], &b"a"[..], "ソウル/a.sff"),
        (b"\x95\x5c/", b"a", b"a", "表/a.sff"),
        (b"top\\sub\\", b"a", b"a", "top/sub/a.sff"),
        (b"./", b"Jos\xe9", b"Jos\x82", "José.sff"),
        (
            b"/",
            "リュウのえ".as_bytes(),
            b"\x83\x8a\x83\x85\x83\x45\x82\xcc\x82\xa6",
            "リュウのえ.sff",
        ),
    ] {
        let entries = [
            zip::stored(
                [folder, b"a.def"].concat(),
                [b"[Files]\nanim=a.air\nsprite=", written, b".sff"].concat(),
            ),
            zip::stored([folder, b"a.air"].concat(), ""),
            zip::stored([folder, name, b".sff"].concat(), sff(Version::V101, &[1])),
        ];
        assert_eq!(unzipped(&entries).unwrap().sff_path(), expected);
    }
}

#[test]
fn a_stored_entry_is_borrowed_and_others_are_left_alone() {
    let mut entries = whole("", FILES);
    entries[1] = zip::stored("a.sff", sff(Version::V101, &[1]));
    entries[2].flags = zip::HAS_DESCRIPTOR;
    entries.push(Entry {
        size: u32::MAX - 1,
        method: 8,
        flags: zip::ENCRYPTED,
        ..zip::stored("a.snd", "junk")
    });
    let upload = Bytes::from(zip::archive(&entries));
    let character =
        Character::from_zip(upload.clone(), &Options::new().limits(Limits::upload())).unwrap();
    let Asset::Sff(sff) = character.sprites() else { panic!("the sprites are an SFF") };
    assert!(upload.as_ptr_range().contains(&sff.sprite(0).unwrap().data().as_ptr()));
}

#[test]
fn refusals_say_what_the_file_is() {
    let changed = |change: fn(&mut Entry)| {
        let mut entries = whole("", FILES);
        change(&mut entries[1]);
        zip::archive(&entries)
    };
    let sound = changed(|_| {});
    for (file, code, words) in [
        (b"Rar!\x1a\x07\x00".to_vec(), ErrorCode::UnknownFormat, "RAR"),
        (b"Rar!\x1a\x07\x01\x00".to_vec(), ErrorCode::UnknownFormat, "RAR"),
        (b"7z\xbc\xaf\x27\x1c".to_vec(), ErrorCode::UnknownFormat, "7z"),
        (sound[..sound.len() - 30].to_vec(), ErrorCode::Truncated, "ZIP"),
        (changed(|it| it.flags = zip::ENCRYPTED), ErrorCode::UnsupportedFeature, "encrypted"),
        (changed(|it| it.method = 14), ErrorCode::UnsupportedFeature, "LZMA"),
        (changed(|it| it.crc ^= 1), ErrorCode::BadArchive, "CRC"),
        (changed(|it| it.size -= 1), ErrorCode::SizeMismatch, "more"),
        (changed(|it| it.size += 1), ErrorCode::SizeMismatch, "a.sff"),
        (changed(|it| it.size = 200 << 20), ErrorCode::SizeMismatch, "too little data"),
        (changed(|it| it.method = 0), ErrorCode::SizeMismatch, "a.sff"),
        (changed(|it| it.data[0] = 7), ErrorCode::BadCompression, "a.sff"),
        (changed(|it| it.mode = 0o120_777), ErrorCode::MissingFile, "a.sff"),
        (zip::archive(&[]), ErrorCode::NoCharacter, "none"),
        (zip::archive(&[zip::stored("inner.RAR", "")]), ErrorCode::NoCharacter, "inner.RAR"),
        (zip::archive(&[zip::stored("a.def", "[StageInfo]")]), ErrorCode::NoCharacter, "stage"),
    ] {
        let error = Character::from_zip(file, &Options::new()).unwrap_err();
        assert!(error.code() == code && error.to_string().contains(words), "{error}");
    }
}

#[test]
fn bombs_meet_the_limits_before_they_are_inflated() {
    let bomb = |name, size: u32| Entry {
        size,
        method: 8,
        ..zip::stored(name, vec![0xFF; size as usize / 1000])
    };
    for (at, name, size) in
        [(0, "a.def", 100 << 20), (1, "a.sff", 300 << 20), (2, "a.air", 100 << 20)]
    {
        let mut entries = whole("", FILES);
        entries[at] = bomb(name, size);
        let used = allocation_counter::measure(|| {
            assert_eq!(refusal(&entries, Limits::upload()).kind(), ErrorKind::Limit, "{name}");
        });
        assert!(used.bytes_max < 4 << 20, "{name} took {} bytes", used.bytes_max);
    }
    let mut entries = whole("", FILES);
    entries[1] = bomb("a.sff", 2 << 20);
    assert_eq!(
        refusal(&entries, Limits::new().with(Limit::Memory, 1 << 20)).code(),
        ErrorCode::MemoryLimit
    );
    assert_eq!(
        refusal(&entries, Limits::new().with(Limit::Frames, 2)).code(),
        ErrorCode::FramesLimit
    );
}

#[test]
fn overlapping_entries_count_each_time() {
    let padded = [sff(Version::V101, &[1]), vec![0; 100_000]].concat();
    let copies = |sff: Entry, count: usize| {
        let mut entries = whole("", FILES);
        entries[1] = sff;
        for copy in 0..count {
            for (at, name) in ["a.def", "a.sff", "a.air"].into_iter().enumerate() {
                let name = format!("{copy}/{name}").into();
                entries.push(Entry { name, overlaps: Some(at), ..entries[at].clone() });
            }
        }
        entries
    };
    let limits = Limits::new().with(Limit::Inflated, 1 << 20);
    for sff in [zip::deflated("a.sff", &padded), zip::stored("a.sff", &padded)] {
        assert_eq!(refusal(&copies(sff, 20), limits).code(), ErrorCode::InflatedLimit);
    }
    let entries = copies(zip::deflated("a.sff", &padded), 20);
    assert_eq!(
        refusal(&entries, Limits::new().with(Limit::TotalPixels, 30)).code(),
        ErrorCode::TotalPixelsLimit
    );
}

#[test]
fn the_parts_share_one_allowance_of_work() {
    let comments = format!("{STANCE}{}", "; nothing\n".repeat(1000));
    let character = |folder: usize| {
        let mut entries = whole(&format!("{folder}/"), FILES);
        entries[2] = zip::deflated(format!("{folder}/a.air"), &comments);
        entries
    };
    let limits = Limits::new().with(Limit::Work, 4 << 20);
    Character::from_zip(zip::archive(&character(0)), &Options::new().limits(limits)).unwrap();
    assert_eq!(
        refusal(&(0..20).flat_map(character).collect::<Vec<_>>(), limits).code(),
        ErrorCode::WorkLimit
    );
}

#[test]
fn a_deadline_is_heeded() {
    let options = Options::new().deadline(std::time::Instant::now());
    let zipped = Character::from_zip(common::read("character/bolt.zip"), &options);
    for opened in [zipped, Character::read(common::corpus("character/bolt.def"), &options)] {
        assert_eq!(opened.unwrap_err().code(), ErrorCode::DeadlinePassed);
    }
}
