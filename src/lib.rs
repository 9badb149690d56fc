//! Reads 2D game sprite and animation files.

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod format;
mod model;

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
#[cfg(feature = "reference")]
pub mod reference;

pub use format::{asf, h5animate, mif, mpbin, mpc, msf, pkg, sff};
pub use model::{
    Error, ErrorCode, ErrorKind, Format, Image, ImageInfo, Layer, Limit, Limits, Options, Palette,
    Result, Rgba, SharedPalette, Sound, SoundKeys, SpriteKey, Step, Timeline, UnknownKeys, Warning,
    WarningCode, Warnings,
};
