//! SFF files, field by field.

use spritenom::Rgba;

pub use super::wrap::png_chunk;
use super::{halves, words};

/// Colour `index` of the test palette that `tint` names.
pub fn color(tint: u8, index: u8) -> Rgba {
    [tint, index, 7, if index == 0 { 0 } else { 255 }]
}

/// A PCX palette, with its marker.
pub fn pcx_palette(tint: u8) -> Vec<u8> {
    std::iter::once(0x0C).chain((0..=255).flat_map(|index| [tint, index, 7])).collect()
}

pub fn pcx_with((width, height): (u16, u16), planes: u8, stride: u16, runs: &[u8]) -> Vec<u8> {
    let mut header =
        [&[0x0A, 5, 1, 8][..], &halves(&[0, 0, width.wrapping_sub(1), height.wrapping_sub(1)])]
            .concat();
    header.resize(65, 0);
    header.extend([&[planes][..], &halves(&[stride])].concat());
    header.resize(128, 0);
    [&header, runs].concat()
}

/// One pixel of index 1, and then `tail`.
pub fn dot(tail: &[u8]) -> Vec<u8> {
    [&pcx_with((1, 1), 1, 1, &[1]), tail].concat()
}

#[derive(Clone, Default)]
pub struct V1Node {
    pub key: (u16, u16),
    pub axis: (i16, i16),
    pub link: u16,
    pub is_shared: bool,
    pub data: Vec<u8>,
    pub overstated: u32,
}

pub fn own(group: u16, tint: u8) -> V1Node {
    V1Node { key: (group, 0), data: dot(&pcx_palette(tint)), ..V1Node::default() }
}

pub fn shared(group: u16) -> V1Node {
    V1Node { key: (group, 0), is_shared: true, data: dot(&[]), ..V1Node::default() }
}

pub fn v1_link(link: u16) -> V1Node {
    V1Node { key: (77, link), link, ..V1Node::default() }
}

pub fn v1(palette_type: u8, nodes: &[V1Node]) -> Vec<u8> {
    let mut file = [
        &b"ElecbyteSpr\0\0\x01\0\x01"[..],
        &words(&[99, nodes.len() as u32, 512, 512]),
        &[palette_type],
    ]
    .concat();
    file.resize(512, 0);
    for node in nodes {
        let next = (file.len() + 32 + node.data.len()) as u32;
        file.extend(words(&[next, node.data.len() as u32 + node.overstated]));
        file.extend(halves(&[
            node.axis.0 as u16,
            node.axis.1 as u16,
            node.key.0,
            node.key.1,
            node.link,
            node.is_shared.into(),
        ]));
        file.extend([&[0; 12], &node.data[..]].concat());
    }
    file
}

#[derive(Clone, Default)]
pub struct V2Node {
    pub key: (u16, u16),
    pub size: (u16, u16),
    pub link: u16,
    pub codec: u8,
    pub depth: u8,
    pub palette: u16,
    pub data: Vec<u8>,
    /// Uses the data of this earlier node, and not its own.
    pub shares: Option<usize>,
}

pub fn raw(size: (u16, u16), data: &[u8]) -> V2Node {
    V2Node { size, depth: 8, data: data.to_vec(), ..V2Node::default() }
}

/// The length prefix is wrong, as it may be.
pub fn coded(codec: u8, size: (u16, u16), stream: &[u8]) -> V2Node {
    V2Node { codec, ..raw(size, &[&[0xFF; 4], stream].concat()) }
}

pub fn v2_link(link: u16, palette: u16) -> V2Node {
    V2Node { link, palette, ..V2Node::default() }
}

/// A palette's tint and its number of colours. With none, the tint is the palette that it links to.
pub type V2Palette = (u8, u16);
/// The fourth byte of every colour.
pub const STORED_ALPHA: u8 = 200;

/// Palette `n` is named 1,`n + 1`.
pub fn v2(minor: u8, palettes: &[V2Palette], nodes: &[V2Node]) -> Vec<u8> {
    let (mut palette_table, mut sprite_table, mut data, mut ranges) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    for (&(tint, colors), number) in palettes.iter().zip(1..) {
        palette_table.extend(
            [
                halves(&[1, number, colors, tint.into()]),
                words(&[data.len() as u32, 4 * u32::from(colors)]),
            ]
            .concat(),
        );
        data.extend((0..colors).flat_map(|index| [tint, index as u8, 7, STORED_ALPHA]));
    }
    for node in nodes {
        let range: [u32; 2] = node
            .shares
            .map_or([data.len() as u32, node.data.len() as u32], |earlier| ranges[earlier]);
        ranges.push(range);
        sprite_table.extend(halves(&[
            node.key.0,
            node.key.1,
            node.size.0,
            node.size.1,
            0,
            0,
            node.link,
        ]));
        sprite_table.extend(
            [&[node.codec, node.depth][..], &words(&range), &halves(&[node.palette, 0])].concat(),
        );
        data.extend(if node.shares.is_none() { &node.data[..] } else { &[] });
    }
    let sprites_at = 512 + palette_table.len() as u32;
    let data_at = sprites_at + sprite_table.len() as u32;
    let mut file = [&b"ElecbyteSpr\0"[..], &[0, minor, 0, 2], &[0; 20]].concat();
    file.extend(words(&[
        sprites_at,
        nodes.len() as u32,
        512,
        palettes.len() as u32,
        data_at,
        data.len() as u32,
        0,
        0,
    ]));
    file.resize(512, 0);
    [file, palette_table, sprite_table, data].concat()
}

/// `shape` is the depth, the colour type and the interlacing. `extra` goes before the data.
pub fn png((width, height): (u32, u32), shape: [u8; 3], extra: &[u8], zlib: &[u8]) -> Vec<u8> {
    let head =
        [&width.to_be_bytes()[..], &height.to_be_bytes(), &[shape[0], shape[1], 0, 0, shape[2]]]
            .concat();
    let (first, second) = zlib.split_at(zlib.len() / 2);
    [
        &b"\x89PNG\r\n\x1a\n"[..],
        &png_chunk(b"IHDR", &head),
        extra,
        &png_chunk(b"IDAT", first),
        &png_chunk(b"IDAT", second),
        &png_chunk(b"IEND", &[]),
    ]
    .concat()
}
