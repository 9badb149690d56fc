//! The sparkle as h5animate, and as `.animate` in the forms that people save it in.

use std::io::Write;

use base64::{Engine, prelude::BASE64_STANDARD};
use flate2::{
    Compression,
    write::{DeflateEncoder, GzEncoder},
};
use serde_json::{Value, json};
use spritenom::{Image, Layer, Sound, Step, Timeline, h5animate::write::Writer};

use crate::{Corpus, Digest, Result, art, patched, picture::Picture, word_at, words};

const GLOW: usize = 0;
const RING: usize = 1;
const STAR: usize = 2;

pub fn build(corpus: &mut Corpus) -> Result {
    let (timeline, pictures) = (sparkle(), [art::glow(), art::ring(), art::star()]);
    let mut add = |path, bytes| corpus.add(path, bytes, digest(&timeline, &pictures));
    let file = h5animate(Writer::new(&timeline), &pictures)?;
    add("h5animate/sparkle_no_cells.h5animate", without_cells(&file)?);
    add("h5animate/sparkle.h5animate", file);

    let document = legacy(&timeline, &pictures)?;
    let text = document.to_string();
    let mut gzip = GzEncoder::new(Vec::new(), Compression::best());
    let mut deflate = DeflateEncoder::new(Vec::new(), Compression::best());
    gzip.write_all(text.as_bytes())?;
    deflate.write_all(text.as_bytes())?;
    let pretty = format!("\u{FEFF}{document:#}");
    add(
        "animate/sparkle_utf16.animate",
        pretty.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    );
    add("animate/sparkle_gzip.animate", gzip.finish()?);
    add("animate/sparkle_deflate.animate", deflate.finish()?);
    add("animate/sparkle.animate", text.into());

    let (timeline, pictures) = (rising_smoke(), [art::smoke()]);
    let file = h5animate(Writer::new(&timeline).lossy(90), &pictures)?;
    corpus.add("h5animate/smoke_lossy.h5animate", file, digest(&timeline, &pictures));
    Ok(())
}

fn layer(image: usize, [x, y]: [i32; 2], scale: i32, opacity: i32, rotate: i32) -> Layer {
    let mut layer = Layer::new(image, x.into(), y.into());
    (layer.scale, layer.opacity, layer.rotate) = (scale.into(), opacity.into(), rotate.into());
    layer
}

/// A star flares and turns, while a ring and four small stars fly out.
fn sparkle() -> Timeline {
    let flare = [20, 50, 90, 120, 130, 120, 105, 90, 70, 50, 30, 15];
    let steps = (0..).zip(flare).map(|(tick, size)| {
        let (mut step, fading) = (Step::default(), 255 - tick * 20);
        step.layers.push(layer(GLOW, [0, 0], size + 20, fading, 0));
        step.layers.push(layer(RING, [0, 0], 30 + tick * 12, fading, 0));
        for [x, y] in [[-1, -1], [1, -1], [-1, 1], [1, 1]].into_iter().filter(|_| tick > 2) {
            let mut small = layer(STAR, [x * tick * 4, y * tick * 4], 35, fading, tick * 10);
            small.mirror = x > 0;
            step.layers.push(small);
        }
        step.layers.push(layer(STAR, [0, 0], size, 255, tick * 8));
        step
    });
    let mut steps: Vec<_> = steps.chain([Step::default()]).collect();
    let mut higher = Sound::new("闪光.ogg");
    higher.pitch = Some(120.0);
    steps[0].sounds.push(Sound::new("chime.ogg"));
    steps[3].sounds.push(higher);
    Timeline::new(2.0, steps)
}

fn rising_smoke() -> Timeline {
    let steps = (0..8).map(|tick| {
        let mut step = Step::default();
        step.layers.push(layer(0, [tick, -4 * tick], 60 + 10 * tick, 255 - 30 * tick, 0));
        step
    });
    let mut timeline = Timeline::new(1.5, steps.collect());
    timeline.unknown.insert("title".into(), r#""smoke""#.into());
    timeline
}

fn digest(timeline: &Timeline, pictures: &[Picture]) -> Digest {
    let pixels: Vec<_> = pictures.iter().map(|picture| picture.rgba(&art::palette())).collect();
    let sizes = pictures.iter().map(Picture::size);
    let mut digest = Digest::default();
    digest.animation(timeline, sizes.zip(pixels.iter().map(Vec::as_slice)));
    digest
}

fn h5animate(mut writer: Writer, pictures: &[Picture]) -> Result<Vec<u8>> {
    for picture in pictures {
        let rgba = picture.rgba(&art::palette()).concat();
        writer.push(&Image::from_rgba(picture.width, picture.height, rgba)?)?;
    }
    Ok(writer.finish()?)
}

/// The file as the original converter would write it, leaving readers to guess the cells.
fn without_cells(file: &[u8]) -> Result<Vec<u8>> {
    edit_metadata(file, |metadata| {
        metadata.as_object_mut().map(|members| members.remove("cells"));
    })
}

pub fn edit_metadata(file: &[u8], edit: impl FnOnce(&mut Value)) -> Result<Vec<u8>> {
    let (front, text) = file.split_at(16 + word_at(file, 8));
    let mut metadata = serde_json::from_slice(text)?;
    edit(&mut metadata);
    let text = metadata.to_string();
    Ok(patched([front, text.as_bytes()].concat(), 12, &words(&[text.len() as u32])))
}

/// An empty slot comes before each picture, so that readers must renumber the layers.
fn legacy(timeline: &Timeline, pictures: &[Picture]) -> Result<Value> {
    let mut bitmaps = Vec::new();
    for picture in pictures {
        bitmaps.extend([String::new(), data_uri(picture)?]);
    }
    let (mut frames, mut sounds, mut pitches) = (Vec::new(), json!({}), json!({}));
    for (step, key) in timeline.steps.iter().zip(1..) {
        let layers = step.layers.iter().map(|layer| {
            let Layer { image, x, y, scale, opacity, mirror, rotate, .. } = *layer;
            [(image * 2 + 1) as f64, x, y, scale, opacity, mirror.into(), rotate].map(|n| n as i32)
        });
        frames.push(layers.collect::<Vec<_>>());
        for sound in &step.sounds {
            sounds[format!("{key}")] = json!(sound.name);
            if let Some(pitch) = sound.pitch {
                pitches[format!("{key}")] = json!(pitch as i32);
            }
        }
    }
    Ok(json!({
        "ratio": timeline.ratio as i32, "se": sounds, "pitch": pitches,
        "bitmaps": bitmaps, "frame_max": frames.len(), "frames": frames,
    }))
}

fn data_uri(picture: &Picture) -> Result<String> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, picture.width, picture.height);
    encoder.set_color(png::ColorType::Rgba);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(picture.rgba(&art::palette()).as_flattened())?;
    writer.finish()?;
    Ok(format!("data:image/png;base64,{}", BASE64_STANDARD.encode(bytes)))
}
