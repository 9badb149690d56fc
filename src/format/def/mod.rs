//! MUGEN's DEF: the name of a character, and the list of its files.
//!
//! [`Character`](crate::Character) opens a DEF together with the files that it names.
//!
//! ```
//! use spritenom::def::{Def, Kind};
//!
//! let def = Def::open(b"[Info]\nname = \"Bolt\"\n[Files]\nsprite = bolt.sff\nanim = bolt.air")?;
//! assert_eq!(def.kind(), Kind::Character);
//! assert_eq!(def.name(), "Bolt");
//! assert_eq!(def.get("files", "SPRITE").unwrap(), "bolt.sff");
//! # Ok::<(), spritenom::Error>(())
//! ```

mod grammar;
mod meaning;
mod view;

pub use meaning::Kind;
pub use view::Def;
pub(crate) use view::Value;
