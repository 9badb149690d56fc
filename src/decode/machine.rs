//! What a format gives the push decoder.

use super::{Decoder, Frame, Halt, Rope};
use crate::{ImageInfo, Result, Warnings};

/// What a [`FrameMachine`] has ready.
pub(crate) enum Next {
    /// A frame, or the error in its place, waits in [`FrameMachine::decode`].
    Frame,
    /// The same picture as an earlier frame.
    Link(ImageInfo),
    End,
}

/// The stream state of a format that is a series of frames.
pub(crate) trait FrameMachine: Send + Sync {
    fn count(&self) -> usize;

    /// What is odd about the header.
    fn warnings(&self) -> &Warnings {
        Warnings::NONE
    }

    /// Gathers the bytes of the next frame, and releases those that are no longer needed.
    fn advance(&mut self, input: &mut Rope) -> Result<Next, Halt>;

    /// Decodes what `advance` gathered, if it gave [`Next::Frame`].
    fn decode<'a>(&'a self, decoder: &'a mut Decoder) -> Option<Result<Frame<'a>>>;
}

/// For each frame of a table, the lowest offset that it or any later frame needs.
pub(crate) struct Floors(Vec<u64>);

impl Floors {
    /// `offsets` gives `None` for a frame that needs no bytes.
    pub(crate) fn new(offsets: impl Iterator<Item = Option<u64>>) -> Self {
        let mut floors: Vec<_> = offsets.map(|offset| offset.unwrap_or(u64::MAX)).collect();
        let mut lowest = u64::MAX;
        for floor in floors.iter_mut().rev() {
            lowest = lowest.min(*floor);
            *floor = lowest;
        }
        Self(floors)
    }

    pub(crate) fn get(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or(u64::MAX)
    }
}
