//! The `.animate` JSON format, read into the model of h5animate.

use std::collections::BTreeMap;

use super::{
    bitmap::Bitmap,
    json::{Json, natural},
    layers::{NO_PICTURE, Reader, ratio},
    text,
};
use crate::{
    model::{Options, Result, Sound, SoundKeys, Step, Timeline, UnknownKeys, WarningCode},
    source::Budget,
};

pub(super) fn read(
    data: &[u8],
    options: &Options,
    reader: &mut Reader<'_>,
) -> Result<(Vec<Bitmap>, Timeline)> {
    let (bytes, _unpacked) = text::unpack(data, options)?;
    let (text, _decoded) = text::decode(&bytes, options).map_err(|error| error.at(0))?;
    let root = Json::parse(&text, 0, options)?;
    let [mut stored_ratio, mut slots, mut frame_max, mut frames, mut se, mut pitch] = [None; 6];
    let mut unknown = UnknownKeys::new();
    root.members("the file", |key, value| {
        match key {
            "ratio" => stored_ratio = value.present(),
            "bitmaps" => slots = value.present(),
            "frame_max" => frame_max = value.present(),
            "frames" => frames = value.present(),
            "se" => se = value.present(),
            "pitch" => pitch = value.present(),
            // These mean something else in h5animate, which the timeline may be written to.
            "frame" | "cells" => {}
            _ => reader.keep(&mut unknown, key, value)?,
        }
        Ok(())
    })?;
    let (Some(stored_ratio), Some(slots), Some(frame_max), Some(frames)) =
        (stored_ratio, slots, frame_max, frames)
    else {
        let required = [
            ("ratio", stored_ratio),
            ("bitmaps", slots),
            ("frame_max", frame_max),
            ("frames", frames),
        ];
        return Err(root.lacks(&required.map(|(name, field)| (name, field.is_some()))));
    };

    let (ratio, count) = (ratio(stored_ratio)?, frame_max.natural("frame_max")?);
    options.limits.check_count(count, frame_max.offset)?;
    reader.keep_items(count)?;
    let (bitmaps, picture_of_slot) = bitmaps(slots, reader)?;
    let mut steps = steps(frames, count as usize, reader)?;
    reader.renumber(&mut steps, |slot| picture_of_slot.get(slot).copied().flatten());
    if let Some(se) = se {
        add_sounds((se, pitch), options.sound_keys, &mut steps, reader)?;
    }
    Ok((bitmaps, Timeline { ratio, steps, unknown }))
}

fn bitmaps(slots: Json<'_>, reader: &Reader<'_>) -> Result<(Vec<Bitmap>, Vec<Option<usize>>)> {
    let (mut bitmaps, mut picture_of_slot, mut budget) =
        (Vec::new(), Vec::new(), Budget::new(reader.options));
    slots.items("bitmaps", |slot| {
        reader.check_room(picture_of_slot.len(), slot)?;
        let bitmap = Bitmap::read(slot, &mut budget)
            .map_err(|error| error.in_frame(bitmaps.len()).at(slot.offset))?;
        picture_of_slot.push(bitmap.is_some().then_some(bitmaps.len()));
        bitmaps.extend(bitmap);
        Ok(())
    })?;
    Ok((bitmaps, picture_of_slot))
}

fn steps(frames: Json<'_>, count: usize, reader: &mut Reader<'_>) -> Result<Vec<Step>> {
    let mut steps = Vec::new();
    frames.items("frames", |frame| {
        let index = steps.len();
        if index < count {
            steps.push(step(frame, index, reader).map_err(|error| error.in_frame(index))?);
        }
        Ok(())
    })?;
    steps.resize_with(count, Step::default);
    Ok(steps)
}

fn step(frame: Json<'_>, index: usize, reader: &mut Reader<'_>) -> Result<Step> {
    let mut step = Step::default();
    let Some(frame) = frame.present() else { return Ok(step) };
    frame.items("a frame", |json| {
        let (mut layer, slot) = reader.layer(json)?;
        layer.image = natural(slot.number("index")?)
            .and_then(|slot| slot.try_into().ok())
            .unwrap_or(NO_PICTURE);
        if !(0.0..=255.0).contains(&layer.opacity) {
            reader.warnings.add(WarningCode::OpacityClamped, Some(index));
            layer.opacity = layer.opacity.clamp(0.0, 255.0);
        }
        step.layers.push(layer);
        Ok(())
    })?;
    Ok(step)
}

/// An object's values by their numeric key, so that the order of keys cannot matter. Keys that
/// are no whole number fall together under `u64::MAX`, which names no step.
fn by_key<'a>(
    object: Json<'a>,
    what: &str,
    reader: &mut Reader<'_>,
) -> Result<BTreeMap<u64, Json<'a>>> {
    let mut values = BTreeMap::new();
    object.members(what, |key, value| {
        reader.count_part(value)?;
        values.extend(
            value.present().map(|value| {
                (key.trim().parse().ok().and_then(natural).unwrap_or(u64::MAX), value)
            }),
        );
        Ok(())
    })?;
    Ok(values)
}

fn add_sounds(
    (se, pitch): (Json<'_>, Option<Json<'_>>),
    keys: SoundKeys,
    steps: &mut [Step],
    reader: &mut Reader<'_>,
) -> Result<()> {
    let first_key = u64::from(keys == SoundKeys::FromOne);
    // Editors save "nothing" as an empty string or an empty array too.
    let is_empty = |json: &Json<'_>| {
        json.text == "\"\"" || json.first_items("").is_ok_and(|[first]| first.is_none())
    };
    let names = match se {
        _ if is_empty(&se) => return Ok(()),
        _ if se.is_string() => BTreeMap::from([(first_key, se)]),
        _ => by_key(se, "se", reader)?,
    };
    let pitches = pitch
        .filter(|pitch| !is_empty(pitch))
        .map(|pitch| by_key(pitch, "pitch", reader))
        .transpose()?
        .unwrap_or_default();
    for (key, name) in names {
        let mut sound = Sound::new(name.name()?);
        if sound.name.is_empty() {
            continue;
        }
        sound.pitch = pitches.get(&key).map(|pitch| pitch.number("pitch")).transpose()?;
        if key < first_key {
            reader.warnings.add(WarningCode::SoundKeyZero, Some(0));
        }
        match usize::try_from(key.saturating_sub(first_key))
            .ok()
            .and_then(|index| steps.get_mut(index))
        {
            Some(step) => step.sounds.push(sound),
            None => reader.warnings.add(WarningCode::SoundOutOfRange, None),
        }
    }
    Ok(())
}
