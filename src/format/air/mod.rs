//! MUGEN's AIR: the actions that a character's sprites are played in.
//!
//! ```
//! use spritenom::air::Air;
//!
//! let air = Air::open(b"[Begin Action 20]\n20,0, 0,0, 4\n20,1, 2,0, 6, H\n")?;
//! let walk = air.find(20).unwrap();
//! assert_eq!(walk.ticks(), Some(10));
//! let element = walk.element(walk.element_at(4).unwrap()).unwrap();
//! assert_eq!((element.number, element.x, element.flips_x), (1, 2, true));
//! # Ok::<(), spritenom::Error>(())
//! ```

mod action;
mod borrowing;
mod element;
mod grammar;
pub(crate) mod play;
mod reader;
mod view;

pub use action::Action;
pub use element::{Blend, CollisionBox, Element, Interpolation};
pub use view::Air;
