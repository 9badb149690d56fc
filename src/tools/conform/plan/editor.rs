//! The ways to make a plan simpler. A plan offers them in turn, and the editor takes one.

use super::paint;
use crate::model::Rgba;

const MOST_PLAIN_PIXELS: usize = 20_000;
/// A list longer than this is only cut coarsely, and its items are left alone.
const SHORT_LIST: usize = 40;

/// Every change of shape is tried before any of a number, as each run of a decoder may be slow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stage {
    /// Drops every picture, track or entry but this one.
    Only(usize),
    Shape,
    Numbers,
}

pub(crate) struct Editor {
    stage: Stage,
    /// How many offers are still to be declined, or `None` once one is taken.
    to_decline: Option<usize>,
    /// The offer that was taken stores the same pictures in another way.
    pub(crate) has_recoded: bool,
}

impl Editor {
    pub(crate) fn taking(stage: Stage, offer: usize) -> Self {
        Self { stage, to_decline: Some(offer), has_recoded: false }
    }

    pub(crate) fn has_edited(&self) -> bool {
        self.to_decline.is_none()
    }

    fn offer(&mut self, stage: Stage) -> bool {
        let Some(left) = self.to_decline.filter(|_| stage == self.stage) else { return false };
        self.to_decline = left.checked_sub(1);
        left == 0
    }

    /// Offers a change that the caller makes itself.
    pub(super) fn takes(&mut self) -> bool {
        self.offer(Stage::Shape)
    }

    /// As [`takes`](Self::takes), for a change of codec, version or layout.
    pub(super) fn takes_recoding(&mut self) -> bool {
        let is_taken = self.takes();
        self.has_recoded |= is_taken;
        is_taken
    }

    pub(super) fn recode<T: PartialEq>(&mut self, place: &mut T, plainer: T) {
        if *place != plainer && self.takes_recoding() {
            *place = plainer;
        }
    }

    pub(super) fn set<T: PartialEq>(&mut self, place: &mut T, simpler: T) {
        if *place != simpler && self.takes() {
            *place = simpler;
        }
    }

    pub(super) fn number<T: Copy + Into<i64> + TryFrom<i64>>(
        &mut self,
        place: &mut T,
        simplest: T,
    ) {
        let (now, goal): (i64, i64) = ((*place).into(), simplest.into());
        let (gap, step) = (now - goal, (now - goal).signum());
        let nearer = [goal, goal + step, now - gap / 2, now - gap / 4, now - gap / 16, now - step];
        for (at, &value) in nearer.iter().enumerate() {
            let stage = if at == 0 { Stage::Shape } else { Stage::Numbers };
            if value != now && !nearer[..at].contains(&value) && self.offer(stage) {
                *place = T::try_from(value).unwrap_or(simplest);
            }
        }
    }

    /// Offers to drop all of a list, each half, each quarter, and so on.
    pub(super) fn cut<T>(&mut self, list: &mut Vec<T>) {
        let len = list.len();
        let mut piece = len;
        while piece > 0 && len / piece <= 2 * SHORT_LIST {
            for start in (0..len).step_by(piece).rev() {
                if self.takes() {
                    list.drain(start..len.min(start + piece));
                }
            }
            piece = if piece == 1 { 0 } else { piece.div_ceil(2) };
        }
    }

    pub(super) fn list<T>(&mut self, list: &mut Vec<T>, mut each: impl FnMut(&mut Self, &mut T)) {
        self.cut(list);
        if list.len() <= SHORT_LIST {
            list.iter_mut().for_each(|item| each(self, item));
        }
    }

    /// The list whose items each give a digest line.
    pub(super) fn items<T>(&mut self, list: &mut Vec<T>, each: impl FnMut(&mut Self, &mut T)) {
        match self.stage {
            only @ Stage::Only(index) => {
                if index < list.len() && self.offer(only) {
                    *list = vec![list.swap_remove(index)];
                }
            }
            _ => self.list(list, each),
        }
    }

    /// Pixels or bytes, which are too many to try one by one.
    pub(super) fn samples<T: Copy + PartialEq>(&mut self, samples: &mut Vec<T>, plain: T) {
        self.cut(samples);
        if samples.iter().any(|&sample| sample != plain) && self.takes() {
            samples.fill(plain);
        }
        if samples.len() <= 12 {
            samples.iter_mut().for_each(|sample| self.set(sample, plain));
        }
    }

    pub(super) fn text(&mut self, text: &mut String, plain: &str) {
        if text != plain {
            self.set(text, plain.to_owned());
            let (mut letters, was_edited) = (text.chars().collect(), self.has_edited());
            self.cut::<char>(&mut letters);
            if self.has_edited() && !was_edited {
                *text = letters.into_iter().collect();
            }
        }
    }

    /// Offers plain pictures that keep one side of this size, for a fault that needs only that.
    /// Gives the width and the indices of the one that is taken.
    pub(super) fn plain_picture(&mut self, [width, height]: [usize; 2]) -> Option<(u16, Vec<u8>)> {
        let smaller =
            [[1, height], [width, 1], [width.div_ceil(2), height], [width, height.div_ceil(2)]];
        let is_worth = |size: &[usize; 2]| {
            width * height > SHORT_LIST
                && *size != [width, height]
                && size[0] * size[1] <= MOST_PLAIN_PIXELS
        };
        let [width, height] = smaller.into_iter().filter(is_worth).find(|_| self.takes())?;
        Some((width as u16, [1, 2].into_iter().cycle().take(width * height).collect()))
    }

    /// Plain pixels in rows.
    pub(super) fn picture(&mut self, width: &mut u16, pixels: &mut Vec<Rgba>) {
        if let Some((narrower, indices)) = self.plain_picture(paint::whole_rows(pixels, *width).0) {
            (*width, *pixels) = (narrower, paint::pixels(&indices));
        }
        self.samples(pixels, paint::PLAIN);
    }

    /// The width of a picture, whose height follows from its pixels.
    pub(super) fn width(&mut self, width: &mut u16) {
        self.set(width, ONE_ROW);
        if *width != ONE_ROW {
            self.number(width, 1);
        }
    }
}

/// A width that puts all of a picture's pixels in one row.
pub(super) const ONE_ROW: u16 = u16::MAX;
