//! WebP stills nested in h5animate and `.animate`. They are decoded in safe Rust, never in C.

mod container;
mod groups;
mod partitions;
#[cfg(feature = "write")]
pub(crate) mod write;

use std::io::Cursor;

use image_webp::WebPDecoder;

pub(crate) use self::container::Still;
use self::container::{LosslessHead, invalid};
use super::guard;
use crate::{
    kernel::Kernels,
    model::{ErrorCode, Meter, Result},
    source::{Buffer, grammar::Field},
};

/// The most that the decoder's tables take for one group of prefix codes, and what they cost.
const GROUP_LEN: u64 = 16 << 10;
const GROUP_WORK: u64 = 30_000;
/// For a pixel, and for a byte of the stream.
const LOSSY_WORK: [u64; 2] = [22, 120];
const LOSSLESS_WORK: [u64; 2] = [18, 12];
/// What the decoder holds for a pixel: planes, and the pictures of its transforms and its alpha.
const PIXEL_MEMORY: u64 = 8;
const FIXED_MEMORY: u64 = 256 << 10;

impl Still<'_> {
    /// The lossless streams, after any header: the picture's, or its alpha's.
    fn lossless(&self) -> Option<&[u8]> {
        match self.alpha.and_then(<[u8]>::split_first) {
            Some((method, stream)) => (method & 3 == 1).then_some(stream),
            None => self.stream.get(LosslessHead::LEN as usize..).filter(|_| !self.is_lossy),
        }
    }

    /// The memory for code tables, beyond the one group that any lossless stream has, of a still
    /// whose size is within the limits.
    pub(crate) fn extra_tables_len(&self, meter: Meter<'_>) -> Result<u64> {
        let groups = self
            .lossless()
            .map_or(Ok(Some(1)), |stream| groups::count(stream, self.size, meter))?;
        let groups =
            groups.ok_or_else(|| invalid("a lossless stream that is corrupt or cut off"))?;
        Ok(GROUP_LEN * u64::from(groups - 1))
    }

    /// The RGBA pixels of a still whose size is within the limits. The decoder cannot be
    /// interrupted, so all its work is paid for first.
    pub(crate) fn rgba<'a>(
        &self,
        (kernels, meter): (Kernels, Meter<'_>),
        (out, rgb): (&'a mut Buffer, &mut Buffer),
    ) -> Result<&'a [u8]> {
        // The decoder would allocate on these claims alone.
        let tables = self.extra_tables_len(meter)?;
        meter.options.limits.check_held("WebP code tables", tables)?;
        if self.is_lossy && partitions::last_len(self.stream).is_none() {
            return Err(invalid("a lossy stream that is shorter than its partitions"));
        }

        let pixels = self.size.0 as usize * self.size.1 as usize;
        let work = |stream: Option<&[u8]>, [pixel, byte]: [u64; 2]| {
            stream.map_or(0, |stream| pixel * pixels as u64 + byte * stream.len() as u64)
        };
        let (lossy, lossless) = match self.is_lossy {
            true => (Some(self.stream), self.alpha),
            false => (None, Some(self.stream)),
        };
        let setting_up = (tables / GROUP_LEN + 1) * GROUP_WORK;
        meter.spend(
            "a WebP",
            setting_up + work(lossy, LOSSY_WORK) + work(lossless, LOSSLESS_WORK),
        )?;
        // Ours is one copy of the data, and the lossy decoder makes up to three more.
        let held = FIXED_MEMORY + 4 * self.len() + 2 * tables + PIXEL_MEMORY * pixels as u64;
        let _held = meter.options.lease("decoding a WebP", held)?;

        let out = out.sized(4 * pixels)?;
        let rgb = rgb.sized(if self.has_alpha { 0 } else { 3 * pixels })?;
        let decoded = guard(ErrorCode::H5aWebp, || {
            let mut decoder = WebPDecoder::new(Cursor::new(self.to_file()))?;
            decoder.read_image(if self.has_alpha { out } else { rgb })
        });
        decoded?.map_err(invalid)?;
        if !self.has_alpha {
            kernels.rgb_to_rgba(rgb, out)?;
        }
        Ok(out)
    }
}
