//! Decoders that work a byte at a time, to test other decoders against.
//!
//! Each is a direct reading of its format's rules, shares no code with the fast decoders of this
//! crate, and never panics. They all stop as soon as the output is full: the last packet is
//! clipped, and whatever follows it is not looked at. After a [`Fault`], the output holds
//! nothing of meaning.
//!
//! ```
//! use spritenom::reference::{self, Fault};
//!
//! let mut indices = [0; 4];
//! reference::rle8(&[0x43, 7, 9], &mut indices)?;
//! assert_eq!(indices, [7, 7, 7, 9]);
//! assert_eq!(reference::rle8(&[0x43, 7], &mut indices), Err(Fault::Short));
//! # Ok::<(), Fault>(())
//! ```

mod asf_runs;
mod cursor;
mod fault;
mod lz5;
mod mif_delta;
mod mpc_runs;
mod pcx;
mod pixels;
mod rle5;
mod rle8;

pub use asf_runs::asf_runs;
pub use fault::Fault;
pub use lz5::lz5;
pub use mif_delta::mif_delta;
pub use mpc_runs::{mpc_runs, mpc_word_runs, shd_runs};
pub use pcx::pcx;
pub use pixels::{indexed_alpha_to_rgba, indexed_to_rgba, rgb_to_rgba, rgb565_to_rgba};
pub use rle5::rle5;
pub use rle8::rle8;
