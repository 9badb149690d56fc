//! Fixed, random and real MSF files.

use super::{Frame, Msf, PLAIN_FPS};
use crate::{
    format::msf::{
        self,
        PixelFormat::{Indexed8, Indexed8Alpha8, Rgba8},
    },
    frames::Decoder,
    tools::conform::plan::{Dice, Rule, Rules, paint},
};

fn frame(width: u16, indices: &[u8]) -> Frame {
    Frame { offset: [0, 0], width, pixels: paint::pixels(indices) }
}

fn plain() -> Msf {
    Msf {
        is_v1: false,
        is_compressed: false,
        format: Indexed8Alpha8,
        palette: paint::palette(0),
        fps: PLAIN_FPS,
        directions: 1,
        anchor: [0, 0],
        chunks: Vec::new(),
        is_shuffled: false,
        shares_data: false,
        frames: vec![frame(4, &[1, 2, 3, 4])],
    }
}

pub(crate) fn rules() -> Vec<Rule> {
    let mut rules = Rules::new("One frame of one row, uncompressed.", plain());
    let drawn = |width, count| vec![frame(width, &paint::ramp(count))];
    rules.add("v1", "MSF1 has the layout of MSF2.", |it| it.is_v1 = true);
    rules.add("zstd", "Flag bit 0 makes all the pixels one zstd frame.", |it| {
        it.is_compressed = true
    });
    rules.add("indexed8alpha8", "A pixel is an index, then its alpha.", |it| {
        it.frames = drawn(2, 2)
    });
    rules.add("indexed8", "A pixel is an index.", |it| it.format = Indexed8);
    rules.add("rgba8", "A pixel is red, green, blue and alpha.", |it| {
        (it.format, it.palette) = (Rgba8, vec![])
    });
    rules.add("unused-palette", "A palette takes its room in any pixel format.", |it| {
        it.format = Rgba8
    });
    rules.add("short-palette", "The header says how many colours there are.", |it| {
        it.palette.truncate(5)
    });
    rules.add("rows", "Rows go from the top, each from the left.", |it| it.frames = drawn(3, 6));
    rules.add("wide", "A width may pass 255.", |it| it.frames = drawn(300, 300));
    rules.add("tall", "A height may pass 255.", |it| it.frames = drawn(1, 300));
    rules.add("large", "A frame may have over 65,535 pixels.", |it| {
        (it.frames, it.is_compressed) = (drawn(300, 66_000), true);
    });
    rules.add("index-zero", "Index 0 is a colour like any other.", |it| {
        it.frames[0].pixels[1][0] = 0
    });
    rules.add("high-index", "An index is unsigned.", |it| it.frames = vec![frame(2, &[128, 255])]);
    rules.add("clear-pixel", "A pixel of alpha 0 counts as 0,0,0,0.", |it| {
        it.frames[0].pixels[1][3] = 0
    });
    rules.add("translucent-pixel", "Alpha is straight.", |it| it.frames[0].pixels[1][3] = 100);
    rules.add("palette-alpha", "A pixel's own alpha replaces its colour's.", |it| {
        it.palette[2][3] = 9
    });
    rules.add("indexed8-alpha", "A pixel with no alpha has its colour's.", |it| {
        (it.format, it.palette[2][3], it.palette[3][3]) = (Indexed8, 0, 100);
    });
    rules.add("offset", "Left and top are the offset minus the anchor.", |it| {
        it.frames[0].offset = [3, 300]
    });
    rules.add("negative-offset", "An offset is signed.", |it| it.frames[0].offset = [-3, -7]);
    rules.add("anchor", "The anchor is measured from the top left.", |it| it.anchor = [300, 7]);
    rules.add("negative-anchor", "The anchor is signed.", |it| it.anchor = [-3, -7]);
    rules.add("rounded-delay", "The delay is 1000 / fps, and a half rounds up.", |it| it.fps = 16);
    rules.add("no-fps", "With 0 fps there is no delay.", |it| it.fps = 0);
    rules.add("directions", "Every frame is listed, whatever the directions.", |it| {
        it.directions = 8
    });
    rules
        .add("chunks", "Unknown chunks are skipped by their length.", |it| it.chunks = vec![13, 0]);
    rules.add("several-frames", "Each frame has a line.", |it| it.frames.extend(drawn(2, 2)));
    rules.add("many-frames", "The frame count may pass 255.", |it| {
        it.frames = vec![frame(1, &[1]); 257]
    });
    rules.add("empty-frame", "An empty frame is 0, 0, 0, 0.", |it| {
        it.anchor = [1, 2];
        it.frames.insert(0, frame(1, &[]));
    });
    rules.add("shuffled-data", "A frame's pixels are where its offset says.", |it| {
        it.is_shuffled = true;
        it.frames.extend(drawn(2, 2));
    });
    rules.add("shared-data", "Frames may have the same offset.", |it| {
        it.shares_data = true;
        it.frames.extend_from_within(..);
    });
    rules.all
}

pub(crate) fn random(dice: &mut Dice) -> Msf {
    let point = |dice: &mut Dice| [(); 2].map(|()| dice.edgy(-2000..=2000));
    let highest = dice.seldom(3, 255, Dice::byte);
    let mut palette = dice.seldom(3, paint::palette(0), |dice| dice.many(256..=256, Dice::color));
    palette.truncate(usize::from(highest) + 1);
    let (has_offsets, most) = (dice.one_in(2), dice.pick(&[1, 3, 6]));
    let mut frames = dice.many(1..=most, |dice| {
        let (width, mut pixels) = paint::random(dice);
        pixels.iter_mut().for_each(|pixel| pixel[0] = pixel[0].min(highest));
        let offset = if has_offsets { point(dice) } else { [0, 0] };
        Frame { offset, width, pixels: dice.seldom(12, pixels, |_| Vec::new()) }
    });
    let [is_v1, is_compressed, is_shuffled, shares_data] =
        [5, 2, 8, 8].map(|odds| dice.one_in(odds));
    if shares_data {
        frames.extend_from_within(..1);
    }
    Msf {
        is_v1,
        is_compressed,
        format: dice.pick(&[Indexed8Alpha8, Indexed8, Rgba8]),
        palette,
        fps: dice.seldom(2, PLAIN_FPS, |dice| dice.edgy(0..=255)),
        directions: dice.pick(&[1, 1, 1, 4, 8]),
        anchor: dice.seldom(2, [0, 0], point),
        chunks: dice.seldom(5, Vec::new(), |dice| dice.many(1..=3, Dice::byte)),
        is_shuffled,
        shares_data,
        frames,
    }
}

pub(crate) fn lift(file: &msf::Msf<'_>) -> Option<Msf> {
    let (mut decoder, (x, y)) = (Decoder::new(), file.anchor());
    let frames = (0..file.image_count()).map(|index| {
        let frame = file.decode(index, &mut decoder).ok()?;
        let (info, indices) = (frame.info(), frame.indices().unwrap_or_default());
        let mut pixels = frame.into_rgba().as_chunks().0.to_vec();
        pixels.iter_mut().zip(indices).for_each(|(pixel, &index)| pixel[0] = index);
        let offset = [(info.left + x) as i16, (info.top + y) as i16];
        Some(Frame { offset, width: info.width as u16, pixels })
    });
    Some(Msf {
        is_v1: file.version() == msf::Version::V1,
        is_compressed: file.is_compressed(),
        format: file.pixel_format(),
        palette: file.palette().colors().into(),
        fps: file.fps(),
        directions: file.directions() as u8,
        anchor: [x as i16, y as i16],
        chunks: file.chunks().map(|chunk| chunk.data.len() as u8).collect(),
        frames: frames.collect::<Option<_>>()?,
        ..plain()
    })
}
