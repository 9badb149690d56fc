//! A picture file as an author saved it: PNG or PCX, whatever its name says.

use crate::{
    format::sff::PcxFile,
    kernel::{Kernels, Pixels},
    model::{Error, ErrorCode, Options, Palette, Result, Rgba},
    nested::{inflate::Inflater, png},
    source::Buffer,
};

pub(super) enum Art<'a> {
    Png(&'a [u8], png::Head),
    Pcx(PcxFile<'a>),
}

/// What decoding needs, kept from one picture to the next.
pub(super) struct Scratch {
    inflater: Inflater,
    buffers: (Buffer, Buffer),
}

impl Scratch {
    pub(super) fn new(options: &Options) -> Self {
        Self {
            inflater: Inflater::default(),
            buffers: (Buffer::new(options), Buffer::new(options)),
        }
    }
}

impl<'a> Art<'a> {
    pub(super) fn parse(bytes: &'a [u8]) -> Result<Self> {
        if bytes.first() == Some(&PcxFile::SIGNATURE) {
            return PcxFile::parse(bytes).map(Self::Pcx);
        }
        if !bytes.starts_with(&png::SIGNATURE[..4]) {
            return Err(Error::new(ErrorCode::BadPng, "a PNG or PCX file", "another kind"));
        }
        Ok(Self::Png(bytes, png::Head::parse(bytes, 0)?))
    }

    /// The extension that fits.
    pub(super) fn extension(&self) -> &'static str {
        if matches!(self, Self::Png(..)) { "png" } else { "pcx" }
    }

    pub(super) fn size(&self) -> (u32, u32) {
        match self {
            Self::Png(_, head) => head.size,
            Self::Pcx(pcx) => pcx.size(),
        }
    }

    /// The bytes that its rows take once decoded.
    pub(super) fn inflated_len(&self) -> u64 {
        match self {
            Self::Png(_, head) => head.inflated_len(),
            Self::Pcx(pcx) => pcx.padded_len(),
        }
    }

    /// The palette of an indexed picture. If the file says nothing of transparency, index 0 is
    /// clear when `keyed`, as in MUGEN's tools, and otherwise opaque.
    pub(super) fn palette(&self, keyed: bool) -> Option<Palette> {
        let (colors, alpha) = match self {
            Self::Png(bytes, head) => png::palette(bytes, *head)?,
            Self::Pcx(pcx) => (pcx.palette()?, None),
        };
        let alpha =
            alpha.unwrap_or(if keyed { &[0] } else { &[] }).iter().chain(std::iter::repeat(&255));
        Some(colors.as_chunks().0.iter().zip(alpha).map(|(&[r, g, b], &a)| [r, g, b, a]).collect())
    }

    /// Fills `rgba`, and `indices` with the file's own, or with zeros if it has none.
    pub(super) fn decode(
        &self,
        (keyed, options): (bool, &Options),
        scratch: &mut Scratch,
        (rgba, indices): (&mut Vec<Rgba>, &mut Vec<u8>),
    ) -> Result<()> {
        let (kernels, (first, second)) = (Kernels::fastest(), &mut scratch.buffers);
        let mut fill = |pixels: Pixels<'_>| {
            rgba.resize(self.size().0 as usize * self.size().1 as usize, [0; 4]);
            pixels.write_rgba(kernels, rgba.as_flattened_mut())
        };
        indices.clear();
        match *self {
            Self::Png(bytes, head) => {
                fill(png::colors(
                    (bytes, head),
                    (kernels, &mut scratch.inflater, options.meter()),
                    (first, second),
                )?)?;
                if head.has_indices() {
                    indices.extend_from_slice(png::indices(
                        (bytes, head),
                        (kernels, &mut scratch.inflater, options.meter()),
                        (first, second),
                    )?);
                }
            }
            Self::Pcx(ref pcx) if pcx.palette().is_some() => {
                indices.extend_from_slice(pcx.pixels((first, second))?)
            }
            Self::Pcx(ref pcx) => fill(Pixels::Rgb(pcx.pixels((first, second))?))?,
        }
        if let Some(palette) = self.palette(keyed) {
            rgba.clear();
            rgba.extend(indices.iter().map(|&index| palette.table()[usize::from(index)]));
        }
        indices.resize(rgba.len(), 0);
        Ok(())
    }
}
