//! Fixed and random AIR files. They keep to Elecbyte's syntax, without Ikemen's additions.

use super::Air;
use crate::tools::conform::plan::{Dice, Rule, Rules};

const HEADER: &str = "[Begin Action 1]";

/// Each feature, its rule, and the lines after the first header. `*` is a plain element.
const TEXTS: &[(&str, &str, &str)] = &[
    ("several-elements", "Elements keep their order.", "*|1,1, 0,0, 4"),
    ("several-actions", "Each action has a line.", "*|[Begin Action 2]|*"),
    ("unsorted-actions", "Lines keep the file's order.", "*|[Begin Action 0]|*"),
    ("large-action-number", "An action's number has 32 bits.", "*|[Begin Action 100000]|*"),
    ("large-name", "Group and number are printed as they are read.", "40000,65535, 0,0, 3"),
    ("offset", "The offset is signed.", "1,0, -300,7, 3"),
    ("blank-element", "Group -1 is an element like any other.", "-1,0, 0,0, 3"),
    ("endless-element", "-1 ticks are printed as such.", "1,0, 0,0, -1"),
    ("zero-ticks", "An element of 0 ticks is listed too.", "1,1, 0,0, 0|*"),
    ("flip", "A flip does not change the offset.", "1,0, 2,3, 3, H|1,0, 2,3, 3, V"),
    ("both-flips", "Both flips are printed HV.", "1,0, 0,0, 3, HV|1,0, 0,0, 3, VH"),
    (
        "blend",
        "The seventh field is the blend.",
        "1,0, 0,0, 3,, A|1,0, 0,0, 3,, A1|1,0, 0,0, 3,, S",
    ),
    ("blend-weights", "ASsDd has two weights.", "1,0, 0,0, 3,, AS64D192"),
    (
        "blend-short-form",
        "These weights are printed A and A1.",
        "1,0, 0,0, 3,, AS256D256|1,0, 0,0, 3,, AS256D128",
    ),
    ("scale", "Scales are decimals, printed in the fewest digits.", "1,0, 0,0, 3,,, 2.0,0.1"),
    ("angle", "The tenth field is the angle.", "1,0, 0,0, 3,,, 1,1, -22.5"),
    ("loopstart", "The loop starts at the next element, counted from 0.", "*|*|Loopstart|*"),
    ("interpolate", "Interpolation leaves no trace.", "*|Interpolate Offset|*"),
    ("attack-boxes", "Clsn1 lists attack boxes.", "Clsn1: 1|Clsn1[0] = -1,-2,3,4|*"),
    ("body-boxes", "Clsn2 lists body boxes.", "Clsn2: 1|Clsn2[0] = -1,-2,3,4|*"),
    (
        "several-boxes",
        "Boxes keep their order.",
        "Clsn2: 2|Clsn2[0] = 5,6,7,8|Clsn2[1] = 1,2,3,4|*",
    ),
    ("reversed-corners", "Left and top are the lesser edges.", "Clsn2: 1|Clsn2[0] = 3,4,-1,-2|*"),
    (
        "boxes-for-one-element",
        "A plain list serves the next element only.",
        "Clsn2: 1|Clsn2[0] = 1,2,3,4|*|*",
    ),
    (
        "default-boxes",
        "A default serves later elements too.",
        "Clsn2Default: 1|Clsn2[0] = 1,2,3,4|*|*",
    ),
    (
        "default-overridden",
        "A plain list stands in for the default, once.",
        "Clsn2Default: 1|Clsn2[0] = 1,2,3,4|*|Clsn2: 1|Clsn2[0] = 5,6,7,8|*|*",
    ),
    (
        "new-default",
        "A later default replaces the first from there on.",
        "Clsn1Default: 1|Clsn1[0] = 1,2,3,4|*|Clsn1Default: 1|Clsn1[0] = 5,6,7,8|*|*",
    ),
    (
        "no-boxes",
        "A list of 0 hides the default.",
        "Clsn2Default: 1|Clsn2[0] = 1,2,3,4|*|Clsn2: 0|*",
    ),
    (
        "default-ends-with-action",
        "A default does not reach the next action.",
        "Clsn2Default: 1|Clsn2[0] = 1,2,3,4|*|[Begin Action 2]|*",
    ),
    ("comments", "A semicolon starts a comment.", ";2,0, 0,0, 3|1,0, 0,0, 3 ;, H"),
    ("comments-beyond-ascii", "A comment may hold any text.", "; 立ち é|*"),
    ("blank-lines", "A blank line ends nothing.", "|*||*"),
    ("blanks", "Blanks round lines and fields do not count.", "  1 ,\t0 , 0 , 0 , 3  "),
    (
        "letter-case",
        "Letter case does not count.",
        "*|[begin action 2]|CLSN2: 1|clsn2[0] = 1,2,3,4|*|LOOPSTART|1,0, 0,0, 3, h, a",
    ),
];

fn action(lines: &str) -> Air {
    Air::of(&format!("{HEADER}\n{}", lines.replace('*', "1,0, 0,0, 3").replace('|', "\n")))
}

pub(crate) fn rules() -> Vec<Rule> {
    let mut rules = Rules::new("One action of one element.", action("*"));
    for (name, text, lines) in TEXTS {
        rules.add(name, text, |it| *it = action(lines));
    }
    rules.add("crlf", "Lines may end in CR LF.", |it| it.has_crlf = true);
    rules.add("byte-order-mark", "A byte order mark is dropped.", |it| it.has_bom = true);
    rules.add("no-last-newline", "The last line needs no end.", |it| it.lacks_last_newline = true);
    rules.all
}

fn element(field_count: usize, dice: &mut Dice) -> String {
    let decimal =
        |dice: &mut Dice, least| (f32::from(dice.edgy(least..=3600_i16)) / 10.0).to_string();
    let weights = format!("AS{}D{}", dice.edgy(0..=256), dice.edgy(0..=256));
    let fields = [
        if dice.one_in(12) { -1 } else { dice.edgy(0..=9000) }.to_string(),
        dice.edgy(0..=65_535).to_string(),
        dice.edgy(-999..=999).to_string(),
        dice.edgy(-999..=999).to_string(),
        dice.edgy(0..=600).to_string(),
        dice.pick(&["", "H", "V", "HV", "VH"]).to_owned(),
        dice.pick(&["", "A", "A1", "S", &weights, &weights]).to_owned(),
        decimal(dice, 1),
        decimal(dice, 1),
        decimal(dice, -3600),
    ];
    fields[..field_count].join(dice.pick(&[",", ", "]))
}

fn boxes(kind: u8, has_defaults: bool, dice: &mut Dice) -> Vec<String> {
    let (count, is_default) = (dice.within(0..=3), has_defaults && dice.one_in(2));
    let mut lines = vec![format!("Clsn{kind}{}: {count}", if is_default { "Default" } else { "" })];
    for index in 0..count {
        let edges = [(); 4].map(|()| dice.edgy(-999..=999).to_string());
        lines.push(format!("Clsn{kind}[{index}] = {}", edges.join(", ")));
    }
    lines
}

pub(crate) fn random(dice: &mut Dice) -> Air {
    let [has_boxes, has_defaults, has_loops, has_comments, is_shouted] =
        [2, 2, 3, 4, 8].map(|odds| dice.one_in(odds));
    let (mut lines, most_fields) = (Vec::new(), dice.pick(&[1, 2, 3, 5]));
    for turn in 0..dice.within(1..=4) {
        // The last digit keeps the numbers apart.
        lines.push(format!("[Begin Action {}]", 10 * dice.edgy(0..=9999) + turn));
        let count = dice.within(1..=5_u8);
        let loop_start = dice.within(0..=count);
        for index in 0..count {
            lines.extend((has_loops && index == loop_start).then(|| "Loopstart".to_owned()));
            for kind in [2, 1] {
                if has_boxes && dice.one_in(3) {
                    lines.extend(boxes(kind, has_defaults, dice));
                }
            }
            let element = element(dice.pick(&[5, 6, 7, 9, 10][..most_fields]), dice);
            lines
                .push(element + if has_comments { dice.pick(&["", " ; 1,2", ";[x]"]) } else { "" });
        }
        lines.extend(dice.one_in(3).then(String::new));
    }
    if is_shouted {
        lines.iter_mut().for_each(|line| line.make_ascii_uppercase());
    }
    let [has_bom, has_crlf, lacks_last_newline] = [12, 4, 8].map(|odds| dice.one_in(odds));
    Air { lines, has_bom, has_crlf, lacks_last_newline }
}
