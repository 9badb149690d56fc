//! Frames that are the steps of a timeline.

use std::collections::{BTreeMap, BTreeSet};

use super::{
    Painter, Plan, Shot, check_work,
    layer::{Placed, Texture},
};
use crate::{
    frames::Decoder,
    model::{Limit, Options, Result, Step, Timeline, Warnings},
    tools::export::{Exporter, canvas::Canvas, rect::Rect},
};

/// For each pixel of a layer as it is drawn, and for placing the layer.
const PIXEL_WORK: u64 = 25;
const LAYER_WORK: u64 = 200;

struct Steps<'a> {
    timeline: &'a Timeline,
    job: Options,
    /// Of all layers as they are drawn.
    pixels: u64,
    /// By picture index. Layers use pictures in any order, so each is decoded once and kept.
    textures: BTreeMap<usize, Texture>,
    scale: f64,
}

pub(super) fn plan<'a>(
    exporter: &Exporter<'a>,
    timeline: &'a Timeline,
    warnings: &mut Warnings,
) -> Result<Plan<'a>> {
    let mut steps = Steps {
        timeline,
        job: exporter.job.clone(),
        pixels: 0,
        textures: decode_used(exporter, timeline, warnings)?,
        scale: exporter.scale.into(),
    };
    let (mut shots, mut work) = (Vec::new(), 0_u64);
    for (number, step) in (0..).zip(&timeline.steps) {
        let mut area = Rect::default();
        for layer_area in steps.layers(step).map(|layer| layer.area()) {
            exporter.job.spend("placing layers", LAYER_WORK)?;
            layer_area.check(exporter.limits(), "a layer as it is drawn")?;
            work = work.saturating_add(layer_area.pixel_count());
            area = area.union(layer_area);
        }
        shots.push(Shot { number, key: None, area, delay: Timeline::STEP_DURATION });
    }
    check_work(exporter, work, "the layers as they are drawn")?;
    steps.pixels = work;
    Ok((shots, Box::new(steps)))
}

fn decode_used(
    exporter: &Exporter<'_>,
    timeline: &Timeline,
    warnings: &mut Warnings,
) -> Result<BTreeMap<usize, Texture>> {
    let asset = exporter.asset;
    let layers = timeline.steps.iter().flat_map(|step| &step.layers);
    let used: BTreeSet<_> = layers.map(|layer| layer.image).collect();
    let sizes = used.iter().filter_map(|&index| Some(asset.image_info(index)?.pixel_count()));
    let held = exporter.limits().check(Limit::FramePixels, sizes.fold(0, u64::saturating_add));
    held.map_err(|error| error.inside("the timeline's pictures, which are held as one sheet"))?;

    let mut decoder = Decoder::new();
    let decode = |index| {
        let frame = asset.decode_for(&exporter.job, index, &mut decoder)?;
        exporter.job.keep("the timeline's pictures", 4 * frame.info().pixel_count())?;
        warnings.extend(frame.warnings());
        Ok((index, Texture::new(frame.to_image())))
    };
    used.into_iter().map(decode).collect()
}

impl Steps<'_> {
    fn layers(&self, step: &Step) -> impl Iterator<Item = Placed<'_>> {
        step.layers.iter().filter_map(|layer| {
            Placed::new(self.textures.get(&layer.image)?, layer, self.timeline.ratio, self.scale)
        })
    }
}

impl Painter for Steps<'_> {
    fn paint(&mut self, shot: &Shot, canvas: &mut Canvas, _: &mut Warnings) -> Result<()> {
        for layer in self.layers(&self.timeline.steps[shot.number as usize]) {
            self.job.spend("placing layers", LAYER_WORK)?;
            canvas.paint(layer.area(), PIXEL_WORK, |x, y| layer.color_at(x, y))?;
        }
        Ok(())
    }

    fn work(&self) -> u64 {
        self.pixels.saturating_mul(PIXEL_WORK)
    }
}
