//! The state of a particle at one tick.

use crate::Rgba;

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
