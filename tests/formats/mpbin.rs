use std::time::Duration;

use spritenom::{
    ErrorCode, WarningCode,
    mpbin::{Mpbin, Sampling},
};

use crate::common::*;

const KEYFRAMES: &[(i32, f32)] = &[(2, 10.0), (4, 20.0), (4, 30.0), (8, 70.0)];

#[test]
fn the_latest_keyframe_is_held_between_inclusive_ends() {
    let file = mpbin(&[(b"", KEYFRAMES)]);
    let track = Mpbin::open(&file).unwrap().track(0).unwrap();
    let x = |tick| track.at_tick(tick, Sampling::Hold).map(|keyframe| keyframe.position[0]);
    assert_eq!(
        [1.9, 2.0, 3.9, 4.0, 8.0, 8.9, 9.0].map(x),
        [None, Some(10.0), Some(10.0), Some(30.0), Some(70.0), Some(70.0), None]
    );
}

#[test]
fn linear_sampling_blends_position_and_colour() {
    let file = mpbin(&[(b"", KEYFRAMES), (b"", &[(0, 1.0), (1, f32::NAN)])]);
    let mpbin = Mpbin::open(&file).unwrap();
    let at = |track, tick| {
        mpbin
            .track(track)
            .unwrap()
            .at_tick(tick, Sampling::Linear)
            .map(|keyframe| (keyframe.position[0], keyframe.color[0]))
    };
    assert_eq!(
        [at(0, 2.5), at(0, 5.0), at(0, 8.5), at(1, 0.0)],
        [Some((12.5, 13)), Some((40.0, 40)), Some((70.0, 70)), Some((1.0, 1))]
    );
}

#[test]
fn the_scene_is_the_particles_alive_at_a_time() {
    let file = mpbin(&[(b"a", KEYFRAMES), (b"b", &[]), (b"a", &[(3, 5.0)])]);
    let mpbin = Mpbin::open(&file).unwrap();
    let alive = |ms| {
        mpbin
            .at_time(Duration::from_millis(ms), Sampling::Hold)
            .map(|(track, _)| track.index())
            .collect::<Vec<_>>()
    };
    assert_eq!([100, 299, 300, 400].map(alive), [vec![], vec![0], vec![0, 2], vec![0]]);
    assert_eq!(
        ["a", "b", "c"].map(|name| mpbin.find(name).map(|track| track.index())),
        [Some(0), Some(1), None]
    );
}

#[test]
fn oddities_warn() {
    let plain = mpbin(&[(b"a", KEYFRAMES)]);
    assert_eq!(warnings(&plain), []);
    assert_eq!(warnings(&patched(plain.clone(), 11, &[2])), [WarningCode::UnknownVersion]);
    assert_eq!(warnings(&patched(plain.clone(), 12, &[0xFF; 4])), [WarningCode::NotFinite]);
    assert_eq!(warnings(&[&plain[..], &[0]].concat()), [WarningCode::SurplusBytes]);
    assert_eq!(
        warnings(&mpbin(&[(b"", &[(1, 0.0), (0, f32::INFINITY)])])),
        [WarningCode::UnsortedTicks, WarningCode::NotFinite]
    );
    let bad_name = mpbin(&[(b"\xFF", &[])]);
    assert_eq!(warnings(&bad_name), [WarningCode::InvalidName]);
    assert_eq!(Mpbin::open(&bad_name).unwrap().track(0).unwrap().name_bytes(), b"\xFF");
    assert_eq!(refusal(&plain[..plain.len() - 1]), ErrorCode::Truncated);
}

#[test]
fn disorder_between_two_parts_of_a_long_track_is_seen() {
    let keyframes: Vec<_> = (0..4096).chain(0..4096).map(|tick| (tick, 0.0)).collect();
    let file = mpbin(&[(b"", &keyframes), (b"", &keyframes[..4096])]);
    assert_eq!(warnings(&file), [WarningCode::UnsortedTicks]);
    let expected =
        format!("track\t0\t\"\"\t8192\t{:08x}\n", crc32fast::hash(&file[36..][..8192 * 24]));
    assert!(spritenom::Asset::open(&file).unwrap().digest().unwrap().starts_with(&expected));
}
