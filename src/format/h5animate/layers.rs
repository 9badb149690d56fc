//! What the timelines of the two formats have in common.

use super::json::Json;
use crate::model::{
    Error, ErrorCode, Layer, Limit, Options, Result, Step, UnknownKeys, WarningCode, Warnings,
};

/// How many layers, sounds and unknown keys a file may have for each step that the limits allow.
const PARTS_PER_STEP: u64 = 4;
/// The index of a layer that names no picture at all.
pub(super) const NO_PICTURE: usize = usize::MAX;

/// The memory of each kind of part, with that of the copies which a digest or a writer makes.
const STEP_LEN: u64 = 512;
const LAYER_LEN: u64 = 384;
/// A sound or an unknown key, without its text. The first key of a map takes a whole node.
const OTHER_LEN: u64 = 1536;
const TEXT_COPIES: u64 = 6;

/// Counts the parts of a timeline as they are read, and gathers its warnings.
pub(super) struct Reader<'a> {
    pub(super) options: &'a Options,
    pub(super) warnings: Warnings,
    parts: u64,
}

impl<'o> Reader<'o> {
    pub(super) fn new(options: &'o Options) -> Self {
        Self { options, warnings: Warnings::default(), parts: 0 }
    }

    /// Counts a sound or an unknown key.
    pub(super) fn count_part(&mut self, part: Json<'_>) -> Result<()> {
        self.count(part, OTHER_LEN)
    }

    fn count(&mut self, part: Json<'_>, len: u64) -> Result<()> {
        self.parts += 1;
        let allowed =
            self.options.limits.get(Limit::Frames).max(256).saturating_mul(PARTS_PER_STEP);
        if self.parts > allowed {
            let found = "more layers, sounds and unknown keys, which may be four times the limit";
            return Err(Error::over_limit(Limit::Frames, allowed, found).at(part.offset));
        }
        self.options.keep("a timeline", len)
    }

    /// Pays for steps, pictures or cells.
    pub(super) fn keep_items(&self, count: u64) -> Result<()> {
        self.options.keep("a timeline", count.saturating_mul(STEP_LEN))
    }

    /// Checks that a list of `len` items may have `item` too.
    pub(super) fn check_room(&self, len: usize, item: Json<'_>) -> Result<()> {
        self.options.limits.check_count(len as u64 + 1, item.offset)?;
        self.keep_items(1)
    }

    pub(super) fn keep(
        &mut self,
        unknown: &mut UnknownKeys,
        key: &str,
        value: Json<'_>,
    ) -> Result<()> {
        self.count_part(value)?;
        self.options.keep("an unknown key", TEXT_COPIES * (key.len() + value.text.len()) as u64)?;
        unknown.insert(key.to_owned(), value.text.to_owned());
        Ok(())
    }

    /// Reads `[index, x, y, scale, opacity, mirror?, rotate?]`, and leaves the index and the
    /// opacity for the caller to judge.
    pub(super) fn layer<'a>(&mut self, json: Json<'a>) -> Result<(Layer, Json<'a>)> {
        self.count(json, LAYER_LEN)?;
        let fields = json.first_items("a layer")?;
        let [Some(index), Some(x), Some(y), Some(scale), Some(opacity), mirror, rotate] = fields
        else {
            let required = ["index", "x", "y", "scale", "opacity"]
                .into_iter()
                .zip(fields.map(|field| field.is_some()));
            return Err(json.lacks(&required.collect::<Vec<_>>()));
        };
        let layer = Layer {
            image: NO_PICTURE,
            x: x.number("x")?,
            y: y.number("y")?,
            scale: scale.number("scale")?,
            opacity: opacity.number("opacity")?,
            mirror: mirror.is_some_and(Json::is_truthy),
            rotate: rotate.map_or(Ok(0.0), |rotate| rotate.number("rotate"))?,
        };
        Ok((layer, index))
    }

    /// Gives every layer its picture's number, and drops those that have none.
    pub(super) fn renumber(
        &mut self,
        steps: &mut [Step],
        picture_of: impl Fn(usize) -> Option<usize>,
    ) {
        for (index, step) in steps.iter_mut().enumerate() {
            step.layers.retain_mut(|layer| {
                let picture = picture_of(layer.image).inspect(|&picture| layer.image = picture);
                if picture.is_none() {
                    self.warnings.add(WarningCode::MissingPicture, Some(index));
                }
                picture.is_some()
            });
        }
    }
}

pub(super) fn ratio(json: Json<'_>) -> Result<f64> {
    Some(json.number("ratio")?)
        .filter(|&ratio| ratio > 0.0)
        .ok_or_else(|| json.error(ErrorCode::H5aValidation, "a ratio above 0"))
}
