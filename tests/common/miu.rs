//! MSF, ASF, MPC and SHD files, field by field. Each has the same three colours.

use spritenom::Rgba;

use super::{halves, words};

pub const CLEAR: Rgba = [0; 4];
/// The fourth byte of every colour.
pub const STORED_ALPHA: u8 = 100;

pub fn color(index: u8, alpha: u8) -> Rgba {
    [10 + index, 20, 30, alpha]
}

fn reversed_palette() -> Vec<u8> {
    (0..3).flat_map(|index| [30, 20, 10 + index, STORED_ALPHA]).collect()
}

fn signature(text: &str, len: usize) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    bytes.resize(len, 0);
    bytes
}

/// A frame's place, size, and offset and length in the blob.
pub type MsfFrame = ((i16, i16), (u16, u16), u32, u32);

/// A canvas of 2 x 2 with its anchor at 1,1, at 16 frames a second.
pub fn msf(
    flags: u16,
    pixel_format: u8,
    frames: &[MsfFrame],
    chunks: &[u8],
    blob: &[u8],
) -> Vec<u8> {
    let mut file = [
        &b"MSF2"[..],
        &halves(&[2, flags, 2, 2, frames.len() as u16]),
        &[2, 16],
        &halves(&[1, 1, 0, 0]),
        &[pixel_format, 3, 0, 0],
    ]
    .concat();
    file.extend((0..3).flat_map(|index| color(index, STORED_ALPHA)));
    for &((x, y), (width, height), offset, len) in frames {
        file.extend([halves(&[x as u16, y as u16, width, height]), words(&[offset, len])].concat());
    }
    [&file, chunks, b"END\0\xff\xff\xff\xff", blob].concat()
}

/// With a checksum, and without the content's size.
pub fn zstd(content: &[u8]) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    std::io::Write::write_all(&mut encoder, content).unwrap();
    encoder.finish().unwrap()
}

/// `frames` are offsets and lengths within `data`.
pub fn asf_with((width, height): (u32, u32), frames: &[(u32, u32)], data: &[u8]) -> Vec<u8> {
    let start = 64 + 12 + 8 * frames.len() as u32;
    let table: Vec<_> = frames.iter().flat_map(|&(offset, len)| [start + offset, len]).collect();
    let header =
        words(&[width, height, frames.len() as u32, 1, 3, 60, -3i32 as u32, 5, 0, 0, 0, !0]);
    [&signature("ASF 1.01", 16), &header, &reversed_palette(), &words(&table), data].concat()
}

pub fn asf(size: (u32, u32), runs: &[u8]) -> Vec<u8> {
    asf_with(size, &[(0, runs.len() as u32)], runs)
}

pub fn mpc_frame((width, height): (u32, u32), runs: &[u8]) -> Vec<u8> {
    [&words(&[20 + runs.len() as u32, width, height, 0, 0]), runs].concat()
}

/// `kind` is `MPC` or `SHD`. The nominal size is 9 x 20, and the raw bottom 1.
pub fn mpc_with(kind: &str, coding: u32, offsets: &[u32], records: &[u8]) -> Vec<u8> {
    let header =
        words(&[0, 9, 20, offsets.len() as u32, 1, 3, 100, 1, coding, 0, 0, 0, 0, 0, 0, 0]);
    let palette = if kind == "MPC" { reversed_palette() } else { Vec::new() };
    [&signature(&format!("{kind} File Ver2.0"), 64), &header, &palette, &words(offsets), records]
        .concat()
}

pub fn mpc(size: (u32, u32), runs: &[u8]) -> Vec<u8> {
    mpc_with("MPC", 0, &[0], &mpc_frame(size, runs))
}
