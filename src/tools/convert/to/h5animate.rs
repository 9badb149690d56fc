//! To h5animate.

use crate::{
    format::h5animate::write::Writer,
    model::{Image, Result, Timeline},
    tools::{
        compare::Tolerance,
        convert::{job::Job, picture::Pictures},
    },
};

const DEFAULT_QUALITY: u8 = 90;

pub(crate) fn write(
    timeline: &Timeline,
    pictures: &mut dyn Pictures,
    job: &mut Job<'_>,
) -> Result<Vec<u8>> {
    let mut writer = Writer::new(timeline);
    if job.settings.lossy {
        let quality = job.settings.quality.unwrap_or(DEFAULT_QUALITY);
        writer = writer.lossy(quality);
        job.leeway.tolerance = Tolerance::AnyColor;
        job.note(format_args!("the colours are lossy, at quality {quality}; alpha is exact"));
    }
    let mut scratch = Vec::new();
    for index in 0..pictures.count() {
        let picture = pictures.get(index)?;
        let rgba = picture.planes.rgba(&mut scratch).as_flattened().to_vec();
        let image = Image::from_rgba(picture.info.width, picture.info.height, rgba)?;
        writer.push(&image).map_err(|error| pictures.blame(index, error))?;
        let [width, height] = writer.sheet_size();
        job.options.limits.frame_pixels(width, height).map_err(|e| e.inside("the sheet"))?;
    }
    writer.finish()
}
