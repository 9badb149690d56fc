//! SFF, whose sprites have names, palettes of their own and links.

use std::collections::HashMap;

use super::{folder::in_file, painting::PngReader, palettes::Palettes};
use crate::{
    format::sff::{Version, write::Sprite},
    model::{Error, ErrorCode, Result, SpriteKey, hex},
    tools::{
        convert::{
            colors::Alpha,
            job::Job,
            picture::Planes,
            to::sff::{Builder, Compressor, Prepared},
        },
        manifest::{self, Int, Manifest, invalid, named},
    },
};

/// A picture's size is not known before it is read, so each counts as a usual sprite.
const USUAL_PIXELS: u64 = 1 << 16;

/// What an image's file comes to.
enum Content {
    NoFile,
    SameAs(usize),
    /// With the first colour that its palette lacks.
    Pixels(Prepared, Option<String>),
}

fn key(group: Option<Int<u16>>, number: Option<Int<u16>>, of: (&str, usize)) -> Result<SpriteKey> {
    let missing =
        || invalid("a group and a number", format!("none in item {} of {:?}", of.1, of.0));
    group.zip(number).map(|(group, number)| SpriteKey::new(group.0, number.0)).ok_or_else(missing)
}

pub(super) fn sff(
    (manifest, fields): (&Manifest, &manifest::Sff),
    palettes: &Palettes<'_>,
    reader: PngReader<'_>,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let version =
        named("version", &fields.version, &[Version::V101, Version::V200, Version::V201])?;
    let mut builder = Builder::new(version, job);
    for (at, (listed, edited)) in manifest.palettes.iter().zip(&palettes.list).enumerate() {
        builder
            .add_palette(key(listed.group, listed.number, ("palettes", at))?, &edited.current)?;
    }
    let (images, version, mut first_with) = (&manifest.images, builder.version, HashMap::new());
    for (at, image) in images.iter().enumerate() {
        first_with.entry((&image.file, &image.palette)).or_insert(at);
    }
    let read = |(reader, compressor): &mut (PngReader<'_>, Compressor), at: usize| {
        let (image, Some(name)) = (&images[at], &images[at].file) else {
            return Ok(Content::NoFile);
        };
        let first = first_with[&(&image.file, &image.palette)];
        if first < at {
            return Ok(Content::SameAs(first));
        }
        let slot = image.palette.as_deref().map(|id| palettes.slot(id)).transpose()?;
        let painting =
            reader.read(name, slot.map(|slot| (&*palettes.list[slot], Alpha::Palette)))?;
        let stray = painting.stray.map(hex);
        if let Some((color, id)) = stray.as_ref().zip(image.palette.as_ref())
            && version == Version::V101
            && !is_opaque(painting.picture.planes)
        {
            let expected = format!("colours of palette {id:?}, or SFF 2.01");
            return Err(in_file(Error::new(ErrorCode::Unrepresentable, expected, color), name));
        }
        let prepared =
            compressor.compress(painting.picture, at).map_err(|error| in_file(error, name))?;
        Ok(Content::Pixels(prepared, stray))
    };
    let (options, mut place_of) = (job.options, HashMap::new());
    let (readers, compressors) = (reader.others(), builder.compressors(options));
    let tools = (&mut (reader, compressors()), || (readers(), compressors()));
    options.in_order(
        (images.len(), |_| USUAL_PIXELS),
        tools,
        read,
        |at, content: Result<Content>| {
            let image = &images[at];
            let key = key(image.group, image.number, ("images", at))?;
            let [x, y] = image.axis.unwrap_or_default().map(|Int(value)| i64::from(value));
            let slot = image.palette.as_deref().map(|id| palettes.slot(id)).transpose()?;
            let target = image.link.map(|Int(index)| place_of.get(&index).copied().ok_or(index));
            place_of.extend(image.index.map(|Int(index)| (index, at)));
            let (content, name) = (content?, image.file.as_deref());
            let sprite = match (&content, target.transpose()) {
                (Content::NoFile, Ok(None)) => Sprite::empty(key),
                (Content::NoFile, Ok(Some(target))) => {
                    slot.into_iter().fold(Sprite::link(key, target), Sprite::palette)
                }
                (Content::NoFile, Err(index)) => {
                    return Err(invalid("a link to the index of an earlier image", index));
                }
                (Content::SameAs(first), _) => Sprite::link(key, *first),
                (Content::Pixels(prepared, stray), _) => {
                    if let (Some(name), Some(color), Some(id)) = (name, stray, &image.palette) {
                        job.note(format_args!(
                            "{name:?} is now true colour: palette {id:?} lacks {color}"
                        ));
                    }
                    builder.sprite(key, prepared, slot.unwrap_or(0))
                }
            };
            builder
                .writer
                .push(sprite.axis(x, y))
                .map_err(|error| name.into_iter().fold(error, in_file))?;
            job.check_output(builder.writer.held_bytes())
        },
    )?;
    builder.finish(job)
}

/// Version 1.01 has true colour, but with no alpha.
fn is_opaque(planes: Planes<'_>) -> bool {
    matches!(planes, Planes::Rgba(rgba) if rgba.as_chunks::<4>().0.iter().all(|color| color[3] == 255))
}
