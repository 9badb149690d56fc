//! The msf format.

#[cfg(feature = "write")]
pub mod write;
