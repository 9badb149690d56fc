//! To h5animate.

use crate::{
    format::h5animate::{Cell, write::Writer},
    model::{Image, Result, Timeline, growing},
    tools::{
        compare::Tolerance,
        convert::{
            job::Job,
            picture::{Pictures, Scratch},
        },
    },
};

const DEFAULT_QUALITY: u8 = 90;

pub(crate) fn write(
    timeline: &Timeline,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let mut writer = Writer::new(timeline);
    if job.settings.lossy || job.settings.quality.is_some() {
        let quality = job.settings.quality.unwrap_or(DEFAULT_QUALITY);
        writer = writer.lossy(quality);
        job.leeway.tolerance = Tolerance::AnyColor;
        job.note(format_args!("the colours are lossy, at quality {quality}; alpha is exact"));
    }
    let (mut scratch, mut lease) = (Scratch::new(job.options), job.options.share());
    for index in 0..pictures.count() {
        let picture = pictures.get(index)?;
        let len = 4 * picture.info.pixel_count();
        lease.grow("the sheet's pictures", len + growing(1, size_of::<(Image, Cell)>()))?;
        let _copy = job.options.lease("a picture", len)?;
        let rgba = picture.planes.rgba(&mut scratch)?.as_flattened().to_vec();
        let image = Image::from_rgba(picture.info.width, picture.info.height, rgba)?;
        writer.push(&image).map_err(|error| pictures.blame(index, error))?;
        let [width, height] = writer.sheet_size();
        job.options.limits.frame_pixels(width, height).map_err(|e| e.inside("the sheet"))?;
    }
    writer.finish_under(job.options)
}
