//! The field map: what an MSF file says besides its frames, from a file of any format.

use crate::{
    asset::Asset,
    format::msf::{PixelFormat, Version},
    model::Palette,
    tools::convert::picture::milliseconds,
};

pub(crate) struct Header<'a> {
    pub(crate) version: Version,
    pub(crate) is_compressed: bool,
    pub(crate) flags: u16,
    pub(crate) canvas: (u32, u32),
    pub(crate) anchor: (i64, i64),
    pub(crate) directions: u32,
    /// `None` to derive it from the interval.
    pub(crate) fps: Option<u8>,
    pub(crate) interval_ms: u32,
    /// Preferred, and given up for RGBA if the colours do not fit.
    pub(crate) pixel_format: PixelFormat,
    /// Off where frames may be map tiles, which the engine draws by their size alone.
    pub(crate) tight_boxes: bool,
    pub(crate) palette: &'a Palette,
    pub(crate) chunks: Vec<([u8; 4], &'a [u8])>,
}

impl<'a> Header<'a> {
    pub(crate) fn of(asset: &'a Asset<'_>) -> Self {
        const NO_PALETTE: &Palette = &Palette::new();
        let legacy = |canvas, anchor, directions, delay, palette| Self {
            version: Version::V2,
            is_compressed: true,
            flags: 0,
            canvas,
            anchor,
            directions,
            fps: None,
            interval_ms: milliseconds(delay),
            pixel_format: PixelFormat::Indexed8Alpha8,
            tight_boxes: true,
            palette,
            chunks: Vec::new(),
        };
        match asset {
            Asset::Asf(asf) => legacy(
                asf.canvas_size(),
                asf.anchor(),
                asf.directions(),
                asf.delay(),
                asf.palette(),
            ),
            Asset::Mpc(mpc) => Self {
                tight_boxes: false,
                ..legacy(
                    // Miu2D's interface clips frames to the canvas, which an MPC may understate.
                    asset.image_infos().fold(mpc.canvas_size(), |(width, height), info| {
                        (width.max(info.width), height.max(info.height))
                    }),
                    mpc.anchor(),
                    mpc.directions(),
                    mpc.delay(),
                    mpc.palette(),
                )
            },
            Asset::Msf(msf) => Self {
                version: msf.version(),
                is_compressed: msf.is_compressed(),
                flags: msf.flags() & !1,
                fps: Some(msf.fps()),
                pixel_format: msf.pixel_format(),
                tight_boxes: false,
                // The writer makes the interval chunk again.
                chunks: (msf.chunks().map(|chunk| (chunk.id, chunk.data)))
                    .filter(|(id, data)| (id, data.len()) != (b"INTV", 4))
                    .collect(),
                ..legacy(
                    msf.canvas_size(),
                    msf.anchor(),
                    msf.directions(),
                    msf.delay(),
                    msf.palette(),
                )
            },
            _ => {
                let ((left, top), canvas) = super::bounds(asset);
                let delay = asset.image_infos().find_map(|info| info.delay);
                Self {
                    pixel_format: PixelFormat::Rgba8,
                    ..legacy(canvas, (-left, -top), 1, delay, NO_PALETTE)
                }
            }
        }
    }
}
