//! Records that come by the thousand go to the host as rows of numbers, with NaN for what is
//! absent. `package/rows.ts` reads them.

use spritenom::{Frame, ImageInfo, mpbin::Keyframe};

use crate::host::Sink;

pub fn image(info: ImageInfo, element: Option<usize>) -> [f64; 10] {
    let or_absent = |value: Option<usize>| value.map_or(f64::NAN, |value| value as f64);
    [
        info.index as f64,
        or_absent(info.key.map(|key| key.group.into())),
        or_absent(info.key.map(|key| key.number.into())),
        info.width.into(),
        info.height.into(),
        info.left as f64,
        info.top as f64,
        info.delay.map_or(f64::NAN, |delay| delay.as_nanos() as f64 / 1e6),
        or_absent(info.link),
        or_absent(element),
    ]
}

pub fn keyframe(track: usize, Keyframe { tick, position, color, size }: Keyframe) -> [f64; 10] {
    let ([x, y, z], [red, green, blue, alpha]) = (position.map(f64::from), color.map(f64::from));
    [track as f64, tick.into(), x, y, z, red, green, blue, alpha, size.into()]
}

pub fn lend_rgba(frame: Frame<'_>, sink: &Sink) {
    sink.numbers(&image(frame.info(), None));
    sink.bytes(frame.into_rgba());
}
