use std::time::Duration;

use spritenom::{Asset, Decoder, ErrorCode, Options, WarningCode, mpc::Mpc, msf::Msf};

use crate::common::{miu::*, *};

const DOT: MsfFrame = ((0, 0), (1, 1), 0, 1);

fn dot_at(offset: u32) -> MsfFrame {
    (DOT.0, DOT.1, offset, 1)
}

#[test]
fn msf_pixel_formats_plain_and_compressed() {
    let cases: [(u8, &[u8], _); 3] = [
        (0, &[1, 2, 3, 0, 5, 6, 7, 8], [[1, 2, 3, 0], [5, 6, 7, 8]]),
        (1, &[0, 2], [color(0, STORED_ALPHA), color(2, STORED_ALPHA)]),
        (2, &[1, 0, 2, 77], [CLEAR, color(2, 77)]),
    ];
    for (format, blob, expected) in cases {
        let frames = [((0, 0), (2, 1), 0, blob.len() as u32)];
        assert_eq!(pictures(&msf(0, format, &frames, &[], blob)), [expected]);
        assert_eq!(pictures(&msf(1, format, &frames, &[], &zstd(blob))), [expected]);
    }
    assert_eq!(refusal(&msf(0, 3, &[], &[], &[])), ErrorCode::UnsupportedFeature);
    assert_eq!(refusal(&patched(msf(0, 0, &[], &[], &[]), 3, b"3")), ErrorCode::UnsupportedVersion);
}

#[test]
fn msf_indices_beyond_the_palette_warn_if_drawn() {
    let (indexed, with_alpha) = (msf(0, 1, &[DOT], &[], &[3]), |alpha| {
        msf(0, 2, &[((0, 0), (1, 1), 0, 2)], &[], &[3, alpha])
    });
    assert_eq!(
        (pictures(&indexed), warnings(&indexed)),
        (vec![vec![CLEAR]], vec![WarningCode::IndexBeyondPalette])
    );
    assert_eq!(
        (pictures(&with_alpha(9)), warnings(&with_alpha(9))),
        (vec![vec![[0, 0, 0, 9]]], vec![WarningCode::IndexBeyondPalette])
    );
    assert_eq!(warnings(&with_alpha(0)), []);
}

#[test]
fn msf_chunks_are_listed_and_ours_gives_the_delay() {
    let plain = msf(6, 1, &[DOT], &[], &[0]);
    let plain = Msf::open(&plain).unwrap();
    assert_eq!((plain.delay(), plain.flags()), (Some(Duration::from_millis(63)), 6));
    let file = msf(0, 1, &[DOT], b"HITB\x02\0\0\0abINTV\x04\0\0\0\x3c\0\0\0", &[0]);
    let msf = Msf::open(&file).unwrap();
    assert_eq!(
        msf.chunks().map(|chunk| (chunk.id, chunk.data)).collect::<Vec<_>>(),
        [(*b"HITB", &b"ab"[..]), (*b"INTV", b"\x3c\0\0\0")]
    );
    assert_eq!(msf.image_info(0).unwrap().delay, Some(Duration::from_millis(60)));
    assert_eq!(warnings(&file), []);
}

#[test]
fn msf_frames_outside_the_blob_or_too_short_are_errors() {
    let frames =
        [dot_at(2), ((0, 0), (2, 1), 0, 1), ((0, 0), (1, 1), 1, 2), ((5, 5), (0, 9), 999, 0), DOT];
    assert_eq!(readable(&msf(0, 1, &frames, &[], &[0, 1])), [false, false, false, true, true]);
    assert_eq!(
        readable(&msf(1, 1, &frames, &[], &zstd(&[0, 1]))),
        [false, false, false, true, true]
    );
}

#[test]
fn msf_frames_may_share_skip_and_go_back_in_a_zstd_blob() {
    let order = [2, 2, 0, 300_002, 1, 300_002, 2];
    let blob: Vec<_> = (0..400_000).map(|at| (at % 3) as u8).collect();
    let file = msf(1, 1, &order.map(dot_at), &[], &zstd(&blob));
    assert_eq!(pictures(&file), order.map(|at| [color((at % 3) as u8, STORED_ALPHA)]));
}

#[test]
fn msf_frames_decode_in_any_order_and_across_files() {
    let files =
        [[0, 1, 2], [2, 0, 1]].map(|blob| msf(1, 1, &[0, 1, 2].map(dot_at), &[], &zstd(&blob)));
    let (first, second) = (Msf::open(&files[0]).unwrap(), Msf::open(&files[1]).unwrap());
    let mut decoder = Decoder::new();
    for index in [2, 1, 0, 2, 2, 1, 0, 1, 0, 2] {
        assert_eq!(first.decode(index, &mut decoder).unwrap().indices().unwrap(), [index as u8]);
    }
    assert_eq!(second.decode(2, &mut decoder).unwrap().indices().unwrap(), [1]);
    assert_eq!(first.decode(2, &mut decoder).unwrap().indices().unwrap(), [2]);
}

#[test]
fn msf_blob_may_be_several_zstd_frames_or_have_a_tail_but_not_a_bad_checksum() {
    let frames = [0, 1].map(dot_at);
    assert_eq!(
        readable(&msf(
            1,
            1,
            &frames,
            &[],
            &[zstd(&[0]), zstd(&[1]), b"junk after".to_vec()].concat()
        )),
        [true, true]
    );
    let mut file = msf(1, 1, &frames, &[], &zstd(&[0, 1]));
    *file.last_mut().unwrap() ^= 1;
    assert_eq!(refusal(&file), ErrorCode::BadCompression);
}

#[test]
fn msf_canvas_clips() {
    let file = msf(
        0,
        1,
        &[((-1, 1), (2, 2), 0, 4), ((2, 0), (1, 1), 0, 1), ((1, -1), (2, 2), 0, 4)],
        &[],
        &[0, 1, 2, 0],
    );
    let msf = Msf::open(&file).unwrap();
    let canvas =
        |index| msf.decode_canvas(index, &mut Decoder::new()).unwrap().into_rgba().to_vec();
    assert_eq!(canvas(0), [CLEAR, CLEAR, color(1, STORED_ALPHA), CLEAR].concat());
    assert_eq!(canvas(1), [0; 16]);
    assert_eq!(canvas(2), [CLEAR, color(2, STORED_ALPHA), CLEAR, CLEAR].concat());
    assert_eq!(msf.image_info(0).map(|info| (info.left, info.top)), Some((-2, 0)));
}

#[test]
fn directions_share_the_frames_evenly() {
    let of = |frames: usize, directions: u8| {
        let file = patched(msf(0, 1, &vec![DOT; frames], &[], &[0]), 14, &[directions]);
        let asset = Asset::open(&file).unwrap();
        (0..9)
            .filter_map(|direction| asset.direction(direction))
            .map(|frames| (frames.start, frames.end))
            .collect::<Vec<_>>()
    };
    assert_eq!(of(5, 2), [(0, 2), (2, 4)]);
    assert_eq!(of(2, 8), [(0, 1), (1, 2)]);
    assert_eq!(of(3, 0), [(0, 3)]);
}

#[test]
fn asf_runs_skip_draw_and_clip() {
    let file = asf((2, 2), &[1, 0, 0, 9, 1, 128, 2, 200, 255, 0, 1]);
    assert_eq!(pictures(&file), [[CLEAR, color(2, 128), color(0, 255), color(1, 255)]]);
    assert_eq!(warnings(&file), []);
    assert_eq!(
        Asset::open(&file).unwrap().image_info(0).map(|info| (info.left, info.top)),
        Some((3, -5))
    );
}

#[test]
fn runs_that_end_cleanly_warn_and_those_cut_off_fail() {
    for file in [asf((2, 1), &[1, 255, 1]), mpc((2, 1), &[1, 1])] {
        assert_eq!(pictures(&file), [[color(1, 255), CLEAR]]);
        assert_eq!(warnings(&file), [WarningCode::ShortRuns]);
    }
    for file in [asf((2, 1), &[2, 255, 1]), asf((2, 1), &[1, 0, 1]), mpc((2, 1), &[2, 1])] {
        assert_eq!(refusal(&file), ErrorCode::ShortData);
    }
}

#[test]
fn an_index_beyond_the_palette_is_black_in_asf_and_clear_in_mpc() {
    for (file, expected) in
        [(asf((1, 1), &[1, 50, 3]), [0, 0, 0, 50]), (mpc((1, 1), &[1, 3]), CLEAR)]
    {
        assert_eq!(pictures(&file), [[expected]]);
        assert_eq!(warnings(&file), [WarningCode::IndexBeyondPalette]);
    }
}

#[test]
fn mpc_control_0x80_draws_128_pixels() {
    let file = mpc((129, 1), &[&[0x81, 0x80][..], &[1; 128]].concat());
    assert_eq!(pictures(&file), [[vec![CLEAR], vec![color(1, 255); 128]].concat()]);
}

#[test]
fn mpc_word_runs() {
    let runs = [halves(&[0x8001, 1]), vec![2], halves(&[0x4001]), vec![77, 1]].concat();
    assert_eq!(
        pictures(&mpc_with("MPC", 6, &[0], &mpc_frame((3, 1), &runs))),
        [[CLEAR, color(2, 255), color(1, 77)]]
    );
    assert_eq!(pictures(&mpc_with("MPC", 4, &[0], &mpc_frame((1, 1), &[1, 2]))), [[color(2, 255)]]);
    assert_eq!(
        refusal(&mpc_with("MPC", 6, &[0], &mpc_frame((3, 1), &halves(&[0x0100])))),
        ErrorCode::BadPacket
    );
}

#[test]
fn mpc_anchor_and_palette_alpha() {
    let file = mpc((1, 1), &[1, 2]);
    assert_eq!(Mpc::open(&file).unwrap().anchor(), (4, 3));
    assert_eq!(Mpc::open(&patched(file.clone(), 72, &[10])).unwrap().anchor(), (4, 5));
    assert_eq!(
        pictures_with(&file, &Options::new().palette_alpha(true)),
        [[color(2, STORED_ALPHA)]]
    );
}

#[test]
fn one_bad_mpc_record_leaves_the_others_readable() {
    let records =
        [mpc_frame((1, 1), &[1, 2]), mpc_frame((!0, 1), &[1, 2]), words(&[19, 1, 1, 0, 0])]
            .concat();
    assert_eq!(
        readable(&mpc_with("MPC", 0, &[22, 44, 9999, 0], &records)),
        [false, false, false, true]
    );
}

#[test]
fn shadows_are_read_alone_and_under_their_frames() {
    const SHADOW: [u8; 4] = [0, 0, 0, 153];
    let shd = mpc_with("SHD", 0, &[0], &mpc_frame((3, 1), &[2, 0x81]));
    assert_eq!(pictures(&shd), [[SHADOW, SHADOW, CLEAR]]);
    let file = mpc_with("MPC", 0, &[0, 0], &mpc_frame((1, 2), &[2, 1, 2]));
    let merged = Mpc::open(&file).unwrap().with_shadow(Mpc::open(&shd).unwrap()).unwrap();
    let (one, two) = (color(1, 255), color(2, 255));
    assert_eq!(
        pictures_of(&Asset::Mpc(merged)),
        [vec![one, SHADOW, CLEAR, two, CLEAR, CLEAR], vec![one, two]]
    );
    assert_eq!(
        Mpc::open(&shd).unwrap().with_shadow(Mpc::open(&file).unwrap()).unwrap_err().code(),
        ErrorCode::BadArgument
    );
}
