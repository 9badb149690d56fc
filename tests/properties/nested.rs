//! Nested PNG, WebP, zstd and gzip, in containers that are otherwise right: no decoder panics, the
//! memory limit holds, and we agree with another reader of the same data.

use std::{
    io::{Cursor, Read},
    sync::LazyLock,
};

use arbitrary::Unstructured;
use spritenom::{Asset, Decoder, ErrorKind, Format, Options, kernel::Kernels};

use super::{
    container::keeps_to_the_memory_limit,
    limits::SMALL,
    wrap::{self, words},
};

fn open(file: &[u8], format: Format) -> spritenom::Result<Asset<'_>> {
    Asset::open_with(file, &Options::new().limits(SMALL).format(format))
}

/// The largest picture that the limits allow, with every bit set.
static WHITE: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let head = [&[0, 0, 1, 0].repeat(2)[..], &[8, 6, 0, 0, 0]].concat();
    let rows = wrap::zlib(&[&[0][..], &[255; 1024]].concat().repeat(256));
    let chunks = [(b"IHDR", &head[..]), (b"IDAT", &rows), (b"IEND", &[])];
    let chunks = chunks.map(|(id, data)| wrap::png_chunk(id, data)).concat();
    wrap::sff_of(12, &[&b"\x89PNG\r\n\x1a\n"[..], &chunks].concat())
});

/// It is the same at every level, and whatever the decoder's buffers held before.
fn first_picture(file: &[u8], format: Format) -> Option<Vec<u8>> {
    keeps_to_the_memory_limit(format, file);
    let asset = open(file, format).ok()?;
    let picture = asset.images().next()?.ok()?.into_rgba();
    let white = open(&WHITE, Format::Sff).expect("it is valid");
    for mut decoder in Kernels::available().into_iter().map(Decoder::with_kernels) {
        white.decode(0, &mut decoder).expect("it is valid");
        assert!(asset.decode(0, &mut decoder).is_ok_and(|frame| frame.into_rgba() == picture));
    }
    Some(picture)
}

/// The colours that the png crate finds in the file itself.
fn png_as_others_read_it(png: &[u8]) -> Option<Vec<u8>> {
    let mut decoder = png::Decoder::new(Cursor::new(png));
    decoder.set_transformations(png::Transformations::normalize_to_color8());
    let mut reader = decoder.read_info().ok().filter(|it| it.info().frame_control.is_none())?;
    let mut samples = vec![0; reader.output_buffer_size()?];
    let color = reader.next_frame(&mut samples).ok()?.color_type;
    let rgba = |pixel: &[u8]| match *pixel {
        [gray] => [gray, gray, gray, 255],
        [gray, alpha] => [gray, gray, gray, alpha],
        [r, g, b, ref alpha @ ..] => [r, g, b, *alpha.first().unwrap_or(&255)],
        [] => unreachable!(),
    };
    Some(samples.chunks(color.samples()).flat_map(rgba).collect())
}

pub fn png(data: &[u8]) {
    let Ok(png) = wrap::png(&mut Unstructured::new(data)) else { return };
    first_picture(&wrap::sff_of(10, &png), Format::Sff);
    let in_sff = first_picture(&wrap::sff_of(12, &png), Format::Sff);
    assert_eq!(in_sff, first_picture(&wrap::animate_of(&png), Format::Animate));
    // It is shown only what we accept, as it panics on some of the rest. It compares pixels with
    // the whole of a colour key that is too long, where we cut the key.
    let has_odd_key = png[25] != 3 && png.windows(4).any(|id| id == b"tRNS");
    if let Some(ours) = in_sff.filter(|_| !has_odd_key) {
        assert!(png_as_others_read_it(&png).is_none_or(|theirs| theirs == ours));
    }
}

pub fn webp(data: &[u8]) {
    let Some(webp) = wrap::webp(data) else { return };
    let file = wrap::animate_of(&webp);
    if let Some(digest) = keeps_to_the_memory_limit(Format::Animate, &file) {
        assert!(digest.contains("image\t0\t") && first_picture(&file, Format::Animate).is_some());
    }
}

/// One zstd frame from blocks, each given as its kind, its length and its content.
fn zstd_frame(window: u8, mut input: &[u8]) -> Vec<u8> {
    let mut frame = vec![0x28, 0xB5, 0x2F, 0xFD, 0, window];
    while let Some((&[kind, low, high], rest)) = input.split_first_chunk() {
        let (kind, len) = (u32::from(kind % 3), usize::from(u16::from_le_bytes([low, high])));
        let content;
        (content, input) = rest.split_at(if kind == 1 { 1 } else { len }.min(rest.len()));
        let len = if kind == 1 { len } else { content.len() } as u32;
        frame.extend(&(len << 3 | kind << 1 | u32::from(input.len() < 3)).to_le_bytes()[..3]);
        frame.extend(content);
    }
    frame
}

/// The input is a mode, a window, four frames' sizes and offsets, and then blocks.
pub fn zstd(data: &[u8]) {
    let Some((&[mode, window, ref frames @ ..], blocks)) = data.split_first_chunk::<14>() else {
        return;
    };
    let mut blob = zstd_frame(window % 0x70, blocks);
    if mode & 1 != 0 {
        blob = blob.repeat(2);
    }
    let mut content = Vec::new();
    let inflated = zstd::Decoder::new(&blob[..]).unwrap().take(2 << 20).read_to_end(&mut content);
    if mode & 2 != 0 && inflated.is_ok() {
        // With a checksum, which the last byte may spoil.
        let mut compressor = zstd::bulk::Compressor::new(1).unwrap();
        compressor.include_checksum(true).unwrap();
        blob = compressor.compress(&content).unwrap();
        *blob.last_mut().unwrap() ^= mode & 4;
    }
    let frames =
        frames.as_chunks().0.iter().map(|&[width, height, at]| {
            (u32::from(width), u32::from(height % 16), 16 * u32::from(at))
        });
    let table = frames.clone().flat_map(|(w, h, at)| words(&[0, w | h << 16, at, 4 * w * h]));
    let head = [&b"MSF2"[..], &words(&[0x1_0002, 0x40_0040, 0x0F01_0004, 0, 0, 0])].concat();
    let file = [head, table.collect(), b"END\0\0\0\0\0".to_vec(), blob].concat();

    let is_valid = keeps_to_the_memory_limit(Format::Msf, &file).is_some();
    let is_drawn = frames.clone().any(|(width, height, _)| width * height > 0);
    assert!(
        !(is_valid && is_drawn && mode & 6 == 6 && inflated.is_ok()),
        "a wrong checksum passes"
    );
    let Ok(asset) = open(&file, Format::Msf) else { return };
    for (image, (width, height, at)) in asset.images().zip(frames) {
        let expected = content.get(at as usize..(at + 4 * width * height) as usize);
        match (image, expected) {
            (Ok(image), Some(expected)) => assert!(image.rgba() == expected),
            (Err(error), Some(_)) if inflated.is_ok() && mode & 4 == 0 => {
                assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
            }
            (Ok(image), None) => assert!(image.rgba().is_empty() || inflated.is_err()),
            (Err(_), _) => {}
        }
    }
}

/// The input is a mode, gzip's flags, and then either deflate data or the text itself.
pub fn gzip(data: &[u8]) {
    let Some((&[mode, flags], rest)) = data.split_first_chunk() else { return };
    let bare = |text: &[u8]| wrap::zlib(text).split_last_chunk::<4>().unwrap().0[2..].to_vec();
    let mut members = Vec::new();
    if mode & 1 == 0 {
        members.extend(
            rest.chunks(rest.len() / usize::from(mode / 64 + 1) + 1)
                .map(|text| (text.to_vec(), bare(text))),
        );
    } else {
        let (mut text, mut decoder) = (Vec::new(), flate2::bufread::DeflateDecoder::new(rest));
        if decoder.by_ref().take(2 << 20).read_to_end(&mut text).is_err() {
            keeps_to_the_memory_limit(Format::Animate, rest);
            return;
        }
        members.push((text, rest[..decoder.total_in() as usize].to_vec()));
    }
    let mut file = Vec::new();
    for (text, packed) in &members {
        let extras: [(u8, &[u8]); 4] = [(4, b"\x02\0ab"), (8, b"name\0"), (16, b"\0"), (2, b"cc")];
        file.extend([0x1F, 0x8B, 8, flags % 32, 0, 0, 0, 0, 0, 3]);
        file.extend(
            extras.iter().filter(|(bit, _)| flags & bit != 0).flat_map(|(_, extra)| *extra),
        );
        file.extend([packed, &words(&[crc32fast::hash(text), text.len() as u32])[..]].concat());
    }
    file.resize(file.len() + usize::from(mode & 62), 0);
    let text: Vec<_> = members.into_iter().flat_map(|(text, _)| text).collect();

    // Only this start is sure to be seen at once, and not to be packed a second time.
    let digest = |file: &[u8]| open(file, Format::Animate)?.digest();
    keeps_to_the_memory_limit(Format::Animate, &file);
    if mode & 1 == 0 && text.starts_with(b"{\"") {
        assert_eq!(digest(&file).ok(), digest(&text).ok());
    }
}
