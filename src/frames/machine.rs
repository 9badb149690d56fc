//! What a format gives the push decoder.

use super::{Decoder, Frame};
use crate::{
    model::{ImageInfo, Result, Warnings},
    source::{Halt, Rope},
};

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
