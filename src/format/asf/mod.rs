//! ASF, the sprite format of the games that Miu2D runs.
//!
//! ```
//! use spritenom::{Decoder, asf::Asf};
//!
//! let bytes = std::fs::read("corpus/asf/coin.asf")?;
//! let asf = Asf::open(&bytes)?;
//! let image = asf.decode(0, &mut Decoder::new())?.to_image();
//! assert_eq!((image.width(), image.height()), asf.canvas_size());
//! # Ok::<(), spritenom::Error>(())
//! ```

mod grammar;
mod stream;
mod tables;
mod view;

pub(crate) use grammar::SIGNATURE;
pub use view::Asf;
