//! Files that buy the most time, memory or output for their size. The tests check their verdicts,
//! and the benchmark measures them.

use std::io::Write;

use super::{
    mif, miu, mpbin,
    sff::{self, V2Node},
    web, words, wrap, zlib,
};

pub fn noise(len: usize) -> Vec<u8> {
    let mut bytes = vec![0; len];
    fastrand::Rng::with_seed(1).fill(&mut bytes);
    bytes
}

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

pub fn tight_zlib(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

/// An `.animate` of these pictures and `steps` steps, the first of which has these layers.
pub fn animate(pictures: &[&[u8]], steps: usize, layers: &str) -> Vec<u8> {
    let bitmaps: Vec<_> = pictures.iter().map(|picture| web::data_address(picture)).collect();
    let bitmaps = bitmaps.join(",");
    format!(r#"{{"ratio":1,"bitmaps":[{bitmaps}],"frame_max":{steps},"frames":[[{layers}]]}}"#)
        .into()
}

pub fn dot() -> Vec<u8> {
    sff::png((1, 1), [8, 6, 0], &[], &zlib(&[0, 1, 2, 3, 255]))
}

/// A package whose entries all hold the same data.
pub fn package(names: &[String], size: usize, packed: &[u8]) -> Vec<u8> {
    let record = |name: &String| {
        let fields = words(&[0, 16, size as u32, packed.len() as u32]);
        [&(name.len() as u16).to_le_bytes(), name.as_bytes(), &fields].concat()
    };
    let index: Vec<_> = names.iter().flat_map(record).collect();
    [
        &words(&[100, names.len() as u32, 16 + packed.len() as u32, index.len() as u32]),
        packed,
        &index,
    ]
    .concat()
}

pub fn many_small_sprites(count: u32) -> Vec<u8> {
    let sprite = |at: u32| V2Node {
        key: ((at >> 8) as u16, at as u16 & 255),
        ..sff::raw((8, 8), &at.wrapping_mul(2_654_435_761).to_le_bytes().repeat(16))
    };
    sff::v2(1, &[(1, 256)], &(0..count).map(sprite).collect::<Vec<_>>())
}

/// Each number prints as over 300 digits.
pub fn tiny_numbers(layers: usize) -> Vec<u8> {
    gzip(&animate(
        &[&dot()],
        1,
        &vec!["[0,5e-324,5e-324,5e-324,5e-324,0,5e-324]"; layers].join(","),
    ))
}

/// Layers of 4,095 pixels a side.
pub fn large_layers(layers: usize) -> Vec<u8> {
    animate(&[&dot()], 1, &vec!["[0,0,0,409500,128]"; layers].join(","))
}

/// Sprites of `side` pixels a side that share one PNG, whose rows repeat `pattern`.
pub fn shared_png(
    side: u16,
    count: usize,
    (codec, shape): (u8, [u8; 3]),
    pattern: &[u8],
) -> Vec<u8> {
    let samples = [1, 0, 3, 1, 2, 0, 4][usize::from(shape[1])];
    let len = (usize::from(side) * samples * usize::from(shape[0])).div_ceil(8);
    let mut bytes = pattern.iter().copied().cycle();
    let filter = if codec == 10 { 0 } else { 4 };
    let rows: Vec<_> = (0..side)
        .flat_map(|_| [vec![filter], bytes.by_ref().take(len).collect()])
        .flatten()
        .collect();
    let palette = if shape[1] == 3 { sff::png_chunk(b"PLTE", &noise(768)) } else { Vec::new() };
    let first = sff::coded(
        codec,
        (side, side),
        &sff::png((side.into(), side.into()), shape, &palette, &tight_zlib(&rows)),
    );
    let again = |number| V2Node {
        key: (0, number as u16),
        shares: Some(0),
        data: Vec::new(),
        ..first.clone()
    };
    sff::v2(1, &[(1, 256)], &[vec![first.clone()], (1..count).map(again).collect()].concat())
}

/// A frame of noise, shown again and again.
pub fn repeated_mif(side: u32, frames: u32) -> Vec<u8> {
    let repeats = b"\x01\0\0\0\0".repeat(frames as usize - 1);
    mif((side, side), 9, frames, &[vec![0], noise(2 * (side * side) as usize), repeats].concat())
}

pub fn deep_folders(count: usize) -> Vec<u8> {
    let names: Vec<_> = (0..count).map(|at| format!("{at}/{}f", "a/".repeat(15))).collect();
    package(&names, 0, &zlib(b""))
}

/// A zstd frame with no checksum, from each block's kind, length and content.
pub fn zstd_blocks<'a>(blocks: impl Iterator<Item = (u32, u32, &'a [u8])>) -> Vec<u8> {
    let mut frame = b"\x28\xb5\x2f\xfd\0\x50".to_vec();
    for (kind, len, content) in blocks {
        frame.extend(&(len << 3 | kind << 1).to_le_bytes()[..3]);
        frame.extend(content);
    }
    [frame, vec![1, 0, 0]].concat()
}

/// Frames of 1,024 pixels a side. The first is clear and the rest white, which the palette lacks.
pub fn flat_msf(frames: u32) -> Vec<u8> {
    let blob = zstd_blocks(
        (0..32 * frames).map(|at| (1, 1 << 17, if at < 32 { &[0][..] } else { &[255] })),
    );
    let table: Vec<_> = (0..frames).map(|at| ((0, 0), (1024, 1024), at << 22, 4 << 20)).collect();
    miu::msf(1, 0, &table, &[], &blob)
}

/// One pixel after `len` bytes of empty zstd blocks, with a spare byte after each `gap` of them.
pub fn idle_msf(len: usize, gap: usize) -> Vec<u8> {
    let blocks =
        (1..len / 3).map(|at| if at % (gap / 3) == 0 { (0, 1, &[0][..]) } else { (0, 0, &[][..]) });
    miu::msf(
        1,
        0,
        &[((0, 0), (1, 1), 0, 4)],
        &[],
        &zstd_blocks(blocks.chain([(0, 4, &[1, 2, 3, 255][..])])),
    )
}

/// zlib data of `len` bytes of empty blocks, with a zero after each `gap` of them, and its content.
pub fn idle_zlib(len: usize, gap: usize) -> (Vec<u8>, usize) {
    let (empty, zero) = (b"\x02\x08\x20\x80\x00".repeat(gap / 5), b"\x00\x01\x00\xfe\xff\x00");
    let count = len / gap;
    let adler = (count as u32 % 65_521) << 16 | 1;
    let blocks = [&empty, &zero[..]].concat().repeat(count);
    ([b"\x78\x01", &blocks[..], b"\x03\x00", &adler.to_be_bytes()].concat(), count)
}

pub fn idle_package(len: usize, gap: usize) -> Vec<u8> {
    let (packed, size) = idle_zlib(len, gap);
    package(&["idle".into()], size, &packed)
}

/// A lossy WebP of `side` pixels a side, from bytes that need only look like one.
pub fn lossy_webp(side: u16, header: &[u8], data: &[u8]) -> Vec<u8> {
    let tag = ((header.len() as u32) << 5 | 0x10).to_le_bytes();
    let stream = [&tag[..3], b"\x9d\x01\x2a", &super::halves(&[side, side]), header, data].concat();
    wrap::riff(&[(b"VP8 ", &stream)])
}

/// Particles that all fill the view, for `ticks` ticks.
pub fn particles(count: usize, ticks: i32) -> Vec<u8> {
    mpbin(&vec![(&b""[..], &[(0, 0.0), (ticks, 0.0)][..]); count])
}

/// A zlib stream of zeros, each in a block that declares every code, which makes a decoder build
/// its largest tables.
pub fn one_byte_blocks(eights: usize) -> Vec<u8> {
    // Fields start at their low bit, and codes at their high one.
    let field = |value: u32, width: u32| (0..width).map(move |bit| (value >> bit) as u8 & 1);
    let head = [(0, 1), (2, 2), (29, 5), (29, 5), (8, 4)].into_iter();
    let length_codes = [0, 0, 0, 0, 2, 0, 2, 0, 0, 2, 0, 2].map(|length| (length, 3));
    let mut bits: Vec<_> = head.chain(length_codes).flat_map(|it| field(it.0, it.1)).collect();
    // The codes of the lengths 8, 9, 4 and 5, and how many symbols have each.
    for (code, count) in [(2, 226), (3, 60), (0, 2), (1, 28)] {
        bits.extend((0..count).flat_map(|_| field(code, 2).rev()));
    }
    bits.extend(field(0, 8).chain(field(2 * 226 + 30, 9).rev()));
    let byte = |bits: &[u8]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit);
    let blocks: Vec<_> = bits.repeat(8).chunks(8).map(byte).collect();
    let adler = (8 * eights as u32 % 65_521) << 16 | 1;
    [&[0x78, 0x9C][..], &blocks.repeat(eights), &[3, 0], &adler.to_be_bytes()].concat()
}
