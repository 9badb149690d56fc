//! Opening copies no payload, and a warm decoder allocates nothing.

mod common;

use std::time::Duration;

use allocation_counter::measure;
use common::{miu, sff, *};
use spritenom::{Asset, Decoder, SharedAsset, mpbin::Sampling};

/// Files of each binary format whose one payload is `side` x `side` bytes or so.
fn files_of_side(side: u16) -> Vec<Vec<u8>> {
    let (pixels, wide) = (usize::from(side).pow(2), u32::from(side));
    let payload = vec![1; 2 * pixels];
    let pcx =
        [sff::pcx_with((side, side), 1, side, &payload[..pixels]), sff::pcx_palette(1)].concat();
    vec![
        sff::v2(1, &[(9, 256)], &[sff::raw((side, side), &payload)]),
        sff::v1(0, &[sff::V1Node { data: pcx, ..Default::default() }]),
        miu::msf(
            0,
            1,
            &[((0, 0), (side, side), 0, pixels as u32)],
            &[b"META", &words(&[2 * pixels as u32])[..], &payload].concat(),
            &payload,
        ),
        miu::asf((wide, wide), &payload),
        miu::mpc((wide, wide), &payload),
        mif((wide, wide), 1, 1, &payload),
        mpbin(&[(b"name", &vec![(0, 0.0); pixels / 16])]),
        pkg(&[(b"name", 4, 1, &payload)]),
        web::h5animate_with(&[(wide, wide)], &payload, r#"{"ratio":1,"frame":[]}"#),
    ]
}

#[test]
fn opening_takes_the_same_small_memory_whatever_the_payload() {
    for (small, large) in files_of_side(4).iter().zip(files_of_side(1000)) {
        let opening = |file: &[u8]| measure(|| drop(Asset::open(file).unwrap())).bytes_total;
        assert_eq!(opening(small), opening(&large));
        assert!(opening(&large) < 4096);
        let address = large.as_ptr();
        assert_eq!(SharedAsset::open(large).unwrap().bytes().as_ptr(), address);
    }
}

#[test]
fn stored_pixels_are_borrowed_from_the_file() {
    let files = files_of_side(4);
    for file in [&files[0], &files[2]] {
        let (asset, mut decoder) = (Asset::open(file).unwrap(), Decoder::new());
        assert!(
            file.as_ptr_range()
                .contains(&asset.decode(0, &mut decoder).unwrap().indices().unwrap().as_ptr())
        );
    }
}

#[test]
fn a_warm_decoder_allocates_nothing() {
    let own_kernels = sff::v2(
        1,
        &[(9, 256), (4, 32)],
        &[
            sff::coded(2, (3, 1), &[0x43, 1]),
            sff::coded(3, (3, 1), &[2, 0]),
            sff::coded(10, (1, 1), &sff::png((1, 1), [8, 3, 0], &[], &zlib(&[0, 1]))),
            sff::v2_link(0, 1),
        ],
    );
    let names = [
        "sff/robot_lz5.sff",
        "sff/robot_v1.sff",
        "sff/robot_v1_quirks.sff",
        "msf/coin.msf",
        "msf/coin_v1.msf",
        "msf/coin_indexed.msf",
    ];
    let more = [
        "msf/flame_rgba.msf",
        "asf/coin.asf",
        "mpc/tree.mpc",
        "mpc/tree.shd",
        "mpc/tree_words.mpc",
        "mif/flame.mif",
        "mif/flame_raw.mif",
    ];
    let files: Vec<_> = names.into_iter().chain(more).map(read).chain([own_kernels]).collect();
    let assets: Vec<_> = files.iter().map(|file| Asset::open(file).unwrap()).collect();
    let mut decoder = Decoder::new();
    let mut decode_all = || {
        for asset in &assets {
            for index in 0..asset.image_count() {
                std::hint::black_box(asset.decode(index, &mut decoder).unwrap().into_rgba());
            }
        }
    };
    assert!(measure(&mut decode_all).count_total > 0);
    assert_eq!(measure(&mut decode_all).count_total, 0);
}

#[test]
fn sampling_particles_allocates_nothing() {
    let file = read("mpbin/fountain.mpbin");
    let mpbin = spritenom::mpbin::Mpbin::open(&file).unwrap();
    let used = measure(|| {
        for sampling in [Sampling::Hold, Sampling::Linear] {
            assert!(mpbin.at_time(Duration::from_millis(500), sampling).count() > 0);
        }
    });
    assert_eq!(used.count_total, 0);
}
