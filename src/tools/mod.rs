//! What is built on the readers, one folder a tool. Each may use those before it: `tally`, `compare`,
//! `convert`, `manifest`, `extract`, `pack`, `export`, `image`. `conform` also uses `arbitrary`.

#[cfg(feature = "write")]
pub(crate) mod compare;
#[cfg(feature = "cli")]
pub mod conform;
#[cfg(feature = "write")]
pub(crate) mod convert;
#[cfg(feature = "write")]
pub mod export;
#[cfg(feature = "write")]
pub(crate) mod extract;
#[cfg(feature = "image")]
pub mod image;
#[cfg(feature = "write")]
mod manifest;
#[cfg(feature = "write")]
pub(crate) mod pack;
#[cfg(feature = "write")]
mod tally;
