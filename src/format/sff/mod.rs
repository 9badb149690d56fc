//! The sff format.

#[cfg(feature = "write")]
pub mod write;
