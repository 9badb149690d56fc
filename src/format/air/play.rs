//! Which element shows when, and the values that move while it does.

use std::time::Duration;

use super::{Action, Blend, Element};

const TICKS_A_SECOND: u64 = 60;
/// Authors write 99999 for "stay". No one waits for the end of ten minutes, nor can a GIF.
const LONGEST_WAIT: u64 = 600 * TICKS_A_SECOND;
/// How long a pose that stays for good is shown, where there has to be an end.
const HELD_TICKS: u64 = TICKS_A_SECOND;

/// The time from the start of one tick to the start of another, so that sums do not drift.
pub(crate) fn time_between(start: u64, end: u64) -> Duration {
    let at = |tick: u64| Duration::from_secs(tick) / TICKS_A_SECOND as u32;
    at(end) - at(start)
}

/// When a tick starts, to the nearest millisecond.
#[cfg(feature = "write")]
pub(crate) fn milliseconds_at(tick: u64) -> u64 {
    (1000 * tick + TICKS_A_SECOND / 2) / TICKS_A_SECOND
}

/// How an element is drawn on one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub(crate) offset: [f64; 2],
    /// Negative where the sprite is flipped.
    pub(crate) scale: [f64; 2],
    pub(crate) angle: f64,
    pub(crate) blend: Blend,
}

/// Some ticks during which nothing changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Moment {
    /// The element's index.
    pub(crate) element: usize,
    pub(crate) pose: Pose,
    pub(crate) ticks: u64,
}

impl Element<'_> {
    /// `None` is for good.
    fn shown_ticks(&self) -> Option<u64> {
        (self.ticks != -1).then(|| self.ticks.max(0) as u64)
    }

    /// As [`shown_ticks`](Self::shown_ticks), to someone who watches.
    pub(crate) fn watched_ticks(&self) -> Option<u64> {
        self.shown_ticks().filter(|&ticks| ticks < LONGEST_WAIT)
    }

    /// The pose once `share` of the way to `next` is gone.
    fn pose(&self, next: &Self, share: f64) -> Pose {
        let moves = next.interpolation;
        let mix =
            |moves: bool, from: f64, to: f64| if moves { from + (to - from) * share } else { from };
        let scale = |flips: bool, from: f32, to: f32| {
            mix(moves.scale, from.into(), to.into()) * if flips { -1.0 } else { 1.0 }
        };
        Pose {
            offset: [(self.x, next.x), (self.y, next.y)]
                .map(|(from, to)| mix(moves.offset, from.into(), to.into())),
            scale: [
                scale(self.flips_x, self.x_scale, next.x_scale),
                scale(self.flips_y, self.y_scale, next.y_scale),
            ],
            angle: mix(moves.angle, self.angle.into(), next.angle.into()),
            blend: if moves.blend { self.blend.towards(next.blend, share) } else { self.blend },
        }
    }
}

impl Blend {
    /// Covering is adding all of the sprite to none of the background.
    pub(crate) fn weights(self) -> [u16; 2] {
        match self {
            Self::Normal => [256, 0],
            Self::Add { source, destination }
            | Self::Subtract { source, destination }
            | Self::SubtractThenAdd { source, destination } => [source, destination],
        }
    }

    fn towards(self, next: Self, share: f64) -> Self {
        let [source, destination] = [0, 1].map(|at| {
            let [from, to] = [self, next].map(|blend| f64::from(blend.weights()[at]));
            (from + (to - from) * share).round() as u16
        });
        match self {
            Self::Normal | Self::Add { .. } => Self::Add { source, destination },
            Self::Subtract { .. } => Self::Subtract { source, destination },
            Self::SubtractThenAdd { .. } => Self::SubtractThenAdd { source, destination },
        }
    }
}

impl<'a> Action<'a> {
    /// How many sixtieths of a second one pass takes, or `None` if an element stays for good.
    pub fn ticks(&self) -> Option<u64> {
        self.elements().map(|element| element.shown_ticks()).sum()
    }

    /// The index of the element that shows on `tick`, from 0, however often the action has looped
    /// by then. It is `None` if no element is ever drawn.
    pub fn element_at(&self, tick: u64) -> Option<usize> {
        let lengths = self.elements().map(|element| element.shown_ticks());
        let looped: Option<u64> = lengths.clone().skip(self.loop_start()).sum();
        let mut left = match (self.ticks(), looped) {
            (Some(pass), Some(looped @ 1..)) if tick >= pass => {
                pass - looped + (tick - pass) % looped
            }
            // A loop that takes no time leaves the last picture standing.
            (Some(pass), _) => tick.min(pass.checked_sub(1)?),
            (None, _) => tick,
        };
        { lengths }.position(|length| match length {
            Some(length) if length <= left => {
                left -= length;
                false
            }
            _ => true,
        })
    }

    /// The ticks of the loop, unless the action comes to a stop.
    #[cfg(feature = "write")]
    pub(crate) fn loop_ticks(&self) -> Option<u64> {
        let lengths = self.elements().map(|element| element.watched_ticks());
        lengths.clone().sum::<Option<u64>>()?;
        lengths.skip(self.loop_start()).sum::<Option<u64>>().filter(|&ticks| ticks > 0)
    }

    /// What shows in one pass, or up to a pose that stays.
    pub(crate) fn moments(&self) -> impl Iterator<Item = Moment> + use<'a> {
        self.pass(true)
    }

    /// The same with nothing interpolated: one moment for each element that shows.
    #[cfg(feature = "write")]
    pub(crate) fn stills(&self) -> impl Iterator<Item = Moment> + use<'a> {
        self.pass(false)
    }

    fn pass(&self, interpolates: bool) -> impl Iterator<Item = Moment> + use<'a> {
        let (action, mut has_stopped) = (*self, false);
        let elements = self.elements().enumerate();
        let reached = elements.take_while(move |(_, element)| {
            !std::mem::replace(&mut has_stopped, element.watched_ticks().is_none())
        });
        reached.flat_map(move |(index, element)| {
            let next = action.element(index + 1).or(action.element(action.loop_start()));
            let next = next.unwrap_or(element);
            let moves = interpolates && element.pose(&next, 0.0) != element.pose(&next, 1.0);
            let (count, ticks) = match element.watched_ticks() {
                Some(ticks) if moves || ticks == 0 => (ticks, 1),
                ticks => (1, ticks.unwrap_or(HELD_TICKS)),
            };
            (0..count).map(move |tick| Moment {
                element: index,
                pose: element.pose(&next, tick as f64 / count as f64),
                ticks,
            })
        })
    }
}
