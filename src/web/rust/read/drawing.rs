//! An animation's frames, drawn one at a time.

use std::time::Duration;

use spritenom::{Image, air::Action, export::Exporter};
use wasm_bindgen::prelude::*;

use super::{content::Content, rows};
use crate::{failure::Result, host::Sink};

const TICKS_A_SECOND: f64 = 60.0;

/// Each with the element that it shows, if it is an action's.
type Frames<'a> = Box<dyn Iterator<Item = spritenom::Result<(Image, Option<usize>)>> + 'a>;

self_cell::self_cell!(
    struct Running {
        owner: Content,
        #[not_covariant]
        dependent: Frames,
    }
);

#[wasm_bindgen]
pub struct Drawing(Running);

#[wasm_bindgen]
impl Drawing {
    /// Lends `sink` the next frame, or returns false at the end.
    pub fn advance(&mut self, sink: &Sink) -> Result<bool> {
        let next = self.0.with_dependent_mut(|_, frames| frames.next()).transpose()?;
        if let Some((image, element)) = &next {
            sink.numbers(&rows::image(image.info(), *element));
            sink.bytes(image.rgba());
        }
        Ok(next.is_some())
    }
}

impl Drawing {
    pub fn of_action(content: Content, number: i32) -> Result<Self> {
        let running = Running::try_new(content, |content| -> Result<Frames<'_>> {
            let (character, _) = content.character().ok_or_else(|| content.lacks("a character"))?;
            let action = content.action(number)?;
            let mut playhead = Playhead::default();
            Ok(Box::new(character.frames(action).map(move |image| {
                let image = image?;
                let element = playhead.pass(action, image.info().delay.unwrap_or_default());
                Ok((image, Some(element)))
            })))
        });
        running.map(Self)
    }

    pub fn of_timeline(content: Content) -> Result<Self> {
        let running = Running::try_new(content, |content| -> Result<Frames<'_>> {
            let steps = Exporter::new(content.asset()).host_steps()?;
            Ok(Box::new(steps.map(|image| Ok((image?, None)))))
        });
        running.map(Self)
    }
}

/// Follows an action's elements in one pass, where `element_at` would start anew for each frame.
#[derive(Default)]
struct Playhead {
    element: usize,
    ticks_shown: i64,
}

impl Playhead {
    /// The element of the next frame, which lasts for `delay`.
    fn pass(&mut self, action: Action<'_>, delay: Duration) -> usize {
        while action.element(self.element).is_some_and(|element| {
            element.ticks != -1 && self.ticks_shown >= i64::from(element.ticks)
        }) {
            (self.element, self.ticks_shown) = (self.element + 1, 0);
        }
        self.ticks_shown += (delay.as_secs_f64() * TICKS_A_SECOND).round() as i64;
        self.element
    }
}
