//! The sff format.

#[cfg(feature = "write")]
pub mod write;

mod kinds;

pub use kinds::{Codec, Version};
