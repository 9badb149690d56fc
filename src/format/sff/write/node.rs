//! A sprite that is ready to be laid out in a file.

use std::sync::Arc;

use super::encode::Encoded;
use crate::model::SpriteKey;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) key: SpriteKey,
    pub(super) axis: [i16; 2],
    /// Shared with the target, in a link.
    pub(super) data: Arc<Encoded>,
    /// Absent in true-colour and empty sprites.
    pub(super) palette: Option<u16>,
    /// The sprite that stores the data, which is never a link itself.
    pub(super) link: Option<u16>,
    pub(super) tdata: bool,
}

impl Node {
    /// The bytes that the file holds for it: none for a link.
    pub(super) fn stored(&self) -> &[u8] {
        if self.link.is_some() { &[] } else { &self.data.bytes }
    }
}
