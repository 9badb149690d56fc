//! The output formats.

mod gif;
mod png;

mod webp;

pub(super) use self::{
    gif::Gif,
    png::{Apng, write_png},
    webp::Webp,
};
use super::canvas::Canvas;
use crate::model::{Error, ErrorCode, Options, Result};

/// What an animation format can hold.
pub(super) struct Traits {
    pub(super) name: &'static str,
    pub(super) longest_side: u32,
    /// Delays are counted in units of this many milliseconds.
    pub(super) unit_ms: u32,
    pub(super) shortest_delay: u32,
    pub(super) longest_delay: u32,
}

/// How much an encoder will be given.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub(super) frames: usize,
    /// In all frames, and in the largest.
    pub(super) pixels: u64,
    pub(super) largest: u64,
    /// What drawing them will take from the same job.
    pub(super) drawing_work: u64,
    /// Whether they play once, where most loop for ever.
    pub(super) plays_once: bool,
}

/// Takes only sizes and delays that are within its [`Traits`].
pub(super) trait Encoder {
    const TRAITS: Traits;

    /// Adds a frame that shows `part` at an even offset, and is clear elsewhere.
    fn push(&mut self, part: &Canvas, offset: (u32, u32), delay: u32, job: &Options) -> Result<()>;

    fn finish(self) -> Result<()>;
}

fn refused(name: &str, reason: impl ToString) -> Error {
    Error::new(ErrorCode::Unrepresentable, format!("a frame that the {name} encoder takes"), reason)
}
