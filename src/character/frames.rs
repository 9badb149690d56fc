//! An action as pictures that the caller owns.

use super::{
    Character,
    draw::{PIXEL_WORK, Placed, SpriteCache},
};
use crate::{
    format::air::{
        Action,
        play::{Moment, time_between},
    },
    model::{Image, ImageInfo, Limit, Options, Result, Warnings},
};

pub(super) struct Frames<'a, M> {
    character: &'a Character,
    action: Action<'a>,
    /// `None` after an error.
    moments: Option<M>,
    sprites: SpriteCache<'a>,
    job: Options,
    count: usize,
    tick: u64,
    pixels: u64,
}

impl<'a, M> Frames<'a, M> {
    pub(super) fn new(character: &'a Character, moments: M, action: Action<'a>) -> Self {
        let (sprites, job) = (SpriteCache::new(character), character.sprites().options().for_job());
        Self {
            character,
            action,
            moments: Some(moments),
            sprites,
            job,
            count: 0,
            tick: 0,
            pixels: 0,
        }
    }

    fn draw(&mut self, moment: Moment) -> Result<Image> {
        let (index, start) = (self.count, self.tick);
        (self.count, self.tick) = (index + 1, start + moment.ticks);
        self.job.check_cancelled()?;
        self.job.limits.check(Limit::Frames, self.count as u64)?;
        let sprite =
            self.action.element(moment.element).and_then(|it| self.character.sprite_of(&it));
        let mut image = match sprite.and_then(|sprite| Placed::new(sprite, moment.pose, 1)) {
            Some(placed) => self.paint(placed)?,
            None => Image::default(),
        };
        (image.info.index, image.info.key) = (index, sprite.and_then(|sprite| sprite.key));
        Ok(image.with_delay(time_between(start, self.tick)))
    }

    fn paint(&mut self, placed: Placed) -> Result<Image> {
        let [left, top, right, bottom] = placed.edges();
        let (width, height) = ((right - left) as u32, (bottom - top) as u32);
        let pixels = self.job.limits.frame_pixels(width, height)?;
        self.pixels += placed.sprite.pixel_count().max(pixels as u64);
        self.job.limits.check(Limit::TotalPixels, self.pixels)?;
        let sprite = self.sprites.get(placed.sprite, &self.job, &mut Warnings::default())?;
        let _memory = self.job.lease("a drawn frame", 4 * pixels as u64)?;
        let mut rgba = vec![[0; 4]; pixels];
        for (y, row) in (top..).zip(rgba.chunks_mut(width as usize)) {
            self.job.spend("a drawn frame", u64::from(width) * PIXEL_WORK)?;
            (left..).zip(row).for_each(|(x, pixel)| placed.draw(sprite, (x, y), pixel));
        }
        Ok(Image {
            info: ImageInfo::new(0, (width, height), (left, top)),
            rgba: rgba.into_flattened(),
        })
    }
}

impl<M: Iterator<Item = Moment>> Iterator for Frames<'_, M> {
    type Item = Result<Image>;

    fn next(&mut self) -> Option<Self::Item> {
        let moment = self.moments.as_mut()?.next()?;
        Some(self.draw(moment).inspect_err(|_| self.moments = None))
    }
}
