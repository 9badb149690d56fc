//! The small files that buy the most time or memory, valid ones included.

mod common;

use common::{miu, sff, web, *};
use spritenom::{Asset, Decoder, Error, ErrorCode, Limit, Limits, Options, Summary};

/// The verdict under `limits`, once it is seen to take less than `mebibytes` of memory.
fn verdict_within(mebibytes: u64, file: &[u8], limits: Limits) -> Result<Summary, Error> {
    let mut verdict = None;
    let used = allocation_counter::measure(|| {
        verdict = Some(
            Asset::open_with(file, &Options::new().limits(limits))
                .and_then(|asset| asset.check(&mut Decoder::new())),
        )
    });
    assert!(used.bytes_max < mebibytes << 20, "{} bytes held", used.bytes_max);
    verdict.unwrap()
}

/// Why an upload is refused, in under a mebibyte, whole and streamed alike.
fn refused(file: &[u8]) -> ErrorCode {
    stream::check_with(file, &Options::new().limits(Limits::upload()));
    verdict_within(1, file, Limits::upload()).expect_err("the file is refused").code()
}

#[test]
fn every_limit_is_exact_in_every_format() {
    for (path, _) in digested(&corpus("")) {
        let file = std::fs::read(&path).unwrap();
        let asset = Asset::open(&file).unwrap();
        let summary = asset.check(&mut Decoder::new()).unwrap();
        let under = |limit, value| {
            verdict_with(&file, &Options::new().limits(Limits::new().with(limit, value)))
                .map(drop)
                .map_err(|error| error.limit())
        };
        let largest = asset.image_infos().map(|info| info.pixel_count()).max().unwrap_or(0);
        let needs = [
            (Limit::Input, file.len() as u64),
            (Limit::Frames, summary.count as u64),
            (Limit::FramePixels, largest),
            (Limit::TotalPixels, summary.pixels),
        ];
        for (limit, need) in needs.into_iter().filter(|(_, need)| *need > 0) {
            assert_eq!(under(limit, need - 1), Err(Some(limit)), "{}", path.display());
            // Steps, sheets and the files inside a package need more.
            if asset.timeline().is_none() && asset.entries().next().is_none() {
                assert_eq!(under(limit, need), Ok(()), "{}", path.display());
            }
        }
    }
}

#[test]
fn everything_that_inflates_counts() {
    for name in [
        "sff/robot_codecs.sff",
        "msf/coin.msf",
        "pkg/bundle.pkg",
        "h5animate/sparkle.h5animate",
        "animate/sparkle.animate",
        "animate/sparkle_gzip.animate",
    ] {
        let error = verdict_with(
            &read(name),
            &Options::new().limits(Limits::new().with(Limit::Inflated, 100)),
        )
        .unwrap_err();
        assert!(
            error.to_string().contains("at most 100,")
                && error.to_string().contains("--max-inflated"),
            "{error}"
        );
    }
}

#[test]
fn data_that_cannot_fill_its_frame_gets_no_buffer() {
    let size = (4096, 4096);
    let png = |color| sff::png((4096, 4096), [8, color, 0], &[], &zlib(&[0; 99]));
    let mut files: Vec<_> =
        [2, 3, 4].map(|codec| sff::v2(1, &[], &[sff::coded(codec, size, &[0x7F; 1000])])).into();
    files.extend([
        sff::v2(1, &[], &[sff::raw(size, &[0; 1000])]),
        sff::v2(1, &[], &[sff::coded(10, size, &png(3))]),
        sff::v2(1, &[], &[sff::coded(12, size, &png(6))]),
        sff::v1(
            0,
            &[sff::V1Node {
                data: sff::pcx_with(size, 3, 4096, &[0xFF; 1000]),
                ..Default::default()
            }],
        ),
        miu::asf((4096, 4096), &[255, 0]),
        miu::mpc((4096, 4096), &[0xFF]),
        miu::msf(0, 0, &[((0, 0), size, 0, 4)], &[], &[0; 4]),
    ]);
    for file in files {
        assert_eq!(refused(&file), ErrorCode::ShortData);
    }
    assert_eq!(
        refused(&miu::msf(1, 0, &[((0, 0), size, 0, 64 << 20)], &[], &miu::zstd(&[0; 99]))),
        ErrorCode::BadOffset
    );
    assert_eq!(refused(&mif((4096, 4096), 11, 1, &[0; 99])), ErrorCode::Truncated);
}

#[test]
fn the_densest_valid_data_is_not_mistaken_for_short() {
    let lz5 = [[0].as_slice(), &[1, 255].repeat(8)].concat().repeat(50);
    for node in [
        sff::coded(4, (263, 400), &lz5),
        sff::coded(3, (256, 400), &[255, 0].repeat(400)),
        sff::coded(2, (63, 400), &[0x7F, 1].repeat(400)),
    ] {
        assert_eq!(warnings(&sff::v2(1, &[(9, 256)], &[node])), []);
    }
    assert!(
        verdict_within(32, &miu::asf((2550, 2000), &[255, 0].repeat(20_000)), Limits::upload())
            .unwrap()
            .warnings
            .is_empty()
    );
}

#[test]
fn shared_data_counts_each_time_it_is_drawn() {
    let picture = sff::coded(3, (4096, 4096), &[255, 0].repeat(65536));
    let links = [vec![picture.clone()], vec![sff::v2_link(0, 0); 64]].concat();
    assert_eq!(refused(&sff::v2(1, &[], &links)), ErrorCode::TotalPixelsLimit);
    let pcx = sff::V1Node { data: sff::pcx_with((4096, 4096), 1, 4096, &[]), ..Default::default() };
    assert_eq!(
        refused(&sff::v1(0, &[vec![pcx], vec![sff::v1_link(0); 64]].concat())),
        ErrorCode::TotalPixelsLimit
    );
    assert_eq!(
        refused(&miu::mpc_with("MPC", 0, &[0; 65], &miu::mpc_frame((4096, 4096), &[]))),
        ErrorCode::TotalPixelsLimit
    );
    let cells = vec!["[0,0,4096,4096]"; 65].join(",");
    assert_eq!(
        refused(&web::h5animate_with(
            &[(4096, 4096)],
            &[],
            &format!(r#"{{"ratio":1,"frame":[],"cells":[{cells}]}}"#)
        )),
        ErrorCode::TotalPixelsLimit
    );
}

#[test]
fn a_png_counts_at_its_own_size_not_its_nodes() {
    let node = sff::coded(10, (1, 1), &sff::png((4096, 4096), [1, 3, 0], &[], &[]));
    assert_eq!(refused(&sff::v2(1, &[], &vec![node; 65])), ErrorCode::TotalPixelsLimit);
}

#[test]
fn shared_packets_that_draw_nothing_count_as_read_again() {
    let limits = Limits::upload().with(Limit::Inflated, 1 << 20);
    let (nothing, sharing) =
        (vec![0; 100_000], |node: &sff::V2Node| sff::V2Node { shares: Some(0), ..node.clone() });
    let rle8 = sff::coded(2, (1, 1), &[[0x40, 0].repeat(50_000), vec![1]].concat());
    let png = sff::coded(
        10,
        (1, 1),
        &sff::png((1, 1), [8, 3, 0], &sff::png_chunk(b"juNk", &nothing), &zlib(&[0, 1])),
    );
    let empty_blocks =
        [&[0x78, 1][..], &[0, 0, 0, 255, 255].repeat(20_000), &[3, 0, 0, 0, 0, 1]].concat();
    let shared_entry = |count: usize| {
        let record =
            [halves(&[2]), b"ab".to_vec(), words(&[0, 16, 0, empty_blocks.len() as u32])].concat();
        [
            words(&[100, count as u32, 16 + empty_blocks.len() as u32, 0]),
            empty_blocks.clone(),
            record.repeat(count),
        ]
        .concat()
    };
    let files = |runs: usize, deflated: usize| {
        [
            sff::v2(1, &[], &[vec![rle8.clone()], vec![sharing(&rle8); runs - 1]].concat()),
            miu::asf_with((1, 1), &vec![(0, 100_000); runs], &nothing),
            miu::mpc_with("MPC", 0, &vec![0; runs], &miu::mpc_frame((1, 1), &nothing)),
            sff::v2(1, &[], &[vec![png.clone()], vec![sharing(&png); deflated - 1]].concat()),
            shared_entry(deflated),
        ]
    };
    for (allowed, too_many) in files(11, 2).iter().zip(files(12, 3)) {
        assert!(verdict_with(allowed, &Options::new().limits(limits)).is_ok());
        assert_eq!(
            verdict_with(&too_many, &Options::new().limits(limits)).unwrap_err().code(),
            ErrorCode::InflatedLimit
        );
    }
}

#[test]
fn pcx_padding_counts_too() {
    let node = sff::V1Node {
        data: sff::pcx_with((1, 65535), 1, 65535, &[0xFF; 100]),
        ..Default::default()
    };
    assert_eq!(refused(&sff::v1(0, &[node])), ErrorCode::FramePixelsLimit);
}

#[test]
fn the_longest_chain_of_links_resolves() {
    let v2 = [vec![sff::raw((1, 1), &[1])], (0..65535).map(|link| sff::v2_link(link, 0)).collect()]
        .concat();
    let v1 = [vec![sff::own(0, 9)], (0..65535).map(sff::v1_link).collect()].concat();
    for file in [sff::v2(0, &[(9, 256)], &v2), sff::v1(0, &v1)] {
        assert_eq!(verdict_within(16, &file, Limits::upload()).unwrap().pixels, 65536);
        assert_eq!(Asset::open(&file).unwrap().image_info(65535).unwrap().link, Some(0));
    }
}

#[test]
fn a_zstd_blob_is_held_one_frame_at_a_time_and_going_back_is_capped() {
    let frame = |number: u32| ((0, 0), (512, 512), number << 20, 1 << 20);
    let blob = miu::zstd(&vec![0; 66 << 20]);
    let in_order = miu::msf(1, 0, &(0..66).map(frame).collect::<Vec<_>>(), &[], &blob);
    assert!(verdict_within(3, &in_order, Limits::upload()).is_ok());
    // Only the frame that is wanted late is kept, not the blob between.
    assert!(
        verdict_within(5, &miu::msf(1, 0, &[65, 0, 65].map(frame), &[], &blob), Limits::upload())
            .is_ok()
    );
    assert_eq!(
        refused(&miu::msf(1, 0, &(0..66).rev().map(frame).collect::<Vec<_>>(), &[], &blob)),
        ErrorCode::InflatedLimit
    );
    assert_eq!(refused(&miu::msf(1, 0, &[frame(512)], &[], &blob)), ErrorCode::InflatedLimit);
}

#[test]
fn going_back_for_every_frame_inflates_the_blob_a_few_times_only() {
    // A new start for each frame would inflate 500 GB, and this test would never end.
    let blob = miu::zstd(&vec![1; 16 << 20]);
    let frames: Vec<_> = (0..65535).map(|number| ((0, 0), (1, 1), number << 8, 1)).collect();
    let reversed: Vec<_> = frames.iter().rev().copied().collect();
    assert_eq!(
        verdict_within(16, &miu::msf(1, 1, &reversed, &[], &blob), Limits::upload()).unwrap().count,
        65535
    );
    let file = miu::msf(1, 1, &frames, &[], &blob);
    let (asset, mut decoder) = (Asset::open(&file).unwrap(), Decoder::new());
    assert!(
        (0..65535)
            .rev()
            .all(|index| asset.decode(index, &mut decoder).unwrap().indices() == Some(&[1]))
    );
}

#[test]
fn a_huge_zstd_window_is_refused() {
    let one_gib_window = [0x28, 0xB5, 0x2F, 0xFD, 0, 20 << 3, 0x0B, 0, 0, 1];
    assert_eq!(
        refused(&miu::msf(1, 1, &[((0, 0), (1, 1), 0, 1)], &[], &one_gib_window)),
        ErrorCode::InflatedLimit
    );
}

#[test]
fn a_huge_canvas_is_refused_only_when_asked_for() {
    let file = patched(miu::msf(0, 1, &[((0, 0), (1, 1), 0, 1)], &[], &[1]), 8, &[0xFF; 4]);
    assert_eq!(warnings(&file), []);
    let msf = spritenom::msf::Msf::open(&file).unwrap();
    assert_eq!(
        msf.decode_canvas(0, &mut Decoder::new()).unwrap_err().code(),
        ErrorCode::FramePixelsLimit
    );
}

#[test]
fn zero_sizes_do_not_excuse_huge_counts() {
    assert_eq!(
        refused(&patched(miu::asf((0, 0), &[]), 24, &words(&[i32::MAX as u32]))),
        ErrorCode::FramesLimit
    );
    assert_eq!(
        refused(&patched(miu::asf((0, 0), &[]), 24, &words(&[65536]))),
        ErrorCode::Truncated
    );
    assert_eq!(
        refused(&patched(miu::asf((0, 0), &[]), 32, &words(&[i32::MAX as u32]))),
        ErrorCode::Truncated
    );
    assert_eq!(refused(&patched(sff::v2(1, &[], &[]), 48, &[0xFF; 4])), ErrorCode::FramesLimit);
    assert_eq!(
        refused(&miu::msf(0, 0, &[], &b"NONE\0\0\0\0".repeat(65537), &[])),
        ErrorCode::FramesLimit
    );
    let mif = verdict_with(&mif((0, 0), 1, !0, &[]), &Options::new().file_name("a.mif"));
    assert_eq!(mif.unwrap_err().code(), ErrorCode::BadField);
}

#[test]
fn products_do_not_overflow_even_with_no_limits() {
    let none =
        [Limit::Input, Limit::Frames, Limit::FramePixels, Limit::TotalPixels, Limit::Inflated]
            .into_iter()
            .fold(Limits::new(), |limits, limit| limits.with(limit, u64::MAX));
    let most = i32::MAX as u32;
    let files = [
        mif((!0, !0), 15, !0, &[0; 9]),
        mif((1 << 29, 1 << 29), 15, !0, &[0; 9]),
        miu::asf((most, most), &[1, 0]),
        miu::mpc((most, 1 << 20), &[1, 0]),
        sff::v2(1, &[], &[sff::coded(12, (1, 1), &sff::png((!0, 1 << 26), [16, 6, 0], &[], &[]))]),
        patched(mpbin(&[(b"", &[])]), 24, &[0xFF; 4]),
    ];
    for file in files {
        assert!(verdict_with(&file, &Options::new().limits(none).file_name("a.mif")).is_err());
    }
}

#[test]
fn a_packages_mif_files_count_together() {
    let inner =
        mif((1024, 1024), 9, 600, &[vec![0; 1 + (2 << 20)], [1, 0, 0, 0, 0].repeat(599)].concat());
    let entry = (&b"a.mif"[..], 5, inner.len() as u32, &zlib(&inner)[..]);
    assert!(verdict_within(16, &pkg(&[entry]), Limits::upload()).is_ok());
    assert_eq!(
        verdict_within(16, &pkg(&[entry, entry]), Limits::upload()).unwrap_err().code(),
        ErrorCode::TotalPixelsLimit
    );
    assert_eq!(refused(&pkg(&[(b"ab", 2, !0, &zlib(b""))])), ErrorCode::InflatedLimit);
}

#[test]
fn a_packages_mif_files_count_only_pixels_that_they_hold() {
    let twice = |flags, body: &[u8]| {
        let inner = mif((2, 2), flags, 1, body);
        let entry = (&b"a.mif"[..], 5, inner.len() as u32, &zlib(&inner)[..]);
        let options = Options::new().limits(Limits::default().with(Limit::TotalPixels, 7));
        verdict_with(&pkg(&[entry, entry]), &options).err().map(|error| error.code())
    };
    assert_eq!(twice(1, &[0; 8]), Some(ErrorCode::TotalPixelsLimit));
    assert_eq!(twice(4, &[0; 4]), None);
}

#[test]
fn packed_text_is_counted_before_it_is_held() {
    let bomb = zlib(format!(r#"{{"ratio":{}1}}"#, " ".repeat(65 << 20)).as_bytes());
    assert_eq!(
        verdict_within(1, &bomb, Limits::upload()).unwrap_err().code(),
        ErrorCode::InflatedLimit
    );
}

#[test]
fn json_builds_no_tree() {
    let deep = format!(r#","deep":{}{}"#, "[".repeat(200_000), "]".repeat(200_000));
    let wide = format!(r#","wide":[{}0]"#, "0,".repeat(500_000));
    for members in [deep, wide] {
        assert!(
            verdict_within(3, web::animate("[]", &members).as_bytes(), Limits::upload()).is_ok()
        );
    }
    let long_name = web::animate("[]", &format!(r#","se":"\n{}""#, "a".repeat(2 << 20)));
    assert_eq!(refused(long_name.as_bytes()), ErrorCode::H5aValidation);
    let few = Limits::upload().with(Limit::Frames, 300);
    let floods = [
        web::animate(&format!("[[{}]]", vec!["[1,0,0,1,1]"; 1201].join(",")), "").into_bytes(),
        web::animate("[]", &(0..1201).map(|key| format!(r#","{key}":0"#)).collect::<String>())
            .into_bytes(),
        format!(
            r#"{{"ratio":1,"frame_max":0,"frames":[],"bitmaps":[{}null]}}"#,
            "null,".repeat(300)
        )
        .into_bytes(),
        web::h5animate((1, 1), &format!(r#"{{"ratio":1,"frame":[{}{{}}]}}"#, "{},".repeat(300))),
        web::h5animate((1, 301), r#"{"ratio":1,"frame":[]}"#),
    ];
    for file in floods {
        assert_eq!(verdict_within(1, &file, few).unwrap_err().code(), ErrorCode::FramesLimit);
    }
}

#[test]
fn a_webp_cannot_hide_a_larger_picture_or_a_flood_of_tables() {
    let sheet = |webp: &[u8]| web::h5animate_with(&[(1, 1)], webp, r#"{"ratio":1,"frame":[]}"#);
    let huge_lossy =
        [&[0x10, 0, 0, 0x9D, 0x01, 0x2A][..], &halves(&[16000, 16000]), &[0; 20]].concat();
    assert_eq!(refused(&sheet(&web::riff(&[(b"VP8 ", &huge_lossy)]))), ErrorCode::FramePixelsLimit);
    assert_eq!(
        refused(&sheet(&web::riff(&[(b"VP8X", &[0; 10]), (b"VP8 ", &huge_lossy)]))),
        ErrorCode::H5aWebp
    );

    // No transform, no cache, and a one-pixel map of groups whose red and green are 255.
    let (of_255, of_0) = ("10111111111", "1000");
    let bits =
        ["0", "0", "1", "000", "0", of_255, of_255, of_0, of_0, of_0, &"0".repeat(64)].concat();
    let stream: Vec<u8> = bits
        .as_bytes()
        .chunks(8)
        .map(|bits| bits.iter().rev().fold(0, |byte, bit| byte << 1 | (bit - b'0')))
        .collect();
    assert_eq!(
        refused(&sheet(&web::riff(&[(b"VP8L", &[&[0x2F, 0, 0, 0, 0], &stream[..]].concat())]))),
        ErrorCode::InflatedLimit
    );
    let bitmap =
        web::data_address(&web::riff(&[(b"VP8L", &[&[0x2F, 0, 0, 0, 0], &stream[..]].concat())]));
    let several = format!(
        r#"{{"ratio":1,"frame_max":0,"frames":[],"bitmaps":[{bitmap},{bitmap},{bitmap}]}}"#
    );
    assert_eq!(Asset::open(several.as_bytes()).unwrap_err().code(), ErrorCode::InflatedLimit);
    let tiny_lossy = patched(huge_lossy, 6, &halves(&[1, 1]));
    let with_alpha = web::riff(&[
        (b"VP8X", &patched(vec![0; 10], 0, &[0x10])),
        (b"ALPH", &[&[1], &stream[..]].concat()),
        (b"VP8 ", &tiny_lossy),
    ]);
    assert_eq!(refused(&sheet(&with_alpha)), ErrorCode::InflatedLimit);
}

#[test]
fn a_flood_of_warnings_is_counted_not_kept() {
    let links = sff::v2(1, &[], &vec![sff::v2_link(60000, 0); 1000]);
    let layers =
        web::animate(&format!("[[{}]]", vec!["[0,0,0,1,1]"; 1000].join(",")), "").into_bytes();
    for file in [links, layers] {
        let warnings = verdict_with(&file, &Options::new()).unwrap().warnings;
        assert_eq!((warnings.as_slice().len(), warnings.omitted()), (100, 900));
    }
}
