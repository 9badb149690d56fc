//! The vocabulary that every format shares.

mod account;
mod error;
mod error_code;
#[cfg(feature = "write")]
mod fit;
mod format;
mod image;
mod limits;
mod memory;
mod options;
mod palette;
mod progress;
mod threads;
mod timeline;
mod warning;

pub(crate) use account::{Meter, Pace};
pub(crate) use error::one_named;
pub use error::{Error, Result};
pub use error_code::{ErrorCode, ErrorKind};
#[cfg(feature = "write")]
pub(crate) use fit::{fit, output};
pub use format::Format;
pub use image::{Image, ImageInfo, SpriteKey};
pub use limits::{Limit, Limits};
pub(crate) use memory::{Lease, PRINTED, growing};
pub use options::{Options, SharedPalette, SoundKeys};
#[cfg(feature = "write")]
pub(crate) use palette::hex;
pub use palette::{Palette, Rgba};
pub use progress::Progress;
pub use timeline::{Layer, Sound, Step, Timeline, UnknownKeys};
pub(crate) use warning::WarningSet;
pub use warning::{Warning, WarningCode, Warnings};
