//! Writes MSF files of both versions.

mod blob;
mod bounds;
mod frame;
mod header;

use std::fmt;

use self::{blob::Blob, header::Header};
use super::{
    PixelFormat, Version,
    grammar::{END, INTERVAL},
};
use crate::{
    model::{Error, ErrorCode, Format, Options, Palette, Result, fit, output},
    nested::zstd,
};

pub use frame::Frame;

/// The interval and the end mark.
const OWN_CHUNKS_LEN: usize = 20;

/// Builds an MSF file from frames.
///
/// Set the options before the first frame. A call that fails leaves the writer as it was.
///
/// ```
/// use spritenom::msf::{PixelFormat, write::{Frame, Writer}};
///
/// let palette = [[255, 200, 0, 255]].into_iter().collect();
/// let mut writer =
///     Writer::new(PixelFormat::Indexed8Alpha8).palette(&palette).canvas(2, 1).interval_ms(60);
/// writer.push(Frame::indexed_alpha(2, 1, &[0, 0], &[0, 128]))?;
/// assert!(writer.finish()?.starts_with(b"MSF2"));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Writer {
    header: Header,
    tight_boxes: bool,
    frame_count: u16,
    frame_table: Vec<u8>,
    chunks: Vec<u8>,
    blob: Blob,
}

impl Writer {
    /// A writer of MSF2 with tight boxes, zstd at level 3, one direction and no delay.
    pub fn new(pixel_format: PixelFormat) -> Self {
        Self {
            header: Header::new(pixel_format),
            tight_boxes: true,
            frame_count: 0,
            frame_table: Vec::new(),
            chunks: Vec::new(),
            blob: Blob::default(),
        }
    }

    /// Sets the version.
    pub fn version(mut self, version: Version) -> Self {
        self.header.version = version;
        self
    }

    /// Sets the canvas size. By default it reaches the right and bottom edges of every frame.
    pub fn canvas(mut self, width: u32, height: u32) -> Self {
        self.header.canvas = Some([width.into(), height.into()]);
        self
    }

    /// Sets the anchor, measured from the canvas's top-left corner. The default is 0,0.
    pub fn anchor(mut self, x: i64, y: i64) -> Self {
        self.header.anchor = [x, y];
        self
    }

    /// Sets how many directions the frames are divided among.
    pub fn directions(mut self, directions: u32) -> Self {
        self.header.directions = directions;
        self
    }

    /// Sets the exact time between frames; 0 means none.
    ///
    /// The header holds only whole frames a second. Where those would give another time, this one
    /// goes into an `INTV` chunk, which this crate reads and the engine skips.
    pub fn interval_ms(mut self, milliseconds: u32) -> Self {
        self.header.interval_ms = Some(milliseconds);
        self
    }

    /// Sets the header's frame rate, instead of deriving it from the interval.
    pub fn fps(mut self, fps: u8) -> Self {
        self.header.fps = Some(fps);
        self
    }

    /// Sets the palette. An [`Rgba8`](PixelFormat::Rgba8) file uses it to expand indexed frames,
    /// and does not store it.
    pub fn palette(mut self, palette: &Palette) -> Self {
        self.header.palette = palette.clone();
        self
    }

    /// Sets whether each frame is cut down to the smallest box round its visible pixels.
    pub fn tight_boxes(mut self, tight: bool) -> Self {
        self.tight_boxes = tight;
        self
    }

    /// Sets the zstd level, or with `None` leaves the pixels uncompressed.
    pub fn compression(mut self, level: Option<i32>) -> Self {
        self.header.zstd_level = level;
        self
    }

    /// Sets the header's flags, except bit 0, which follows [`compression`](Self::compression).
    pub fn flags(mut self, flags: u16) -> Self {
        self.header.flags = flags;
        self
    }

    /// Adds an extension chunk.
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if the payload passes 4 GiB, or the id is
    /// `END\0` or `INTV`, which the writer makes itself.
    pub fn push_chunk(&mut self, id: [u8; 4], payload: &[u8]) -> Result<()> {
        let added = if [END, INTERVAL].contains(&id) {
            let expected = "a chunk id that is not reserved";
            Err(Error::new(ErrorCode::Unrepresentable, expected, id.escape_ascii()))
        } else {
            append_chunk(&mut self.chunks, id, payload)
        };
        added.map_err(|error| error.in_format(Format::Msf))
    }

    /// Adds a frame, and returns its index.
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if the pixel format would lose pixels, or
    /// a count, size or position is too large for its field;
    /// [`BadArgument`](ErrorCode::BadArgument) if the pixels do not match the size.
    pub fn push(&mut self, frame: Frame<'_>) -> Result<usize> {
        let (index, blob_length) = (usize::from(self.frame_count), self.blob.bytes.len());
        self.add(&frame).map(|()| index).map_err(|error| {
            self.blob.bytes.truncate(blob_length);
            error.in_format(Format::Msf).in_frame(index)
        })
    }

    /// The whole file.
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if the canvas, the anchor or the number of
    /// directions is too large for its field.
    pub fn finish(self) -> Result<Vec<u8>> {
        self.finish_under(&Options::new())
    }

    pub(crate) fn finish_under(self, job: &Options) -> Result<Vec<u8>> {
        self.assemble(job).map_err(|error| error.in_format(Format::Msf))
    }

    /// The bytes of pixels held so far, before compression.
    pub(crate) fn held_bytes(&self) -> u64 {
        self.blob.bytes.len() as u64
    }

    fn add(&mut self, frame: &Frame) -> Result<()> {
        let count = fit(usize::from(self.frame_count) + 1, "a frame count")?;
        frame.check_size()?;
        let start = self.blob.bytes.len();
        let area = self.blob.append(frame, &self.header, self.tight_boxes)?;
        let end: u32 = fit(self.blob.bytes.len(), "a total of pixel bytes")?;
        let start: u32 = fit(start, "an offset")?;

        let (mut position, mut size) = ([0_i16; 2], [0_u16; 2]);
        if let Some(area) = area {
            let x = frame.position[0].saturating_add(area.columns.start as i64);
            let y = frame.position[1].saturating_add(area.rows.start as i64);
            position = [fit(x, "a position")?, fit(y, "a position")?];
            size = [fit(area.columns.len(), "a width")?, fit(area.rows.len(), "a height")?];
        }
        self.frame_table.extend(position.into_iter().flat_map(i16::to_le_bytes));
        self.frame_table.extend(size.into_iter().flat_map(u16::to_le_bytes));
        self.frame_table.extend([start, end - start].into_iter().flat_map(u32::to_le_bytes));
        self.header.cover(frame);
        self.frame_count = count;
        Ok(())
    }

    fn assemble(&self, job: &Options) -> Result<Vec<u8>> {
        let (header, pixels) = (self.header.to_bytes(self.frame_count)?, &self.blob.bytes);
        let blob_len = if self.header.zstd_level.is_some() {
            zstd::write::bound(pixels.len())
        } else {
            pixels.len()
        };
        let len =
            header.len() + self.frame_table.len() + self.chunks.len() + OWN_CHUNKS_LEN + blob_len;
        let mut out = output(len as u64, job)?;
        out.extend_from_slice(&header);
        out.extend_from_slice(&self.frame_table);
        if let Some(milliseconds) = self.header.interval_lost_by_fps() {
            append_chunk(&mut out, INTERVAL, &milliseconds.to_le_bytes())?;
        }
        out.extend_from_slice(&self.chunks);
        append_chunk(&mut out, END, &[])?;
        match self.header.zstd_level {
            Some(level) => zstd::write::compress_onto(&mut out, pixels, level, job)?,
            None => out.extend_from_slice(pixels),
        }
        Ok(out)
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("header", &self.header)
            .field("frame_count", &self.frame_count)
            .finish_non_exhaustive()
    }
}

fn append_chunk(out: &mut Vec<u8>, id: [u8; 4], payload: &[u8]) -> Result<()> {
    let length: u32 = fit(payload.len(), "a chunk length")?;
    out.extend(id.into_iter().chain(length.to_le_bytes()));
    out.extend_from_slice(payload);
    Ok(())
}
