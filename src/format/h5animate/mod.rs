//! h5animate, and the `.animate` JSON files that it replaces. Both open as an [`Animation`].
//!
//! ```
//! use spritenom::{Decoder, h5animate::Animation};
//!
//! let bytes = std::fs::read("corpus/h5animate/sparkle.h5animate")?;
//! let animation = Animation::open(&bytes)?;
//! let mut decoder = Decoder::new();
//! for layer in &animation.timeline().steps[0].layers {
//!     let picture = animation.decode(layer.image, &mut decoder)?;
//!     println!("{:?} at {}, {}", picture.info(), layer.x, layer.y);
//! }
//! # Ok::<(), spritenom::Error>(())
//! ```

mod bitmap;
mod grammar;
mod json;
mod layers;
mod legacy;
mod metadata;
mod sheet;
pub(crate) mod text;
mod view;
#[cfg(feature = "write")]
pub mod write;

pub(crate) use grammar::SIGNATURE;
pub use sheet::Cell;
pub use view::Animation;
