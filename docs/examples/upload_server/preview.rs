//! The first frames and names of a file, in a bounded size.

use base64::{Engine, prelude::BASE64_STANDARD};
use serde_json::{Value, json};
use spritenom::Event;

const FRAMES: usize = 8;
const LONGEST_SIDE: u32 = 128;
const NAMES: usize = 16;
const NAME_CHARACTERS: usize = 100;

#[derive(Default)]
pub struct Preview {
    pub frames: Vec<Value>,
    /// Of tracks or entries. They come from the file: show them as text, and never as a path.
    pub names: Vec<String>,
    /// Null unless the upload is a ZIP.
    pub character: Value,
}

impl Preview {
    pub fn add(&mut self, event: Event<'_>) {
        let wants_name = self.names.len() < NAMES;
        match event {
            Event::Frame(frame) if self.frames.len() < FRAMES && frame.info().pixel_count() > 0 => {
                let info = frame.info();
                let png = thumbnail(frame.into_rgba(), (info.width, info.height), LONGEST_SIDE);
                self.frames.push(json!({
                    "index": info.index,
                    "name": info.key.map(|key| key.to_string()),
                    "width": info.width,
                    "height": info.height,
                    "png": png.ok().map(|png| BASE64_STANDARD.encode(png)),
                }));
            }
            Event::Track(part) if wants_name && part.start() == 0 => {
                let name = part.name_bytes();
                self.add_name(&String::from_utf8_lossy(
                    &name[..name.len().min(4 * NAME_CHARACTERS)],
                ));
            }
            Event::Entry(entry) if wants_name => self.add_name(&entry.name()),
            _ => {}
        }
    }

    fn add_name(&mut self, name: &str) {
        self.names.push(shortened(name));
    }
}

pub fn shortened(name: &str) -> String {
    name.chars().take(NAME_CHARACTERS).collect()
}

/// A new PNG of every n-th pixel. No byte of the upload reaches a browser's decoders.
pub fn thumbnail(
    rgba: &[u8],
    (width, height): (u32, u32),
    longest: u32,
) -> Result<Vec<u8>, png::EncodingError> {
    let step = width.max(height).div_ceil(longest);
    let rows = rgba.as_chunks::<4>().0.chunks(width as usize).step_by(step as usize);
    let pixels: Vec<_> = rows.flat_map(|row| row.iter().step_by(step as usize)).copied().collect();

    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, width.div_ceil(step), height.div_ceil(step));
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fast);
    let mut writer = encoder.write_header()?;
    writer.write_image_data(pixels.as_flattened())?;
    writer.finish()?;
    Ok(png)
}
