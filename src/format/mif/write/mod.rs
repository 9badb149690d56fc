//! Writes MIF files.

mod section;

use std::fmt;

use crate::model::{Error, ErrorCode, Format, Result, Rgba};

const HEADER_BYTES: usize = 20;

/// Builds a MIF file from RGBA frames of one size.
///
/// The format keeps 5, 6 and 5 bits of colour and 33 levels of alpha; the low bits are dropped,
/// so pixels that came from a MIF file are stored exactly. A call that fails leaves the writer as
/// it was.
///
/// ```
/// use spritenom::mif::write::Writer;
///
/// let mut writer = Writer::new(1, 1).compression(false);
/// writer.push(&[248, 0, 0, 255], 100)?;
/// assert_eq!(writer.finish()?[20..], [100, 0, 0, 0, 0x00, 0xF8, 32]);
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Writer {
    size: [u32; 2],
    alpha: bool,
    delays: bool,
    compression: bool,
    frame_count: u32,
    /// The flags that the frames so far were written under.
    frame_flags: Option<u32>,
    /// The file, with room for the header.
    out: Vec<u8>,
    previous: Planes,
    current: Planes,
}

#[derive(Clone, Default)]
struct Planes {
    rgb: Vec<u8>,
    alpha: Vec<u8>,
}

impl Writer {
    /// A writer with alpha, delays and compression. Set the options before the first frame.
    pub fn new(width: u32, height: u32) -> Self {
        Self {
            size: [width, height],
            alpha: true,
            delays: true,
            compression: true,
            frame_count: 0,
            frame_flags: None,
            out: vec![0; HEADER_BYTES],
            previous: Planes::default(),
            current: Planes::default(),
        }
    }

    /// Sets whether frames have alpha. Without it, every pixel must be opaque.
    pub fn alpha(mut self, alpha: bool) -> Self {
        self.alpha = alpha;
        self
    }

    /// Sets whether frames have delays. Without them, every delay must be 0.
    pub fn delays(mut self, delays: bool) -> Self {
        self.delays = delays;
        self
    }

    /// Sets whether a section is stored as changes to the frame before, where that is smaller.
    /// Older QQ Games clients cannot read such files.
    pub fn compression(mut self, compression: bool) -> Self {
        self.compression = compression;
        self
    }

    /// Adds a frame of straight RGBA, top row first, and returns its index.
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if the frame has no pixels, or has alpha or
    /// a delay that is switched off; [`BadArgument`](ErrorCode::BadArgument) if `rgba` does not
    /// match the size, or an option has changed since the first frame.
    pub fn push(&mut self, rgba: &[u8], delay_ms: u32) -> Result<usize> {
        let index = self.frame_count as usize;
        self.check(rgba, delay_ms).map_err(|error| error.in_format(Format::Mif).in_frame(index))?;
        if self.delays {
            self.out.extend(delay_ms.to_le_bytes());
        }
        self.current.fill(rgba.as_chunks().0);
        let Self { out, previous, current, compression, .. } = self;
        section::append(out, &current.rgb, &previous.rgb, *compression);
        if self.alpha {
            section::append(out, &current.alpha, &previous.alpha, *compression);
        }
        std::mem::swap(previous, current);
        self.frame_flags = Some(self.flags());
        self.frame_count += 1;
        Ok(index)
    }

    /// The whole file. With no frames it is a header that says "no image".
    ///
    /// # Errors
    /// [`Unrepresentable`](ErrorCode::Unrepresentable) if a side or the frame count passes
    /// `i32::MAX`, as readers take them as signed.
    pub fn finish(mut self) -> Result<Vec<u8>> {
        let [width, height] = self.size;
        let fields = [0, width, height, self.frame_flags.unwrap_or(0), self.frame_count];
        if let Some(value) = fields.into_iter().find(|&value| i32::try_from(value).is_err()) {
            let expected = "a size and frame count that fit i32";
            let error = Error::new(ErrorCode::Unrepresentable, expected, value);
            return Err(error.in_format(Format::Mif));
        }
        self.out[..HEADER_BYTES].copy_from_slice(fields.map(u32::to_le_bytes).as_flattened());
        Ok(self.out)
    }

    /// The length of the file so far.
    pub(crate) fn held_bytes(&self) -> u64 {
        self.out.len() as u64
    }

    fn flags(&self) -> u32 {
        let bit = u32::from;
        1 | bit(self.alpha) << 1 | bit(self.delays) << 2 | bit(self.compression) << 3
    }

    fn check(&self, rgba: &[u8], delay_ms: u32) -> Result<()> {
        use ErrorCode::{BadArgument, Unrepresentable};
        let [width, height] = self.size;
        let needed = u128::from(width) * u128::from(height) * 4;
        let mut alphas = rgba.as_chunks().0.iter().map(|&[_, _, _, alpha]| alpha);
        Err(if rgba.len() as u128 != needed {
            let expected = format!("{needed} bytes for {width} x {height} pixels");
            Error::new(BadArgument, expected, rgba.len())
        } else if self.frame_flags.is_some_and(|flags| flags != self.flags()) {
            Error::new(BadArgument, "the options of the first frame", "others")
        } else if rgba.is_empty() {
            Error::new(Unrepresentable, "at least one pixel", format!("{width} x {height}"))
        } else if self.frame_count == u32::MAX {
            Error::new(Unrepresentable, "a frame count that fits i32", self.frame_count)
        } else if !self.delays && delay_ms != 0 {
            Error::new(Unrepresentable, "no delay in a file without delays", delay_ms)
        } else if !self.alpha && alphas.any(|alpha| alpha != 255) {
            Error::new(Unrepresentable, "opaque pixels in a file without alpha", "alpha below 255")
        } else {
            return Ok(());
        })
    }
}

impl Planes {
    fn fill(&mut self, pixels: &[Rgba]) {
        self.rgb.resize(pixels.len() * 2, 0);
        self.alpha.resize(pixels.len(), 0);
        let planes = self.rgb.as_chunks_mut().0.iter_mut().zip(&mut self.alpha);
        for ((rgb, alpha), pixel) in planes.zip(pixels) {
            let [r, g, b, a] = pixel.map(u16::from);
            *rgb = (r >> 3 << 11 | g >> 2 << 5 | b >> 3).to_le_bytes();
            // 129/1024 is just over an eighth: 255 reaches 32, and each multiple of 8 stays put.
            *alpha = ((a * 129) >> 10) as u8;
        }
    }
}

impl fmt::Debug for Writer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("size", &self.size)
            .field("flags", &self.flags())
            .field("frame_count", &self.frame_count)
            .finish_non_exhaustive()
    }
}
