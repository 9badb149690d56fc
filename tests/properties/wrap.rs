//! Containers round nested data, with every length and checksum right, so that a fuzzer's changes
//! reach the decoder inside.

#![allow(dead_code, reason = "each test program uses its own part")]

use std::io::Write;

use arbitrary::{Result, Unstructured};
use base64::{Engine, engine::general_purpose::STANDARD};

pub fn words(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn zlib(content: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::ZlibEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(content).unwrap();
    encoder.finish().unwrap()
}

pub fn png_chunk(id: &[u8; 4], data: &[u8]) -> Vec<u8> {
    let body = [id, data].concat();
    [&(data.len() as u32).to_be_bytes(), &body[..], &crc32fast::hash(&body).to_be_bytes()].concat()
}

pub fn riff(chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    let chunk = |(id, data): &(&[u8; 4], &[u8])| {
        [&id[..], &words(&[data.len() as u32]), data, &vec![0; data.len() % 2]].concat()
    };
    let body: Vec<_> = chunks.iter().flat_map(chunk).collect();
    [&b"RIFF"[..], &words(&[4 + body.len() as u32]), b"WEBP", &body].concat()
}

pub fn data_address(picture: &[u8]) -> String {
    format!("\"data:image/png;base64,{}\"", STANDARD.encode(picture))
}

pub fn animate_of(picture: &[u8]) -> Vec<u8> {
    let bitmap = data_address(picture);
    format!(r#"{{"ratio":1,"bitmaps":[{bitmap}],"frame_max":1,"frames":[[[0,0,0,100,255]]]}}"#)
        .into()
}

/// An SFF file of one sprite and no palette.
pub fn sff_of(codec: u8, picture: &[u8]) -> Vec<u8> {
    let header = [&b"ElecbyteSpr\0\0\x01\0\x02"[..], &[0; 20], &words(&[68, 1, 0, 0, 96, 0, 0, 0])];
    let node = [0, 0x1_0001, 0, u32::from(codec) << 16 | 8 << 24, 0, 4 + picture.len() as u32, 0];
    [&header.concat(), &words(&node), &[0; 4][..], picture].concat()
}

/// A PNG of any shape. Its chunks are of the kinds that decoders know, with any content, in any
/// order; its rows are whole, and mostly have valid filters.
pub fn png(u: &mut Unstructured<'_>) -> Result<Vec<u8>> {
    const IDS: [&[u8; 4]; 14] = [
        b"PLTE", b"tRNS", b"PLTE", b"tRNS", b"IDAT", b"IEND", b"IHDR", b"acTL", b"fcTL", b"fdAT",
        b"sBIT", b"bKGD", b"iCCP", b"zTXt",
    ];
    let (width, height): (u32, u32) = (u.int_in_range(1..=70)?, u.int_in_range(1..=20)?);
    let (color, samples) = *u.choose(&[(3, 1), (0, 1), (2, 3), (4, 2), (6, 4)])?;
    let (depth, interlacing) = (*u.choose(&[8, 1, 2, 4, 16])?, u8::from(u.ratio(1, 3)?));
    let shape = [depth, color, 0, 0, interlacing];
    let head = [&width.to_be_bytes(), &height.to_be_bytes(), &shape[..]].concat();
    let mut chunks = vec![png_chunk(b"IHDR", &head)];
    for _ in 0..u.int_in_range(0..=4)? {
        let (id, len) = (*u.choose(&IDS)?, u.int_in_range(0..=800)?);
        let pattern: [u8; 12] = u.arbitrary()?;
        chunks.push(png_chunk(id, &pattern.into_iter().cycle().take(len).collect::<Vec<_>>()));
    }

    let adam7 = [
        [0, 8, 0, 8],
        [4, 8, 0, 8],
        [0, 4, 4, 8],
        [2, 4, 0, 4],
        [0, 2, 2, 4],
        [1, 2, 0, 2],
        [0, 1, 1, 2],
    ];
    let (pattern, filters): ([u8; 23], u8) = (u.arbitrary()?, *u.choose(&[5, 1, 6])?);
    let (mut bytes, mut rows) = (pattern.into_iter().cycle(), Vec::new());
    for &[x, across, y, down] in if interlacing == 1 { &adam7[..] } else { &[[0, 1, 0, 1]] } {
        let len =
            (width.saturating_sub(x).div_ceil(across) * samples * u32::from(depth)).div_ceil(8);
        for _ in (y..height).step_by(down as usize).filter(|_| len > 0) {
            rows.extend(bytes.next().map(|filter| filter % filters));
            rows.extend(bytes.by_ref().take(len as usize));
        }
    }
    let mut data = zlib(&rows);
    if u.ratio(1, 8)? {
        let at = u.choose_index(data.len())?;
        data[at] ^= u.arbitrary::<u8>()?;
    }
    let first_data = if u.ratio(1, 8)? { u.int_in_range(1..=chunks.len())? } else { chunks.len() };
    let parts = data.chunks(*u.choose(&[9000, 1, 2, 7])?).map(|part| png_chunk(b"IDAT", part));
    chunks.splice(first_data..first_data, parts);
    Ok([&b"\x89PNG\r\n\x1a\n"[..], &chunks.concat(), &png_chunk(b"IEND", &[])].concat())
}

/// A WebP of at most 256 pixels a side, from flags, the length of the alpha data, that data, and a
/// lossy or lossless stream.
pub fn webp(input: &[u8]) -> Option<Vec<u8>> {
    let (&[flags, low, high], rest) = input.split_first_chunk()?;
    let (alpha, stream) =
        rest.split_at(usize::from(u16::from_le_bytes([low, high])) % (rest.len() + 1));
    let mut stream = stream.to_vec();
    stream.resize(stream.len().max(12), 0);
    let (id, size) = if flags & 1 == 0 {
        let bits = u32::from_le_bytes(*stream[1..].first_chunk()?) & (0xFF | 0xFF << 14 | 1 << 28);
        stream.splice(..5, [0x2F].into_iter().chain(bits.to_le_bytes()));
        (b"VP8L", [bits as u8, (bits >> 14) as u8])
    } else {
        let tag = u32::from_le_bytes([stream[0], stream[1], stream[2], 0]);
        let tag = tag & 0x1E | ((tag >> 5) % (stream.len() as u32 - 9)) << 5;
        let size = [stream[6].max(1), stream[8].max(1)];
        stream.splice(
            ..10,
            tag.to_le_bytes()[..3].iter().copied().chain([0x9D, 1, 0x2A, size[0], 0, size[1], 0]),
        );
        (b"VP8 ", size.map(|side| side - 1))
    };
    let extended = [flags & 0x3C, 0, 0, 0, size[0], 0, 0, size[1], 0, 0];
    let chunks = [(b"VP8X", &extended[..]), (b"ALPH", alpha), (id, &stream)];
    let is_used = [flags & 2 != 0, flags & 2 != 0 && !alpha.is_empty(), true];
    Some(riff(
        &chunks
            .into_iter()
            .zip(is_used)
            .filter_map(|(chunk, used)| used.then_some(chunk))
            .collect::<Vec<_>>(),
    ))
}

/// The input of [`webp`] that gives a file's pixels.
pub fn webp_input(mut webp: &[u8]) -> Vec<u8> {
    let (mut flags, mut alpha, mut stream) = (0, &[][..], &[][..]);
    webp = &webp[12..];
    while let Some((&[a, b, c, d, e, f, g, h], rest)) = webp.split_first_chunk() {
        let (data, rest) = rest.split_at(u32::from_le_bytes([e, f, g, h]) as usize);
        match &[a, b, c, d] {
            b"VP8X" => flags |= 2 | data[0],
            b"ALPH" => alpha = data,
            id => (flags, stream) = (flags | u8::from(id == b"VP8 "), data),
        }
        webp = rest.get(data.len() % 2..).unwrap_or_default();
    }
    [&[flags][..], &(alpha.len() as u16).to_le_bytes(), alpha, stream].concat()
}
