//! Valid MSF files.

use ::arbitrary::{Result, Unstructured};

use super::{Digest, accepted, paint};
use crate::{
    format::msf::{
        PixelFormat::{Indexed8, Indexed8Alpha8, Rgba8},
        Version,
        write::{Frame, Writer},
    },
    model::Rgba,
};

pub(super) fn generate(u: &mut Unstructured, digest: &mut Digest) -> Result<Vec<u8>> {
    let format = *u.choose(&[Indexed8Alpha8, Indexed8, Rgba8])?;
    let highest: u8 = u.arbitrary()?;
    let palette = paint::palette(u, usize::from(highest) + 1, false)?;
    let anchor = u.arbitrary::<[i16; 2]>()?.map(i64::from);
    let any_interval = u.arbitrary()?;
    let interval = *u.choose(&[60, 0, 100, 1, 1001, any_interval])?;
    let tight = u.arbitrary()?;
    let mut writer = Writer::new(format)
        .version(*u.choose(&[Version::V2, Version::V1])?)
        .palette(&palette)
        .anchor(anchor[0], anchor[1])
        .directions(u.int_in_range(0..=255)?)
        .interval_ms(interval)
        .tight_boxes(tight)
        .compression(*u.choose(&[Some(3), None, Some(-5), Some(9)])?)
        .flags(u.arbitrary()?);
    if u.arbitrary()? {
        accepted(writer.push_chunk(*b"META", u.arbitrary::<[u8; 5]>()?.as_slice()))?;
    }

    for _ in 0..u.int_in_range(1..=6)? {
        let size @ [width, height] = if u.ratio(11, 12)? { paint::size(u)? } else { [0, 3] };
        let [x, y] = [u.int_in_range(-300..=300)?, u.int_in_range(-300..=300)?];
        let indices = paint::plane(u, paint::area(size), highest)?;
        let mut pixels = paint::look_up(&indices, &palette);
        let mut alpha: Vec<u8> = pixels.iter().map(|pixel| pixel[3]).collect();
        let frame = match u.int_in_range(0..=2)? {
            0 => {
                if format != Indexed8 {
                    alpha = paint::plane(u, alpha.len(), 255)?;
                    pixels.iter_mut().zip(&alpha).for_each(|(pixel, &alpha)| pixel[3] = alpha);
                }
                Frame::indexed_alpha(width, height, &indices, &alpha)
            }
            1 if format == Rgba8 => Frame::rgba(width, height, pixels.as_flattened()),
            _ => Frame::indexed(width, height, &indices),
        };
        accepted(writer.push(frame.at(x, y)))?;

        let (corner, size, pixels) =
            if tight { crop(&pixels, width) } else { ([0, 0], size, pixels) };
        let place = [x + i64::from(corner[0]) - anchor[0], y + i64::from(corner[1]) - anchor[1]];
        digest.image(None, size, place, interval, &pixels);
    }
    accepted(writer.finish())
}

/// The corner, size and pixels of the box round what is visible, found the plain way.
fn crop(pixels: &[Rgba], width: u32) -> ([u32; 2], [u32; 2], Vec<Rgba>) {
    let placed = || pixels.iter().zip(0..).map(|(&pixel, at)| (at % width, at / width, pixel));
    let visible = || placed().filter(|(.., pixel)| pixel[3] > 0);
    let (mut first, mut last) = ([u32::MAX; 2], [0; 2]);
    for (x, y, _) in visible() {
        first = [first[0].min(x), first[1].min(y)];
        last = [last[0].max(x), last[1].max(y)];
    }
    if visible().next().is_none() {
        return Default::default();
    }
    let (columns, rows) = (first[0]..=last[0], first[1]..=last[1]);
    let inside = placed().filter(|(x, y, _)| columns.contains(x) && rows.contains(y));
    let size = [last[0] - first[0] + 1, last[1] - first[1] + 1];
    (first, size, inside.map(|(.., pixel)| pixel).collect())
}
