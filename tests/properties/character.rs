//! Any AIR, DEF or ZIP opens or is refused within the stated memory, and a character that opens
//! can be asked and played in every way.

use std::{fmt::Write, hint::black_box};

use spritenom::{Archive, Asset, Character, Format, Options, air::Air, export::Exporter};

use super::{
    container,
    limits::{SMALL, memory_bound},
    zip::{archive, stored},
};

const DEF: &[u8] = include_bytes!("../../corpus/character/bolt.def");
const AIR: &[u8] = include_bytes!("../../corpus/character/bolt.air");
const SFF: &[u8] = include_bytes!("../../corpus/character/bolt.sff");
const ACT: &[u8] = include_bytes!("../../corpus/character/colours/gold.act");

/// No mutation gets past a ZIP's checksums, so the text targets wrap their input in one.
fn bolt_with(def: &[u8], air: &[u8]) -> Vec<u8> {
    let files =
        [("bolt.def", def), ("bolt.air", air), ("bolt.sff", SFF), ("colours/gold.act", ACT)];
    archive(&files.map(|(name, content)| stored(format!("bolt/{name}"), content)))
}

/// The actions as tidy text, with nothing left to a default or a copy.
fn rewritten(air: &Air<'_>) -> String {
    let mut text = String::new();
    for action in air.actions() {
        // One that is empty has to stay the last, or it would take the next one's elements.
        if action.element_count() == 0 {
            continue;
        }
        _ = writeln!(text, "[Begin Action {}]", action.number());
        for (index, it) in action.elements().enumerate() {
            if index == action.loop_start() {
                text += "Loopstart\n";
            }
            for (kind, boxes) in [(1, it.attack_boxes), (2, it.body_boxes)] {
                _ = writeln!(text, "Clsn{kind}: {}", boxes.len());
                for [left, top, right, bottom] in boxes.iter().map(|corners| corners.edges()) {
                    assert!(left <= right && top <= bottom);
                    _ = writeln!(text, "Clsn = {right},{top},{left},{bottom}");
                }
            }
            let flips = [(it.flips_x, "H"), (it.flips_y, "V")]
                .map(|(is, letter)| if is { letter } else { "" });
            _ = write!(text, "{},{},{},{},{},", it.group, it.number, it.x, it.y, it.ticks);
            _ = writeln!(
                text,
                "{},{},{},{},{}",
                flips.concat(),
                it.blend,
                it.x_scale,
                it.y_scale,
                it.angle
            );
        }
    }
    text
}

pub fn air(data: &[u8]) {
    container::check(Format::Air, data);
    let options = Options::new().format(Format::Air);
    let Ok(air) = Air::open_with(data, &options.clone().limits(SMALL)) else { return };
    let digest = |text: &[u8]| {
        Asset::open_with(text, &options).and_then(|it| it.digest()).expect("it opens")
    };
    let original = digest(data);
    let with_elements: String =
        original.split_inclusive('\n').filter(|line| !line.ends_with("\t[]\n")).collect();
    assert_eq!(digest(rewritten(&air).as_bytes()), with_elements);

    if let Ok(text) = str::from_utf8(data)
        && !text.contains(['\0', '\u{feff}'])
    {
        let wide =
            format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>();
        assert_eq!(digest(&wide), original);
    }
    for action in air.actions() {
        assert_eq!(air.find(action.number()).map(|found| found.text()), Some(action.text()));
        for tick in [0, 1, 61, u64::MAX] {
            let shown =
                action.element_at(tick).map(|index| action.element(index).expect("it exists"));
            assert_eq!(shown.is_none(), action.ticks() == Some(0));
            assert!(shown.is_none_or(|element| element.ticks > 0 || element.ticks == -1));
        }
    }
    zip(&bolt_with(DEF, data));
}

pub fn def(data: &[u8]) {
    container::check(Format::Def, data);
    zip(&bolt_with(data, AIR));
}

pub fn zip(data: &[u8]) {
    let options = Options::new().limits(SMALL).strict(data.len() % 7 == 3);
    let upload = data.to_vec();
    let used = allocation_counter::measure(|| {
        let opened = Archive::open(upload, &options).and_then(|mut archive| {
            let defs = archive.defs();
            assert!(!defs.is_empty());
            defs.iter().try_for_each(|def| {
                archive.character(def).map(|found| exercise(&found, data.len()))
            })
        });
        if let Err(error) = opened {
            assert!(!error.to_string().contains(char::is_control), "{error:?}");
        }
    });
    let bound = memory_bound(data.len(), false);
    assert!(used.bytes_max <= bound, "{} bytes held, of {bound} allowed", used.bytes_max);
}

/// `choice` picks the action, since playing all of them would slow a fuzzer down.
fn exercise(character: &Character, choice: usize) {
    let paths = [character.def_path(), character.sff_path(), character.air_path()];
    for path in paths.into_iter().chain(character.act_path()) {
        assert!(path.split('/').all(|name| !matches!(name, "" | "." | "..")), "{path:?}");
    }
    let def = character.def();
    black_box((character.name(), character.display_name(), character.author(), def.local_size()));
    black_box((character.small_portrait().ok(), character.large_portrait().ok()));
    let numbers = character.palette_numbers();
    assert!(character.palette_number().is_none_or(|number| numbers.contains(&number)));
    for &number in numbers.iter().take(3) {
        assert_eq!(character.with_palette(number).is_ok(), character.palette(number).is_ok());
    }
    let air = character.air();
    assert!(character.missing_sprites() <= air.actions().map(|it| it.element_count()).sum());

    let Some(action) = air.action(choice % air.action_count().max(1)) else { return };
    for frame in character.frames(action).map_while(Result::ok) {
        assert_eq!(frame.rgba().len() as u64, 4 * frame.info().pixel_count());
        assert!(frame.info().delay.is_some());
    }
    let exporter = Exporter::for_character(character);
    black_box(match choice % 8 {
        0 => exporter.write_atlas("a.png", std::io::sink(), std::io::sink()).ok(),
        1 => exporter.action(action.number()).write_contact_sheet(std::io::sink()).ok(),
        _ => exporter
            .action(action.number())
            .boxes(choice.is_multiple_of(3))
            .write_gif(std::io::sink())
            .ok(),
    });
}
