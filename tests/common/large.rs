//! A character of any size, whose sprites are like those of a real high-resolution one.

use std::{fmt::Write, fs, path::Path};

use spritenom::{
    SpriteKey,
    sff::{
        Codec, Version,
        write::{Sprite, Writer},
    },
};

const SIZE: (u32, u32) = (240, 320);

/// An oval of shaded runs, most of which go on from the row above. It takes about 21 kB as RLE8.
fn figure(random: &mut fastrand::Rng) -> Vec<u8> {
    let (width, height) = (SIZE.0 as usize, SIZE.1 as usize);
    let (mut shades, mut indices) = (vec![1; width], vec![0; width * height]);
    let radius = random.f64() * 30.0 + 80.0;
    for (y, row) in indices.chunks_mut(width).enumerate() {
        for _ in 0..10 {
            let start = random.usize(..width - 11);
            shades[start..start + random.usize(4..12)].fill(random.u8(1..64));
        }
        let down = 2.0 * y as f64 / height as f64 - 1.0;
        let half = (radius * (1.0 - down * down).sqrt()) as usize;
        let inside = width / 2 - half..width / 2 + half;
        row[inside.clone()].copy_from_slice(&shades[inside]);
    }
    indices
}

/// Groups of ten sprites, the last of each a link, and then the portrait.
pub fn sff(sprites: usize) -> Vec<u8> {
    let (mut writer, mut random) = (Writer::new(Version::V200), fastrand::Rng::with_seed(8000));
    let color = |index: u8| [index.wrapping_mul(4), 255 - index, index / 2, 255 * index.min(1)];
    let palette = writer.push_palette(SpriteKey::new(1, 1), &(0..=255).map(color).collect());
    let palette = palette.unwrap();
    for at in 0..sprites {
        let key = SpriteKey::new(at as u16 / 10, at as u16 % 10);
        let key = if at + 1 == sprites { SpriteKey::new(9000, 1) } else { key };
        let indices = figure(&mut random);
        let sprite = match key.number {
            9 => Sprite::link(key, at - 2),
            _ => Sprite::indexed(key, SIZE.0, SIZE.1, &indices, palette).codec(Codec::Rle8),
        };
        writer.push(sprite.axis(120, 320)).unwrap();
    }
    writer.finish().unwrap()
}

/// Writes `large.def` and its files.
pub fn character(folder: &Path, sprites: usize) {
    let mut air = String::new();
    for group in 0..sprites / 10 {
        writeln!(air, "[Begin Action {group}]").unwrap();
        (0..9).for_each(|number| writeln!(air, "{group},{number}, 0,0, 4").unwrap());
    }
    let def = "[Info]\nname = \"Large\"\n[Files]\nsprite = large.sff\nanim = large.air\n";
    fs::write(folder.join("large.def"), def).unwrap();
    fs::write(folder.join("large.air"), air).unwrap();
    fs::write(folder.join("large.sff"), sff(sprites)).unwrap();
}
