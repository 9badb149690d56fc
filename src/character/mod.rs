//! A whole MUGEN character: a DEF, the SFF and AIR that it names, and its ACT palettes.

mod archive;
mod colors;
pub(crate) mod draw;
mod folder;
mod frames;
mod listing;
mod parts;
mod path;
mod view;

pub use archive::Archive;
pub use view::Character;
