//! One face over every format.

mod any;
mod detect;
mod digest;
mod entries;
mod event;
mod shared;
mod visit;

pub use any::{Asset, Images};
pub use detect::detect;
pub(crate) use detect::detect_from;
pub use digest::Digester;
pub(crate) use event::Ledger;
pub use event::{Event, Header, Summary};
pub use shared::SharedAsset;
pub(crate) use visit::Cursor;
