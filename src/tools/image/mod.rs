//! Conversions to the `image` crate's types, and hooks that let it open our formats.
//!
//! ```
//! use image::RgbaImage;
//! use spritenom::{Asset, Decoder};
//!
//! let bytes = std::fs::read("corpus/sff/robot.sff")?;
//! let asset = Asset::open(&bytes)?;
//! let buffer = RgbaImage::from(asset.decode(0, &mut Decoder::new())?);
//! assert_eq!(buffer.dimensions(), (22, 45));
//! # Ok::<(), spritenom::Error>(())
//! ```
//!
//! [`Image`](crate::Image) and [`Frame`](crate::Frame) convert to `RgbaImage`, `DynamicImage` and
//! `image::Frame`; `RgbaImage` converts to `Image`; and [`Error`](crate::Error) to `ImageError`.

mod conversions;
mod frames;
mod hooks;

pub use frames::frames;
pub use hooks::{register_hooks, register_hooks_with};
