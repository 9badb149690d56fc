//! Digest lines from source pictures. It shares no code with the readers that it is a check on.
//!
//! The corpus generator includes this file too, so it names the crate's types through `super`.

use serde_json::Value;

use super::{Keyframe, Rgba, SpriteKey, Timeline};

#[derive(Default)]
pub(super) struct Digest {
    lines: Vec<String>,
    /// How many images or tracks there are so far.
    items: usize,
}

impl Digest {
    pub(super) fn image(
        &mut self,
        key: Option<SpriteKey>,
        [width, height]: [u32; 2],
        [left, top]: [i64; 2],
        delay_ms: u32,
        pixels: &[Rgba],
    ) {
        let name = key.map_or("-".into(), |key| format!("{},{}", key.group, key.number));
        let place = match pixels {
            [] => "0\t0\t0\t0".into(),
            _ => format!("{width}\t{height}\t{left}\t{top}"),
        };
        let delay = if delay_ms == 0 { "-".into() } else { delay_ms.to_string() };
        let visible = pixels.iter().flat_map(|&pixel| if pixel[3] == 0 { [0; 4] } else { pixel });
        self.item("image", &format!("{name}\t{place}\t{delay}"), visible);
    }

    /// A whole animation: its ratio, its pictures and its steps.
    pub(super) fn animation<'a>(
        &mut self,
        timeline: &Timeline,
        pictures: impl Iterator<Item = ([u32; 2], &'a [Rgba])>,
    ) {
        self.lines.push(format!("ratio\t{}\n", timeline.ratio));
        for (size, pixels) in pictures {
            self.image(None, size, size.map(|side| -i64::from(side / 2)), 0, pixels);
        }
        for (index, step) in timeline.steps.iter().enumerate() {
            let layers = list(step.layers.iter().map(|layer| {
                let place = [layer.image as f64, layer.x, layer.y, layer.scale];
                let look = [layer.opacity, layer.mirror.into(), layer.rotate];
                list(place.iter().chain(&look).map(f64::to_string))
            }));
            let sounds = list(step.sounds.iter().map(|sound| {
                let pitch = sound.pitch.map_or("null".into(), |pitch| pitch.to_string());
                format!("[{},{pitch}]", Value::from(sound.name.as_str()))
            }));
            self.lines.push(format!("step\t{index}\t{layers}\t{sounds}\n"));
        }
    }

    pub(super) fn track(&mut self, name: &str, keyframes: &[Keyframe]) {
        let records = keyframes.iter().flat_map(|keyframe| {
            let position = keyframe.position.into_iter().flat_map(f32::to_be_bytes);
            let look = keyframe.color.into_iter().chain(keyframe.size.to_be_bytes());
            keyframe.tick.to_be_bytes().into_iter().chain(position).chain(look)
        });
        self.item("track", &format!("{}\t{}", Value::from(name), keyframes.len()), records);
    }

    /// A numbered line that ends in the CRC of `content`.
    pub(super) fn item(&mut self, kind: &str, fields: &str, content: impl Iterator<Item = u8>) {
        let crc = crc32fast::hash(&content.collect::<Vec<_>>());
        self.lines.push(format!("{kind}\t{}\t{fields}\t{crc:08x}\n", self.items));
        self.items += 1;
    }

    pub(super) fn into_text(self) -> String {
        self.lines.concat()
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(","))
}
