//! Animations that place pictures and play sounds, step by step.

use std::{collections::BTreeMap, time::Duration};

/// JSON members that mean nothing to this crate, kept so that they survive a round trip:
/// each key with its value as JSON text.
pub type UnknownKeys = BTreeMap<String, String>;

/// The steps of an h5animate or `.animate` file.
///
/// ```
/// use spritenom::{Layer, Step, Timeline};
///
/// let mut step = Step::default();
/// step.layers.push(Layer::new(0, 4.0, -16.0));
/// let timeline = Timeline::new(2.0, vec![step]);
/// assert_eq!(timeline.steps[0].layers[0].scale, 100.0);
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timeline {
    /// How much every picture is enlarged when drawn. Above 0.
    pub ratio: f64,
    /// The steps, in playing order.
    pub steps: Vec<Step>,
    /// Other members of the top-level object.
    pub unknown: UnknownKeys,
}

impl Timeline {
    /// How long the engine shows each step. The files do not store it.
    pub const STEP_DURATION: Duration = Duration::from_millis(50);

    /// A timeline with no unknown keys.
    pub fn new(ratio: f64, steps: Vec<Step>) -> Self {
        Self { ratio, steps, unknown: UnknownKeys::new() }
    }
}

/// One tick of a [`Timeline`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// What is drawn, bottom layer first.
    pub layers: Vec<Layer>,
    /// What starts to play.
    pub sounds: Vec<Sound>,
    /// Other members of the step's object.
    pub unknown: UnknownKeys,
}

/// One picture drawn in a [`Step`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Layer {
    /// The picture's index. In an opened file it always exists.
    pub image: usize,
    /// How far the picture's centre lies to the right of the anchor.
    pub x: f64,
    /// How far the picture's centre lies below the anchor.
    pub y: f64,
    /// The size in percent, on top of the timeline's ratio.
    pub scale: f64,
    /// From 0 (clear) to 255.
    pub opacity: f64,
    /// Whether the picture is flipped left to right, after rotating.
    pub mirror: bool,
    /// Degrees counter-clockwise about the picture's centre.
    pub rotate: f64,
}

impl Layer {
    /// An opaque, upright layer at its natural size.
    pub fn new(image: usize, x: f64, y: f64) -> Self {
        Self { image, x, y, scale: 100.0, opacity: 255.0, mirror: false, rotate: 0.0 }
    }
}

/// A sound that starts on a [`Step`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sound {
    /// The sound's file name. It comes from the input: do not use it as a path.
    pub name: String,
    /// The volume, if one is stored.
    pub volume: Option<f64>,
    /// The playing speed in percent, if one is stored.
    pub pitch: Option<f64>,
    /// Other members of the sound's object.
    pub unknown: UnknownKeys,
}

impl Sound {
    /// A sound with no volume or pitch.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), volume: None, pitch: None, unknown: UnknownKeys::new() }
    }
}
