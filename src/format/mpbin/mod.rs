//! The mpbin format.

#[cfg(feature = "write")]
pub mod write;

mod keyframe;

pub use keyframe::Keyframe;
