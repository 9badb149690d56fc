//! Keyframes, and the state of a particle between them.

use std::fmt;

use super::grammar::KEYFRAME_LEN;
use crate::model::Rgba;

/// The state of a particle at one tick. Floats from a file may be NaN or infinite.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Keyframe {
    /// The time, in frames at the file's frame rate.
    pub tick: i32,
    /// x, y and z.
    pub position: [f32; 3],
    /// The colour and opacity.
    pub color: Rgba,
    /// The particle's size.
    pub size: f32,
}

/// What a particle does between two keyframes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Sampling {
    /// It keeps the latest keyframe, as the format's own viewer does.
    #[default]
    Hold,
    /// Its position, colour and size move evenly towards the next keyframe.
    Linear,
}

/// Keyframes that stay in the file's bytes, and are read on access.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Keyframes<'a>(&'a [[u8; KEYFRAME_LEN]]);

#[inline]
fn read(record: &[u8; KEYFRAME_LEN]) -> Keyframe {
    Keyframe::grammar(record).map(|(_, keyframe)| keyframe).unwrap_or_default()
}

impl<'a> Keyframes<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    /// How many there are.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// A keyframe by its position.
    pub fn get(&self, index: usize) -> Option<Keyframe> {
        self.0.get(index).map(read)
    }

    /// Every keyframe, in file order.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = Keyframe> + ExactSizeIterator + Clone + use<'a> {
        self.0.iter().map(read)
    }

    /// The stored bytes, 24 for each keyframe.
    pub fn as_bytes(&self) -> &'a [u8] {
        self.0.as_flattened()
    }

    /// The particle at `tick`, by binary search, if that lies from the first keyframe's tick to
    /// the last one's. With unsorted ticks it is some keyframe of the track, or none.
    pub(super) fn sample(&self, tick: f64, sampling: Sampling) -> Option<Keyframe> {
        let whole = tick.floor();
        if !(f64::from(read(self.0.first()?).tick)..=f64::from(read(self.0.last()?).tick))
            .contains(&whole)
        {
            return None;
        }
        let reached = self.0.partition_point(|record| f64::from(read(record).tick) <= whole);
        let held = self.get(reached.checked_sub(1)?)?;
        let Some(next) =
            self.get(reached).filter(|next| sampling == Sampling::Linear && next.tick > held.tick)
        else {
            return Some(held);
        };
        let share = (tick - f64::from(held.tick)) / (f64::from(next.tick) - f64::from(held.tick));
        // On a keyframe, a next one that is not finite must not leak in.
        let mix = |from: f64, to: f64| if share > 0.0 { from + (to - from) * share } else { from };
        Some(Keyframe {
            tick: whole as i32,
            position: std::array::from_fn(|axis| {
                mix(held.position[axis].into(), next.position[axis].into()) as f32
            }),
            color: std::array::from_fn(|channel| {
                mix(held.color[channel].into(), next.color[channel].into()).round() as u8
            }),
            size: mix(held.size.into(), next.size.into()) as f32,
        })
    }
}

impl<'a> IntoIterator for Keyframes<'a> {
    type Item = Keyframe;
    type IntoIter = KeyframesIter<'a>;

    fn into_iter(self) -> Self::IntoIter {
        KeyframesIter(self.0.iter())
    }
}

impl<'a> IntoIterator for &Keyframes<'a> {
    type Item = Keyframe;
    type IntoIter = KeyframesIter<'a>;

    fn into_iter(self) -> Self::IntoIter {
        (*self).into_iter()
    }
}

/// The iterator that a `for` loop makes of [`Keyframes`].
#[derive(Clone, Debug)]
pub struct KeyframesIter<'a>(std::slice::Iter<'a, [u8; KEYFRAME_LEN]>);

impl Iterator for KeyframesIter<'_> {
    type Item = Keyframe;

    #[inline]
    fn next(&mut self) -> Option<Keyframe> {
        self.0.next().map(read)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for KeyframesIter<'_> {
    fn next_back(&mut self) -> Option<Keyframe> {
        self.0.next_back().map(read)
    }
}

impl ExactSizeIterator for KeyframesIter<'_> {}

impl fmt::Debug for Keyframes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Keyframes").field("len", &self.len()).finish_non_exhaustive()
    }
}
