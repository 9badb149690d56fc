//! The sprites that take an ACT, before and after every kind of rewriting.

use std::collections::BTreeMap;

use common::{pictures, pictures_of, sff::v1};
use spritenom::{
    convert::{Extraction, compare, extract, pack},
    sff::{
        Engine, Version,
        write::{Sprite, Writer},
    },
};

use super::*;

const VERSIONS: [Version; 3] = [Version::V101, Version::V200, Version::V201];

fn after_the_portrait() -> Vec<u8> {
    v1(1, &[own((9000, 0), RED), own((9000, 1), BLUE), shared((200, 0)), shared((0, 0))])
}

/// What a game draws for each name: with no ACT, and with one.
fn drawn(file: &[u8]) -> BTreeMap<SpriteKey, [Vec<Rgba>; 2]> {
    let sff = Sff::open(file).unwrap();
    let [plain, recolored] = [sff.clone(), sff.clone().with_act(palette(ACT, 256))]
        .map(|it| pictures_of(&Asset::Sff(it)));
    let mut drawn = BTreeMap::new();
    for (sprite, both) in sff.sprites().zip(plain.into_iter().zip(recolored)) {
        drawn.entry(sprite.key()).or_insert(both.into());
    }
    drawn
}

fn repacked(file: &[u8], version: Version) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    extract(&Asset::open(file).unwrap(), folder.path(), &Extraction::new()).unwrap();
    pack(folder.path(), &Options::new(), &Settings::new().sff_version(version))
        .unwrap()
        .into_bytes()
}

#[track_caller]
fn assert_survives(file: &[u8]) {
    let expected = drawn(file);
    for version in VERSIONS {
        let converted = convert(file, Settings::new().sff_version(version)).unwrap().into_bytes();
        let back =
            convert(&converted, Settings::new().sff_version(Version::V101)).unwrap().into_bytes();
        for output in [converted, back, repacked(file, version)] {
            assert_eq!(drawn(&output), expected, "through {version}");
        }
    }
}

#[test]
fn an_act_reaches_the_sprites_before_0_0_in_its_slot() {
    assert_eq!(in_a_match(&after_the_portrait()), [ACT; 4]);
}

#[test]
fn a_palette_that_a_shared_sprite_carries_opens_no_slot() {
    let carrier = V1Node { is_shared: true, ..own((200, 0), RED) };
    let file = v1(1, &[shared((0, 0)), shared((0, 1)), carrier, shared((200, 1))]);
    assert_eq!(in_a_match(&file), [ACT; 4]);
    assert_survives(&file);
}

#[test]
fn slots_follow_flags_and_links_and_never_colours() {
    let flagged_own = V1Node { is_shared: false, ..shared((3, 0)) };
    let file = v1(
        0,
        &[
            own((0, 0), RED),
            flagged_own,
            own((7000, 0), RED),
            link((1, 0), 0),
            shared((7000, 1)),
            own((0, 0), GREEN),
        ],
    );
    let sff = Sff::open(&file).unwrap();
    assert_eq!(sff.sprites().map(|it| it.slot().unwrap()).collect::<Vec<_>>(), [0, 1, 2, 0, 2, 3]);
    assert_eq!(in_a_match(&file), [ACT, RED, RED, ACT, RED, GREEN]);
    assert_survives(&file);
}

#[test]
fn converting_cuts_no_sprite_off_the_players_palette() {
    let output = convert(&after_the_portrait(), Settings::new()).unwrap();
    assert_eq!((in_a_match(output.bytes()), output.notes()), (vec![ACT; 4], &[][..]));
    assert_survives(&after_the_portrait());
}

#[test]
fn converting_joins_no_sprite_to_the_players_palette() {
    let file = v1(1, &[own((0, 0), RED), own((7000, 0), RED)]);
    assert_eq!(in_a_match(convert(&file, Settings::new()).unwrap().bytes()), [ACT, RED]);
    assert_survives(&file);
}

#[test]
fn any_chain_of_slots_survives() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let mut keys: Vec<_> =
            [(0, 0), (9000, 0), (9000, 1)].into_iter().chain((0..4).map(|it| (5, it))).collect();
        random.shuffle(&mut keys);
        let node = |(key, at)| match random.u8(..5) {
            0 | 1 if at > 0 => shared(key),
            2 if at > 0 => link(key, random.u16(..at)),
            _ => own(key, [RED, GREEN, BLUE][random.usize(..3)]),
        };
        assert_survives(&v1(1, &keys.into_iter().zip(0..).map(node).collect::<Vec<_>>()));
    }
}

/// Version 2, with each sprite on palette 1,1 or on another.
fn mixed(sprites: &[((u16, u16), bool)]) -> Vec<u8> {
    let mut writer = Writer::new(Version::V200);
    for (group, tint) in [(2, GREEN), (1, RED)] {
        writer.push_palette(key(group, 1), &palette(tint, 256)).unwrap();
    }
    for (&((group, number), is_player), index) in sprites.iter().zip(1..) {
        writer.push(Sprite::indexed(key(group, number), 1, 1, &[index], is_player.into())).unwrap();
    }
    writer.finish().unwrap()
}

#[test]
fn the_players_sprites_are_gathered_for_version_1() {
    let file = mixed(&[
        ((0, 0), true),
        ((7, 0), false),
        ((8, 0), false),
        ((1, 0), true),
        ((7, 0), true),
        ((1, 0), false),
    ]);
    assert_survives(&file);
    let output = convert(&file, Settings::new().sff_version(Version::V101)).unwrap();
    let [a, b] = [&file, output.bytes()].map(|it| Asset::open(it).unwrap());
    assert!(compare(&a, &b).unwrap().is_same() && a.digest().unwrap() != b.digest().unwrap());

    let in_order = mixed(&[
        ((7, 0), false),
        ((0, 0), true),
        ((8, 0), false),
        ((1, 0), true),
        ((9000, 0), true),
    ]);
    let output = convert(&in_order, Settings::new().sff_version(Version::V101)).unwrap();
    assert_eq!(pictures(output.bytes()), pictures(&in_order), "nothing moves that need not");
}

#[test]
fn a_portrait_that_version_1_must_recolour_is_named_and_stays_alone() {
    let file = mixed(&[((7, 0), false), ((9000, 0), false), ((9000, 1), false), ((0, 0), true)]);
    let output = convert(&file, Settings::new().sff_version(Version::V101)).unwrap();
    assert_eq!(in_a_match(output.bytes()), [GREEN, ACT, GREEN, ACT]);
    assert_says(output.notes().concat(), &["MUGEN", "now recolour sprite 9000,0:"]);
}

#[test]
fn a_portrait_keeps_either_its_slot_or_its_colours_on_the_select_screen() {
    let settings = Settings::new().engine(Engine::Mugen10);
    let kept = convert(&after_the_portrait(), settings.clone()).unwrap();
    assert_says(kept.notes().concat(), &["select screen", "9000,1", "--own-portraits"]);
    let freed = convert(&after_the_portrait(), settings.own_portraits(true)).unwrap();
    assert_eq!((in_a_match(freed.bytes()), freed.notes()), (vec![ACT, BLUE, ACT, ACT], &[][..]));
}

#[test]
fn acts_are_stored_as_the_players_colours() {
    let file = v1(1, &[own((0, 0), RED), own((7000, 0), RED), own((9000, 0), RED)]);
    let settings = Settings::new().engine(Engine::Ikemen);
    assert_says(convert(&file, settings.clone()).unwrap().notes().concat(), &["Ikemen GO", "ACT"]);
    let output =
        convert(&file, settings.color(1, palette(GREEN, 256)).color(12, palette(BLUE, 256)))
            .unwrap();
    assert_eq!(
        (tints(pictures(output.bytes())), output.notes()),
        (vec![GREEN, RED, GREEN], &[][..])
    );
    let last = Sff::open(output.bytes()).unwrap().with_palette(12).unwrap();
    assert_eq!(tints(pictures_of(&Asset::Sff(last))), [BLUE, RED, BLUE]);
}

#[test]
fn editing_the_players_act_leaves_an_equal_palette_alone() {
    let desk = Desk::with(&[("a.sff", &v1(1, &[own((0, 0), RED), own((7000, 0), RED)]))]);
    desk.run("extract a.sff -o a", 0);
    desk.put("a/palettes/1-1.act", palette(GREEN, 256).to_act());
    desk.run("pack a -o b.sff --strict", 0);
    assert_eq!(tints(pictures(&desk.get("b.sff"))), [GREEN, RED]);
}
