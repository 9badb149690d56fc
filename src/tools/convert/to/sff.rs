//! To SFF.

use super::{
    sff_builder::{Builder, Item},
    sff_compress::Compressor,
    sff_palettes::Table,
};
use crate::{
    format::{
        View,
        sff::{Engine, Sff, Version},
    },
    model::Result,
    tools::convert::{
        job::Job,
        picture::{AssetPictures, Picture},
        player,
    },
};

pub(crate) fn convert(
    sff: &Sff<'_>,
    pictures: &mut AssetPictures<'_>,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let mut builder = Builder::new(sff.version(), job)?;
    let table =
        Table::of(sff, 0..sff.image_count(), builder.version == Version::V101, job.options)?;
    for (key, colors) in table.entries() {
        builder.add_palette(key, &colors?, job)?;
    }
    builder.add_colors(job)?;
    let reindexes = builder.reindexes();
    let prepare = |compressor: &mut Compressor<'_>, picture: Picture<'_>| {
        let index = picture.info.index;
        let stays_link = picture.info.link.is_some() && (!reindexes || sff.is_alias(index));
        compressor.prepare(picture, stays_link, index)
    };
    let all = (sff.image_count(), |index| index);
    pictures.each(all, builder.compressors(job), prepare, |index, prepared| {
        let (prepared, Some(sprite)) = (prepared??, sff.sprite(index)) else { return Ok(()) };
        let (key, axis, link) = (sprite.key(), sprite.axis(), sprite.info().link);
        builder.push(&Item { key, axis, link, palette: table.place(&sprite), prepared }, job)
    })?;
    let leaves_acts = sff.version() == Version::V101 && builder.version != Version::V101;
    if leaves_acts
        && job.settings.engine == Some(Engine::Ikemen)
        && job.settings.colors.is_empty()
        && player::has_sprites(sff)
    {
        job.note("Ikemen GO ignores a character's ACT files once its SFF is version 2, unless they are stored in it");
    }
    builder.finish(job)
}
