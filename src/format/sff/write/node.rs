//! A sprite that is ready to be laid out in a file.

use std::{collections::HashMap, hash::Hash, sync::Arc};

use super::encode::Encoded;
use crate::model::SpriteKey;

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub(super) key: SpriteKey,
    pub(super) axis: [i16; 2],
    pub(super) data: Arc<Encoded>,
    /// Absent in true-colour sprites, and in empty ones that were given none.
    pub(super) palette: Option<u16>,
    /// The first sprite with this data. Sprites of one origin may be stored as links.
    pub(super) origin: usize,
    pub(super) tdata: bool,
}

/// Where each picture is stored in the file, as far as a link can name it.
pub(super) struct Stored<Kind>(HashMap<(usize, Kind), u16>);

impl<Kind: Hash + Eq> Stored<Kind> {
    pub(super) fn new() -> Self {
        Self(HashMap::new())
    }

    /// The sprite to link to, or `None` if this one, at `position`, is the first of its kind.
    pub(super) fn link(&mut self, node: &Node, kind: Kind, position: usize) -> Option<u16> {
        let key = (node.origin, kind);
        let link = self.0.get(&key).copied();
        if let (None, Ok(position)) = (link, u16::try_from(position)) {
            self.0.insert(key, position);
        }
        link
    }
}
