//! Counting a manifest's items against the limits, and paying for them, before any is built.

use crate::{
    model::{Error, Limit, Options, Result, growing},
    nested::json::Json,
};

use super::{Color, ITEM_LEN, Keyframe};

/// How many layers, sounds, chunks and unknown keys there may be for each frame of the limit.
const PARTS_PER_FRAME: u64 = 4;
/// A string is unescaped, kept, and copied on its way to a writer.
const TEXT_COPIES: u64 = 8;

/// What a value is, by where it stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Root,
    /// A list at the top level, or a member of it that is no list.
    Section,
    Item,
    /// A list or an object inside an item, or inside one of its parts.
    Parts,
    Part,
    /// The value of an unknown key, which stays text.
    Text,
}

struct Census<'a> {
    job: &'a Options,
    parts: u64,
}

/// Values of the wrong type are passed over: reading the manifest refuses them where they stand.
pub(super) fn take(root: Json<'_>, job: &Options) -> Result<()> {
    Census { job, parts: 0 }.value(root, "", Place::Root, 0)
}

impl Census<'_> {
    fn value(&mut self, json: Json<'_>, key: &str, place: Place, depth: u8) -> Result<()> {
        // No field lies deeper than a sound's unknown keys.
        if place == Place::Text || depth > 6 || json.is_string() {
            return self.job.keep("the manifest", TEXT_COPIES * json.text.len() as u64);
        }
        if json.is_object() {
            return json.members("", |name, value| match (place, key) {
                (_, "unknown") => {
                    self.count_part(value)?;
                    self.job.keep("the manifest", TEXT_COPIES * name.len() as u64)?;
                    self.value(value, "", Place::Text, depth + 1)
                }
                (Place::Root, _) => self.value(value, name, Place::Section, depth + 1),
                _ => self.value(value, name, Place::Parts, depth + 1),
            });
        }
        if !json.is_array() {
            return Ok(());
        }
        let mut count = 0;
        json.items("", |item| {
            count += 1;
            match (place, key) {
                (Place::Section, _) => {
                    self.job.limits.check(Limit::Frames, count)?;
                    self.job.keep("the manifest", ITEM_LEN)?;
                    self.value(item, "", Place::Item, depth + 1)
                }
                (Place::Parts, "keyframes") => {
                    self.job.keep("keyframes", growing(1, size_of::<Keyframe>()))
                }
                (Place::Parts, "colors") => {
                    self.job.keep("colours", growing(1, size_of::<Color>()))
                }
                (Place::Parts, "axis" | "offset" | "size" | "canvas" | "anchor") => Ok(()),
                // An array in place of an object is read as its fields, so it may hold anything.
                _ => self
                    .count_part(item)
                    .and_then(|()| self.value(item, "", Place::Part, depth + 1)),
            }
        })
    }

    fn count_part(&mut self, part: Json<'_>) -> Result<()> {
        self.parts += 1;
        let allowed = self.job.limits.get(Limit::Frames).max(256).saturating_mul(PARTS_PER_FRAME);
        if self.parts > allowed {
            let found = "more layers, sounds and unknown keys, which may be four times the limit";
            return Err(Error::over_limit(Limit::Frames, allowed, found).at(part.offset));
        }
        self.job.keep("the manifest", ITEM_LEN)
    }
}
