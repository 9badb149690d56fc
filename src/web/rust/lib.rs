//! The WebAssembly half of the JavaScript package. Nothing here is public: `package/` is its face.
//!
//! The crate is built twice: as the readers, and with the feature `convert` as the writers.

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod failure;
mod host;
mod json;
mod options;
mod shadow;

#[cfg(feature = "convert")]
mod convert;
#[cfg(not(feature = "convert"))]
mod read;
