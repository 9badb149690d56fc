//! The msf format.

#[cfg(feature = "write")]
pub mod write;

mod kinds;

pub use kinds::{PixelFormat, Version};
