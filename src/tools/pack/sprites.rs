//! SFF, whose sprites have names, palettes of their own and links.

use std::collections::HashMap;

use super::{folder::in_file, painting::PngReader, palettes::Palettes};
use crate::{
    format::sff::{Version, write::Sprite},
    model::{Error, ErrorCode, Result, SpriteKey, hex},
    tools::{
        convert::{colors::Alpha, job::Job, picture::Planes, to::sff::Builder},
        manifest::{self, Int, Manifest, invalid, named},
    },
};

fn key(group: Option<Int<u16>>, number: Option<Int<u16>>, of: (&str, usize)) -> Result<SpriteKey> {
    let missing =
        || invalid("a group and a number", format!("none in item {} of {:?}", of.1, of.0));
    group.zip(number).map(|(group, number)| SpriteKey::new(group.0, number.0)).ok_or_else(missing)
}

pub(super) fn sff(
    (manifest, fields): (&Manifest, &manifest::Sff),
    palettes: &Palettes<'_>,
    mut reader: PngReader<'_>,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let version =
        named("version", &fields.version, &[Version::V101, Version::V200, Version::V201])?;
    let mut builder = Builder::new(version, job);
    for (at, (listed, edited)) in manifest.palettes.iter().zip(&palettes.list).enumerate() {
        builder
            .add_palette(key(listed.group, listed.number, ("palettes", at))?, &edited.current)?;
    }
    let (mut first_with, mut place_of) = (HashMap::new(), HashMap::new());
    for (at, image) in manifest.images.iter().enumerate() {
        let key = key(image.group, image.number, ("images", at))?;
        let [x, y] = image.axis.unwrap_or_default().map(|Int(value)| i64::from(value));
        let slot = image.palette.as_deref().map(|id| palettes.slot(id)).transpose()?;
        let target = image.link.map(|Int(index)| place_of.get(&index).copied().ok_or(index));
        place_of.extend(image.index.map(|Int(index)| (index, at)));
        let Some(name) = image.file.as_deref() else {
            let sprite = match target.transpose() {
                Ok(None) => Sprite::empty(key),
                Ok(Some(target)) => {
                    slot.into_iter().fold(Sprite::link(key, target), Sprite::palette)
                }
                Err(index) => {
                    return Err(invalid("a link to the index of an earlier image", index));
                }
            };
            builder.writer.push(sprite.axis(x, y))?;
            continue;
        };
        let sprite = match *first_with.entry((name, slot)).or_insert(at) {
            first if first != at => Sprite::link(key, first),
            _ => {
                let palette = slot.map(|slot| (&*palettes.list[slot], Alpha::Palette));
                let painting = reader.read(name, palette)?;
                if let Some((color, id)) = painting.stray.map(hex).zip(image.palette.as_ref()) {
                    if builder.version == Version::V101 && !is_opaque(painting.picture.planes) {
                        let expected = format!("colours of palette {id:?}, or SFF 2.01");
                        let error = Error::new(ErrorCode::Unrepresentable, expected, color);
                        return Err(in_file(error, name));
                    }
                    job.note(format_args!(
                        "{name:?} is now true colour: palette {id:?} lacks {color}"
                    ));
                }
                builder.sprite(key, painting.picture, slot.unwrap_or(0))
            }
        };
        builder.writer.push(sprite.axis(x, y)).map_err(|error| in_file(error, name))?;
        job.check_output(builder.writer.held_bytes())?;
    }
    builder.finish(job)
}

/// Version 1.01 has true colour, but with no alpha.
fn is_opaque(planes: Planes<'_>) -> bool {
    matches!(planes, Planes::Rgba(rgba) if rgba.as_chunks::<4>().0.iter().all(|color| color[3] == 255))
}
