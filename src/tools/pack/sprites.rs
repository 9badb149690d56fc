//! SFF, whose sprites have names, palettes of their own and links.

use std::collections::HashMap;

use super::{folder::in_file, painting::PictureReader, palettes::Palettes};
use crate::{
    format::sff::{
        Version,
        player::{PLAYER_PALETTE, STANDING},
    },
    model::{Error, ErrorCode, Palette, Result, Rgba, SpriteKey, hex},
    tools::{
        convert::{
            colors::Alpha,
            job::Job,
            picture::Planes,
            to::{
                sff_builder::{Builder, Item},
                sff_compress::{Compressor, Prepared},
            },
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
    Pixels(Box<Prepared>, Option<Rgba>),
}

fn key(group: Option<Int<u16>>, number: Option<Int<u16>>, of: (&str, usize)) -> Result<SpriteKey> {
    let missing =
        || invalid("a group and a number", format!("none in item {} of {:?}", of.1, of.0));
    group.zip(number).map(|(group, number)| SpriteKey::new(group.0, number.0)).ok_or_else(missing)
}

struct Packer<'a> {
    builder: Builder,
    palettes: &'a Palettes<'a>,
    /// Palette 1,1 as pictures have it, and its index.
    player: Option<(Palette, usize)>,
    /// Where each image that states an index is in the list.
    place_of: HashMap<usize, usize>,
}

pub(super) fn sff(
    (manifest, fields): (&Manifest, &manifest::Sff),
    palettes: &Palettes<'_>,
    reader: &PictureReader<'_>,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let version =
        named("version", &fields.version, &[Version::V101, Version::V200, Version::V201])?;
    let mut packer = Packer {
        builder: Builder::new(version, job)?,
        palettes,
        player: None,
        place_of: HashMap::new(),
    };
    packer.add_palettes(manifest, reader, job)?;
    let (images, mut first_with) = (&manifest.images, HashMap::new());
    for (at, image) in images.iter().enumerate() {
        first_with.entry((&*image.file, &image.palette)).or_insert(at);
    }
    let refuses_alpha = packer.builder.version == Version::V101
        && job.settings.engine.is_none()
        && !job.settings.lossy;
    let read = |(reader, compressor): &mut (PictureReader<'_>, Compressor<'_>), at: usize| {
        let (image, Some(name)) = (&images[at], &*images[at].file) else {
            return Ok(Content::NoFile);
        };
        let first = first_with[&(&*image.file, &image.palette)];
        if first < at {
            return Ok(Content::SameAs(first));
        }
        let slot = image.palette.as_deref().map(|id| palettes.slot(id)).transpose()?;
        let painting =
            reader.read(name, slot.map(|slot| (&*palettes.list[slot], Alpha::Palette)))?;
        if let Some((color, id)) = painting.stray.zip(image.palette.as_ref())
            && refuses_alpha
            && !is_opaque(painting.picture.planes)
        {
            let expected = format!("colours of palette {id:?}, or SFF 2.01");
            return Err(in_file(
                Error::new(ErrorCode::Unrepresentable, expected, hex(color)),
                name,
            ));
        }
        let prepared = compressor
            .prepare(painting.picture, false, at)
            .map_err(|error| in_file(error, name))?;
        Ok(Content::Pixels(Box::new(prepared), painting.stray))
    };
    let (readers, compressors) = (reader.others(), packer.builder.compressors(job));
    let tools = (&mut (readers(), compressors()), || (readers(), compressors()));
    job.options.in_order(
        (images.len(), |_| USUAL_PIXELS),
        tools,
        read,
        |at, content: Result<Content>| packer.add_image((&images[at], at), content?, job),
    )?;
    packer.builder.finish(job)
}

impl Packer<'_> {
    /// If the manifest names no palette 1,1, it is that of 0,0, or else of the first picture.
    fn add_palettes(
        &mut self,
        manifest: &Manifest,
        reader: &PictureReader<'_>,
        job: &Job<'_>,
    ) -> Result<()> {
        for (at, (listed, edited)) in manifest.palettes.iter().zip(&self.palettes.list).enumerate()
        {
            let key = key(listed.group, listed.number, ("palettes", at))?;
            let index = self.builder.add_palette(key, &edited.current, job)?;
            if key == PLAYER_PALETTE {
                self.player.get_or_insert_with(|| (edited.original.clone(), index));
            }
        }
        let images = || manifest.images.iter();
        let standing =
            images().find(|it| key(it.group, it.number, ("", 0)).is_ok_and(|it| it == STANDING));
        let model =
            standing.or(images().next()).filter(|it| it.palette.is_none() && self.player.is_none());
        if let Some(name) = model.and_then(|image| image.file.as_deref())
            && let Some(palette) = reader.own_palette(name)?
        {
            let index = self.builder.add_palette(PLAYER_PALETTE, &palette, job)?;
            self.player = Some((palette, index));
        }
        self.builder.add_colors(job)
    }

    fn add_image(
        &mut self,
        (image, at): (&manifest::Image, usize),
        content: Content,
        job: &mut Job<'_>,
    ) -> Result<()> {
        let key = key(image.group, image.number, ("images", at))?;
        let axis = image.axis.unwrap_or_default().map(|Int(value)| value).into();
        let palette = image.palette.as_deref().map(|id| self.palettes.slot(id)).transpose()?;
        let target = image.link.map(|Int(index)| self.place_of.get(&index).copied().ok_or(index));
        self.place_of.extend(image.index.map(|Int(index)| (index, at)));
        let mut item = Item { key, axis, link: None, palette, prepared: Prepared::default() };
        match content {
            Content::NoFile => {
                let missing = |index| invalid("a link to the index of an earlier image", index);
                item.link = target.transpose().map_err(missing)?;
            }
            Content::SameAs(first) => item.link = Some(first),
            Content::Pixels(prepared, stray) => {
                if let (Some(name), Some(color), Some(id)) =
                    (&*image.file, stray.map(hex), &image.palette)
                {
                    job.note(format_args!(
                        "{name:?} is now true colour: palette {id:?} lacks {color}"
                    ));
                }
                // Editors change and drop the entries that a picture does not use, so only the others count.
                item.palette = match (&prepared.shown, &self.player) {
                    (None, _) => None,
                    _ if palette.is_some() => palette,
                    (Some((own, used)), Some((player, index))) if used.looks_alike(own, player) => {
                        Some(*index)
                    }
                    (Some((own, _)), _) => Some(self.builder.other_palette(own, job)?),
                };
                item.prepared = *prepared;
            }
        }
        self.builder
            .push(&item, job)
            .map_err(|error| image.file.as_deref().into_iter().fold(error, in_file))
    }
}

/// Version 1.01 has true colour, but with no alpha.
fn is_opaque(planes: Planes<'_>) -> bool {
    matches!(planes, Planes::Rgba(rgba) if rgba.as_chunks::<4>().0.iter().all(|color| color[3] == 255))
}
