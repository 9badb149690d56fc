//! Sprites for benchmarks: shaded limbs on a clear ground, no two alike.

use fastrand::Rng;
use spritenom::{
    Palette, SpriteKey, mif, msf,
    sff::{self, Codec, Version},
};

use crate::common::{miu, patched};

const SPRITES: usize = 400;

pub struct Figure {
    pub size: (u32, u32),
    /// From 1 to 31, and 0 where clear.
    pub indices: Vec<u8>,
}

pub fn figure(random: &mut Rng, (width, height): (u32, u32)) -> Figure {
    let mut indices = vec![0; (width * height) as usize];
    for _ in 0..9 {
        let mut part =
            |whole: u32, least: f32, spread: f32| whole as f32 * (least + spread * random.f32());
        let (center, radius) = (
            (part(width, 0.2, 0.6), part(height, 0.1, 0.8)),
            (part(width, 0.05, 0.2), part(height, 0.05, 0.2)),
        );
        let ramp = random.u8(..6) * 5;
        for (at, index) in (0..).zip(&mut indices) {
            let (x, y) = (
                ((at % width) as f32 - center.0) / radius.0,
                ((at / width) as f32 - center.1) / radius.1,
            );
            if x * x + y * y < 1.0 {
                *index = 1 + ramp + ((x + y + 1.5) * 1.4 + random.f32() * 0.4) as u8;
            }
        }
    }
    Figure { size: (width, height), indices }
}

fn palette() -> Palette {
    (0..=255u8)
        .map(|index| {
            [index.wrapping_mul(8), index.wrapping_mul(40), index, if index == 0 { 0 } else { 255 }]
        })
        .collect()
}

fn sff(figures: &[Figure], version: Version, codec: Codec) -> Vec<u8> {
    let mut writer = sff::write::Writer::new(version);
    // With more colours than five bits can name, the writer would take another codec.
    let count = if matches!(codec, Codec::Lz5 | Codec::Rle5) { 32 } else { 256 };
    let colors = palette().colors()[..count].iter().copied().collect();
    let palette = writer.push_palette(SpriteKey::new(1, 1), &colors).unwrap();
    for (Figure { size, indices }, number) in figures.iter().zip(0..) {
        writer
            .push(
                sff::write::Sprite::indexed(
                    SpriteKey::new(1, number),
                    size.0,
                    size.1,
                    indices,
                    palette,
                )
                .codec(codec),
            )
            .unwrap();
    }
    writer.finish().unwrap()
}

/// The darkest shade of each ramp is translucent.
fn alpha(index: u8) -> u8 {
    match index {
        0 => 0,
        _ if index.is_multiple_of(5) => 128,
        _ => 255,
    }
}

/// Each row's spans of one `class`, coded by `span`.
fn runs(figure: &Figure, class: fn(u8) -> u8, span: fn(u8, &[u8]) -> Vec<u8>) -> Vec<u8> {
    let spans = figure
        .indices
        .chunks(figure.size.0 as usize)
        .flat_map(|row| row.chunk_by(|&a, &b| class(a) == class(b)));
    spans
        .flat_map(|indices| indices.chunks(127))
        .flat_map(|indices| span(class(indices[0]), indices))
        .collect()
}

/// Widens a test file's three colours to 256.
fn with_full_palette(file: Vec<u8>, count_at: usize, palette_at: usize) -> Vec<u8> {
    let mut file = patched(file, count_at, &256u32.to_le_bytes());
    file.splice(palette_at..palette_at + 12, palette().colors().concat());
    file
}

pub fn asf(figures: &[Figure]) -> Vec<u8> {
    let (mut table, mut data) = (Vec::new(), Vec::new());
    for figure in figures {
        let runs = runs(figure, alpha, |alpha, indices| {
            [&[indices.len() as u8, alpha][..], if alpha > 0 { indices } else { &[] }].concat()
        });
        table.push((data.len() as u32 + 1012, runs.len() as u32));
        data.extend(runs);
    }
    with_full_palette(miu::asf_with(figures[0].size, &table, &data), 32, 64)
}

fn mpc(figures: &[Figure]) -> Vec<u8> {
    let (mut offsets, mut records) = (Vec::new(), Vec::new());
    for figure in figures {
        let span = |class, indices: &[u8]| {
            if class == 0 {
                vec![0x80 + indices.len() as u8]
            } else {
                [&[indices.len() as u8], indices].concat()
            }
        };
        offsets.push(records.len() as u32);
        records.extend(miu::mpc_frame(figure.size, &runs(figure, |index| index.min(1), span)));
    }
    with_full_palette(miu::mpc_with("MPC", 0, &offsets, &records), 84, 128)
}

fn msf(figures: &[Figure]) -> Vec<u8> {
    let mut writer = msf::write::Writer::new(msf::PixelFormat::Indexed8Alpha8).palette(&palette());
    for Figure { size, indices } in figures {
        let alpha: Vec<_> = indices.iter().copied().map(alpha).collect();
        writer.push(msf::write::Frame::indexed_alpha(size.0, size.1, indices, &alpha)).unwrap();
    }
    writer.finish().unwrap()
}

fn mif(figures: &[Figure], compression: bool) -> Vec<u8> {
    let (mut writer, palette) = (
        mif::write::Writer::new(figures[0].size.0, figures[0].size.1).compression(compression),
        palette(),
    );
    for figure in figures {
        writer
            .push(
                &figure
                    .indices
                    .iter()
                    .flat_map(|&index| palette.table()[usize::from(index)])
                    .collect::<Vec<_>>(),
                100,
            )
            .unwrap();
    }
    writer.finish().unwrap()
}

pub fn files() -> Vec<Vec<u8>> {
    let random = &mut Rng::with_seed(1);
    let varied: Vec<_> = (0..SPRITES)
        .map(|_| (random.u32(40..160), random.u32(60..180)))
        .collect::<Vec<_>>()
        .into_iter()
        .map(|size| figure(random, size))
        .collect();
    let equal: Vec<_> = (0..SPRITES).map(|_| figure(random, (120, 140))).collect();
    let mut files: Vec<_> = [Codec::Lz5, Codec::Rle5, Codec::Rle8, Codec::Png8]
        .map(|codec| sff(&varied, Version::V201, codec))
        .into();
    files.extend([
        sff(&varied, Version::V101, Codec::Pcx),
        asf(&equal),
        mpc(&varied),
        msf(&varied),
        mif(&equal, false),
        mif(&equal, true),
    ]);
    files
}
