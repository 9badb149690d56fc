//! The names that give sprites the player's colours in a match.

use crate::model::SpriteKey;

/// In version 1 a match replaces the slots of these two sprites, and nothing without the first.
pub(crate) const STANDING: SpriteKey = SpriteKey::new(0, 0);
pub(crate) const SMALL_PORTRAIT: SpriteKey = SpriteKey::new(9000, 0);
pub(crate) const LARGE_PORTRAIT: SpriteKey = SpriteKey::new(9000, 1);
/// In version 2 it replaces every palette of this name, by another of the same group.
pub(crate) const PLAYER_PALETTE: SpriteKey = SpriteKey::new(1, 1);

/// How the comment in our own version 1 headers starts. In such a file nothing is guessed: byte
/// 32 is 1 if the slot of 0,0 is shown in the colours of 9000,0.
pub(super) const OUR_COMMENT: &[u8] = b"spritenom";
pub(super) const COMMENT_AT: u64 = 36;
