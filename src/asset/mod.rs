//! One face over every format.

mod any;
mod detect;
mod digest;
mod entries;
mod event;
mod formats;
mod shared;
mod threads;
mod visit;

pub use detect::detect;
pub(crate) use detect::{detect_from, other_format};
pub use digest::Digester;
pub(crate) use event::Ledger;
pub use event::{Event, Header, Summary};
pub use formats::Asset;
pub(crate) use formats::{Started, start};
pub use shared::SharedAsset;
pub(crate) use visit::Cursor;
