//! MIF, the image and animation format of QQ Games.
//!
//! ```
//! use spritenom::{Decoder, mif::Mif};
//!
//! let bytes = std::fs::read("corpus/mif/flame.mif")?;
//! let mif = Mif::open(&bytes)?;
//! let mut decoder = Decoder::new();
//! for index in 0..mif.image_count() {
//!     assert!(!mif.decode(index, &mut decoder)?.into_rgba().is_empty());
//! }
//! # Ok::<(), spritenom::Error>(())
//! ```

mod frames;
mod grammar;
pub(crate) mod stream;
mod view;
#[cfg(feature = "write")]
pub mod write;

pub(crate) use grammar::{HEADER_LEN, is_conceivable, is_plausible, stated_pixels};
pub use view::Mif;
