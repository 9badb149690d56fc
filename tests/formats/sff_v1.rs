use spritenom::{
    Asset, ErrorCode, Options, Palette, SharedPalette, SpriteKey, WarningCode, sff::Sff,
};

use crate::common::{sff::*, *};

/// The tint of each sprite's first pixel.
fn tints(pictures: Vec<Vec<[u8; 4]>>) -> Vec<u8> {
    pictures.iter().map(|picture| picture[0][0]).collect()
}

fn alone(data: Vec<u8>) -> Vec<u8> {
    v1(0, &[V1Node { data, ..V1Node::default() }])
}

#[test]
fn key_is_unsigned_and_axis_signed() {
    let file = v1(0, &[V1Node { key: (40000, 65535), axis: (-32768, 5), ..own(0, 1) }]);
    let info = Sff::open(&file).unwrap().image_info(0).unwrap();
    assert_eq!((info.key, info.left, info.top), (Some(SpriteKey::new(40000, 65535)), 32768, -5));
}

#[test]
fn data_ends_at_the_next_node_whatever_the_length_says() {
    let file =
        v1(0, &[V1Node { overstated: 768, ..own(1, 5) }, V1Node { overstated: 768, ..shared(2) }]);
    assert_eq!(tints(pictures(&file)), [5, 5]);
    assert_eq!(warnings(&file), []);
}

#[test]
fn last_node_may_point_nowhere() {
    assert_eq!(tints(pictures(&patched(v1(0, &[own(1, 5)]), 512, &[0; 4]))), [5]);
}

#[test]
fn padding_is_dropped_and_runs_cross_rows() {
    let file = alone([pcx_with((3, 2), 1, 4, &[1, 2, 0xC3, 3, 4, 5]), pcx_palette(9)].concat());
    assert_eq!(pictures(&file), [[1, 2, 3, 3, 4, 5].map(|index| color(9, index))]);
}

#[test]
fn encoding_zero_is_plain_bytes() {
    let pcx = patched(pcx_with((2, 2), 1, 3, &[0xC1, 0xC2, 9, 0, 0xFF, 9]), 2, &[0]);
    assert_eq!(
        pictures(&alone([pcx, pcx_palette(9)].concat())),
        [[0xC1, 0xC2, 0, 0xFF].map(|index| color(9, index))]
    );
}

#[test]
fn three_planes_are_rgb_and_leave_the_palette_alone() {
    let rgb =
        V1Node { data: pcx_with((2, 1), 3, 3, &[1, 2, 0, 3, 4, 0, 5, 6, 0]), ..V1Node::default() };
    let file = v1(0, &[own(1, 9), rgb, shared(2)]);
    assert_eq!(pictures(&file)[1..], [vec![[1, 3, 5, 255], [2, 4, 6, 255]], vec![color(9, 1)]]);
    assert_eq!(warnings(&file), []);
}

#[test]
fn an_empty_sprite_still_sets_the_palette() {
    let empty = V1Node {
        axis: (3, 3),
        data: [pcx_with((0, 0), 1, 0, &[]), pcx_palette(4)].concat(),
        ..V1Node::default()
    };
    let file = v1(0, &[own(1, 9), empty, shared(2)]);
    assert_eq!(pictures(&file)[1..], [vec![], vec![color(4, 1)]]);
    assert_eq!(Sff::open(&file).unwrap().image_info(1).unwrap().left, 0);
}

#[test]
fn a_pcx_with_one_empty_side_needs_no_planes_or_stride() {
    for size in [(0, 5), (5, 0)] {
        let file = alone([pcx_with(size, 0, 0, &[]), pcx_palette(4)].concat());
        assert!(pictures(&file)[0].is_empty(), "{size:?}");
    }
}

#[test]
fn a_shared_sprites_tail_is_ignored() {
    let with_tail = |tail: &[u8]| V1Node { data: dot(tail), ..shared(2) };
    assert_eq!(
        tints(pictures(&v1(
            0,
            &[own(1, 9), with_tail(&[0x0C]), with_tail(&pcx_palette(3)), shared(3)]
        ))),
        [9; 4]
    );
}

#[test]
fn a_padded_palette_is_found_after_the_pixels() {
    // With 38 bytes of padding, the green of colour 12 lies where the marker would be.
    for padding in [1, 38, 800] {
        assert_eq!(
            pictures(&alone(dot(&[pcx_palette(9), vec![0; padding]].concat()))),
            [[color(9, 1)]],
            "{padding}"
        );
    }
}

#[test]
fn spare_bytes_before_the_palette_are_passed_over() {
    for spare in [&[5, 5][..], &[0x0C]] {
        assert_eq!(pictures(&alone(dot(&[spare, &pcx_palette(9)].concat()))), [[color(9, 1)]]);
    }
}

#[test]
fn an_absent_palette_keeps_the_current_one() {
    // Every pixel looks like the palette's marker.
    let lookalike = V1Node { data: pcx_with((900, 1), 1, 900, &[0x0C; 900]), ..V1Node::default() };
    let file = v1(0, &[own(1, 9), V1Node { is_shared: false, ..shared(2) }, lookalike]);
    assert_eq!(tints(pictures(&file)), [9; 3]);
    assert_eq!(warnings(&file), [WarningCode::MissingPalette], "once for the file");
}

#[test]
fn runs_may_not_carry_on_into_the_palette() {
    assert_eq!(
        refusal(&alone([pcx_with((20, 1), 1, 20, &[1, 2]), pcx_palette(9)].concat())),
        ErrorCode::ShortData
    );
}

#[test]
fn with_no_palette_yet_a_grey_ramp_or_the_act_stands_in() {
    let file = v1(0, &[shared(5)]);
    assert_eq!(pictures(&file), [[[1, 1, 1, 255]]]);
    assert_eq!(warnings(&file), [WarningCode::MissingPalette]);
    assert_eq!(tints(pictures_of(&Asset::Sff(Sff::open(&file).unwrap().with_act(act(33))))), [33]);
}

#[test]
fn only_a_shared_sprite_may_be_cut_after_its_pixels() {
    let cut = |last: V1Node| {
        let file = v1(0, &[own(1, 9), V1Node { data: dot(&pcx_palette(3)), ..last }]);
        readable(&file[..file.len() - 10])
    };
    assert_eq!(cut(shared(2)), [true, true]);
    assert_eq!(cut(own(2, 3)), [true, false]);
}

#[test]
fn links_take_pixels_and_palette_but_keep_their_own_name() {
    let file = v1(
        0,
        &[
            own(1, 9),
            V1Node { link: 7, ..own(2, 4) },
            V1Node { axis: (2, 0), ..v1_link(0) },
            v1_link(2),
            shared(3),
        ],
    );
    assert_eq!(tints(pictures(&file)), [9, 4, 9, 9, 4]);
    let infos: Vec<_> =
        Asset::open(&file).unwrap().image_infos().map(|info| (info.link, info.left)).collect();
    assert_eq!(infos, [(None, 0), (None, 0), (Some(0), -2), (Some(0), 0), (None, 0)]);
}

#[test]
fn links_that_do_not_go_back_are_empty() {
    let file = v1(0, &[own(1, 9), v1_link(1), v1_link(3), v1_link(900)]);
    assert_eq!(pictures(&file).iter().map(Vec::len).collect::<Vec<_>>(), [1, 0, 0, 0]);
    assert_eq!(warnings(&file), [WarningCode::BadLink; 3]);
}

#[test]
fn the_three_rules_for_shared_palettes() {
    let nodes = [own(1, 9), own(2, 4), shared(9000), own(3, 5), shared(0), shared(4)];
    let under = |palette_type, rule| {
        tints(pictures_with(&v1(palette_type, &nodes), &Options::new().shared_palette(rule)))
    };
    assert_eq!(under(1, SharedPalette::Auto), [9, 4, 4, 5, 4, 4]);
    assert_eq!(under(0, SharedPalette::Auto), [9, 4, 4, 5, 4, 4]);
    assert_eq!(under(1, SharedPalette::Previous), [9, 4, 4, 5, 5, 5]);
    assert_eq!(under(0, SharedPalette::Spec), [9, 4, 9, 5, 9, 9]);
}

pub fn act(tint: u8) -> Palette {
    Palette::from_act(&(0..=255).rev().flat_map(|index| [tint, index, 7]).collect::<Vec<_>>())
        .unwrap()
}

#[test]
fn an_act_is_reversed_and_of_one_of_two_sizes() {
    assert_eq!(act(3).colors()[..2], [color(3, 0), color(3, 1)]);
    assert_eq!(Palette::from_act(&[act(3).to_act(), vec![1; 4]].concat()).unwrap(), act(3));
    for len in [0, 767, 769, 1024] {
        assert_eq!(Palette::from_act(&vec![0; len]).unwrap_err().code(), ErrorCode::SizeMismatch);
    }
}

#[test]
fn an_act_replaces_only_the_characters_palettes() {
    let file = v1(0, &[own(9000, 1), own(7000, 2), own(0, 3), shared(20), v1_link(1)]);
    assert_eq!(
        tints(pictures_of(&Asset::Sff(Sff::open(&file).unwrap().with_act(act(33))))),
        [33, 2, 33, 33, 2]
    );
}

#[test]
fn look_up_by_key_gives_the_first_duplicate() {
    let file = v1(0, &[own(5, 1), own(2, 2), own(2, 3)]);
    let sff = Sff::open(&file).unwrap();
    let found = |group| sff.find(SpriteKey::new(group, 0)).map(|sprite| sprite.info().index);
    assert_eq!([found(2), found(5), found(3), found(6)], [Some(1), Some(0), None, None]);
}

#[test]
fn the_chain_may_go_back_into_a_stretch_that_it_jumped_over() {
    let (file, step) = (v1(0, &[own(1, 1), own(2, 2), own(3, 3)]), 32 + own(1, 1).data.len());
    let at = |node: usize| 512 + node * step;
    let linked = |file, from: usize, to: usize| patched(file, at(from), &words(&[at(to) as u32]));
    let sff = linked(linked(file, 0, 2), 2, 1);
    let groups: Vec<_> =
        Sff::open(&sff).unwrap().sprites().map(|sprite| sprite.key().group).collect();
    assert_eq!(groups, [1, 3, 2]);
    assert_eq!(tints(pictures(&sff)), [1, 3, 2]);
    assert_eq!(refusal(&linked(sff.clone(), 2, 2)), ErrorCode::BadOffset);
    assert_eq!(refusal(&linked(sff, 2, 0)), ErrorCode::BadOffset);
}

#[test]
fn one_bad_pcx_leaves_the_others_readable() {
    let bad = |at, value| V1Node { data: patched(dot(&[]), at, &[value]), ..shared(2) };
    let file = v1(
        0,
        &[
            own(1, 9),
            bad(3, 4),
            bad(65, 2),
            bad(66, 0),
            bad(8, 99),
            V1Node { data: vec![1; 9], ..shared(2) },
            shared(3),
        ],
    );
    assert_eq!(readable(&file), [true, false, false, false, false, false, true]);
}
