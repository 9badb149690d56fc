//! The mif format.

#[cfg(feature = "write")]
pub mod write;
