//! Choosing a sprite's codec, and compressing it.

use std::{borrow::Cow, fmt, sync::Arc};

use super::{
    fit, lz5,
    palettes::NARROW,
    pcx, runs,
    sprite::{Content, Pixels, Sprite},
};
use crate::{
    format::sff::{Codec, Version},
    kernel::{Kernels, SLACK},
    model::{Error, ErrorCode, Lease, Options, Result, growing},
    nested::png::write::{Picture, PngWriter, Samples},
    source::Outflow,
};

/// For each byte that a codec of runs looks at.
const RUNS_WORK: u64 = 4;
/// Such a codec gives at most three bytes for one.
const RUNS_GROWTH: u64 = 3;

/// What encoding keeps from one sprite to the next.
#[derive(Clone, Debug)]
pub(crate) struct Encoder {
    pub(super) options: Options,
    png: PngWriter,
}

impl Encoder {
    pub(crate) fn new(options: &Options) -> Self {
        Self { options: options.clone(), png: PngWriter::new(9) }
    }

    /// The slow part of adding a sprite, which needs no writer. A link has nothing to compress.
    /// `colors` is the length of its palette.
    pub(crate) fn compress(
        &mut self,
        version: Version,
        sprite: &Sprite<'_>,
        colors: usize,
    ) -> Result<Compressed> {
        let (size, pixels) = match sprite.content {
            Content::Pixels(size, pixels) => (size, pixels),
            Content::Compressed(compressed) => return Ok(compressed.clone()),
            Content::Link(_) => ((0, 0), Pixels::Indexed(&[])),
        };
        Ok(Compressed(Arc::new(Encoded::new(
            version,
            size,
            pixels,
            sprite.codec,
            self,
            colors <= NARROW,
        )?)))
    }

    /// Runs `encode` on `len` bytes, once its work and its output are paid for.
    fn runs(
        &self,
        len: usize,
        encode: impl FnOnce() -> Result<Vec<u8>>,
    ) -> Result<(Vec<u8>, Lease)> {
        self.options.spend("encoding runs", RUNS_WORK * len as u64)?;
        let mut lease =
            self.options.lease("encoding runs", growing(RUNS_GROWTH * len as u64 + 256, 1))?;
        let bytes = encode()?;
        lease.resize("a sprite", bytes.capacity() as u64).map(|()| (bytes, lease))
    }

    fn raw(&self, bytes: &[u8]) -> Result<(Vec<u8>, Lease)> {
        self.options.lease("a sprite", bytes.len() as u64).map(|lease| (bytes.to_vec(), lease))
    }

    fn png(
        &mut self,
        [width, height]: [u16; 2],
        samples: Samples<'_>,
        bytes: &[u8],
    ) -> Result<(Vec<u8>, Lease)> {
        let mut out = Outflow::new("a sprite", &self.options);
        out.push(&prefix(bytes)?)?;
        let picture = Picture { size: (width.into(), height.into()), samples, bytes };
        let written = self.png.write(picture, &mut out, &self.options);
        out.finish(written)
    }
}

/// Pixels that are ready for a writer of the same version.
#[derive(Clone, Debug)]
pub(crate) struct Compressed(pub(super) Arc<Encoded>);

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
    /// `is_short` says that the palette has at most 32 colours, without which there is no depth 5.
    pub(super) fn new(
        version: Version,
        (width, height): (u32, u32),
        pixels: Pixels,
        codec: Option<Codec>,
        encoder: &mut Encoder,
        is_short: bool,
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
            return Self::indexed(
                [0, 0],
                &[],
                if v1 { &[Codec::Pcx] } else { &[Codec::Rle8] },
                encoder,
            );
        }
        if let Some(codec) = codec.filter(|&codec| v1 != (codec == Codec::Pcx)) {
            return Err(refused(format!("a codec of SFF {version}"), codec));
        }
        let codec = codec.or(v1.then_some(Codec::Pcx));
        if channels > 1 {
            return Self::true_color(size, bytes, channels == 4, codec, encoder);
        }
        let highest = bytes.iter().fold(0, |highest, &index| index.max(highest));
        match codec {
            Some(Codec::Lz5 | Codec::Rle5) if highest >= 32 => {
                Err(refused("indices below 32 for a 5-bit codec", highest))
            }
            None if is_short && highest < 32 => {
                Self::indexed(size, bytes, &[Codec::Lz5, Codec::Rle5], encoder)
            }
            Some(codec) if is_short || !matches!(codec, Codec::Lz5 | Codec::Rle5) => {
                Self::indexed(size, bytes, &[codec], encoder)
            }
            _ => Self::indexed(size, bytes, deep_codecs(version), encoder),
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.size.contains(&0)
    }

    /// The same indices at the depth that their palette needs, unless they have it already.
    pub(super) fn at_depth(&self, is_narrow: bool, encoder: &mut Encoder) -> Result<Option<Self>> {
        let kernel = match self.codec {
            _ if is_narrow && self.is_empty() => {
                return Self::indexed(self.size, &[], &[Codec::Rle5], encoder).map(Some);
            }
            Codec::Lz5 if !is_narrow => Kernels::lz5,
            Codec::Rle5 if !is_narrow => Kernels::rle5,
            _ => return Ok(None),
        };
        let count = usize::from(self.size[0]) * usize::from(self.size[1]);
        let _indices = encoder.options.lease("a sprite", (count + SLACK) as u64)?;
        let mut indices = vec![0; count + SLACK];
        kernel(Kernels::fastest(), &self.bytes[size_of::<u32>()..], &mut indices)?;
        Self::indexed(self.size, &indices[..count], &[Codec::Rle8], encoder).map(Some)
    }

    /// The smallest result among those of `codecs`.
    fn indexed(
        size: [u16; 2],
        indices: &[u8],
        codecs: &[Codec],
        encoder: &mut Encoder,
    ) -> Result<Self> {
        let mut seen = [false; 256];
        indices.iter().for_each(|&index| seen[usize::from(index)] = true);
        let used_indices: Vec<u8> = (0..=255).filter(|&index| seen[usize::from(index)]).collect();
        let highest = used_indices.last().copied().unwrap_or(0);

        let (len, mut best) = (indices.len(), None::<(Codec, u8, (Vec<u8>, Lease))>);
        for &codec in codecs {
            let (depth, bytes) = match codec {
                Codec::Png24 | Codec::Png32 => return Err(refused("a codec for indices", codec)),
                // Ikemen GO refuses raw data of depth 5.
                Codec::Raw => (8, encoder.raw(indices)?),
                Codec::Pcx => (8, encoder.runs(len, || Ok(pcx::encode(size, 1, indices)))?),
                Codec::Rle8 => {
                    (8, encoder.runs(len, || Ok(runs::rle8(indices, prefix(indices)?)))?)
                }
                Codec::Rle5 => {
                    (5, encoder.runs(len, || Ok(runs::rle5(indices, prefix(indices)?)))?)
                }
                Codec::Lz5 => (
                    5,
                    encoder
                        .runs(len, || lz5::encode(indices, prefix(indices)?, &encoder.options))?,
                ),
                // Readers take colours from the palette table, but PNG needs an entry for each index.
                Codec::Png8 => (
                    8,
                    encoder.png(
                        size,
                        Samples::Indexed(&[[0, 0, 0, 255]; 256][..=highest.into()]),
                        indices,
                    )?,
                ),
            };
            if best.as_ref().is_none_or(|(.., smallest)| bytes.0.len() < smallest.0.len()) {
                best = Some((codec, depth, bytes));
            }
        }
        let (codec, depth, bytes) = best.ok_or_else(|| refused("a codec", "none"))?;
        Ok(Self { size, codec, depth, bytes: exact(bytes)?, used_indices })
    }

    fn true_color(
        size: [u16; 2],
        data: &[u8],
        alpha: bool,
        codec: Option<Codec>,
        encoder: &mut Encoder,
    ) -> Result<Self> {
        let opaque = !alpha || data.as_chunks().0.iter().all(|&[_, _, _, a]| a == 255);
        let codec = codec.unwrap_or(if opaque { Codec::Png24 } else { Codec::Png32 });
        let is_repacked = codec != Codec::Raw && alpha != (codec == Codec::Png32);
        let _repacked = encoder.options.lease(
            "a sprite",
            4 * u64::from(size[0]) * u64::from(size[1]) * u64::from(is_repacked),
        )?;
        let rgb = || match alpha {
            true => data
                .as_chunks()
                .0
                .iter()
                .map(|&[r, g, b, _]| [r, g, b])
                .collect::<Vec<_>>()
                .into_flattened()
                .into(),
            false => Cow::Borrowed(data),
        };
        let rgba = || match alpha {
            true => Cow::Borrowed(data),
            false => data
                .as_chunks()
                .0
                .iter()
                .map(|&[r, g, b]| [r, g, b, 255])
                .collect::<Vec<_>>()
                .into_flattened()
                .into(),
        };
        let (depth, bytes) = match codec {
            Codec::Pcx | Codec::Png24 if !opaque => {
                return Err(refused(
                    format!("opaque pixels for 24-bit {codec}"),
                    "alpha below 255",
                ));
            }
            Codec::Raw => (if alpha { 32 } else { 24 }, encoder.raw(data)?),
            Codec::Pcx => (24, encoder.runs(data.len(), || Ok(pcx::encode(size, 3, &rgb())))?),
            Codec::Png24 => (24, encoder.png(size, Samples::Rgb, &rgb())?),
            Codec::Png32 => (32, encoder.png(size, Samples::Rgba, &rgba())?),
            _ => return Err(refused("a codec for true colour", codec)),
        };
        Ok(Self { size, codec, depth, bytes: exact(bytes)?, used_indices: Vec::new() })
    }
}

/// What a v2 file may store indices of depth 8 in. On a tie the earlier wins, being quicker to decode.
fn deep_codecs(version: Version) -> &'static [Codec] {
    match version {
        Version::V201 => &[Codec::Raw, Codec::Rle8, Codec::Png8],
        _ => &[Codec::Raw, Codec::Rle8],
    }
}

/// The decompressed length that compressed v2 data starts with.
fn prefix(pixels: &[u8]) -> Result<Vec<u8>> {
    Ok(u32::to_le_bytes(fit(pixels.len(), "a sprite's size in bytes")?).to_vec())
}

/// The bytes with no room to spare, as a writer holds them to the end.
fn exact((mut bytes, mut lease): (Vec<u8>, Lease)) -> Result<Vec<u8>> {
    lease.grow("a sprite", bytes.len() as u64)?;
    bytes.shrink_to_fit();
    Ok(bytes)
}

fn refused(expected: impl ToString, found: impl ToString) -> Error {
    Error::new(ErrorCode::Unrepresentable, expected, found)
}
