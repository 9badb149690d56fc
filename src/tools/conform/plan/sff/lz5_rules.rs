//! The fixed cases of LZ5.

use super::{
    Sff,
    data::Data,
    lz5::{
        Lz5,
        Packet::{self, LongCopy, Run, ShortCopy},
    },
};
use crate::tools::conform::plan::{Rules, editor::ONE_ROW};

/// Runs of `count` pixels in all. The first four differ, so a copy of them shows where it began.
fn background(count: u16) -> Vec<Packet> {
    let longest: u16 = if count < 100 { 7 } else { 255 };
    let starts = (4..count).step_by(longest.into());
    let rest = starts.zip(5..).map(|(at, color)| (longest.min(count - at), color));
    (1..=4).map(|color| (1, color)).chain(rest).map(|(count, color)| Run(count, color)).collect()
}

pub(super) fn add(rules: &mut Rules<Sff>) {
    let mut add = |name, text, lead, packets: &[Packet]| {
        let packets = [&background(lead), packets].concat();
        let lz5 = Lz5 { packets, sets_spare_bits: name == "lz5-spare-bits" };
        rules.sprite(name, text, ONE_ROW, Data::Lz5(lz5));
    };
    let end = Run(1, 9);
    add("lz5", "nnnccccc is n pixels of colour c.", 4, &[Run(7, 5), end]);
    add(
        "lz5-second-control",
        "A control byte serves eight packets.",
        4,
        &[5, 6, 7, 8, 9, 10].map(|it| Run(2, it)),
    );
    add(
        "lz5-ends-at-control",
        "No control byte follows the last packet.",
        5,
        &[Run(2, 6), Run(3, 7), end],
    );
    add("lz5-long-run", "000ccccc and n is n + 8 pixels.", 4, &[Run(8, 5), Run(140, 6), end]);
    add("lz5-longest-run", "A long run has up to 263 pixels.", 4, &[Run(263, 5), end]);
    add(
        "lz5-short-copy",
        "A short copy stores its count and distance minus 1.",
        4,
        &[ShortCopy(2, 3), end],
    );
    add(
        "lz5-longest-short-copy",
        "A short copy has up to 64 pixels.",
        66,
        &[ShortCopy(64, 65), end],
    );
    add(
        "lz5-farthest-short-copy",
        "A short copy reaches up to 256 back.",
        257,
        &[ShortCopy(2, 256), end],
    );
    add("lz5-long-copy", "A long copy stores its count minus 3.", 5, &[LongCopy(3, 4), end]);
    add("lz5-longest-copy", "A long copy has up to 258 pixels.", 259, &[LongCopy(258, 258), end]);
    add(
        "lz5-far-copy",
        "A long copy's first byte has the offset's top bits.",
        258,
        &[LongCopy(3, 257), end],
    );
    let farthest = [LongCopy(3, 1024), LongCopy(3, 514), end];
    add("lz5-farthest-copy", "A long copy reaches up to 1,024 back.", 1025, &farthest);
    add(
        "lz5-copy-from-start",
        "A copy may start at the first pixel.",
        4,
        &[ShortCopy(2, 4), LongCopy(3, 6), end],
    );
    let overlaps = [ShortCopy(7, 3), LongCopy(9, 2), ShortCopy(3, 1), end];
    add("lz5-overlap", "A copy goes a pixel at a time, and may read what it wrote.", 4, &overlaps);
    add("lz5-ends-in-copy", "A copy may end on the last pixel.", 4, &[ShortCopy(2, 3)]);
    let spare = [ShortCopy(2, 3), end];
    add("lz5-spare-bits", "Control and recycled bits that nothing needs may be set.", 4, &spare);

    // The offset 00 01 10 11 reads differently in any other order.
    let three = [ShortCopy(2, 3), ShortCopy(2, 4), ShortCopy(2, 5)];
    let four = [&three[..], &[ShortCopy(2, 0b00_01_10_11 + 1)]].concat();
    let text =
        "Each fourth short copy has as its offset the top bits of the four, the first highest.";
    add("lz5-recycled-bits", text, 23, &[&four[..], &[end]].concat());
    let twice = [&four[..], &three, &[ShortCopy(2, 0b00_10_00_01 + 1), end]].concat();
    add("lz5-recycled-twice", "The recycled bits start afresh after each fourth.", 23, &twice);
    let past = [&four[..2], &[LongCopy(3, 4)], &four[2..], &[end]].concat();
    add("lz5-recycled-past-long-copy", "Long copies have no part in the recycled bits.", 20, &past);
}
