//! Where pixels go: the decoder, its buffers, and the frames that borrow them.

mod decoder;
mod frame;
mod machine;

pub use decoder::Decoder;
pub(crate) use decoder::{History, PaletteCache, Planes, Workspace};
pub(crate) use frame::Decoded;
pub use frame::Frame;
pub(crate) use machine::{FrameMachine, Next};
