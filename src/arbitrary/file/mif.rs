//! Valid MIF files.

use ::arbitrary::{Result, Unstructured};

use super::{Digest, accepted, paint};
use crate::{format::mif::write::Writer, model::Rgba};

pub(super) fn generate(u: &mut Unstructured, digest: &mut Digest) -> Result<Vec<u8>> {
    let size = paint::size(u)?;
    let [alpha, delays, compression]: [bool; 3] = u.arbitrary()?;
    let mut writer =
        Writer::new(size[0], size[1]).alpha(alpha).delays(delays).compression(compression);
    let frame_count = u.int_in_range(1..=6)?;
    let mut pixels = paint::true_color(u, paint::area(size), !alpha)?;
    for _ in 0..frame_count {
        pixels.iter_mut().for_each(|pixel| *pixel = storable(*pixel));
        let delay = if delays { u.int_in_range(0..=3200)? } else { 0 };
        accepted(writer.push(pixels.as_flattened(), delay))?;
        digest.image(None, size, [0, 0], delay, &pixels);

        // The next frame is this one with patches, which makes deltas worth while.
        for _ in 0..u.int_in_range(0..=3)? {
            let start = u.choose_index(pixels.len())?;
            let length = u.int_in_range(1..=pixels.len() - start)?;
            pixels[start..][..length].copy_from_slice(&paint::true_color(u, length, !alpha)?);
        }
    }
    accepted(writer.finish())
}

fn storable([r, g, b, a]: Rgba) -> Rgba {
    [r & 0xF8, g & 0xFC, b & 0xF8, if a == 255 { 255 } else { a & 0xF8 }]
}
