//! The colours that are shown, with no ACT and with one.

use common::{patched, pictures, pictures_of, pictures_with, sff::*, warnings};
use spritenom::{Decoder, ErrorCode, Event, Stream, WarningCode};

use super::{own, shared, *};

/// Indices 1 to 32 side by side, so that a ramp fits it and a shuffled palette does not.
fn gradient(tail: &[u8]) -> Vec<u8> {
    [&pcx_with((32, 1), 1, 32, &(1..=32).collect::<Vec<_>>()), tail].concat()
}

fn shuffled(tint: u8) -> Vec<u8> {
    let colors = (0..=255_u8).flat_map(|index| [tint, index.wrapping_mul(101), 7]);
    std::iter::once(0x0C).chain(colors).collect()
}

fn with(node: V1Node, data: Vec<u8>) -> V1Node {
    V1Node { data, ..node }
}

fn shown(nodes: &[V1Node]) -> Vec<u8> {
    let [first, second] = [0, 1].map(|palette_type| tints(pictures(&v1(palette_type, nodes))));
    assert_eq!(first, second, "byte 32 means nothing");
    first
}

#[test]
fn the_players_slot_shows_the_palette_that_fits() {
    let junk = |key, tint| with(own(key, tint), gradient(&shuffled(tint)));
    let good = |key, tint| with(own(key, tint), gradient(&pcx_palette(tint)));
    let standing = with(shared((0, 0)), gradient(&[]));
    assert_eq!(shown(&[good((9000, 0), RED), junk((0, 0), BLUE), shared((0, 1))]), [RED; 3]);
    assert_eq!(
        shown(&[junk((9000, 0), RED), good((0, 0), BLUE), shared((0, 1))]),
        [RED, BLUE, BLUE]
    );
    assert_eq!(shown(&[good((9000, 0), RED), good((0, 0), BLUE)]), [RED, BLUE], "a tie");
    assert_eq!(
        shown(&[junk((9000, 0), RED), good((9000, 1), BLUE), standing.clone()]),
        [RED, BLUE, BLUE]
    );
    // Only the sprite that brought the stored colours keeps them, and links to it.
    let nodes = [
        good((9000, 0), RED),
        good((9000, 1), BLUE),
        shared((200, 0)),
        link((5, 0), 1),
        link((5, 1), 2),
        standing,
    ];
    assert_eq!(shown(&nodes), [RED, BLUE, RED, BLUE, RED, RED]);
    let previous = Options::new().shared_palette(SharedPalette::Previous);
    assert_eq!(
        tints(pictures_with(&v1(1, &nodes), &previous)),
        [RED, BLUE, BLUE, BLUE, BLUE, BLUE]
    );
}

#[test]
fn a_slot_with_no_colours_takes_those_of_a_later_portrait() {
    let nodes = [shared((0, 0)), shared((0, 1)), own((7000, 0), GREEN), own((9000, 0), RED)];
    assert_eq!(shown(&nodes), [RED, RED, GREEN, RED]);
    assert_eq!(shown(&nodes[..3]), [GREEN; 3], "or else the first there are");
}

#[test]
fn a_stream_holds_sprites_back_only_so_far() {
    let filler = |number| with(shared((5, number)), block(&vec![0; 1 << 20]));
    for (fillers, tint) in [(15, RED), (17, BLUE)] {
        let nodes = [own((1, 0), BLUE), shared((0, 0))].into_iter().chain((0..fillers).map(filler));
        let file = v1(1, &nodes.chain([own((9000, 0), RED)]).collect::<Vec<_>>());
        let (mut stream, mut seen) = (Stream::new(&Options::new()), Vec::new());
        for chunk in file.chunks(1 << 16) {
            stream.push(chunk.to_vec());
            while let Some(event) = stream.next_event().unwrap() {
                if let Event::Frame(frame) = event {
                    seen.push(frame.into_rgba()[0]);
                }
            }
        }
        assert_eq!(seen[..2], [BLUE, tint]);
        assert_eq!(seen, tints(pictures_of(&Asset::open(&file).unwrap())));
    }
}

#[test]
fn real_characters_are_shown_in_colours_of_their_own() {
    let Some(samples) = std::env::var_os("SPRITENOM_SAMPLES") else { return };
    let folder = Path::new(&samples).join("../cases/colours");
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    assert!(table.lines().count() > 100);
    for row in table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let file = std::fs::read(folder.join(row[0])).unwrap();
        let digest = Asset::open(&file).unwrap().digest().unwrap();
        let line = digest.lines().nth(row[1].parse().unwrap()).unwrap();
        assert!(row[2].contains(line.rsplit('\t').next().unwrap()), "{}", row[0]);
        let mut streamed = String::new();
        let mut digester = spritenom::Digester::new();
        Stream::new(&Options::new())
            .read_from(&file[..], |event| digester.write(event, &mut streamed))
            .unwrap();
        assert_eq!(streamed, digest, "{}", row[0]);
    }
}

#[test]
fn a_palette_is_found_between_spare_bytes_and_padding() {
    for spare in [&[0, 0][..], &[5, 6, 7]] {
        let file =
            v1(0, &[with(own((0, 0), 0), block(&[spare, &pcx_palette(RED), &[0; 7]].concat()))]);
        assert_eq!((pictures(&file)[0][0], warnings(&file)), (color(RED, 1), vec![]));
    }
}

#[test]
fn a_palette_that_ends_the_data_needs_no_marker() {
    let file = v1(0, &[with(own((0, 0), 0), block(&pcx_palette(RED)[1..]))]);
    assert_eq!((pictures(&file)[0][0], warnings(&file)), (color(RED, 1), vec![]));
}

#[test]
fn a_missing_palette_is_one_warning_and_none_with_an_act() {
    let file = v1(1, &(0..200).map(|number| shared((0, number))).collect::<Vec<_>>());
    assert_eq!(warnings(&file), [WarningCode::MissingPalette]);
    let desk = Desk::with(&[("a.sff", &file), ("a.act", &palette(ACT, 256).to_act())]);
    let (_, err) = desk.run("extract a.sff -o a", 0);
    assert_eq!(err.lines().count(), 1, "{err}");
    assert_says(err, &["missing_palette", "--act"]);
    assert_eq!(desk.run("digest a.sff --act a.act --strict", 0).1, "");
}

#[test]
fn an_act_that_reaches_no_sprite_is_a_warning() {
    let on_another =
        v2(1, &[(RED, 256), (BLUE, 256)], &[V2Node { palette: 1, ..raw((1, 1), &[1]) }]);
    // With no 0,0, MUGEN recolours not even the portrait.
    for file in [on_another, v1(0, &[own((9000, 0), BLUE)])] {
        assert_eq!(in_a_match(&file), [BLUE]);
        let desk = Desk::with(&[("a.sff", &file), ("a.act", &palette(ACT, 256).to_act())]);
        for command in
            ["digest a.sff", "extract a.sff -o a", "render a.sff -o a.png", "convert a.sff b.sff"]
        {
            assert_says(desk.run(&format!("{command} --act a.act"), 0).1, &["act_unused"]);
        }
        assert_says(desk.run("digest a.sff --act a.act --strict", 1).1, &["act_unused"]);
    }
}

#[test]
fn an_act_that_hides_the_player_is_a_warning() {
    let odd = |standing: Vec<u8>, act: &[u8]| {
        let file = v1(0, &[with(own((0, 0), 0), standing)]);
        let sff = Asset::Sff(Sff::open(&file).unwrap().with_act(Palette::from_act(act).unwrap()));
        sff.check(&mut Decoder::new())
            .unwrap()
            .warnings
            .iter()
            .map(|it| it.code())
            .collect::<Vec<_>>()
    };
    let (detailed, act) = (|| gradient(&pcx_palette(RED)), palette(ACT, 40).to_act());
    let reversed: Vec<_> = act.chunks(3).rev().flatten().copied().collect();
    assert_eq!(odd(detailed(), &act), []);
    assert_eq!(odd(detailed(), &reversed), [WarningCode::ActReversed]);
    assert_eq!(odd(detailed(), &[200; 768]), [WarningCode::ActOneColor]);
    assert_eq!(odd(block(&pcx_palette(RED)), &reversed), [], "it has one index");
}

#[test]
fn a_colour_of_version_2_is_chosen_by_number() {
    let nodes = [0, 2].map(|palette| V2Node { key: (palette, 0), palette, ..raw((1, 1), &[1]) });
    let file = v2(0, &[(RED, 256), (GREEN, 256), (BLUE, 256)], &nodes);
    let in_color = |number| Sff::open(&file).unwrap().with_palette(number).map(Asset::Sff);
    assert_eq!(tints(pictures_of(&in_color(1).unwrap())), [RED, BLUE]);
    assert_eq!(tints(pictures_of(&in_color(2).unwrap())), [GREEN, BLUE]);
    assert_eq!(in_color(4).unwrap_err().code(), ErrorCode::NoSuchItem);

    let desk = Desk::with(&[("a.sff", &file), ("old.sff", &v1(0, &[own((0, 0), RED)]))]);
    assert_eq!(desk.run("digest a.sff --palette 2", 0).0, in_color(2).unwrap().digest().unwrap());
    assert_says(desk.run("render a.sff -o a.png --palette 4", 2).1, &["[1, 2, 3]"]);
    assert_says(desk.run("digest old.sff --palette 2", 2).1, &["--act"]);
}

#[test]
fn a_sprite_is_chosen_by_name() {
    let wide = with(own((9000, 1), BLUE), gradient(&pcx_palette(BLUE)));
    let desk = Desk::with(&[("a.sff", &v1(0, &[own((0, 0), RED), own((9000, 0), RED), wide]))]);
    assert_says(desk.run("extract a.sff -o a --sprite 9000,1", 0).0, &["1 picture"]);
    assert!(desk.has("a/0002_9000-1.png") && !desk.has("a/0001_9000-0.png"));
    assert_says(desk.run("extract a.sff -o b --sprite 9000,1 --group 0", 0).0, &["2 pictures"]);
    assert_says(desk.run("render a.sff -o a.gif --sprite 9000,1", 0).0, &["1 frame, 32 x 1"]);
    assert_says(desk.run("render a.sff -o b.gif --sprite 9000,2", 2).1, &["9000,0 or 9000,1"]);
    assert_says(desk.run("extract a.sff -o c --sprite 9000", 2).1, &["such as 9000,1"]);
}

#[test]
fn the_sprites_of_a_chain_that_ends_early_can_be_saved() {
    let nodes = [own((0, 0), RED), shared((0, 1))];
    let at_file_end = patched(v1(1, &nodes), 20, &[5]);
    let at_zero = patched(at_file_end.clone(), 512 + 32 + nodes[0].data.len(), &[0; 4]);
    assert_eq!(common::refusal(&at_zero), ErrorCode::BadOffset);
    assert_says(
        Desk::with(&[("a.sff", &at_zero)]).run("check a.sff", 1).1,
        &["the chain ends early"],
    );
    for file in [at_zero, at_file_end] {
        let desk = Desk::with(&[("a.sff", &file)]);
        assert_says(desk.run("extract a.sff -o a", 1).1, &["--keep-going"]);
        assert!(!desk.has("a"));
        assert_says(desk.run("extract a.sff -o a --keep-going", 1).0, &["2 pictures"]);
        desk.run("pack a -o b.sff", 0);
        assert_eq!(tints(pictures(&desk.get("b.sff"))), [RED; 2]);
    }
}
