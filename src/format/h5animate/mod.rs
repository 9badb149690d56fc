//! The h5animate format.

#[cfg(feature = "write")]
pub mod write;
