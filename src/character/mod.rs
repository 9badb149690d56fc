//! A whole MUGEN character: a DEF, the SFF and AIR that it names, and its ACT palettes.

mod archive;
mod colors;
pub(crate) mod draw;
mod folder;
mod frames;
mod listing;
#[cfg(target_family = "wasm")]
mod loose;
mod parts;
mod path;
#[cfg(target_family = "wasm")]
mod unzip;
mod view;

pub use archive::Archive;
#[cfg(target_family = "wasm")]
pub use unzip::HostZip;
pub use view::Character;
