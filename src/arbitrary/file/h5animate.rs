//! Valid h5animate files.

use ::arbitrary::{Result, Unstructured};

use super::{Digest, accepted, paint};
use crate::{
    format::h5animate::write::Writer,
    model::{Image, Layer, Sound, Step, Timeline, UnknownKeys},
};

pub(super) fn generate(u: &mut Unstructured, digest: &mut Digest) -> Result<Vec<u8>> {
    let picture_count = u.int_in_range(0..=4)?;
    let steps = (0..u.int_in_range(0..=5)?).map(|_| step(u, picture_count));
    let steps = steps.collect::<Result<_>>()?;
    let mut timeline = Timeline::new(*u.choose(&[1.0, 2.0, 0.75])?, steps);
    timeline.unknown = unknown_keys(u)?;

    let mut writer = Writer::new(&timeline);
    let mut pictures = Vec::new();
    for _ in 0..picture_count {
        let (size, opaque) = (paint::size(u)?, u.arbitrary()?);
        let pixels = paint::true_color(u, paint::area(size), opaque)?;
        let image = accepted(Image::from_rgba(size[0], size[1], pixels.concat()))?;
        accepted(writer.push(&image))?;
        pictures.push((size, pixels));
    }
    digest.animation(&timeline, pictures.iter().map(|(size, pixels)| (*size, &pixels[..])));
    accepted(writer.finish())
}

fn step(u: &mut Unstructured, picture_count: usize) -> Result<Step> {
    let mut step = Step { unknown: unknown_keys(u)?, ..Step::default() };
    for _ in 0..u.int_in_range(0..=picture_count)? {
        step.layers.push(Layer {
            image: u.choose_index(picture_count)?,
            x: number(u, -200, 200)?,
            y: number(u, -200, 200)?,
            scale: number(u, 1, 500)?,
            opacity: number(u, 0, 255)?,
            mirror: u.arbitrary()?,
            rotate: number(u, -360, 360)?,
        });
    }
    for _ in 0..u.int_in_range(0..=2)? {
        let mut sound = Sound::new(*u.choose(&["hit.wav", "剑.mp3", "a \"b\"\n.ogg"])?);
        sound.volume = u.arbitrary::<bool>()?.then_some(number(u, 0, 100)?);
        sound.pitch = u.arbitrary::<bool>()?.then_some(number(u, 30, 300)?);
        sound.unknown = unknown_keys(u)?;
        step.sounds.push(sound);
    }
    Ok(step)
}

/// A whole number, or one in tenths.
fn number(u: &mut Unstructured, least: i32, most: i32) -> Result<f64> {
    let parts = *u.choose(&[1, 10])?;
    Ok(f64::from(u.int_in_range(least * parts..=most * parts)?) / f64::from(parts))
}

fn unknown_keys(u: &mut Unstructured) -> Result<UnknownKeys> {
    let members = [("note", r#""été""#), ("tags", r#"[1, {"frame": null}]"#)];
    let chosen = members.into_iter().take(u.int_in_range(0..=2)?);
    Ok(chosen.map(|(key, json)| (key.into(), json.into())).collect())
}
