use spritenom::{
    Asset, Decoder, ErrorCode, Event, Options, Stream, WarningCode,
    sff::{Codec, Sff, Version},
};

use crate::{
    common::{sff::*, *},
    sff_v1::act,
};

const FULL: &[V2Palette] = &[(9, 256)];

fn indices(node: V2Node) -> Vec<u8> {
    let file = v2(1, FULL, &[node]);
    assert_eq!(warnings(&file), []);
    Sff::open(&file).unwrap().decode(0, &mut Decoder::new()).unwrap().indices().unwrap().to_vec()
}

#[test]
fn byte_15_is_the_major_version() {
    let version = |bytes: &[u8]| {
        Sff::open(&patched(v2(0, &[], &[]), 12, bytes))
            .map(|sff| sff.version())
            .map_err(|error| error.code())
    };
    assert_eq!(version(&[0, 0, 0, 2]), Ok(Version::V200));
    assert_eq!(version(&[0, 7, 0, 2]), Ok(Version::V201));
    assert_eq!(version(&[0, 1, 0, 1]), Ok(Version::V101));
    assert_eq!(version(&[0, 0, 0, 3]), Err(ErrorCode::UnsupportedVersion));
}

#[test]
fn rle8_counts_are_exact_and_may_be_zero() {
    assert_eq!(
        indices(coded(2, (5, 1), &[0x40, 9, 0x42, 0x41, 0x80, 0x7F, 3, 0x41])),
        [0x41, 0x41, 0x80, 3, 3]
    );
}

#[test]
fn both_rle5_lengths_give_one_more() {
    assert_eq!(
        indices(coded(3, (7, 1), &[1, 0x82, 200, 0x03, 0x24, 1, 0])),
        [200, 200, 3, 4, 4, 0, 0]
    );
}

#[test]
fn lz5_recycles_bits_and_overlaps_copies() {
    // Two runs, three short copies whose top bits are 0, and a fourth whose own top bits make 1.
    let stream = [0b0011_1100, 0x21, 0x22, 0x01, 1, 0x02, 0, 0x01, 5, 0x42];
    assert_eq!(indices(coded(4, (12, 1), &stream)), [1, 2, 1, 2, 2, 2, 2, 2, 1, 2, 1, 2]);
    let long_forms = indices(coded(4, (14, 1), &[0b100, 0x05, 1, 0x26, 0x00, 9, 1]));
    assert_eq!(long_forms, [5, 5, 5, 5, 5, 5, 5, 5, 5, 6, 5, 5, 5, 5]);
}

#[test]
fn raw_pixels_have_no_prefix() {
    assert_eq!(indices(V2Node { depth: 5, ..raw((2, 1), &[3, 4, 99]) }), [3, 4]);
    let file = v2(
        1,
        &[],
        &[
            V2Node { depth: 24, ..raw((1, 1), &[1, 2, 3]) },
            V2Node { depth: 32, ..raw((1, 1), &[1, 2, 3, 4]) },
        ],
    );
    assert_eq!(pictures(&file), [[[1, 2, 3, 255]], [[1, 2, 3, 4]]]);
    assert_eq!(warnings(&file), []);
}

#[test]
fn only_2_01_has_palette_alpha() {
    let picture = |minor| pictures(&v2(minor, &[(9, 32)], &[raw((3, 1), &[0, 1, 40])])).remove(0);
    assert_eq!(picture(0), [color(9, 0), color(9, 1), [0; 4]]);
    assert_eq!(picture(1), [[9, 0, 7, STORED_ALPHA], [9, 1, 7, STORED_ALPHA], [0; 4]]);
}

#[test]
fn png8_gives_indices_at_any_filter_depth_and_interlacing() {
    let junk = [png_chunk(b"PLTE", &[0; 3]), png_chunk(b"tRNS", &[9; 300])].concat();
    let of =
        |shape, rows: &[u8]| indices(coded(10, (2, 2), &png((2, 2), shape, &junk, &zlib(rows))));
    assert_eq!(of([8, 3, 0], &[0, 1, 2, 0, 3, 0]), [1, 2, 3, 0]);
    assert_eq!(of([8, 3, 0], &[1, 1, 1, 2, 2, 254]), [1, 2, 3, 0]);
    assert_eq!(of([8, 0, 0], &[0, 1, 2, 0, 3, 0]), [1, 2, 3, 0]);
    assert_eq!(of([4, 3, 0], &[0, 0x12, 0, 0x30]), [1, 2, 3, 0]);
    assert_eq!(of([2, 3, 0], &[0, 0x60, 0, 0xC0]), [1, 2, 3, 0]);
    assert_eq!(of([8, 3, 1], &[0, 1, 0, 2, 0, 3, 0]), [1, 2, 3, 0]);
}

#[test]
fn true_colour_pngs_of_any_type_decode_in_2_00_too() {
    let of = |shape, extra: &[u8], row: &[u8]| {
        pictures(&v2(0, &[], &[coded(12, (1, 1), &png((1, 1), shape, extra, &zlib(row)))]))[0][0]
    };
    assert_eq!(of([8, 6, 0], &[], &[0, 1, 2, 3, 4]), [1, 2, 3, 4]);
    assert_eq!(of([16, 2, 0], &[], &[0, 1, 9, 2, 9, 3, 9]), [1, 2, 3, 255]);
    assert_eq!(of([8, 4, 0], &[], &[0, 5, 6]), [5, 5, 5, 6]);
    assert_eq!(of([8, 3, 0], &png_chunk(b"PLTE", &[1, 2, 3]), &[0, 0]), [1, 2, 3, 255]);
}

#[test]
fn a_corrupt_png_is_an_error() {
    let good = png((2, 2), [8, 3, 0], &[], &zlib(&[0, 1, 2, 0, 3, 0]));
    let too_few_rows = png((2, 2), [8, 3, 0], &[], &zlib(&[0, 1, 2]));
    let bad_crc = patched(good.clone(), good.len() - 13, &[!good[good.len() - 13]]);
    for png in [&too_few_rows, &bad_crc, &good[..40], &good[..10], &good[1..]] {
        assert_eq!(refusal(&v2(1, FULL, &[coded(10, (2, 2), png)])), ErrorCode::BadPng);
    }
}

#[test]
fn a_pngs_own_size_wins() {
    let file = v2(
        1,
        FULL,
        &[coded(10, (9, 9), &png((2, 1), [8, 3, 0], &[], &zlib(&[0, 1, 2]))), v2_link(0, 0)],
    );
    assert!(
        Asset::open(&file).unwrap().image_infos().all(|info| (info.width, info.height) == (2, 1))
    );
    assert_eq!(warnings(&file), [WarningCode::PngSize]);
}

#[test]
fn a_link_uses_its_own_palette() {
    let file = v2(
        0,
        &[(9, 256), (4, 256), (1, 0)],
        &[raw((1, 1), &[1]), v2_link(0, 0), v2_link(1, 1), v2_link(2, 2)],
    );
    assert_eq!(pictures(&file), [9, 9, 4, 4].map(|tint| [color(tint, 1)]));
    let mut kinds = Vec::new();
    let streamed = Stream::new(&Options::new()).read_from(&file[..], |event| {
        kinds.extend(match event {
            Event::Frame(frame) => Some(("frame", frame.info().link)),
            Event::Link(info) => Some(("link", info.link)),
            _ => None,
        });
        Ok::<(), spritenom::Error>(())
    });
    assert_eq!(streamed.unwrap().pixels, 4);
    assert_eq!(kinds, [("frame", None), ("link", Some(0)), ("frame", Some(0)), ("frame", Some(0))]);
}

#[test]
fn links_that_do_not_go_back_are_empty() {
    let file = v2(0, FULL, &[v2_link(0, 0), v2_link(2, 0), raw((1, 1), &[1]), v2_link(900, 0)]);
    assert_eq!(pictures(&file).iter().map(Vec::len).collect::<Vec<_>>(), [0, 0, 1, 0]);
    assert_eq!(warnings(&file), [WarningCode::BadLink; 3]);
}

#[test]
fn a_missing_palette_is_the_first_or_a_grey_ramp() {
    let node = [V2Node { palette: 1, ..raw((1, 1), &[1]) }];
    for (palettes, expected) in
        [(FULL, color(9, 1)), (&[(9, 256), (1, 0)], color(9, 1)), (&[], [1, 1, 1, 255])]
    {
        assert_eq!(pictures(&v2(0, palettes, &node)), [[expected]]);
        assert_eq!(warnings(&v2(0, palettes, &node)), [WarningCode::MissingPalette]);
    }
}

#[test]
fn an_act_replaces_palette_1_1() {
    let file = v2(0, &[(9, 256), (4, 256)], &[raw((1, 1), &[1]), v2_link(0, 1)]);
    let sff = Sff::open(&file).unwrap();
    let mut decoder = Decoder::new();
    assert_eq!(sff.decode(0, &mut decoder).unwrap().into_rgba(), color(9, 1));
    let recolored = sff.with_act(act(33));
    assert_eq!(recolored.decode(0, &mut decoder).unwrap().into_rgba(), color(33, 1));
    assert_eq!(recolored.decode(1, &mut decoder).unwrap().into_rgba(), color(4, 1));
}

#[test]
fn offsets_may_go_back_and_lie_in_tdata() {
    let nodes =
        [raw((1, 1), &[1]), raw((1, 1), &[2]), V2Node { shares: Some(0), ..raw((1, 1), &[]) }];
    let file = v2(0, FULL, &nodes);
    assert_eq!(pictures(&file), [1, 2, 1].map(|index| [color(9, index)]));
    let ldata = u32::from_le_bytes(file[52..56].try_into().unwrap());
    let in_tdata = patched(patched(file, 60, &words(&[ldata + 1])), 512 + 16 + 26, &[1]);
    assert_eq!(pictures(&in_tdata)[0], [color(9, 2)]);
}

#[test]
fn one_bad_sprite_leaves_the_others_readable() {
    let nodes = [
        coded(2, (4, 1), &[1, 0x42]),
        coded(4, (4, 1), &[1, 0x03, 0]),
        coded(7, (1, 1), &[1]),
        raw((2, 1), &[1]),
        raw((1, 1), &[1]),
    ];
    let file = v2(0, FULL, &nodes);
    assert_eq!(readable(&file), [false, false, false, false, true]);
    let sff = Sff::open(&file).unwrap();
    let error = sff.decode(1, &mut Decoder::new()).unwrap_err();
    let data_at = sff.sprite(1).unwrap().data().as_ptr().addr() - file.as_ptr().addr();
    assert_eq!(
        (error.code(), error.frame(), error.offset()),
        (ErrorCode::BadPacket, Some(1), Some(data_at as u64))
    );
    assert_eq!(
        sff.sprites().map(|sprite| sprite.codec()).collect::<Vec<_>>()[1..4],
        [Some(Codec::Lz5), None, Some(Codec::Raw)]
    );
}
