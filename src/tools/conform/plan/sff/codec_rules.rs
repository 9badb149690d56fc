//! The fixed cases of SFF's codecs.

use super::{
    Body, Sff, Sprite,
    data::Data,
    lz5_rules,
    pcx::Pcx,
    rle5::Group,
    runs::{
        self,
        Packet::{Literal, Run},
    },
};
use crate::{
    format::sff::{Codec, Version},
    model::Rgba,
    tools::conform::plan::{
        Rules,
        editor::ONE_ROW,
        paint,
        png::{EACH_FILTER, Png},
    },
};

impl Rules<Sff> {
    pub(super) fn sprite(
        &mut self,
        name: &'static str,
        text: &'static str,
        width: u16,
        data: Data,
    ) {
        self.add(name, text, |file| {
            if data.depth() > 8 && file.version != Version::V101 {
                file.version = Version::V201;
            }
            // An empty picture loses its axis.
            file.sprites[0].axis = if name == "pcx-empty" { [3, 7] } else { [0, 0] };
            (file.sprites[0].width, file.sprites[0].body) = (width, Body::Data(data));
        });
    }

    fn has(&self, name: &str) -> bool {
        self.all.iter().any(|rule| rule.name == name)
    }
}

pub(super) fn add(codec: Codec, rules: &mut Rules<Sff>) {
    match codec {
        Codec::Rle8 => rle8(rules),
        Codec::Lz5 => lz5_rules::add(rules),
        Codec::Rle5 => rle5(rules),
        Codec::Pcx => pcx(rules),
        Codec::Raw => raw(rules),
        Codec::Png8 => {
            png(1, ("png8", "Only the indices count, and not the PNG's palette."), rules)
        }
        Codec::Png24 => png(3, ("png24", "A PNG of opaque colours follows the prefix."), rules),
        Codec::Png32 => png(4, ("png32", "A PNG with alpha follows the prefix."), rules),
    }
}

fn rle8(rules: &mut Rules<Sff>) {
    let mut add = |name, text, packets: &[runs::Packet]| {
        rules.sprite(name, text, ONE_ROW, Data::Rle8([&[Literal(1)], packets].concat()));
    };
    add("rle8", "A byte that does not start 01 is a pixel.", &[Literal(2)]);
    add(
        "rle8-high-literal",
        "Bytes from 0x80 on are pixels.",
        &[0x80, 0xBF, 0xC0, 0xC3, 0xFF, 2].map(Literal),
    );
    add("rle8-run", "01nnnnnn repeats the next byte n times.", &[Run(3, 2), Run(1, 3), Literal(4)]);
    add("rle8-long-run", "A run has up to 63 pixels.", &[Run(63, 2), Run(32, 3), Literal(4)]);
    add("rle8-empty-run", "A run of 0 has a colour but no pixel.", &[Run(0, 2), Literal(3)]);
    add(
        "rle8-marker-color",
        "A run's colour may look like a run.",
        &[Run(1, 0x40), Run(2, 0x7F), Literal(3)],
    );
    add("rle8-ends-in-run", "A run may end on the last pixel and the last byte.", &[Run(5, 2)]);
}

fn rle5(rules: &mut Rules<Sff>) {
    let with =
        |short_runs: &[(u8, u8)]| Group { short_runs: short_runs.into(), ..Group::run(1, 1) };
    let mut add =
        |name, text, groups: &[Group]| rules.sprite(name, text, ONE_ROW, Data::Rle5(groups.into()));
    let end = || Group::run(2, 9);
    add("rle5", "A count of n gives n + 1 pixels.", &[Group::run(1, 1), end()]);
    let zeros = Group { color: None, ..Group::run(3, 0) };
    add("rle5-zero-run", "Without the colour bit, the colour is 0.", &[end(), zeros, end()]);
    add("rle5-long-run", "A run has up to 256 pixels.", &[Group::run(256, 1), end()]);
    add(
        "rle5-short-runs",
        "nnnccccc is n + 1 pixels of colour c.",
        &[with(&[(1, 2), (3, 3)]), end()],
    );
    add(
        "rle5-long-short-run",
        "A short run has up to 8 pixels.",
        &[with(&[(8, 2), (5, 31)]), end()],
    );
    let many: Vec<_> = (0..127).map(|at| (1, 1 + at % 15)).collect();
    add(
        "rle5-many-short-runs",
        "A run is followed by up to 127 short ones.",
        &[with(&many), end()],
    );
    add(
        "rle5-ends-in-short-run",
        "A short run may end on the last pixel.",
        &[with(&[(2, 2), (3, 3)])],
    );
}

fn pcx(rules: &mut Rules<Sff>) {
    let of = |packets: &[runs::Packet]| Pcx { packets: packets.into(), ..Pcx::default() };
    let ramp = |count| of(&runs::encode(&paint::ramp(count)));
    let mut add = |name, text, width, pcx| rules.sprite(name, text, width, Data::Pcx(pcx));
    add(
        "pcx-high-literal",
        "Bytes below 0xC0 are pixels.",
        4,
        of(&[0x40, 0x7F, 0x80, 0xBF].map(Literal)),
    );
    add(
        "pcx-run",
        "11nnnnnn repeats the next byte n times.",
        6,
        of(&[Run(3, 2), Literal(1), Run(2, 12)]),
    );
    add("pcx-long-run", "A run has up to 63 pixels.", 64, of(&[Run(63, 2), Literal(1)]));
    add(
        "pcx-marker-color",
        "A colour from 0xC0 on needs a run.",
        4,
        of(&[Run(1, 0xC0), Run(2, 0xFF), Literal(1)]),
    );
    add("pcx-empty", "With its last corner at 65535 a picture is empty: 0, 0, 0, 0.", 1, of(&[]));
    add("pcx-odd-rows", "A row may have an odd number of bytes.", 3, ramp(6));
    add(
        "pcx-padded-rows",
        "Bytes of a row past the width are dropped.",
        3,
        Pcx { padding: 1, ..ramp(12) },
    );
    let crossing = Pcx { crosses_rows: true, ..of(&[Literal(1), Run(6, 2), Literal(3)]) };
    add("pcx-run-crosses-rows", "In real files a run may go on in the next row.", 4, crossing);
    add(
        "pcx-origin",
        "The size is the difference of the corners, plus 1.",
        4,
        Pcx { origin: 5, ..ramp(4) },
    );
    add(
        "pcx-rgb",
        "Three planes are rows of red, green and blue.",
        2,
        Pcx { is_rgb: true, ..ramp(12) },
    );
}

fn raw(rules: &mut Rules<Sff>) {
    let of = |depth| Data::Raw(depth, paint::pixels(&paint::ramp(6)));
    rules.sprite("raw", "Raw pixels have no length before them.", 3, of(8));
    rules.sprite("raw-depth-5", "At depth 5 a raw pixel is still a byte.", 3, of(5));
    rules.sprite("raw-rgb", "At depth 24 a raw pixel is red, green and blue.", 3, of(24));
    rules.sprite("raw-rgba", "At depth 32 alpha follows them.", 3, of(32));
}

fn png(channels: usize, (name, text): (&'static str, &'static str), rules: &mut Rules<Sff>) {
    let of = |pixels: Vec<Rgba>| Png::new(channels, pixels);
    let ramp = |count| of(paint::pixels(&paint::ramp(count)));
    rules.sprite(name, text, 3, Data::Png(ramp(6)));
    if channels > 1 && !rules.has("no-palettes") {
        rules.add("no-palettes", "A file of true colour needs no palette.", |it| {
            it.palettes.clear()
        });
    }
    let is_first = !rules.has("png-filters");
    let mut add = |name, text, width, png| rules.sprite(name, text, width, Data::Png(png));
    if is_first {
        let rough = of(paint::pixels(
            &(0..40).map(|at: u8| at.wrapping_mul(at) ^ 0x95).collect::<Vec<_>>(),
        ));
        add(
            "png-filters",
            "Rows may have any of PNG's filters.",
            4,
            Png { filter: EACH_FILTER, ..rough },
        );
        add(
            "png-split-data",
            "A PNG's data may lie in several chunks.",
            3,
            Png { is_split: true, ..ramp(6) },
        );
        add(
            "png-interlaced",
            "A PNG may be interlaced.",
            5,
            Png { is_interlaced: true, ..ramp(25) },
        );
    }
    if channels == 1 {
        add(
            "png8-false-alpha",
            "The PNG's own alpha is junk.",
            3,
            Png { has_false_alpha: true, ..ramp(6) },
        );
        add(
            "png-low-depth",
            "A PNG's indices may have under 8 bits.",
            3,
            Png { depth: 4, ..ramp(6) },
        );
    }
    if channels == 4 {
        let translucent = of(vec![[200, 100, 50, 128], [9, 8, 7, 1]]);
        add("translucent-true-color", "Alpha is straight, and not premultiplied.", 2, translucent);
        add(
            "clear-true-color",
            "True colour may have alpha 0.",
            2,
            of(vec![[9, 8, 7, 0], paint::PLAIN]),
        );
    }
    if channels == 1 {
        let text = "The passes of such a PNG share bytes, which must start clear.";
        rules.add("png-interlaced-low-depth", text, |file| {
            let sprite = |(number, index)| {
                let png = Png { depth: 4, is_interlaced: true, ..of(paint::pixels(&[index; 4])) };
                Sprite::new(number, Body::Data(Data::Png(png)))
            };
            file.sprites = [(0, 14), (1, 1)].map(sprite).into();
        });
    }
}
