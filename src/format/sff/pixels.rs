//! From a sprite's bytes to its pixels.

use super::{
    Codec,
    grammar::PcxHeader,
    pcx,
    record::{Record, Storage},
};
use crate::{
    frames::{Decoded, Decoder, Frame, PaletteCache, Workspace},
    kernel::{Fault, Kernels, Pixels},
    model::{Error, ErrorCode, Format, Options, Palette, Result},
    nested::png,
    source::{could_fill, needed},
};

/// The decoded length before v2's coded data. It is often wrong, so it is skipped.
pub(super) const PREFIX_LEN: usize = 4;

type Kernel = fn(Kernels, &[u8], &mut [u8]) -> Result<(), Fault>;

/// Decodes a sprite from its `data`. `load_palette` is called only if the pixels are indexed.
#[inline]
pub(super) fn decode<'a>(
    (record, index): (&Record, usize),
    data: &'a [u8],
    options: &Options,
    decoder: &'a mut Decoder,
    load_palette: impl FnOnce(&'a mut PaletteCache) -> Result<&'a Palette>,
) -> Result<Frame<'a>> {
    let (info, payload) = (record.info(index), &record.payload);
    decoder.frame((Format::Sff, options), (info, payload.data.start), |workspace| {
        if let Some(fault) = payload.fault() {
            return Err(fault);
        }
        let Workspace { kernels, color, alpha, palette, inflater, .. } = workspace;
        let (kernels, count) = (*kernels, info.pixel_count() as usize);
        let finish = |pixels| Ok(Decoded { pixels, warnings: record.warnings });
        let coded = data.get(PREFIX_LEN..).unwrap_or_default();
        let indices = match payload.storage {
            Storage::Coded(Codec::Pcx) => {
                let header = PcxHeader::parse(data, payload.data.start)?;
                if header.is_empty() {
                    return finish(Pixels::EMPTY);
                }
                let rows = header.rows_of(data, kernels, color)?;
                if header.is_rgb() {
                    return finish(Pixels::Rgb(header.interleave(rows, alpha)?));
                }
                rows
            }
            storage if storage.is_png() => {
                let head = png::Head::parse(coded, payload.data.start + PREFIX_LEN as u64)?;
                let meter = options.meter_once(index);
                if !(storage.may_be_indexed() && head.has_indices()) {
                    return finish(png::colors(
                        (coded, head),
                        (kernels, inflater, meter),
                        (color, alpha),
                    )?);
                }
                png::indices((coded, head), (kernels, inflater, meter), (color, alpha))?
            }
            _ if count == 0 => return finish(Pixels::EMPTY),
            Storage::Raw(bytes) => {
                let len = count * usize::from(bytes);
                could_fill(data, 1, len)?;
                match bytes {
                    3 => return finish(Pixels::Rgb(&data[..len])),
                    4 => return finish(Pixels::Rgba(&data[..len])),
                    _ => &data[..len],
                }
            }
            Storage::Coded(codec) => {
                // With each, the most pixels that one byte can give.
                let (kernel, densest): (Kernel, _) = match codec {
                    Codec::Lz5 => (Kernels::lz5, 132),
                    Codec::Rle5 => (Kernels::rle5, 128),
                    _ => (Kernels::rle8, pcx::DENSEST),
                };
                could_fill(coded, densest, count)?;
                let coded = needed(coded, pcx::SPARSEST, count);
                Workspace::runs(kernels, color, count, |kernels, out| kernel(kernels, coded, out))?
            }
            Storage::Unknown(codec, depth) => {
                let found = format!("codec {codec} at depth {depth}");
                return Err(Error::new(ErrorCode::UnsupportedFeature, "a known codec", found));
            }
            Storage::Nothing => return finish(Pixels::EMPTY),
        };
        finish(Pixels::Indexed { indices, palette: load_palette(palette)? })
    })
}
