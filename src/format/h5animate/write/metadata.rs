//! The timeline as JSON, checked by the format's validation rules on the way.

use serde_json::{Value, value::RawValue};

use super::sheet::Cell;
use crate::model::{Error, ErrorCode, Layer, Result, Sound, Step, Timeline, UnknownKeys};

pub(super) fn to_json(timeline: &Timeline, cells: &[Cell]) -> Result<String> {
    if timeline.ratio <= 0.0 {
        return Err(invalid("a ratio above 0", timeline.ratio));
    }
    let steps = timeline.steps.iter().enumerate();
    let steps = steps.map(|(at, each)| step(each, cells.len()).map_err(|e| e.in_frame(at)));
    let members = [
        ("ratio", Some(number(timeline.ratio)?)),
        ("frame", Some(array(steps)?)),
        ("cells", Some(array(cells.iter().map(|&cell| Ok(Value::from(cell).to_string())))?)),
    ];
    object(&members, &timeline.unknown)
}

fn step(step: &Step, image_count: usize) -> Result<String> {
    let layers = array(step.layers.iter().map(|each| layer(each, image_count)))?;
    let sounds = array(step.sounds.iter().map(sound))?;
    let members = [
        ("objects", (!step.layers.is_empty()).then_some(layers)),
        ("sound", (!step.sounds.is_empty()).then_some(sounds)),
    ];
    object(&members, &step.unknown)
}

fn layer(layer: &Layer, image_count: usize) -> Result<String> {
    if layer.image >= image_count {
        return Err(invalid(format!("a picture index below {image_count}"), layer.image));
    }
    if !(0.0..=255.0).contains(&layer.opacity) {
        return Err(invalid("an opacity from 0 to 255", layer.opacity));
    }
    let Layer { image, x, y, scale, opacity, mirror, rotate } = *layer;
    array([image as f64, x, y, scale, opacity, mirror.into(), rotate].into_iter().map(number))
}

fn sound(sound: &Sound) -> Result<String> {
    let members = [
        ("name", Some(string(&sound.name))),
        ("volume", sound.volume.map(number).transpose()?),
        ("pitch", sound.pitch.map(number).transpose()?),
    ];
    object(&members, &sound.unknown)
}

/// The known members that have a value, then the unknown ones, which may not take their names.
fn object(known: &[(&str, Option<String>)], unknown: &UnknownKeys) -> Result<String> {
    let member = |key: &str, value: &str| format!("{}:{value}", string(key));
    let mut members: Vec<_> =
        known.iter().filter_map(|(key, value)| Some(member(key, value.as_ref()?))).collect();
    for (key, text) in unknown {
        if known.iter().any(|(name, _)| name == key) {
            return Err(invalid("an unknown key that the format does not use", format!("{key:?}")));
        }
        let value: &RawValue = serde_json::from_str(text)
            .map_err(|error| invalid(format!("JSON under the key {key:?}"), error))?;
        members.push(member(key, value.get()));
    }
    Ok(format!("{{{}}}", members.join(",")))
}

fn array(items: impl Iterator<Item = Result<String>>) -> Result<String> {
    Ok(format!("[{}]", items.collect::<Result<Vec<_>>>()?.join(",")))
}

fn string(text: &str) -> String {
    Value::from(text).to_string()
}

/// Whole numbers get no fraction, as in JavaScript.
fn number(value: f64) -> Result<String> {
    if value.is_finite() { Ok(value.to_string()) } else { Err(invalid("a finite number", value)) }
}

fn invalid(expected: impl ToString, found: impl ToString) -> Error {
    Error::new(ErrorCode::H5aValidation, expected, found)
}
