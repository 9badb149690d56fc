//! A timeline in the manifest.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use super::{Int, Manifest, invalid};
use crate::model::{self, Result, UnknownKeys};

type Unknown = BTreeMap<String, Box<RawValue>>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Timeline {
    ratio: f64,
    #[serde(default, skip_serializing_if = "Unknown::is_empty")]
    unknown: Unknown,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Step {
    layers: Vec<Layer>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    sounds: Vec<Sound>,
    #[serde(skip_serializing_if = "Unknown::is_empty")]
    unknown: Unknown,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Layer {
    image: Int<usize>,
    x: f64,
    y: f64,
    scale: Option<f64>,
    opacity: Option<f64>,
    #[serde(default)]
    mirror: bool,
    #[serde(default)]
    rotate: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Sound {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    volume: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pitch: Option<f64>,
    #[serde(default, skip_serializing_if = "Unknown::is_empty")]
    unknown: Unknown,
}

fn embed(unknown: &UnknownKeys) -> Result<Unknown> {
    let raw = |text: &String| RawValue::from_string(text.clone()).map_err(|e| invalid("JSON", e));
    unknown.iter().map(|(key, text)| Ok((key.clone(), raw(text)?))).collect()
}

fn texts(unknown: &Unknown) -> UnknownKeys {
    unknown.iter().map(|(key, raw)| (key.clone(), raw.get().to_owned())).collect()
}

impl Step {
    fn of(step: &model::Step) -> Result<Self> {
        let layer = |&model::Layer { image, x, y, scale, opacity, mirror, rotate }| {
            let (scale, opacity) = (Some(scale), Some(opacity));
            Layer { image: Int(image), x, y, scale, opacity, mirror, rotate }
        };
        let sound = |sound: &model::Sound| {
            let (name, unknown) = (sound.name.clone(), embed(&sound.unknown)?);
            Ok(Sound { name, volume: sound.volume, pitch: sound.pitch, unknown })
        };
        Ok(Self {
            layers: step.layers.iter().map(layer).collect(),
            sounds: step.sounds.iter().map(sound).collect::<Result<_>>()?,
            unknown: embed(&step.unknown)?,
        })
    }

    fn resolve(&self, positions: &HashMap<usize, usize>) -> Result<model::Step> {
        let layer = |&Layer { image: Int(image), x, y, scale, opacity, mirror, rotate }| {
            let position = positions.get(&image).ok_or_else(|| {
                invalid("a layer whose image is the index of one in \"images\"", image)
            })?;
            let plain = model::Layer::new(*position, x, y);
            let (scale, opacity) = (scale.unwrap_or(plain.scale), opacity.unwrap_or(plain.opacity));
            Ok(model::Layer { scale, opacity, mirror, rotate, ..plain })
        };
        let sound = |sound: &Sound| {
            let (name, unknown) = (sound.name.clone(), texts(&sound.unknown));
            model::Sound { name, volume: sound.volume, pitch: sound.pitch, unknown }
        };
        Ok(model::Step {
            layers: self.layers.iter().map(layer).collect::<Result<_>>()?,
            sounds: self.sounds.iter().map(sound).collect(),
            unknown: texts(&self.unknown),
        })
    }
}

impl Manifest {
    pub(crate) fn set_timeline(&mut self, timeline: &model::Timeline) -> Result<()> {
        self.timeline =
            Some(Timeline { ratio: timeline.ratio, unknown: embed(&timeline.unknown)? });
        self.steps = timeline.steps.iter().map(Step::of).collect::<Result<_>>()?;
        Ok(())
    }

    /// The timeline, with its layers numbered by where their pictures now are in the list.
    pub(crate) fn to_timeline(&self, head: &Timeline) -> Result<model::Timeline> {
        let mut positions = HashMap::new();
        for (position, image) in self.images.iter().enumerate() {
            let index = image.index.map_or(position, |index| index.0);
            if positions.insert(index, position).is_some() {
                return Err(invalid(
                    "an index of its own for each image",
                    format!("{index} twice"),
                ));
            }
        }
        let steps =
            self.steps.iter().enumerate().map(|(index, step)| {
                step.resolve(&positions).map_err(|error| error.in_frame(index))
            });
        let steps = steps.collect::<Result<_>>()?;
        Ok(model::Timeline { ratio: head.ratio, steps, unknown: texts(&head.unknown) })
    }
}
