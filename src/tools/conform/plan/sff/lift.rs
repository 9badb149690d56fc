//! A real SFF file as a plan.

use super::{
    Body, Colors, Sff, Sprite,
    data::Data,
    lz5::Lz5,
    pcx::Pcx,
    rle5,
    runs::{self, RLE8_MARKER},
};
use crate::{
    format::sff::{self, Codec},
    frames::Decoder,
    tools::conform::plan::{paint, peek, png::Png},
};

pub(crate) fn lift(file: &sff::Sff<'_>) -> Option<Sff> {
    let (mut plan, mut decoder) = (Sff::new(file.version(), Vec::new()), Decoder::new());
    let colors = |number| Some(Colors::Own(file.palette(number).ok()?.table().to_vec()));
    plan.palettes = (0..file.palette_count())
        .map(|number| colors(number).unwrap_or_else(|| Colors::plain(number)))
        .collect();
    for sprite in file.sprites() {
        let (info, (x, y)) = (sprite.info(), sprite.axis());
        let (mut width, count) = (u16::try_from(info.width).ok()?, info.pixel_count() as usize);
        let packets = sprite.data().get(4..).unwrap_or_default();
        let body = match (info.link, sprite.codec()) {
            (Some(target), _) => Body::Link(info.index.checked_sub(target)?.try_into().ok()?),
            (_, Some(Codec::Pcx)) if count == 0 => Body::Data(Data::Pcx(Pcx::default())),
            _ if count == 0 && plan.version == sff::Version::V101 => Body::Link(1),
            _ if count == 0 => Body::Data(Data::Rle8(Vec::new())),
            (_, Some(Codec::Rle8)) => {
                Body::Data(Data::Rle8(runs::parse(packets, RLE8_MARKER, count)))
            }
            (_, Some(Codec::Rle5)) => Body::Data(Data::Rle5(rle5::parse(packets, count))),
            (_, Some(Codec::Lz5)) => Body::Data(Data::Lz5(Lz5::parse(packets, count))),
            (_, Some(Codec::Pcx)) => {
                let pcx;
                (pcx, width) = Pcx::parse(sprite.data())?;
                Body::Data(Data::Pcx(pcx))
            }
            (_, codec) => {
                let frame = file.decode(info.index, &mut decoder).ok()?;
                let (channels, pixels) = match frame.indices() {
                    Some(indices) => (1, paint::pixels(indices)),
                    None if codec == Some(Codec::Png24) => {
                        (3, frame.into_rgba().as_chunks().0.to_vec())
                    }
                    None => (4, frame.into_rgba().as_chunks().0.to_vec()),
                };
                Body::Data(match codec? {
                    Codec::Raw => Data::Raw(8 * channels as u8, pixels),
                    _ => Data::Png(Png::new(channels, pixels)),
                })
            }
        };
        let is_packed = matches!(sprite.codec(), Some(Codec::Rle8 | Codec::Rle5 | Codec::Lz5));
        plan.sprites.push(Sprite {
            key: [sprite.key().group, sprite.key().number],
            axis: [x, y],
            palette: sprite.palette().and_then(|number| number.try_into().ok()),
            width,
            has_false_length: is_packed && peek::<4>(sprite.data(), 0) != Some(count as u32),
            ..Sprite::new(0, body)
        });
    }
    if plan.version == sff::Version::V201
        || plan.sprites.iter().all(|it| !matches!(it.data(), Some(Data::Png(_))))
    {
        return Some(plan);
    }
    Some(Sff { version: sff::Version::V201, ..plan })
}
