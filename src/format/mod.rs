//! One module a format. None knows of another.

pub mod air;
pub mod asf;
pub mod def;
pub mod h5animate;
pub mod mif;
pub mod mpbin;
pub mod mpc;
pub mod msf;
pub mod pkg;
pub mod sff;
mod view;

pub use view::Images;
pub(crate) use view::{Buffering, Open, View};
