//! Fixed, random and real ASF, MPC and SHD files.

use super::{
    PLAIN_INTERVAL, PLAIN_NOMINAL, Spans,
    span::{
        Coding,
        Span::{self, Draw, Skip},
    },
};
use crate::{
    arbitrary::{AsfStream, MpcStream, MpcWordStream, ShdStream},
    model::Format,
    tools::conform::plan::{Dice, Rule, Rules, editor::ONE_ROW, paint, peek},
};

fn opaque(count: usize) -> Span {
    Draw(255, paint::ramp(count))
}

fn plain(format: Format) -> Spans {
    Spans {
        coding: match format {
            Format::Asf => Coding::Asf,
            Format::Shd => Coding::Shadow,
            _ => Coding::Bytes,
        },
        palette: paint::palette(0),
        interval: PLAIN_INTERVAL,
        directions: 1,
        anchor: [0, 0],
        nominal: PLAIN_NOMINAL,
        is_later: false,
        is_shuffled: false,
        crosses_rows: false,
        frames: vec![(ONE_ROW, vec![opaque(16)])],
    }
}

pub(crate) fn rules(format: Format) -> Vec<Rule> {
    let mut rules = Rules::new("One frame of one run.", plain(format));
    let mut add = |name, text, width, spans: &[Span]| {
        rules.add(name, text, |it| {
            it.frames = vec![(width, spans.into())];
            it.crosses_rows = name == "run-crosses-rows";
            it.coding = if format == Format::Mpc
                && ["word-runs", "word-long-skip", "translucent-run"].contains(&name)
            {
                Coding::Words
            } else {
                it.coding
            };
        });
    };
    add("skip", "Skipped pixels are clear.", ONE_ROW, &[Skip(2), opaque(3), Skip(1), opaque(1)]);
    add("ends-in-skip", "A frame may end in skipped pixels.", ONE_ROW, &[opaque(3), Skip(2)]);
    add(
        "long-skip",
        "A skip has up to 127 pixels, or 255 in ASF.",
        ONE_ROW,
        &[Skip(254), opaque(1)],
    );
    add("long-run", "A run has up to 128 pixels, or 255 in ASF.", ONE_ROW, &[opaque(255)]);
    add("rows", "Rows go from the top, each from the left.", 3, &[opaque(2), Skip(1), opaque(3)]);
    add(
        "run-crosses-rows",
        "A run may go on in the next row.",
        3,
        &[opaque(4), Skip(3), opaque(2)],
    );
    add("wide", "A width may pass 255.", 300, &vec![opaque(100); 3]);
    add("tall", "A height may pass 255.", 1, &[opaque(300)]);
    add(
        "large",
        "A frame may have over 65,535 pixels.",
        300,
        &[opaque(9), Skip(65_535), opaque(156)],
    );
    if format == Format::Mpc {
        add(
            "word-runs",
            "Run coding 6 has controls of 16 bits.",
            ONE_ROW,
            &[opaque(2), Skip(3), opaque(1)],
        );
        add("word-long-skip", "There a skip may pass 255.", ONE_ROW, &[Skip(300), opaque(1)]);
    }
    if format != Format::Shd {
        let translucent = [Draw(100, vec![1, 2]), Draw(1, vec![3])];
        add("translucent-run", "Alpha is straight.", ONE_ROW, &translucent);
        add(
            "index-zero",
            "Index 0 is a colour like any other.",
            ONE_ROW,
            &[Draw(255, vec![1, 0, 2])],
        );
        add("high-index", "An index is unsigned.", ONE_ROW, &[Draw(255, vec![128, 255])]);
        rules.add("short-palette", "The header says how many colours there are.", |it| {
            it.palette.truncate(20)
        });
        rules.add("palette-fourth-byte", "A colour's fourth byte means nothing.", |it| {
            it.palette.iter_mut().zip([0, 0, 100]).for_each(|(color, spare)| color[3] = spare);
        });
    }
    if format == Format::Asf {
        rules.add("v1.01", "1.01 reads as 1.00, whatever its reserved bytes.", |it| {
            it.is_later = true
        });
    } else {
        rules.add(
            "nominal-size",
            "The anchor is half the width, and the height - 16 - bottom.",
            |it| {
                it.nominal = [7, 96];
            },
        );
        rules.add("low-nominal-size", "Below a height of 16 it is 16 - height - bottom.", |it| {
            it.nominal[1] = 5;
        });
    }
    rules.add("anchor", "Left and top are minus the anchor.", |it| it.anchor = [3, 300]);
    rules.add("negative-anchor", "The anchor is signed.", |it| it.anchor = [-3, -7]);
    rules.add("no-interval", "An interval of 0 is no delay.", |it| it.interval = 0);
    rules.add("long-interval", "The delay is the interval as it is.", |it| it.interval = 1234);
    rules.add("directions", "Every frame is listed, whatever the directions.", |it| {
        it.directions = 8
    });
    let second = || (ONE_ROW, vec![Draw(255, vec![5; 16])]);
    rules.add("several-frames", "Each frame starts clear, and has a line.", |it| {
        it.frames.push((ONE_ROW, vec![Skip(7), opaque(9)]));
    });
    rules.add("shuffled-data", "A frame is where its offset says.", |it| {
        it.is_shuffled = true;
        it.frames.extend([second(), (ONE_ROW, vec![opaque(9), opaque(7)])]);
    });
    rules.all
}

pub(crate) fn random(format: Format, dice: &mut Dice) -> Spans {
    let mut file = plain(format);
    if format == Format::Mpc && dice.one_in(4) {
        file.coding = Coding::Words;
    }
    let (coding, most) = (file.coding, dice.pick(&[1, 1, 4]));
    let (highest, longest) = (dice.seldom(4, 255, Dice::byte), dice.pick(&[9, 60, 400]));
    file.frames = dice.many(1..=most, |dice| {
        let spans = match coding {
            Coding::Asf => dice.stream().map(|it: AsfStream| coding.parse(it.bytes())),
            Coding::Bytes => dice.stream().map(|it: MpcStream| coding.parse(it.bytes())),
            Coding::Words => dice.stream().map(|it: MpcWordStream| coding.parse(it.bytes())),
            Coding::Shadow => dice.stream().map(|it: ShdStream| coding.parse(it.bytes())),
        };
        let mut spans: Vec<_> =
            spans.into_iter().flatten().filter(|it| it.count() <= longest).take(60).collect();
        spans.push(opaque(1));
        for span in &mut spans {
            if let Draw(_, indices) = span {
                indices.iter_mut().for_each(|index| *index = highest.min(*index));
            }
        }
        (dice.within(8..=300), spans)
    });
    file.palette = dice.seldom(3, file.palette, |dice| dice.many(256..=256, Dice::color));
    file.palette.truncate(usize::from(highest) + 1);
    file.interval = dice.seldom(2, PLAIN_INTERVAL, |dice| dice.edgy(0..=3000));
    file.directions = dice.pick(&[1, 1, 1, 4, 8]);
    file.anchor = dice.seldom(2, [0, 0], |dice| [(); 2].map(|()| dice.edgy(-2000..=2000)));
    file.nominal = dice.seldom(2, PLAIN_NOMINAL, |dice| [(); 2].map(|()| dice.edgy(1..=640)));
    [file.is_later, file.is_shuffled, file.crosses_rows] = [6, 6, 4].map(|odds| dice.one_in(odds));
    file
}

pub(crate) fn lift(format: Format, bytes: &[u8]) -> Option<Spans> {
    let word = |at: usize| peek::<4>(bytes, at).map(|word| word as usize);
    let (is_asf, mut file) = (format == Format::Asf, plain(format));
    let (counts, palette) = if is_asf { (24, 64) } else { (76, 128) };
    let (frame_count, colors) =
        (word(counts)?, if format == Format::Shd { 0 } else { word(counts + 8)? });
    let entries = bytes.get(palette..)?.as_chunks().0.get(..colors)?;
    file.palette = entries.iter().take(256).map(|&[b, g, r, spare]| [r, g, b, spare]).collect();
    (file.directions, file.interval) = (word(counts + 4)? as u8, word(counts + 12)? as u16);
    if is_asf {
        (file.is_later, file.anchor) = (bytes[7] == b'1', [word(40)? as i16, word(44)? as i16]);
    } else {
        (file.nominal, file.anchor[1]) = ([word(68)? as u16, word(72)? as u16], word(92)? as i16);
        if format == Format::Mpc && ![0, 4].contains(&word(96)?) {
            file.coding = Coding::Words;
        }
    }
    let (table, coding) = (palette + 4 * colors, file.coding);
    let frame = |index: usize| {
        if is_asf {
            let runs =
                bytes.get(word(table + 8 * index)?..)?.get(..word(table + 8 * index + 4)?)?;
            return Some((word(16)? as u16, coding.parse(runs)));
        }
        let record = bytes.get(table + 4 * frame_count..)?.get(word(table + 4 * index)?..)?;
        let runs = record.get(20..peek::<4>(record, 0)? as usize)?;
        Some((peek::<4>(record, 4)? as u16, coding.parse(runs)))
    };
    file.frames = (0..frame_count).map(frame).collect::<Option<_>>()?;
    Some(Spans { crosses_rows: true, ..file })
}
