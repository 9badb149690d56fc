//! Frames that are a file's own pictures.

use std::collections::BTreeSet;

use super::{Painter, Plan, Shot};
use crate::{
    asset::Asset,
    frames::Decoder,
    model::{Error, ErrorCode, Options, Result, Warnings},
    tools::export::{Exporter, canvas::Canvas, rect::Rect},
};

/// How many of a file's groups an error names.
const LISTED_GROUPS: usize = 40;

struct Pictures<'a> {
    asset: &'a Asset<'a>,
    job: Options,
    decoder: Decoder,
    scale: u32,
}

pub(super) fn plan<'a>(exporter: &Exporter<'a>) -> Result<Plan<'a>> {
    let &Exporter { asset, scale, .. } = exporter;
    let indices = exporter.direction.and_then(|direction| asset.direction(direction));
    let infos = indices.unwrap_or(0..asset.image_count()).filter_map(|i| asset.image_info(i));
    let group = exporter.group.filter(|_| exporter.sprites.is_empty());
    let named: Result<Vec<_>> = match asset {
        Asset::Sff(sff) => {
            exporter.sprites.iter().map(|&key| Ok(sff.require(key)?.info())).collect()
        }
        _ => Ok(Vec::new()),
    };
    let mut shots: Vec<_> = infos
        .filter(|_| exporter.sprites.is_empty())
        .filter(|info| group.is_none() || info.key.map(|key| key.group) == group)
        .chain(named?)
        .map(|info| Shot {
            number: info.index as i64,
            key: info.key,
            area: Rect::of_picture(&info, scale),
            delay: info.delay.unwrap_or(exporter.delay),
        })
        .collect();
    if let Some(group) = group {
        if shots.is_empty() {
            return Err(no_such_group(asset, group));
        }
        shots.sort_by_key(|shot| shot.key);
    }
    Ok((
        shots,
        Box::new(Pictures { asset, job: exporter.job.clone(), decoder: Decoder::new(), scale }),
    ))
}

fn no_such_group(asset: &Asset<'_>, group: u16) -> Error {
    let groups: BTreeSet<_> =
        asset.image_infos().filter_map(|info| Some(info.key?.group)).collect();
    let listed: Vec<_> = groups.iter().take(LISTED_GROUPS).map(u16::to_string).collect();
    let more = if groups.len() > LISTED_GROUPS { ", ..." } else { "" };
    let expected = format!("one of the groups [{}{more}]", listed.join(", "));
    Error::new(ErrorCode::NoSuchItem, expected, group)
}

impl Painter for Pictures<'_> {
    fn paint(&mut self, shot: &Shot, canvas: &mut Canvas, warnings: &mut Warnings) -> Result<()> {
        let frame = self.asset.decode_for(&self.job, shot.number as usize, &mut self.decoder)?;
        warnings.extend(frame.warnings());
        canvas.paste(shot.area, frame.into_rgba(), self.scale)
    }
}
