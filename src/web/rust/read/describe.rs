//! What is in a file, in the shapes of `package/types.ts`.

use spritenom::{
    Asset, Character, Layer, Sound, Step, Timeline,
    air::{Action, CollisionBox, Element},
    mpbin::Track,
};

use super::content::Content;
use crate::json::{Json, object};

pub fn header(asset: &Asset<'_>) -> Json {
    let size = |(width, height): (u32, u32)| object! { "width": width, "height": height };
    let point = |(x, y): (i64, i64)| object! { "x": x, "y": y };
    match asset {
        Asset::Sff(sff) => object! { "version": sff.version().to_string() },
        Asset::Msf(msf) => object! {
            "version": msf.version().to_string(),
            "compressed": msf.is_compressed(),
            "pixelFormat": msf.pixel_format().to_string(),
            "canvas": size(msf.canvas_size()),
            "anchor": point(msf.anchor()),
            "fps": u32::from(msf.fps()),
        },
        Asset::Asf(asf) => {
            object! { "canvas": size(asf.canvas_size()), "anchor": point(asf.anchor()) }
        }
        Asset::Mpc(mpc) => {
            object! { "canvas": size(mpc.canvas_size()), "anchor": point(mpc.anchor()) }
        }
        Asset::Mif(mif) => object! {
            "version": mif.version().to_string(),
            "compressed": mif.is_compressed(),
            "canvas": size(mif.canvas_size()),
        },
        Asset::Mpbin(mpbin) => {
            object! { "version": mpbin.version().to_string(), "fps": mpbin.fps() }
        }
        _ => object! {},
    }
}

pub fn directions(asset: &Asset<'_>) -> Json {
    let ranges = (0..asset.directions()).map_while(|direction| asset.direction(direction));
    Json::list(ranges.map(|range| object! { "start": range.start, "end": range.end }))
}

pub fn palettes(content: &Content) -> Json {
    if let Some((character, _)) = content.character() {
        return Json::list(character.palette_numbers());
    }
    let keys = content
        .sff()
        .into_iter()
        .flat_map(|sff| (0..sff.palette_count()).filter_map(|index| sff.palette_info(index)?.key));
    Json::list(keys.filter(|key| key.group == 1).map(|key| key.number))
}

pub fn character((character, defs): (&Character, &[String])) -> Json {
    object! {
        "name": character.name(),
        "displayName": character.display_name(),
        "author": character.author(),
        "def": character.def_path(),
        "sff": character.sff_path(),
        "air": character.air_path(),
        "palette": character.palette_number(),
        "missingSprites": character.missing_sprites(),
        "defs": Json::list(defs.iter().map(String::as_str)),
    }
}

pub fn timeline(timeline: &Timeline) -> Json {
    let layer = |layer: &Layer| {
        object! {
            "image": layer.image,
            "x": layer.x,
            "y": layer.y,
            "scale": layer.scale,
            "opacity": layer.opacity,
            "mirror": layer.mirror,
            "rotate": layer.rotate,
        }
    };
    let sound = |sound: &Sound| {
        object! { "name": sound.name.as_str(), "volume": sound.volume, "pitch": sound.pitch }
    };
    let step = |step: &Step| {
        object! {
            "layers": Json::list(step.layers.iter().map(layer)),
            "sounds": Json::list(step.sounds.iter().map(sound)),
        }
    };
    object! { "ratio": timeline.ratio, "steps": Json::list(timeline.steps.iter().map(step)) }
}

pub fn track(track: Track<'_>) -> Json {
    let keyframes = track.keyframes();
    object! {
        "name": track.name(),
        "keyframeCount": keyframes.len(),
        "firstTick": keyframes.get(0).map(|keyframe| keyframe.tick),
        "lastTick": keyframes.iter().next_back().map(|keyframe| keyframe.tick),
    }
}

pub fn action_info(action: Action<'_>) -> Json {
    object! {
        "number": action.number(),
        "elementCount": action.element_count(),
        "loopStart": action.loop_start(),
        "ticks": action.ticks(),
    }
}

/// One default list of boxes may serve a million elements, so each list is written once, and an
/// element gives its position in `boxes`.
pub fn action(action: Action<'_>) -> Json {
    let (mut lists, mut positions) = (Vec::new(), std::collections::HashMap::new());
    let mut position = |boxes: &[CollisionBox]| {
        *positions.entry((boxes.as_ptr(), boxes.len())).or_insert_with(|| {
            lists.push(Json::list(boxes.iter().map(|it| Json::list(it.edges()))));
            lists.len() - 1
        })
    };
    let elements = Json::list(action.elements().map(|element: Element<'_>| {
        let moves = element.interpolation;
        let moving = [
            (moves.offset, "offset"),
            (moves.blend, "blend"),
            (moves.scale, "scale"),
            (moves.angle, "angle"),
        ];
        object! {
            "group": element.group,
            "number": element.number,
            "x": element.x,
            "y": element.y,
            "ticks": element.ticks,
            "flipX": element.flips_x,
            "flipY": element.flips_y,
            "blend": element.blend.to_string(),
            "scaleX": element.x_scale,
            "scaleY": element.y_scale,
            "angle": element.angle,
            "interpolate": Json::list(moving.iter().filter(|it| it.0).map(|it| it.1)),
            "attackBoxes": position(element.attack_boxes),
            "bodyBoxes": position(element.body_boxes),
        }
    }));
    object! { "info": action_info(action), "elements": elements, "boxes": Json::list(lists) }
}
