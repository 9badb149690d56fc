use spritenom::{Asset, ErrorCode, Format, Options};

use crate::common::*;

#[test]
fn a_wrong_or_missing_extension_changes_nothing() {
    for (path, _) in digested(&corpus("")) {
        let file = std::fs::read(&path).unwrap();
        for name in ["", "a.mif", "a.SFF", "a.animate", "a.h5animate", "a.png"] {
            assert_eq!(
                Some(Asset::open_with(&file, &Options::new().file_name(name)).unwrap().format()),
                Format::from_path(&path)
            );
        }
    }
}

#[test]
fn other_formats_are_told_what_they_look_like() {
    let cases: [(&[u8], _); 5] = [
        (b"\x89PNG\r\n\x1a\n", "PNG"),
        (b"PK\x03\x04", "ZIP"),
        (b"Rar!\x1a\x07\x01\0", "RAR"),
        (b"IMG File Ver1.0\0", "IMG File"),
        (b"\x1f\x8b\x08\0\0\0\0\0\0\x03\x03\0\0\0\0\0\0\0\0\0", "gzip"),
    ];
    for (start, name) in cases {
        for file_name in ["a.mpc", "a.mif"] {
            let error =
                verdict_with(&[start, &[7; 64]].concat(), &Options::new().file_name(file_name))
                    .unwrap_err();
            assert!(
                error.code() == ErrorCode::UnknownFormat && error.found().contains(name),
                "{error}"
            );
        }
    }
}

#[test]
fn noise_and_other_mif_formats_are_not_a_known_format() {
    let mut random = fastrand::Rng::with_seed(3);
    let noise =
        (0..500).map(|_| std::iter::repeat_with(|| random.u8(..)).take(200).collect::<Vec<_>>());
    let texts = [
        "Version 300\nCharset \"WindowsLatin1\"\n",
        "<MIFFile 7.00> # FrameMaker",
        "WIDTH=8;\nDEPTH=256;\nCONTENT BEGIN",
    ];
    for file in noise.chain(texts.map(Vec::from)) {
        assert_eq!(
            verdict_with(&file, &Options::new().file_name("a.mif")).unwrap_err().code(),
            ErrorCode::UnknownFormat
        );
    }
}

#[test]
fn a_huge_mif_needs_its_name_and_a_sound_version_and_flags() {
    let huge = |flags| mif((1 << 21, 1 << 21), flags, 1, &[]);
    let named = |file: &[u8]| verdict_with(file, &Options::new().file_name("a.mif")).unwrap_err();
    assert_eq!(named(&huge(1)).code(), ErrorCode::FramePixelsLimit);
    assert_eq!(named(&huge(0x11)).code(), ErrorCode::UnknownFormat);
    assert_eq!(named(&patched(huge(1), 0, &[2])).code(), ErrorCode::UnknownFormat);
    assert_eq!(refusal(&huge(1)), ErrorCode::UnknownFormat);
}

#[test]
fn formats_can_be_restricted_or_forced() {
    let (sff, only_mif) = (read("sff/robot.sff"), Options::new().allow([Format::Mif]));
    assert_eq!(verdict_with(&sff, &only_mif).unwrap_err().code(), ErrorCode::FormatNotAllowed);
    assert_eq!(
        verdict_with(&sff, &only_mif.clone().format(Format::Sff)).unwrap_err().code(),
        ErrorCode::FormatNotAllowed
    );
    assert_eq!(
        spritenom::sff::Sff::open_with(&sff, &only_mif).unwrap_err().code(),
        ErrorCode::FormatNotAllowed
    );
    assert_eq!(verdict_with(&read("mif/flame.mif"), &only_mif).unwrap().format, Format::Mif);
    assert_eq!(
        verdict_with(&sff, &Options::new().format(Format::Asf)).unwrap_err().code(),
        ErrorCode::BadSignature
    );
}
