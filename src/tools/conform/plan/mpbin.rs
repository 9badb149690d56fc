//! mpbin files.

use super::{Dice, Editor, Layout, Plan, Rule, Rules, layout::Spelling};
use crate::{asset::Asset, format::mpbin::Keyframe};

const PLAIN_NAME: &str = "main";

#[derive(Clone)]
pub(super) struct Mpbin(Vec<(String, Vec<Keyframe>)>);

fn keyframe(tick: i32) -> Keyframe {
    Keyframe { tick, position: [1.0, 2.5, -3.0], color: [10, 20, 200, 255], size: 0.5 }
}

fn track(name: &str, ticks: impl IntoIterator<Item = i32>) -> (String, Vec<Keyframe>) {
    (name.into(), ticks.into_iter().map(keyframe).collect())
}

fn write_count(name: &'static str, count: usize, out: &mut Layout) {
    out.spelt_size(name, count, &(count as u32).to_be_bytes(), Spelling::BigEndian);
}

impl Plan for Mpbin {
    fn write(&self, out: &mut Layout) {
        out.uses_if(self.0.is_empty(), "no-tracks");
        out.uses_if(self.0.len() > 1, "several-tracks");
        out.uses_if(self.0.windows(2).any(|pair| pair[0].0 == pair[1].0), "repeated-name");
        out.line(b"MPATICLE", format_args!("header")).field("version", 1, &1_u32.to_be_bytes());
        write_count("track count", self.0.len(), out.field("fps", 60, &60_f32.to_be_bytes()));
        for (index, (name, keyframes)) in self.0.iter().enumerate() {
            out.uses_if(name.is_empty(), "empty-name");
            out.uses_if(!name.is_ascii(), "utf8-name");
            out.uses_if(name.contains(['"', '\\', '\t']), "escaped-name");
            out.uses_if(name.len() > 255, "long-name");
            out.uses_if(keyframes.is_empty(), "empty-track");
            out.uses_if(keyframes.len() > 1, "several-keyframes");
            out.uses_if(keyframes.len() > 255, "many-keyframes");
            out.uses_if(
                keyframes.windows(2).any(|pair| pair[0].tick == pair[1].tick),
                "equal-ticks",
            );
            write_count("name length", name.len(), out.line(&[], format_args!("track {index}")));
            out.field("name", format_args!("{name:?}"), name.as_bytes());
            write_count("keyframe count", keyframes.len(), out);
        }
        for (index, (_, keyframes)) in self.0.iter().enumerate() {
            for Keyframe { tick, position, color, size } in keyframes {
                out.uses_if(*tick < 0, "negative-tick");
                out.line(&[], format_args!("keyframe of track {index}"));
                out.field("tick", tick, &tick.to_be_bytes());
                out.field(
                    "at",
                    format_args!("{position:?}"),
                    position.map(f32::to_be_bytes).as_flattened(),
                );
                out.field("colour", format_args!("{color:?}"), color).field(
                    "size",
                    size,
                    &size.to_be_bytes(),
                );
            }
        }
    }

    fn simplify(&mut self, editor: &mut Editor) {
        editor.items(&mut self.0, |editor, (name, keyframes)| {
            editor.list(keyframes, |editor, it| {
                editor.set(it, keyframe(it.tick));
                editor.number(&mut it.tick, 0);
            });
            editor.text(name, PLAIN_NAME);
        });
    }
}

pub(super) fn rules() -> Vec<Rule> {
    let mut rules =
        Rules::new("One track of one keyframe, big-endian.", Mpbin(vec![track(PLAIN_NAME, [1])]));
    let mut add = |name, text, tracks: &[_]| rules.add(name, text, |it| it.0 = tracks.into());
    add("no-tracks", "A file may have no track, and so no line.", &[]);
    add("several-keyframes", "A keyframe has 24 bytes.", &[track(PLAIN_NAME, [0, 3, 70_000])]);
    add("many-keyframes", "The keyframe count has 32 bits.", &[track(PLAIN_NAME, 0..257)]);
    add("equal-ticks", "Keyframes of one tick all count.", &[track(PLAIN_NAME, [2, 2])]);
    add("negative-tick", "A tick is signed.", &[track(PLAIN_NAME, [-5, 1])]);
    add(
        "several-tracks",
        "All the keyframes follow the whole index.",
        &[track("b", [1]), track("a", [2])],
    );
    add("empty-track", "A track may have no keyframe.", &[track("a", []), track("b", [2])]);
    add("empty-name", "A name may be empty.", &[track("", [1])]);
    add("repeated-name", "Tracks of one name are all listed.", &[track("a", [1]), track("a", [2])]);
    add("utf8-name", "A name is UTF-8, and its length counts bytes.", &[track("左翼é", [1])]);
    add("escaped-name", "A name is printed as JSON.", &[track("a \"b\"\t\\", [1])]);
    add("long-name", "A name's length has 32 bits.", &[track(&"name".repeat(65), [1])]);
    rules.all
}

pub(super) fn random(dice: &mut Dice) -> Mpbin {
    let pieces = &["spark", "_1", " ", "Wing", "左翼", "\"", "\\"][..dice.pick(&[4, 5, 7])];
    let first_tick = dice.seldom(4, 0, |dice| dice.edgy(-100_000..=100_000));
    Mpbin(dice.many(1..=5, |dice| {
        let (mut tick, most) = (first_tick, dice.pick(&[2, 20]));
        let keyframes = dice.many(0..=most, |dice| {
            tick += dice.edgy(0..=500);
            let [x, y, z, size] = [(); 4].map(|()| f32::from(dice.edgy(-9999..=9999_i16)) / 10.0);
            Keyframe { tick, position: [x, y, z], color: dice.color(), size: size.abs() }
        });
        (dice.many(0..=4, |dice| dice.pick(pieces)).concat(), keyframes)
    }))
}

pub(super) fn lift(asset: &Asset<'_>) -> Mpbin {
    Mpbin(
        asset
            .tracks()
            .map(|it| (it.name().into_owned(), it.keyframes().iter().collect()))
            .collect(),
    )
}
