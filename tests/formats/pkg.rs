use spritenom::{ErrorCode, Format, Options, WarningCode, pkg::Pkg};

use crate::common::*;

fn holding(name: &str, content: &[u8]) -> Vec<u8> {
    pkg(&[(name.as_bytes(), name.len() as u16, content.len() as u32, &zlib(content))])
}

#[test]
fn names_are_gbk_or_utf16_even_of_one_letter() {
    let hello = zlib(b"hello");
    let entry = |name, units| (name, units, 5, &hello[..]);
    let file = pkg(&[
        entry(&b"a\0"[..], 1),
        entry(b"b", 1),
        entry(b"\xCA\xD6", 2),
        entry(b"\x4B\x62x\0", 2),
        entry(b"", 0),
        entry(b"c\0", 1),
    ]);
    let pkg = Pkg::open(&file).unwrap();
    assert_eq!(
        pkg.entries().map(|entry| entry.name()).collect::<Vec<_>>(),
        ["a", "b", "手", "手x", "", "c"]
    );
    assert_eq!(pkg.find("手x").unwrap().read().unwrap(), b"hello");
    assert_eq!(warnings(&file), []);
    assert_eq!(warnings(&self::pkg(&[entry(b"a\xFF", 2)])), [WarningCode::InvalidName]);
}

#[test]
fn content_must_be_whole_and_of_the_stated_size() {
    let hello = zlib(b"hello");
    let bad_sum = patched(hello.clone(), hello.len() - 1, &[0]);
    let of = |size, packed: &[u8]| refusal(&pkg(&[(b"name", 4, size, packed)]));
    assert_eq!([of(4, &hello), of(6, &hello)], [ErrorCode::SizeMismatch; 2]);
    assert_eq!(
        [of(5, &bad_sum), of(5, &hello[..hello.len() - 1]), of(5, b"hello")],
        [ErrorCode::BadCompression; 3]
    );
}

#[test]
fn mif_entries_open_and_are_checked() {
    let flame = read("mif/flame.mif");
    let file = holding("res\\Flame.MIF", &flame);
    assert_eq!(
        Pkg::open(&file).unwrap().entry(0).unwrap().open().unwrap().asset().format(),
        Format::Mif
    );
    assert_eq!(warnings(&file), []);
    let error =
        verdict_with(&holding("a.mif", &flame[..flame.len() - 1]), &Options::new()).unwrap_err();
    assert_eq!(
        (error.code(), error.format(), error.frame(), error.offset()),
        (ErrorCode::Truncated, Some(Format::Pkg), Some(0), Some(16))
    );
    assert_eq!(
        warnings(&holding("a.mif", &mif((1, 1), 0x11, 1, &[0, 0]))),
        [WarningCode::ReservedFlags]
    );
    assert_eq!(warnings(&holding("map.mif", b"Version 300 Charset Neutral")), []);
}
