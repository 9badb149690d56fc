//! We accept and refuse what the nested formats' other readers do.

use spritenom::{Asset, Decoder, Error, ErrorCode, Event, Options};

use crate::{
    common::{costly::*, program::run, *},
    folder_with,
};

fn sprite(codec: u8, png: &[u8]) -> Vec<u8> {
    sff::v2(1, &[(1, 256)], &[sff::coded(codec, (1, 1), png)])
}

#[test]
fn a_palette_that_the_png_crate_would_panic_on_is_refused() {
    for len in [0, 1, 2, 4, 5, 767, 769, 771, 4000] {
        let png =
            sff::png((1, 1), [8, 3, 0], &sff::png_chunk(b"PLTE", &vec![0; len]), &zlib(&[0, 0]));
        let error = verdict_with(&sprite(12, &png), &Options::new()).unwrap_err();
        assert_eq!(
            (error.code(), error.found()),
            (ErrorCode::BadPng, &*format!("a palette of {len} bytes"))
        );
        assert_eq!(refusal(&wrap::animate_of(&png)), ErrorCode::H5aImageData);
        // Only the indices count in PNG8.
        assert_eq!(readable(&sprite(10, &png)), [true]);
    }
}

#[test]
fn one_bad_file_costs_a_folder_no_other_verdict() {
    let png = sff::png((1, 1), [8, 3, 0], &sff::png_chunk(b"PLTE", &[0; 4]), &zlib(&[0, 0]));
    let folder = folder_with("a.sff", &sprite(12, &png));
    std::fs::write(folder.path().join("b.sff"), read("sff/robot.sff")).unwrap();
    let (status, out, _) = run(folder.path(), "check a.sff b.sff");
    assert_eq!((status, &*out), (1, "a.sff: invalid (bad_png)\nb.sff: ok (sff, 21 pictures)\n"));
}

#[test]
fn a_png_has_one_verdict_whatever_its_filters() {
    type Change = fn(&[u8]) -> Vec<u8>;
    let changes: [(Change, bool); 6] = [
        (|png| png.to_vec(), true),
        (|png| [&png[..33], &png[png.len() - 12..], &png[33..png.len() - 12]].concat(), false),
        (|png| png[..png.len() - 12].to_vec(), true),
        (|png| [&png[..33], &png[8..]].concat(), false),
        (|png| patched(png.to_vec(), png.len() - 13, &[!png[png.len() - 13]]), false),
        (|png| [png, b"junk"].concat(), true),
    ];
    for (at, (change, is_valid)) in changes.into_iter().enumerate() {
        for (codec, filter) in [(10, 0), (10, 1), (12, 0), (12, 1)] {
            let png = change(&sff::png((1, 1), [8, 0, 0], &[], &zlib(&[filter, 0])));
            assert_eq!(
                readable(&sprite(codec, &png)),
                [is_valid],
                "change {at}, {codec}, {filter}"
            );
        }
    }
}

#[test]
fn a_png_may_have_megabytes_of_metadata() {
    for id in [b"eXIf", b"iTXt", b"iCCP", b"mkBF"] {
        let png = sff::png(
            (1, 1),
            [8, 2, 0],
            &sff::png_chunk(id, &vec![1; 5 << 20]),
            &zlib(&[0, 1, 2, 3]),
        );
        assert_eq!(pictures_of(&crate::upload(&sprite(11, &png))), [[[1, 2, 3, 255]]]);
    }
}

#[test]
fn a_zstd_checksum_is_checked_past_spare_bytes() {
    for spare in [0, 2, 300_000] {
        let mut blob = miu::zstd(&[&[1, 2, 3, 255], &noise(spare)[..]].concat());
        let file = |blob: &[u8]| miu::msf(1, 0, &[((0, 0), (1, 1), 0, 4)], &[], blob);
        assert_eq!(pictures(&file(&blob)), [[[1, 2, 3, 255]]]);
        *blob.last_mut().unwrap() ^= 1;
        assert_eq!(refusal(&file(&blob)), ErrorCode::BadCompression, "{spare} spare bytes");
    }
}

#[test]
fn gzip_may_be_padded_with_zeros_only() {
    let text = animate(&[&dot()], 1, "");
    for padding in [1, 512, 5000] {
        assert_eq!(digest(&[gzip(&text), vec![0; padding]].concat()), digest(&text));
    }
    assert_eq!(digest(&[gzip(&text[..9]), gzip(&text[9..]), vec![0; 9]].concat()), digest(&text));
    assert_eq!(refusal(&[&gzip(&text)[..], &[0; 20], b"junk"].concat()), ErrorCode::BadCompression);
    let wrong_sum = patched(gzip(&text), gzip(&text).len() - 8, &[0; 4]);
    assert_eq!(refusal(&wrong_sum), ErrorCode::BadCompression);
}

#[test]
fn a_webp_flag_needs_no_chunk() {
    let (lossy, lossless) = (lossy_webp(2, &[0; 40], &[0; 40]), web::webp(2, 2));
    for (id, simple) in [(b"VP8 ", lossy), (b"VP8L", lossless)] {
        for flags in [0x10, 0x08, 0x04, 0x20, 0x3C] {
            let extended =
                web::riff(&[(b"VP8X", &[flags, 0, 0, 0, 1, 0, 0, 1, 0, 0]), (id, &simple[20..])]);
            assert_eq!(
                pictures(&wrap::animate_of(&extended)),
                pictures(&wrap::animate_of(&simple))
            );
        }
    }
}

#[test]
fn a_bad_mif_frame_is_damaged_and_ends_the_file() {
    let first = [0, 0xFF, 0xFF];
    for (bad, code) in
        [(&[1, 4, 0, 0, 0, 9, 0, 0, 0][..], ErrorCode::BadPacket), (&[7], ErrorCode::BadField)]
    {
        let file = mif((1, 1), 9, 3, &[&first, bad, &first].concat());
        let mut events = Vec::new();
        let visited = Asset::open(&file).unwrap().visit(&mut Decoder::new(), |event| {
            events.extend(match event {
                Event::Frame(frame) => Some(Ok(frame.info().index)),
                Event::Damaged(error) => Some(Err((error.code(), error.frame()))),
                _ => None,
            });
            Ok::<(), Error>(())
        });
        assert_eq!(
            (events, visited.unwrap_err().code()),
            (vec![Ok(0), Err((code, Some(1)))], code)
        );
        assert_eq!(refusal(&file), code);
    }
}

#[test]
fn names_cannot_steer_a_terminal_but_a_piped_digest_is_raw() {
    let name = "a\u{9b}31m\x7f\u{202e}\u{2028}\u{200f}\u{61c}";
    let folder = folder_with("a.mpbin", &mpbin(&[(name.as_bytes(), &[])]));
    for line in ["info a.mpbin", "info a.mpbin --json"] {
        assert!(run(folder.path(), line).1.contains(r"a\u009b31m\u007f\u202e\u2028\u200f\u061c"));
    }
    assert!(run(folder.path(), "digest a.mpbin").1.contains(name));
}

#[test]
fn a_git_lfs_pointer_is_named() {
    let pointer =
        format!("version https://git-lfs.github.com/spec/v1\noid sha256:{:064}\nsize 1000\n", 0);
    let error = verdict_with(pointer.as_bytes(), &Options::new().file_name("kfm.sff")).unwrap_err();
    assert!(
        error.code() == ErrorCode::UnknownFormat && error.found().contains("Git LFS"),
        "{error}"
    );
}
