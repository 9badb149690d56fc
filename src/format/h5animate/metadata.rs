//! The JSON metadata of an h5animate file.

use super::{
    Cell,
    json::Json,
    layers::{NO_PICTURE, Reader, ratio},
};
use crate::model::{ErrorCode, Layer, Result, Sound, Step, Timeline, UnknownKeys};

/// The timeline, with layer indices as stored, and the rectangles if the file has them.
pub(super) fn read(
    root: Json<'_>,
    sheet: (u32, u32),
    reader: &mut Reader<'_>,
) -> Result<(Timeline, Option<Vec<Cell>>)> {
    let (mut stored_ratio, mut frame, mut stored_cells, mut unknown) =
        (None, None, None, UnknownKeys::new());
    root.members("the metadata", |key, value| {
        match key {
            "ratio" => stored_ratio = value.present(),
            "frame" => frame = value.present(),
            "cells" => stored_cells = value.present(),
            _ => reader.keep(&mut unknown, key, value)?,
        }
        Ok(())
    })?;
    let (Some(stored_ratio), Some(frame)) = (stored_ratio, frame) else {
        return Err(root.lacks(&[("ratio", stored_ratio.is_some()), ("frame", frame.is_some())]));
    };
    let mut timeline = Timeline { ratio: ratio(stored_ratio)?, steps: Vec::new(), unknown };
    frame.items("frame", |json| {
        let index = timeline.steps.len();
        reader.check_room(index, json)?;
        timeline.steps.push(step(json, reader).map_err(|error| error.in_frame(index))?);
        Ok(())
    })?;
    Ok((timeline, stored_cells.map(|json| cells(json, sheet, reader)).transpose()?))
}

fn step(json: Json<'_>, reader: &mut Reader<'_>) -> Result<Step> {
    let (mut step, mut objects, mut sounds) = (Step::default(), None, None);
    json.members("a frame", |key, value| {
        match key {
            "objects" => objects = value.present(),
            "sound" => sounds = value.present(),
            _ => reader.keep(&mut step.unknown, key, value)?,
        }
        Ok(())
    })?;
    if let Some(objects) = objects {
        objects
            .items("objects", |json| layer(json, reader).map(|layer| step.layers.push(layer)))?;
    }
    if let Some(sounds) = sounds {
        sounds.items("sound", |json| sound(json, reader).map(|sound| step.sounds.push(sound)))?;
    }
    Ok(step)
}

fn layer(json: Json<'_>, reader: &mut Reader<'_>) -> Result<Layer> {
    let (layer, index) = reader.layer(json)?;
    if !(0.0..=255.0).contains(&layer.opacity) {
        return Err(json.error(ErrorCode::H5aValidation, "an opacity from 0 to 255"));
    }
    Ok(Layer { image: index.natural("index")?.try_into().unwrap_or(NO_PICTURE), ..layer })
}

fn sound(json: Json<'_>, reader: &mut Reader<'_>) -> Result<Sound> {
    reader.count_part(json)?;
    let (mut name, mut sound) = (None, Sound::new(""));
    json.members("a sound", |key, value| {
        let number = || value.present().map(|value| value.number(key)).transpose();
        match key {
            "name" => name = value.present(),
            "volume" => sound.volume = number()?,
            "pitch" => sound.pitch = number()?,
            _ => reader.keep(&mut sound.unknown, key, value)?,
        }
        Ok(())
    })?;
    sound.name = name.ok_or_else(|| json.lacks(&[("name", false)]))?.name()?.into_owned();
    Ok(sound)
}

fn cells(
    json: Json<'_>,
    (sheet_width, sheet_height): (u32, u32),
    reader: &Reader<'_>,
) -> Result<Vec<Cell>> {
    let mut cells = Vec::new();
    json.items("cells", |json| {
        reader.check_room(cells.len(), json)?;
        let [Some(x), Some(y), Some(width), Some(height), None] = json.first_items("a cell")?
        else {
            return Err(json.mistyped("x, y, width and height for a cell"));
        };
        let (x, y, width, height) =
            (x.natural("x")?, y.natural("y")?, width.natural("width")?, height.natural("height")?);
        if x.saturating_add(width) > sheet_width.into()
            || y.saturating_add(height) > sheet_height.into()
        {
            return Err(json.error(
                ErrorCode::H5aValidation,
                &format!("a cell inside the sheet of {sheet_width} x {sheet_height}"),
            ));
        }
        cells.push(Cell { x: x as u32, y: y as u32, width: width as u32, height: height as u32 });
        Ok(())
    })?;
    Ok(cells)
}
