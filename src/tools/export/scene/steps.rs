//! A timeline's steps as pictures, without the encoders that an export would link.

use super::{SHOT_WORK, Shot, keep_shots, timeline};
use crate::{
    model::{Error, ErrorCode, Image, Result, Warnings},
    tools::export::{
        Exporter,
        canvas::{CLEAR, Canvas},
    },
};

impl<'a> Exporter<'a> {
    /// Draws each step of the timeline, cut to what it shows. For `src/web` alone.
    ///
    /// # Errors
    /// If there is no timeline, one of its pictures is invalid, or drawing would pass the limits.
    #[doc(hidden)]
    pub fn host_steps(&self) -> Result<impl Iterator<Item = Result<Image>> + use<'a>> {
        let exporter = Self { job: self.job.for_job(), ..self.clone() };
        let lacking =
            || Error::new(ErrorCode::BadArgument, "a file with a timeline", self.asset.format());
        let steps = self.asset.timeline().ok_or_else(lacking)?;
        keep_shots(&exporter, steps.steps.len() as u64)?;
        let (shots, mut painter) = timeline::plan(&exporter, steps, &mut Warnings::default())?;
        let mut canvas = Canvas::new(&exporter.job);
        Ok(shots.into_iter().map(move |shot: Shot| {
            exporter.job.spend("drawing", SHOT_WORK)?;
            shot.area.check(exporter.limits(), "a step as it is drawn")?;
            canvas.reset(shot.area, CLEAR)?;
            painter.paint(&shot, &mut canvas, &mut Warnings::default())?;
            let (width, height) = canvas.size();
            let mut image = Image::from_rgba(width, height, canvas.rgba().to_vec())?;
            image.info.index = shot.number as usize;
            Ok(image.placed_at(shot.area.left, shot.area.top).with_delay(shot.delay))
        }))
    }
}
