//! MUGEN's SFF, versions 1.01, 2.00 and 2.01.
//!
//! ```
//! use spritenom::{Decoder, Palette, SpriteKey, sff::Sff};
//!
//! let bytes = std::fs::read("corpus/sff/robot.sff")?;
//! let act = Palette::from_act(&std::fs::read("corpus/sff/robot_red.act")?)?;
//! let sff = Sff::open(&bytes)?.with_act(act);
//! let standing = sff.find(SpriteKey::new(0, 0)).unwrap();
//! let mut decoder = Decoder::new();
//! let frame = sff.decode(standing.info().index, &mut decoder)?;
//! assert_eq!(frame.indices().unwrap().len() as u64, frame.info().pixel_count());
//! # Ok::<(), spritenom::Error>(())
//! ```

mod act;
mod chain;
mod colors;
mod engine;
mod fit;
mod grammar;
mod guess;
mod kinds;
mod pcx;
#[cfg(feature = "write")]
mod pcx_file;
mod pixels;
pub(crate) mod player;
mod record;
mod stream;
mod v1;
mod v2;
mod view;
#[cfg(feature = "write")]
pub mod write;

pub use engine::{Engine, Finding, FindingCode};
pub(crate) use grammar::SIGNATURE;
pub use kinds::{Codec, Version};
#[cfg(feature = "write")]
pub(crate) use pcx_file::PcxFile;
pub use view::{PaletteInfo, Sff, Sprite};
