//! Reads 2D game sprite and animation files safely, without copying, and as a stream.
//!
//! ```
//! let upload = std::fs::read("corpus/sff/robot.sff")?;
//! for image in spritenom::Asset::open(&upload)?.images() {
//!     let image = image?;
//!     println!("{} x {}: {} bytes of RGBA", image.width(), image.height(), image.rgba().len());
//! }
//! # Ok::<(), spritenom::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Open bytes of any format | [`Asset`], with [`Options`] and [`Limits`] |
//! | Own the bytes, or read or map a file | [`SharedAsset`] |
//! | Decode with no allocation a frame | [`Decoder`], [`Frame`] |
//! | Decode an upload as it arrives | [`Stream`], [`Event`] |
//! | Reach a format's own fields | [`sff`], [`msf`], [`asf`], [`mpc`], [`mif`], [`pkg`], [`mpbin`], [`h5animate`] |
//! | Test another decoder | [`Digester`], [`kernel`], and the features `reference` and `arbitrary` |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | The `spritenom` program, and `write` |
//! | `write` | Each format's `write` module, `convert` and `export` |
//! | `async` | `Stream::read_from_async` |
//! | `image` | Conversions and decoding hooks for the `image` crate |
//! | `reference` | Byte-at-a-time decoders to test against |
//! | `arbitrary` | Generators of valid files and packet streams |

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable, clippy::todo)]
#![warn(clippy::missing_errors_doc)]

mod asset;
mod decode;
mod format;
mod model;
mod stream;

pub mod kernel;

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
#[cfg(feature = "write")]
pub mod convert;
#[cfg(feature = "write")]
pub mod export;
#[cfg(feature = "image")]
pub mod image;
#[cfg(feature = "reference")]
pub mod reference;

pub use asset::{Asset, Digester, Event, Header, Images, SharedAsset, Summary, detect};
pub use bytes::Bytes;
pub use decode::{Decoder, Frame};
pub use format::{asf, h5animate, mif, mpbin, mpc, msf, pkg, sff};
pub use model::{
    Error, ErrorCode, ErrorKind, Format, Image, ImageInfo, Layer, Limit, Limits, Options, Palette,
    Result, Rgba, SharedPalette, Sound, SoundKeys, SpriteKey, Step, Timeline, UnknownKeys, Warning,
    WarningCode, Warnings,
};
pub use stream::Stream;
