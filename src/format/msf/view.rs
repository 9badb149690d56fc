//! An opened MSF file.

use std::{fmt, time::Duration};

use super::{PixelFormat, Version, grammar, stream, tables::Tables};
use crate::{
    format::view::{Images, Open, View, pictures_as_in_public},
    frames::{Decoded, Decoder, Frame, FrameMachine, Planes, Workspace},
    kernel::Pixels,
    model::{Error, Format, ImageInfo, Options, Palette, Result, Warnings},
    nested::zstd::Blob,
    source::{Budget, Halt, Rope, Whole},
};

/// An MSF file of either version, borrowed.
#[derive(Clone)]
pub struct Msf<'a> {
    data: Whole<'a>,
    tables: Tables<&'a [u8]>,
}

/// An extension chunk of an [`Msf`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chunk<'a> {
    /// The four bytes that name it.
    pub id: [u8; 4],
    /// The payload.
    pub data: &'a [u8],
}

impl<'a> Msf<'a> {
    /// Opens a file with the default options.
    ///
    /// # Errors
    /// If the header, the tables or the chunks are invalid, or over the limits.
    pub fn open(data: &'a [u8]) -> Result<Self> {
        Self::open_with(data, &Options::new())
    }

    /// Opens a file.
    ///
    /// # Errors
    /// As [`open`](Self::open).
    pub fn open_with(data: &'a [u8], options: &Options) -> Result<Self> {
        options.admit(Format::Msf, data, |options| {
            let mut data = Whole(data);
            let mut tables = Tables::read(&mut data, options)?;
            tables.walk_chunks(&mut data)?;
            Ok(Self { data, tables })
        })
    }

    /// The file's version.
    pub fn version(&self) -> Version {
        self.tables.header.version
    }

    /// All flag bits, known or not. Bit 0 is [`is_compressed`](Self::is_compressed).
    pub fn flags(&self) -> u16 {
        self.tables.header.flags
    }

    /// Whether the blob is compressed with zstd.
    pub fn is_compressed(&self) -> bool {
        self.tables.is_compressed()
    }

    /// How the pixels are stored.
    pub fn pixel_format(&self) -> PixelFormat {
        self.tables.header.pixel_format
    }

    /// The canvas's width and height. Frames may reach outside it.
    pub fn canvas_size(&self) -> (u32, u32) {
        let (width, height) = self.tables.header.canvas;
        (width.into(), height.into())
    }

    /// The anchor, measured from the canvas's top-left corner.
    pub fn anchor(&self) -> (i64, i64) {
        let (x, y) = self.tables.header.anchor;
        (x.into(), y.into())
    }

    /// How many directions the header says that the frames are divided among.
    pub fn directions(&self) -> u32 {
        self.tables.header.directions.into()
    }

    /// The stored frame rate.
    pub fn fps(&self) -> u8 {
        self.tables.header.fps
    }

    /// How long each frame is shown: the `INTV` chunk's time, or else what the frame rate gives.
    pub fn delay(&self) -> Option<Duration> {
        self.tables.info(0).delay
    }

    /// The palette.
    pub fn palette(&self) -> &Palette {
        &self.tables.palette
    }

    /// The extension chunks, in file order.
    pub fn chunks(&self) -> impl Iterator<Item = Chunk<'a>> + use<'a> {
        let mut rest = self.data.clipped(self.tables.chunks.clone());
        std::iter::from_fn(move || {
            let (after, chunk) = grammar::Chunk::grammar(rest).ok()?;
            rest = after;
            Some(Chunk { id: chunk.head.id, data: chunk.data })
        })
    }

    /// How many frames there are.
    pub fn image_count(&self) -> usize {
        self.tables.count()
    }

    /// A frame's size, place and delay.
    pub fn image_info(&self, index: usize) -> Option<ImageInfo> {
        (index < self.image_count()).then(|| self.tables.info(index))
    }

    fn pixels<'d>(
        &'d self,
        index: usize,
        blob: &'d mut Blob,
        planes: Planes<'d>,
    ) -> Result<Decoded<'d>> {
        let (tables, mut data) = (&self.tables, self.data);
        let bytes = match tables.extent(index)? {
            None => &[],
            Some(extent) if tables.is_compressed() => {
                blob.seek(
                    &mut data,
                    (&tables.plan, tables.options.meter_once(index)),
                    extent.clone(),
                    || tables.extents().map(|(pixels, _)| pixels).collect(),
                )??;
                blob.bytes(extent.0)
            }
            Some(extent) => tables.plain_bytes(&mut data, extent)??,
        };
        tables.pixels(bytes, planes)
    }

    /// Decodes every picture to RGBA that the caller owns. [`decode`](Self::decode) is faster, as
    /// it reuses one buffer.
    pub fn images(&self) -> Images<'_> {
        Images::of(self)
    }

    /// What was odd on opening. In this format each [`Frame`] has its own, so there is nothing.
    pub fn warnings(&self) -> &Warnings {
        Warnings::NONE
    }

    /// Decodes a frame at its own size.
    ///
    /// # Errors
    /// If there is no such frame, or its data is invalid. The other frames stay readable, as far
    /// as a compressed blob can be inflated.
    pub fn decode<'d>(&'d self, index: usize, decoder: &'d mut Decoder) -> Result<Frame<'d>> {
        Error::check_index("a frame", index, self.image_count())?;
        decoder.frame(
            (Format::Msf, self.options()),
            (self.tables.info(index), self.tables.offset(index)),
            |workspace| {
                let Workspace { kernels, color, alpha, blob, .. } = workspace;
                self.pixels(index, blob, Planes { kernels: *kernels, indices: color, alpha })
            },
        )
    }

    /// Decodes a frame onto a clear canvas, as RGBA. What lies outside the canvas is clipped.
    ///
    /// # Errors
    /// As [`decode`](Self::decode), or if a canvas for each frame is over the limits.
    pub fn decode_canvas<'d>(
        &'d self,
        index: usize,
        decoder: &'d mut Decoder,
    ) -> Result<Frame<'d>> {
        Error::check_index("a frame", index, self.image_count())?;
        let (frame, (x, y)) = (self.tables.info(index), self.anchor());
        let info =
            ImageInfo::new(index, self.canvas_size(), (-x, -y)).with_delay_ms(self.tables.delay_ms);
        decoder.frame(
            (Format::Msf, self.options()),
            (info, self.tables.offset(index)),
            |workspace| {
                Budget::new(self.options())
                    .frames(self.canvas_size(), self.image_count() as u64)?;
                let Workspace { kernels, color, alpha, blob, composed, .. } = workspace;
                let decoded =
                    self.pixels(index, blob, Planes { kernels: *kernels, indices: color, alpha })?;
                let canvas_len = 4 * info.pixel_count() as usize;
                let (canvas, rgba) = composed
                    .sized(canvas_len + 4 * frame.pixel_count() as usize)?
                    .split_at_mut(canvas_len);
                decoded.pixels.write_rgba(*kernels, rgba)?;
                canvas.fill(0);
                copy_clipped((rgba, frame), (canvas, info));
                Ok(Decoded { pixels: Pixels::Rgba(canvas), warnings: decoded.warnings })
            },
        )
    }
}

/// Copies the pixels that two RGBA pictures have in common, both being placed from one anchor.
fn copy_clipped((from, source): (&[u8], ImageInfo), (to, target): (&mut [u8], ImageInfo)) {
    let columns = source.left.max(target.left)
        ..(source.left + i64::from(source.width)).min(target.left + i64::from(target.width));
    let rows = source.top.max(target.top)
        ..(source.top + i64::from(source.height)).min(target.top + i64::from(target.height));
    if columns.is_empty() {
        return;
    }
    for y in rows {
        let bytes = |info: ImageInfo| {
            let start =
                4 * ((y - info.top) * i64::from(info.width) + columns.start - info.left) as usize;
            start..start + 4 * (columns.end - columns.start) as usize
        };
        to[bytes(target)].copy_from_slice(&from[bytes(source)]);
    }
}

impl View for Msf<'_> {
    fn format(&self) -> Format {
        Format::Msf
    }

    fn options(&self) -> &Options {
        &self.tables.options
    }

    fn directions(&self) -> u32 {
        self.directions()
    }

    pictures_as_in_public!();
}

impl<'a> Open<'a> for Msf<'a> {
    const SIGNATURES: &'static [(&'static [u8], Format)] = &[(grammar::SIGNATURE, Format::Msf)];
    type Machine = Box<dyn FrameMachine>;

    fn open_as(_: Format, data: &'a [u8], options: &Options) -> Result<Self> {
        Self::open_with(data, options)
    }

    fn start(_: Format, input: &mut Rope, options: &Options) -> Result<Self::Machine, Halt> {
        stream::start(input, options)
    }
}

impl fmt::Debug for Msf<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Msf").field("header", &self.tables.header).finish_non_exhaustive()
    }
}
