//! Choosing a sprite's codec, and compressing it.

use std::{borrow::Cow, fmt};

use png::{ColorType, Compression, Filter};

use super::{fit, lz5, pcx, runs, sprite::Pixels};
use crate::{
    format::sff::{Codec, Version},
    model::{Error, ErrorCode, Result},
};

/// A sprite's data as it lies in the file, but for the palette that may follow it in v1.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Encoded {
    pub(super) size: [u16; 2],
    pub(super) codec: Codec,
    pub(super) depth: u8,
    pub(super) bytes: Vec<u8>,
    /// Every index that occurs, ascending.
    pub(super) used_indices: Vec<u8>,
}

impl fmt::Debug for Encoded {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} in {} bytes of {}", self.size, self.bytes.len(), self.codec)
    }
}

impl Encoded {
    pub(super) fn new(
        version: Version,
        (width, height): (u32, u32),
        pixels: Pixels,
        codec: Option<Codec>,
    ) -> Result<Self> {
        let size = [fit(width, "a width")?, fit(height, "a height")?];
        let (bytes, channels) = match pixels {
            Pixels::Indexed(bytes) => (bytes, 1),
            Pixels::Rgb(bytes) => (bytes, 3),
            Pixels::Rgba(bytes) => (bytes, 4),
        };
        let needed = u64::from(width) * u64::from(height) * channels;
        if bytes.len() as u64 != needed {
            let expected = format!("{needed} bytes for {width} x {height} pixels");
            return Err(Error::new(ErrorCode::BadArgument, expected, bytes.len()));
        }
        let v1 = version == Version::V101;
        if bytes.is_empty() {
            // No data at all would mark a link, so an empty sprite keeps its header or prefix.
            return Self::indexed([0, 0], &[], if v1 { &[Codec::Pcx] } else { &[Codec::Rle8] });
        }
        if let Some(codec) = codec.filter(|&codec| v1 != (codec == Codec::Pcx)) {
            return Err(refused(format!("a codec of SFF {version}"), codec));
        }
        let codec = codec.or(v1.then_some(Codec::Pcx));
        match (pixels, codec) {
            (Pixels::Indexed(_), Some(codec)) => Self::indexed(size, bytes, &[codec]),
            (Pixels::Indexed(_), None) => Self::indexed(size, bytes, index_codecs(version)),
            _ => Self::true_color(size, bytes, channels == 4, codec),
        }
    }

    /// The smallest result among those of `codecs` that can hold the indices.
    fn indexed(size: [u16; 2], indices: &[u8], codecs: &[Codec]) -> Result<Self> {
        let mut seen = [false; 256];
        indices.iter().for_each(|&index| seen[usize::from(index)] = true);
        let used_indices: Vec<u8> = (0..=255).filter(|&index| seen[usize::from(index)]).collect();
        let highest = used_indices.last().copied().unwrap_or(0);

        let mut best: Option<(Codec, u8, Vec<u8>)> = None;
        for &codec in codecs {
            let (depth, bytes) = match codec {
                Codec::Rle5 | Codec::Lz5 if highest >= 32 => continue,
                Codec::Png24 | Codec::Png32 => return Err(refused("a codec for indices", codec)),
                // Ikemen GO refuses raw data of depth 5.
                Codec::Raw => (8, indices.to_vec()),
                Codec::Pcx => (8, pcx::encode(size, 1, indices)),
                Codec::Rle8 => (8, runs::rle8(indices, prefix(indices)?)),
                Codec::Rle5 => (5, runs::rle5(indices, prefix(indices)?)),
                Codec::Lz5 => (5, lz5::encode(indices, prefix(indices)?)),
                Codec::Png8 => (8, png(size, ColorType::Indexed, indices, highest)?),
            };
            if best.as_ref().is_none_or(|(.., smallest)| bytes.len() < smallest.len()) {
                best = Some((codec, depth, bytes));
            }
        }
        let too_high = || refused("indices below 32 for a 5-bit codec", highest);
        let (codec, depth, bytes) = best.ok_or_else(too_high)?;
        Ok(Self { size, codec, depth, bytes, used_indices })
    }

    fn true_color(size: [u16; 2], data: &[u8], alpha: bool, codec: Option<Codec>) -> Result<Self> {
        let opaque = !alpha || data.as_chunks().0.iter().all(|&[_, _, _, a]| a == 255);
        let codec = codec.unwrap_or(if opaque { Codec::Png24 } else { Codec::Png32 });
        let rgb = || match alpha {
            true => data.as_chunks().0.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect(),
            false => Cow::Borrowed(data),
        };
        let rgba = || match alpha {
            true => Cow::Borrowed(data),
            false => data.as_chunks().0.iter().flat_map(|&[r, g, b]| [r, g, b, 255]).collect(),
        };
        let (depth, bytes) = match codec {
            Codec::Pcx | Codec::Png24 if !opaque => {
                return Err(refused(
                    format!("opaque pixels for 24-bit {codec}"),
                    "alpha below 255",
                ));
            }
            Codec::Raw => (if alpha { 32 } else { 24 }, data.to_vec()),
            Codec::Pcx => (24, pcx::encode(size, 3, &rgb())),
            Codec::Png24 => (24, png(size, ColorType::Rgb, &rgb(), 0)?),
            Codec::Png32 => (32, png(size, ColorType::Rgba, &rgba(), 0)?),
            _ => return Err(refused("a codec for true colour", codec)),
        };
        Ok(Self { size, codec, depth, bytes, used_indices: Vec::new() })
    }
}

/// What a v2 file may store indices in. On a tie the earlier wins, being quicker to decode.
fn index_codecs(version: Version) -> &'static [Codec] {
    match version {
        Version::V201 => &[Codec::Raw, Codec::Rle8, Codec::Lz5, Codec::Rle5, Codec::Png8],
        _ => &[Codec::Raw, Codec::Rle8, Codec::Lz5, Codec::Rle5],
    }
}

/// The decompressed length that compressed v2 data starts with.
fn prefix(pixels: &[u8]) -> Result<Vec<u8>> {
    Ok(u32::to_le_bytes(fit(pixels.len(), "a sprite's size in bytes")?).to_vec())
}

fn png([width, height]: [u16; 2], color: ColorType, pixels: &[u8], highest: u8) -> Result<Vec<u8>> {
    let mut out = prefix(pixels)?;
    let mut encoder = png::Encoder::new(&mut out, width.into(), height.into());
    encoder.set_color(color);
    encoder.set_compression(Compression::High);
    if color == ColorType::Indexed {
        // Readers take colours from the palette table, but PNG needs an entry for each index.
        encoder.set_palette(vec![0; 3 * (usize::from(highest) + 1)]);
        encoder.set_filter(Filter::NoFilter);
    }
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(pixels)?;
        writer.finish()
    });
    written.map_err(|error| refused("a picture that PNG can hold", error))?;
    Ok(out)
}

fn refused(expected: impl ToString, found: impl ToString) -> Error {
    Error::new(ErrorCode::Unrepresentable, expected, found)
}
