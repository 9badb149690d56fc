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
//! | Open a whole MUGEN character, from a DEF or a ZIP | [`Character`], [`Archive`] |
//! | Decode with no allocation a frame | [`Decoder`], [`Frame`] |
//! | Decode an upload as it arrives | [`Stream`], [`Event`] |
//! | Reach a format's own fields | [`sff`], [`msf`], [`asf`], [`mpc`], [`mif`], [`pkg`], [`mpbin`], [`h5animate`], [`air`], [`def`] |
//! | Test another decoder | [`Digester`], [`kernel`], and the features `reference` and `arbitrary` |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli` (default) | The `spritenom` program, `write` and `arbitrary` |
//! | `write` | Each format's `write` module, `convert` and `export` |
//! | `async` | `Stream::read_from_async` |
//! | `image` | Conversions and decoding hooks for the `image` crate |
//! | `reference` | Byte-at-a-time decoders to test against |
//! | `arbitrary` | Generators of valid files and packet streams |

#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic, clippy::unreachable, clippy::todo)]
#![warn(clippy::missing_errors_doc)]

mod asset;
mod character;
mod format;
mod frames;
mod model;
mod nested;
mod source;
mod stream;
mod tools;

pub mod kernel;

#[cfg(feature = "arbitrary")]
pub mod arbitrary;
#[cfg(feature = "reference")]
pub mod reference;

#[cfg(feature = "write")]
pub mod convert {
    //! One format to another, comparison, and folders of PNGs that can be edited and packed again.
    //!
    //! | To | Use |
    //! |---|---|
    //! | Convert or re-save a file | [`to_format`], with [`Settings`] |
    //! | Compare what two files draw | [`compare`] |
    //! | Write PNGs, palettes and a manifest | [`extract`], with [`Extraction`] |
    //! | Build a file from such a folder | [`pack`] |
    //! | Build one from a folder of pictures alone | [`pack_as`] |

    pub use crate::tools::{
        compare::{Comparison, Difference, compare},
        convert::{Converted, Settings, can_convert, to_format, to_format_with},
        extract::{Extracted, Extraction, extract},
        pack::{pack, pack_as},
    };
}

pub use asset::{Asset, Digester, Event, Header, SharedAsset, Summary, detect};
pub use bytes::Bytes;
#[cfg(target_family = "wasm")]
#[doc(hidden)]
pub use character::HostZip;
pub use character::{Archive, Character};
pub use format::{Images, air, asf, def, h5animate, mif, mpbin, mpc, msf, pkg, sff};
pub use frames::{Decoder, Frame};
pub use model::{
    Error, ErrorCode, ErrorKind, Format, Image, ImageInfo, Layer, Limit, Limits, Options, Palette,
    Progress, Result, Rgba, SharedPalette, Sound, SoundKeys, SpriteKey, Step, Timeline,
    UnknownKeys, Warning, WarningCode, Warnings,
};
pub use stream::Stream;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use tools::conform;
#[cfg(feature = "write")]
pub use tools::export;
#[cfg(feature = "image")]
pub use tools::image;

/// The manual's examples, which run as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;

    #[doc = include_str!("../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../docs/characters.md")]
    struct Characters;
    #[doc = include_str!("../docs/testing.md")]
    struct Testing;
    #[doc = include_str!("../docs/formats/sff.md")]
    struct Sff;
}
