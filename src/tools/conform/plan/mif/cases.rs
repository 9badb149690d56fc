//! Fixed, random and real MIF files.

use super::{
    Frame, Mif, OPAQUE, Packet,
    Section::{self, Delta, Raw},
};
use crate::{
    arbitrary::MifDeltaStream,
    tools::conform::plan::{Dice, Rule, Rules, take},
};

fn frame(color: Section) -> Frame {
    Frame { delay: 100, color, alpha: Raw(vec![OPAQUE]) }
}

/// Each a skip, and how many bytes are then copied.
fn delta(packets: &[(u32, usize)]) -> Section {
    let packet = |&(skip, count): &(u32, usize)| Packet {
        skip,
        copy: Some((0xA0..=0xFF).cycle().skip(skip as usize).take(count).collect()),
    };
    Delta(packets.iter().map(packet).collect())
}

impl Mif {
    fn then(&mut self, color: Section) -> &mut Self {
        self.is_compressed = true;
        self.frames.push(frame(color));
        self
    }
}

pub(crate) fn rules() -> Vec<Rule> {
    let colors =
        vec![0x00, 0xF8, 0xE0, 0x07, 0x1F, 0x00, 0xFF, 0xFF, 0x34, 0x12, 0xCD, 0xAB, 0x21, 0x84];
    let (has_alpha, has_delays, is_compressed) = Default::default();
    let frames = vec![frame(Raw(colors))];
    let plain = Mif { version: 0, size: [7, 1], has_alpha, has_delays, is_compressed, frames };
    let mut rules = Rules::new("5-6-5 colours, red highest, are widened with zero bits.", plain);
    rules.add("v1", "The version is ignored.", |it| it.version = 1);
    rules.add("rows", "Rows go from the top, with no padding.", |it| it.size = [3, 3]);
    rules.add("wide", "A width may pass 255.", |it| it.size = [300, 1]);
    rules.add("tall", "A height may pass 255.", |it| it.size = [1, 300]);
    rules.add("alpha", "An alpha plane follows the colours, and 32 is 255.", |it| {
        it.has_alpha = true
    });
    rules.add("translucent-pixel", "Below 32, alpha is 8 times the value.", |it| {
        (it.has_alpha, it.frames[0].alpha) = (true, Raw(vec![1, 16, 31]));
    });
    rules.add("clear-pixel", "A pixel of alpha 0 counts as 0,0,0,0.", |it| {
        (it.has_alpha, it.frames[0].alpha) = (true, Raw(vec![0, OPAQUE]));
    });
    rules.add("several-frames", "Each frame has a line.", |it| it.frames.push(frame(Raw(vec![9]))));
    rules.add("delays", "Each frame starts with its own delay.", |it| {
        it.has_delays = true;
        it.frames.push(Frame { delay: 3200, ..frame(Raw(vec![9])) });
    });
    rules.add("no-delay", "A delay of 0 is none.", |it| {
        (it.has_delays, it.frames[0].delay) = (true, 0)
    });
    rules.add("compressed", "Each section starts with its mode; 0 is raw.", |it| {
        it.is_compressed = true
    });
    let mut add =
        |name, text, packets: &[_]| rules.add(name, text, |it| _ = it.then(delta(packets)));
    add("delta", "Bytes that a delta does not copy stay as in the frame before.", &[(2, 4)]);
    add("delta-several-packets", "A skip counts from the end of the last copy.", &[(2, 2), (4, 2)]);
    add("delta-zero-length", "A skip or a copy may be 0.", &[(0, 2), (2, 0), (2, 2)]);
    add("delta-inside-pixel", "Lengths count bytes, so a packet may split a pixel.", &[(3, 2)]);
    add("delta-reaches-end", "A copy may end on the plane's last byte.", &[(10, 4)]);
    rules.add("delta-ends-in-skip", "The last packet may have no copy.", |it| {
        it.then(Delta(vec![Packet { skip: 4, copy: None }])).then(Raw(vec![9]));
    });
    rules.add("delta-long-packet", "Lengths have 32 bits.", |it| {
        it.then(delta(&[(258, 260)])).size = [17, 16]
    });
    rules.add("delta-of-delta", "A delta changes the frame just before it.", |it| {
        it.then(delta(&[(2, 2)])).then(delta(&[(6, 2)]));
    });
    rules.add(
        "raw-after-delta",
        "A raw frame may follow a delta, and is the next one's base.",
        |it| {
            it.then(delta(&[(2, 2)])).then(Raw(vec![9])).then(delta(&[(6, 2)]));
        },
    );
    rules.add("delta-alpha", "Alpha has a mode and packets of its own.", |it| {
        (it.has_alpha, it.frames[0].alpha) = (true, Raw(vec![OPAQUE, 16]));
        it.then(Raw(vec![9])).frames[1].alpha =
            Delta(vec![Packet { skip: 1, copy: Some(vec![OPAQUE]) }]);
    });
    rules.all
}

/// The whole packets that `bytes` starts with.
fn parse(mut bytes: &[u8]) -> Vec<Packet> {
    let packets = std::iter::from_fn(|| {
        let skip = take::<4>(&mut bytes)?;
        let copy = take::<4>(&mut bytes).and_then(|len| bytes.split_off(..len as usize));
        Some(Packet { skip, copy: copy.map(<[u8]>::to_vec) })
    });
    packets.collect()
}

pub(crate) fn random(dice: &mut Dice) -> Mif {
    let [has_alpha, has_delays, is_compressed] = [2, 2, 3].map(|odds| !dice.one_in(odds));
    let mut sections = 0;
    let mut section = |dice: &mut Dice, highest: u8| {
        sections += 1;
        if sections <= 2 || !is_compressed || dice.one_in(4) {
            return Raw(dice.many(1..=90, |dice| dice.within(0..=highest)));
        }
        let mut packets =
            dice.stream().map(|it: MifDeltaStream| parse(it.bytes())).unwrap_or_default();
        packets.truncate(dice.within(1..=6_u8).into());
        for byte in packets.iter_mut().flat_map(|packet| &mut packet.copy).flatten() {
            *byte = dice.within(0..=highest);
        }
        if packets.is_empty() { delta(&[(0, 1)]) } else { Delta(packets) }
    };
    let frames = dice.many(1..=5, |dice| Frame {
        delay: dice.seldom(2, 100, |dice| dice.edgy(0..=3200)),
        color: section(dice, 255),
        alpha: section(dice, OPAQUE),
    });
    let size = [dice.within(1..=40), dice.edgy(1..=20)];
    Mif { version: dice.one_in(6).into(), size, has_alpha, has_delays, is_compressed, frames }
}

pub(crate) fn lift(mut bytes: &[u8]) -> Option<Mif> {
    let [version, width, height, flags, count] = [(); 5].map(|()| take::<4>(&mut bytes));
    let size: [u16; 2] = [width?.try_into().ok()?, height?.try_into().ok()?];
    let [has_alpha, has_delays, is_compressed] =
        [2, 4, 8].map(|bit| flags.is_some_and(|it| it & bit > 0));
    let section = |bytes: &mut &[u8], pixel_len: usize| {
        if is_compressed && take::<1>(bytes)? == 1 {
            let len = take::<4>(bytes)? as usize;
            return Some(Delta(parse(bytes.split_off(..len)?)));
        }
        let len = (usize::from(size[0]) * usize::from(size[1])).checked_mul(pixel_len)?;
        Some(Raw(bytes.split_off(..len)?.into()))
    };
    let frames = (0..count?).map(|_| {
        let delay = if has_delays { take::<4>(&mut bytes)? as u16 } else { 0 };
        let color = section(&mut bytes, 2)?;
        let alpha = if has_alpha { section(&mut bytes, 1)? } else { Raw(Vec::new()) };
        Some(Frame { delay, color, alpha })
    });
    let frames = frames.collect::<Option<_>>()?;
    Some(Mif { version: version? as u8, size, has_alpha, has_delays, is_compressed, frames })
}
