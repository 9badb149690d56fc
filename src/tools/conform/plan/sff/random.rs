//! Random SFF files, around the packet streams of `arbitrary`.

use super::{
    Body, Colors, Sff, Sprite,
    data::Data,
    lz5::{self, Lz5},
    pairings,
    pcx::Pcx,
    rle5,
    runs::{self, PCX_MARKER, Packet, RLE8_MARKER},
    v1::Tail,
};
use crate::{
    arbitrary::{Lz5Stream, PcxStream, Rle5Stream, Rle8Stream},
    format::sff::{Codec, Version},
    tools::conform::{
        Scope,
        plan::{
            Dice, paint,
            png::{EACH_FILTER, Png},
        },
    },
};

pub(crate) fn random(scope: &Scope, dice: &mut Dice) -> Option<Sff> {
    let pairs = pairings(scope);
    let (version, usual) = *pairs.get(dice.below(pairs.len()))?;
    let codecs: Vec<_> = pairs.iter().filter(|pair| pair.0 == version).map(|pair| pair.1).collect();
    let mut file = Sff::new(version, Vec::new());
    let (count, is_mixed) = (dice.pick(&[1, 1, 2, 3, 6]), dice.one_in(3));
    let (has_names, has_axes, has_links) = (dice.one_in(2), dice.one_in(2), dice.one_in(2));
    // A palette serves one depth only, as the engines demand.
    let mut depths: Vec<u8> = Vec::new();
    file.palettes.clear();
    for index in 0..count {
        let codec = if is_mixed { dice.pick(&codecs) } else { usual };
        let mut sprite = match index > 0 && has_links && dice.one_in(2) {
            true => Sprite::new(index, Body::Link(dice.within(1..=index))),
            false => {
                let (width, data) = data(codec, version, dice)?;
                Sprite { width, ..Sprite::new(index, Body::Data(data)) }
            }
        };
        if has_names {
            sprite.key = [dice.edgy(1..=u16::MAX), dice.edgy(0..=u16::MAX)];
        }
        if has_axes {
            sprite.axis = [(); 2].map(|()| dice.edgy(i16::MIN..=i16::MAX));
        }
        [sprite.has_stray_link, sprite.has_false_length, sprite.in_tdata] =
            [12, 12, 6].map(|odds| dice.one_in(odds));
        sprite.tail = dice.pick(&[Tail::Nothing, Tail::Nothing, Tail::Marker, Tail::Palette]);
        file.sprites.push(sprite);

        let index = usize::from(index);
        let root = file.roots()[index].0;
        if root == index || dice.one_in(3) {
            let depth = file.sprites[root].data()?.depth();
            let known = depths.iter().rposition(|&other| other == depth);
            if known.is_none() || dice.one_in(2) {
                let may_link = depths.last() == Some(&depth);
                file.palettes.push(colors(depths.len(), may_link, dice));
                depths.push(depth);
            }
            let fitting: Vec<_> =
                (0..).zip(&depths).filter(|it| *it.1 == depth).map(|it| it.0).collect();
            file.sprites[index].palette = Some(dice.pick(&fitting));
        }
    }
    [file.has_short_header, file.is_shuffled, file.has_false_header, file.ends_in_zero] =
        [12, 8, 12, 4].map(|odds| dice.one_in(odds));
    Some(file)
}

fn colors(number: usize, may_link: bool, dice: &mut Dice) -> Colors {
    match dice.below(4) {
        0 if may_link => Colors::Link,
        1 => Colors::Own(dice.many(256..=256, Dice::color)),
        _ => Colors::plain(number),
    }
}

/// Repeats the packets now and then, to pass 65,535 pixels.
fn maybe_large<T: Clone>(packets: &mut Vec<T>, pixels: usize, dice: &mut Dice) {
    if pixels > 2 * packets.len() + 200 && dice.one_in(16) {
        *packets = vec![packets.clone(); 0x10000 / pixels + 1].concat();
    }
}

/// A width and data. The streams may end badly, so only their whole packets are kept.
fn data(codec: Codec, version: Version, dice: &mut Dice) -> Option<(u16, Data)> {
    let keeps = [(); 4].map(|()| !dice.one_in(3));
    let data = match codec {
        Codec::Rle8 | Codec::Pcx => {
            let mut packets = match codec {
                Codec::Pcx => {
                    runs::parse(dice.stream::<PcxStream>()?.bytes(), PCX_MARKER, usize::MAX)
                }
                _ => runs::parse(dice.stream::<Rle8Stream>()?.bytes(), RLE8_MARKER, usize::MAX),
            };
            packets.retain(|packet| match *packet {
                Packet::Literal(_) => true,
                Packet::Run(count, _) => keeps[usize::from(count > 0) + usize::from(count > 31)],
            });
            packets.insert(0, Packet::Literal(1));
            let count = runs::pixel_count(&packets);
            maybe_large(&mut packets, count, dice);
            if codec == Codec::Rle8 {
                Data::Rle8(packets)
            } else {
                let (padding, origin) =
                    (dice.pick(&[0, 0, 0, 1, 2, 3]), dice.seldom(10, 0, Dice::byte));
                let (is_rgb, crosses_rows) = (dice.one_in(12), dice.one_in(6));
                Data::Pcx(Pcx { packets, padding, origin, is_rgb, crosses_rows })
            }
        }
        Codec::Rle5 => {
            let mut groups = rle5::parse(dice.stream::<Rle5Stream>()?.bytes(), usize::MAX);
            groups.retain(|group| keeps[0] || group.color.is_some());
            let most = if keeps[1] { 127 } else { dice.below(3) };
            groups.iter_mut().for_each(|group| group.short_runs.truncate(most));
            groups.insert(0, rle5::Group::run(1, 1));
            let count = rle5::pixel_count(&groups);
            maybe_large(&mut groups, count, dice);
            Data::Rle5(groups)
        }
        Codec::Lz5 => {
            let mut lz5 = Lz5::parse(dice.stream::<Lz5Stream>()?.bytes(), usize::MAX);
            lz5.packets.retain(|packet| match *packet {
                lz5::Packet::Run(count, _) => keeps[0] || count < 8,
                lz5::Packet::ShortCopy(count, distance) => {
                    keeps[1] && (keeps[3] || count <= distance)
                }
                lz5::Packet::LongCopy(count, distance) => {
                    keeps[2] && (keeps[3] || count <= distance)
                }
            });
            lz5.packets.insert(0, lz5::Packet::Run(1, 1));
            let count = lz5.pixel_count();
            maybe_large(&mut lz5.packets, count, dice);
            Data::Lz5(Lz5 { sets_spare_bits: dice.one_in(4), ..lz5 })
        }
        _ => return Some(plain_pixels(codec, version, dice)),
    };
    let widest = dice.pick(&[16, 64, 250, 700]);
    Some((dice.within(2..=widest), data))
}

fn plain_pixels(codec: Codec, version: Version, dice: &mut Dice) -> (u16, Data) {
    let (width, mut pixels) = paint::random(dice);
    let depth = match codec {
        Codec::Raw if version == Version::V201 => dice.pick(&[8, 8, 5, 24, 32]),
        Codec::Raw => dice.pick(&[8, 8, 5]),
        Codec::Png8 => dice.seldom(5, 8, |dice| dice.pick(&[1, 2, 4])),
        _ => 8,
    };
    pixels.iter_mut().for_each(|pixel| pixel[0] >>= 8 - depth.min(8));
    let channels = match codec {
        Codec::Raw => return (width, Data::Raw(depth, pixels)),
        Codec::Png8 => 1,
        Codec::Png24 => 3,
        _ => 4,
    };
    let [is_interlaced, is_split, has_false_alpha] = [8, 6, 4].map(|odds| dice.one_in(odds));
    let filter = dice.seldom(2, 0, |dice| dice.within(1..=EACH_FILTER));
    let png = Png { channels, pixels, depth, filter, is_interlaced, is_split, has_false_alpha };
    (width, Data::Png(png))
}
