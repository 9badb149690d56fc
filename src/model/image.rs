//! Pictures, and where they are drawn.

use std::{fmt, str::FromStr, time::Duration};

use super::{Error, ErrorCode, Result};

/// The name of an SFF sprite or palette. It prints as `group,number`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct SpriteKey {
    /// The group, usually one action of a character.
    pub group: u16,
    /// The number within the group.
    pub number: u16,
}

impl SpriteKey {
    /// The key `group,number`.
    pub const fn new(group: u16, number: u16) -> Self {
        Self { group, number }
    }
}

impl fmt::Display for SpriteKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{},{}", self.group, self.number)
    }
}

/// From `group,number`, as it prints.
impl FromStr for SpriteKey {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let key = text.split_once(',').and_then(|(group, number)| {
            Some(Self::new(group.trim().parse().ok()?, number.trim().parse().ok()?))
        });
        let expected = "a group and a number from 0 to 65535, such as 9000,1";
        key.ok_or_else(|| Error::new(ErrorCode::BadArgument, expected, format!("{text:?}")))
    }
}

/// What is known of a picture without decoding it.
///
/// An empty picture has width, height, left and top 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ImageInfo {
    /// The position in the file, from 0.
    pub index: usize,
    /// The name, in SFF.
    pub key: Option<SpriteKey>,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// How far the left edge lies to the right of the anchor.
    pub left: i64,
    /// How far the top edge lies below the anchor.
    pub top: i64,
    /// How long the picture is shown, if the file gives a time above 0.
    pub delay: Option<Duration>,
    /// In SFF, the earlier sprite whose pixel data this one uses.
    pub link: Option<usize>,
}

impl ImageInfo {
    pub(crate) fn new(index: usize, (width, height): (u32, u32), (left, top): (i64, i64)) -> Self {
        let empty = Self { index, ..Self::default() };
        if width == 0 || height == 0 { empty } else { Self { width, height, left, top, ..empty } }
    }

    pub(crate) fn with_delay_ms(mut self, milliseconds: u32) -> Self {
        self.delay = (milliseconds > 0).then(|| Duration::from_millis(milliseconds.into()));
        self
    }

    /// Width times height.
    pub fn pixel_count(&self) -> u64 {
        u64::from(self.width) * u64::from(self.height)
    }
}

/// A picture that owns its pixels: straight RGBA8, top row first, with no padding.
///
/// ```
/// let image = spritenom::Image::from_rgba(1, 1, vec![255, 0, 0, 255])?.placed_at(-4, -8);
/// assert_eq!((image.width(), image.info().left), (1, -4));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Image {
    pub(crate) info: ImageInfo,
    pub(crate) rgba: Vec<u8>,
}

impl Image {
    /// A picture with its top-left corner on the anchor.
    ///
    /// # Errors
    /// If `rgba` is not four bytes for each pixel.
    pub fn from_rgba(width: u32, height: u32, rgba: Vec<u8>) -> Result<Self> {
        let info = ImageInfo::new(0, (width, height), (0, 0));
        if info.pixel_count().checked_mul(4) != Some(rgba.len() as u64) {
            let expected = format!("4 bytes for each of {width} x {height} pixels");
            return Err(Error::new(ErrorCode::BadArgument, expected, rgba.len()));
        }
        Ok(Self { info, rgba })
    }

    /// Moves the top-left corner, relative to the anchor. An empty picture stays at 0,0.
    #[must_use]
    pub fn placed_at(mut self, left: i64, top: i64) -> Self {
        if !self.rgba.is_empty() {
            (self.info.left, self.info.top) = (left, top);
        }
        self
    }

    /// Sets how long the picture is shown. Zero means no time is given.
    #[must_use]
    pub fn with_delay(mut self, delay: Duration) -> Self {
        self.info.delay = (!delay.is_zero()).then_some(delay);
        self
    }

    /// The size, place, delay and name.
    pub fn info(&self) -> ImageInfo {
        self.info
    }

    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.info.width
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.info.height
    }

    /// The pixels, four bytes each.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// Takes the pixels.
    pub fn into_rgba(self) -> Vec<u8> {
        self.rgba
    }
}

impl fmt::Debug for Image {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Image").field("info", &self.info).finish_non_exhaustive()
    }
}
