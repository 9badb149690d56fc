//! What the formats share beyond the vocabulary: where bytes come from, where pixels go, and the
//! foreign codecs that are nested in them.

mod budget;
mod buffer;
mod decoder;
mod frame;
pub(crate) mod grammar;
pub(crate) mod inflate;
mod machine;
pub(crate) mod png;
mod rope;
mod source;
pub(crate) mod webp;
pub(crate) mod zstd;

pub(crate) use budget::{Budget, Coding};
pub(crate) use buffer::Buffer;
pub use decoder::Decoder;
pub(crate) use decoder::{FileId, History, PaletteCache, Planes, Workspace, could_fill};
pub use frame::Frame;
pub(crate) use frame::{Decoded, Pixels};
pub(crate) use machine::{Floors, FrameMachine, Next};
pub(crate) use rope::{Halt, Rope};
pub(crate) use source::{Source, Whole};
