//! mpbin: the tracks of particles, as keyframes.
//!
//! ```
//! use std::time::Duration;
//! use spritenom::mpbin::{Mpbin, Sampling};
//!
//! let bytes = std::fs::read("corpus/mpbin/fountain.mpbin")?;
//! let mpbin = Mpbin::open(&bytes)?;
//! for (track, particle) in mpbin.at_time(Duration::from_millis(500), Sampling::Hold) {
//!     println!("{:?} is at {:?}", track.name(), particle.position);
//! }
//! # Ok::<(), spritenom::Error>(())
//! ```

mod grammar;
mod index;
mod keyframe;
mod part;
pub(crate) mod stream;
mod view;
#[cfg(feature = "write")]
pub mod write;

pub use keyframe::{Keyframe, Keyframes, KeyframesIter, Sampling};
pub(crate) use part::Scan;
pub use part::TrackPart;
pub use view::{Mpbin, Track};
