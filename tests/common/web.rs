//! h5animate and `.animate` files, field by field.

pub use super::wrap::{data_address, riff};
use super::{sff::png, words, zlib};

/// A sheet whose every pixel has its row as red and its column as green.
pub fn webp(width: u32, height: u32) -> Vec<u8> {
    let rgba: Vec<_> = (0..height)
        .flat_map(|y| (0..width).flat_map(move |x| [y as u8, x as u8, 0, 255]))
        .collect();
    let mut webp = Vec::new();
    image_webp::WebPEncoder::new(&mut webp)
        .encode(&rgba, width, height, image_webp::ColorType::Rgba8)
        .unwrap();
    webp
}

pub fn h5animate_with(sizes: &[(u32, u32)], webp: &[u8], json: &str) -> Vec<u8> {
    let info: Vec<_> = sizes.iter().flat_map(|&(width, height)| [width, height]).collect();
    let header = words(&[
        1,
        (4 + 4 * info.len() + webp.len()) as u32,
        json.len() as u32,
        sizes.len() as u32,
    ]);
    [&b"ANIM"[..], &header, &words(&info), webp, json.as_bytes()].concat()
}

pub fn h5animate((width, height): (u32, u32), json: &str) -> Vec<u8> {
    h5animate_with(&[(width, height)], &webp(width, height), json)
}

/// One opaque pixel of this red, as a JSON string.
pub fn bitmap(red: u8) -> String {
    data_address(&png((1, 1), [8, 2, 0], &[], &zlib(&[0, red, 0, 0])))
}

/// Pictures in slots 1 and 3, three steps, and then `members`.
pub fn animate(frames: &str, members: &str) -> String {
    format!(
        r#"{{"ratio":2,"bitmaps":["",{},null,{}],"frame_max":3,"frames":{frames}{members}}}"#,
        bitmap(1),
        bitmap(2)
    )
}
