use std::time::Duration;

use spritenom::{Asset, Decoder, ErrorCode, Format, Options, WarningCode, mif::Mif};

use crate::common::*;

fn delta(lengths: &[u32], bytes: &[u8]) -> Vec<u8> {
    [&[1][..], &words(&[(4 * lengths.len() + bytes.len()) as u32]), &words(lengths), bytes].concat()
}

/// Two pixels whose blue is 1 and 2 in five bits, and then `sections`.
fn animation(sections: &[Vec<u8>]) -> Vec<u8> {
    mif((2, 1), 9, 1 + sections.len() as u32, &[vec![0, 1, 0, 2, 0], sections.concat()].concat())
}

fn blues(rgba: &[u8]) -> [u8; 2] {
    [rgba[2] / 8, rgba[6] / 8]
}

#[test]
fn colours_are_zero_filled_and_alpha_saturates() {
    let file = mif(
        (4, 1),
        7,
        1,
        &[words(&[250]), halves(&[0xFFFF, 0x0821, 0, 0]), vec![31, 32, 33, 0]].concat(),
    );
    assert_eq!(pictures(&file), [[[248, 252, 248, 248], [8, 4, 8, 255], [0, 0, 0, 255], [0; 4]]]);
    assert_eq!(
        Asset::open(&file).unwrap().image_info(0).unwrap().delay,
        Some(Duration::from_millis(250))
    );
}

#[test]
fn sections_choose_their_mode_independently() {
    let body =
        [vec![0, 1, 0, 0, 4], delta(&[], &[]), vec![0, 8], vec![0, 2, 0], delta(&[0, 1], &[16])]
            .concat();
    assert_eq!(
        pictures(&mif((1, 1), 11, 3, &body)),
        [[[0, 0, 8, 32]], [[0, 0, 8, 64]], [[0, 0, 16, 128]]]
    );
}

#[test]
fn frames_decode_in_any_order() {
    let file = animation(&[
        delta(&[2, 1], &[3]),
        delta(&[4], &[]),
        vec![0, 7, 0, 7, 0],
        delta(&[0, 1], &[9]),
    ]);
    let (mif, expected) = (Mif::open(&file).unwrap(), [[1, 2], [1, 3], [1, 3], [7, 7], [9, 7]]);
    let mut decoder = Decoder::new();
    for index in [4, 4, 2, 3, 0, 1, 4, 3, 1] {
        assert_eq!(blues(mif.decode(index, &mut decoder).unwrap().into_rgba()), expected[index]);
    }
}

#[test]
fn a_bad_frame_fails_those_after_it_and_not_those_before() {
    let whole = vec![0, 7, 0, 7, 0];
    for bad in [
        delta(&[5], &[]),
        delta(&[3, 2], &[1, 1]),
        delta(&[0, 2], &[1]),
        delta(&[], &[0; 3]),
        vec![2],
    ] {
        let file = animation(&[bad, whole.clone()]);
        assert_eq!(readable(&file), [true, false, false]);
        let (mif, mut decoder) = (Mif::open(&file).unwrap(), Decoder::new());
        assert_eq!(mif.decode(2, &mut decoder).unwrap_err().frame(), Some(1));
        assert_eq!(blues(mif.decode(0, &mut decoder).unwrap().into_rgba()), [1, 2]);
    }
    assert_eq!(refusal(&mif((1, 1), 9, 1, &delta(&[], &[]))), ErrorCode::BadField);
}

#[test]
fn odd_headers_need_the_name_or_the_format() {
    let (no_image, reserved) =
        (mif((5, 5), 0xF0, 9, &[]), patched(mif((1, 1), 0x11, 1, &[0, 0, 9]), 0, &[7]));
    for options in [Options::new().file_name("A.MIF"), Options::new().format(Format::Mif)] {
        let summary = verdict_with(&no_image, &options).unwrap();
        assert!(summary.count == 0 && summary.warnings.is_empty());
        assert_eq!(
            verdict_with(&reserved, &options).unwrap().warnings.as_slice()[0].code(),
            WarningCode::ReservedFlags
        );
        assert_eq!(
            verdict_with(&reserved, &options.strict(true)).unwrap_err().code(),
            ErrorCode::Strict
        );
    }
    assert_eq!([refusal(&no_image), refusal(&reserved)], [ErrorCode::UnknownFormat; 2]);
    let version_100 = patched(mif((1, 1), 1, 1, &[0, 0]), 0, &[100]);
    assert_eq!(
        verdict_with(&version_100, &Options::new().file_name("a.mif")).unwrap().format,
        Format::Mif
    );
}
