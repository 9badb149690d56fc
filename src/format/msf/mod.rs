//! Miu2D's MSF, versions 1 and 2.
//!
//! ```
//! use spritenom::{Decoder, msf::Msf};
//!
//! let bytes = std::fs::read("corpus/msf/coin.msf")?;
//! let msf = Msf::open(&bytes)?;
//! let mut decoder = Decoder::new();
//! let own_size = msf.decode(1, &mut decoder)?.info();
//! let on_canvas = msf.decode_canvas(1, &mut decoder)?.info();
//! assert!(own_size.width <= on_canvas.width);
//! # Ok::<(), spritenom::Error>(())
//! ```

mod grammar;
mod kinds;
mod stream;
mod tables;
mod view;
#[cfg(feature = "write")]
pub mod write;

pub use kinds::{PixelFormat, Version};
pub use view::{Chunk, Msf};
