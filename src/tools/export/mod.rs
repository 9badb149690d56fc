//! Shows a file to other programs: as an animation, a contact sheet or a texture atlas.
//!
//! ```
//! use spritenom::{Asset, export::Exporter};
//!
//! let bytes = std::fs::read("corpus/sff/robot.sff")?;
//! let mut gif = Vec::new();
//! let walk = Exporter::new(&Asset::open(&bytes)?).group(20).write_gif(&mut gif)?;
//! assert_eq!((walk.frames, walk.width, walk.height), (8, 28, 45));
//! # Ok::<(), spritenom::Error>(())
//! ```

mod animation;
mod atlas;
mod canvas;
mod contact_sheet;
mod encode;
mod exporter;
mod label;
mod rect;
mod scene;

pub use atlas::Atlas;
pub use exporter::{Exported, Exporter};
