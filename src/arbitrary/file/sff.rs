//! Valid SFF files.

use ::arbitrary::{Result, Unstructured};

use super::{Digest, accepted, paint};
use crate::{
    format::sff::{
        Codec, Version,
        write::{Sprite, Writer},
    },
    model::{Palette, Rgba, SpriteKey},
};

/// What a sprite was made from.
#[derive(Clone)]
struct Source {
    size: [u32; 2],
    pixels: Pixels,
}

#[derive(Clone)]
enum Pixels {
    Indexed { indices: Vec<u8>, palette: usize },
    TrueColor(Vec<Rgba>),
}

pub(super) fn generate(u: &mut Unstructured, digest: &mut Digest) -> Result<Vec<u8>> {
    let version = *u.choose(&[Version::V201, Version::V200, Version::V101])?;
    let mut writer = Writer::new(version).link_duplicates(u.arbitrary()?);
    let sprite_count = u.int_in_range(1..=8)?;
    let palettes = palettes(u, version)?;
    for (number, palette) in (1..).zip(&palettes) {
        accepted(writer.push_palette(SpriteKey::new(1, number), palette))?;
    }

    let mut sources: Vec<Source> = Vec::new();
    for _ in 0..sprite_count {
        let any = SpriteKey::new(u.arbitrary()?, u.arbitrary()?);
        let key = *u.choose(&[any, any, SpriteKey::new(0, 0), SpriteKey::new(9000, 0)])?;
        let [x, y] = u.arbitrary::<[i16; 2]>()?.map(i64::from);
        let repeats = !sources.is_empty() && u.ratio(1, 3)?;
        let earlier = repeats.then(|| u.choose_index(sources.len())).transpose()?;
        let mut source = match earlier {
            Some(index) => sources[index].clone(),
            None => Source::generate(u, version, &palettes)?,
        };
        source.maybe_recolor(u, &palettes)?;

        let mut rgb = Vec::new();
        let mut sprite = match earlier {
            Some(target) if u.arbitrary()? => Sprite::link(key, target),
            _ => source.sprite(u, key, version, &mut rgb)?,
        };
        if let Pixels::Indexed { palette, .. } = source.pixels {
            sprite = sprite.palette(palette);
        }
        accepted(writer.push(sprite.axis(x, y).tdata(u.arbitrary()?)))?;
        digest.image(Some(key), source.size, [-x, -y], 0, &source.rgba(&palettes));
        sources.push(source);
    }
    accepted(writer.finish())
}

fn palettes(u: &mut Unstructured, version: Version) -> Result<Vec<Palette>> {
    let mut palettes: Vec<Palette> = Vec::new();
    for _ in 0..u.int_in_range(1..=4)? {
        let count = *u.choose(&[32, 256, 5])?;
        let palette = paint::palette(u, count, false)?;
        palettes.push(match palettes.first() {
            Some(first) if u.ratio(1, 4)? => first.clone(),
            _ if version == Version::V201 => palette,
            _ => Palette::keyed(palette.colors().iter().map(|&[r, g, b, _]| [r, g, b])),
        });
    }
    Ok(palettes)
}

impl Source {
    fn generate(u: &mut Unstructured, version: Version, palettes: &[Palette]) -> Result<Self> {
        let size = if u.int_in_range(0..=11)? == 11 { [0, 0] } else { paint::size(u)? };
        let count = paint::area(size);
        let pixels = if u.int_in_range(0..=3)? == 3 {
            let opaque = version == Version::V101 || u.arbitrary()?;
            Pixels::TrueColor(paint::true_color(u, count, opaque)?)
        } else {
            let palette = u.choose_index(palettes.len())?;
            let indices = paint::plane(u, count, (palettes[palette].len() - 1) as u8)?;
            Pixels::Indexed { indices, palette }
        };
        Ok(Self { size, pixels })
    }

    /// May switch to another palette that is at least as long.
    fn maybe_recolor(&mut self, u: &mut Unstructured, palettes: &[Palette]) -> Result<()> {
        if let Pixels::Indexed { palette, .. } = &mut self.pixels {
            let other = u.choose_index(palettes.len())?;
            if palettes[other].len() >= palettes[*palette].len() {
                *palette = other;
            }
        }
        Ok(())
    }

    /// A sprite with a codec that suits it, or none. `rgb` holds its pixels if it has no alpha.
    fn sprite<'a>(
        &'a self,
        u: &mut Unstructured,
        key: SpriteKey,
        version: Version,
        rgb: &'a mut Vec<u8>,
    ) -> Result<Sprite<'a>> {
        use Codec::{Lz5, Pcx, Png8, Png24, Png32, Raw, Rle5, Rle8};
        let [width, height] = self.size;
        let (sprite, codecs): (_, &[Codec]) = match &self.pixels {
            Pixels::Indexed { indices, palette } => {
                let sprite = Sprite::indexed(key, width, height, indices, *palette);
                let five_bits = indices.iter().all(|&index| index < 32);
                (sprite, if five_bits { &[Lz5, Rle5, Rle8, Png8, Raw] } else { &[Rle8, Png8, Raw] })
            }
            Pixels::TrueColor(pixels) => {
                let opaque = pixels.iter().all(|pixel| pixel[3] == 255);
                let sprite = if opaque && u.arbitrary()? {
                    rgb.extend(pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]));
                    Sprite::rgb(key, width, height, rgb)
                } else {
                    Sprite::rgba(key, width, height, pixels.as_flattened())
                };
                (sprite, if opaque { &[Png24, Png32, Raw] } else { &[Png32, Raw] })
            }
        };
        let codecs = if version == Version::V101 { &[Pcx] } else { codecs };
        let choice = codecs.get(u.int_in_range(0..=codecs.len())?);
        Ok(choice.map_or(sprite, |&codec| sprite.codec(codec)))
    }

    fn rgba(&self, palettes: &[Palette]) -> Vec<Rgba> {
        match &self.pixels {
            Pixels::Indexed { indices, palette } => paint::look_up(indices, &palettes[*palette]),
            Pixels::TrueColor(pixels) => pixels.clone(),
        }
    }
}
