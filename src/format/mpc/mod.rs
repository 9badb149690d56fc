//! MPC, the tile and sprite format of the games that Miu2D runs, and SHD, its shadows.
//!
//! ```
//! use spritenom::{Decoder, mpc::Mpc};
//!
//! let (tree, shadow) = (std::fs::read("corpus/mpc/tree.mpc")?, std::fs::read("corpus/mpc/tree.shd")?);
//! let mpc = Mpc::open(&tree)?.with_shadow(Mpc::open(&shadow)?)?;
//! let image = mpc.decode(0, &mut Decoder::new())?.to_image();
//! assert!(image.rgba().chunks(4).any(|pixel| pixel == [0, 0, 0, 153]));
//! # Ok::<(), spritenom::Error>(())
//! ```

mod grammar;
mod stream;
mod tables;
mod view;

pub use grammar::RunCoding;
pub(crate) use grammar::{MPC_SIGNATURE, SHD_SIGNATURE};
pub use view::Mpc;
