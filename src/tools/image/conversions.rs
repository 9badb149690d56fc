//! `From` between our types and the `image` crate's.

use std::io;

use image::{
    Delay, DynamicImage, ImageError, RgbaImage,
    error::{DecodingError, ImageFormatHint, LimitError, LimitErrorKind},
};

use crate::{
    frames::Frame,
    model::{Error, Image, ImageInfo, Limit},
};

impl From<Image> for RgbaImage {
    /// Takes the pixels without copying them.
    fn from(image: Image) -> Self {
        let buffer = Self::from_raw(image.width(), image.height(), image.into_rgba());
        debug_assert!(buffer.is_some(), "a picture's pixels match its size");
        buffer.unwrap_or_default()
    }
}

impl From<Image> for DynamicImage {
    fn from(image: Image) -> Self {
        Self::ImageRgba8(image.into())
    }
}

impl From<Image> for image::Frame {
    /// Keeps the delay, which is 0 if the file gives none. The place is lost, since it may be
    /// negative: [`frames`](super::frames) aligns a file's pictures.
    fn from(image: Image) -> Self {
        let delay = Delay::from_saturating_duration(image.info.delay.unwrap_or_default());
        Self::from_parts(image.into(), 0, 0, delay)
    }
}

macro_rules! from_frame {
    ($($target:ty),*) => {$(
        impl From<Frame<'_>> for $target {
            /// As from [`Frame::to_image`].
            fn from(frame: Frame<'_>) -> Self {
                frame.to_image().into()
            }
        }
    )*};
}

from_frame!(RgbaImage, DynamicImage, image::Frame);

impl From<RgbaImage> for Image {
    /// Takes the pixels without copying them, with their top-left corner on the anchor.
    fn from(buffer: RgbaImage) -> Self {
        let info = ImageInfo::new(0, buffer.dimensions(), (0, 0));
        // A buffer's vector may be longer than its pixels.
        let mut rgba = buffer.into_raw();
        rgba.truncate(4 * info.pixel_count() as usize);
        Self { info, rgba }
    }
}

impl From<Error> for ImageError {
    /// A limit becomes `Limits`, and I/O `IoError`. Any other error is the source of a `Decoding`.
    fn from(error: Error) -> Self {
        if let Some(kind) = error.io_error().map(io::Error::kind) {
            return Self::IoError(io::Error::new(kind, error));
        }
        let over = |kind| Self::Limits(LimitError::from_kind(kind));
        match error.limit() {
            Some(Limit::FramePixels) => over(LimitErrorKind::DimensionError),
            Some(_) => over(LimitErrorKind::InsufficientMemory),
            None => {
                let name = error.format().map(|format| ImageFormatHint::Name(format.to_string()));
                Self::Decoding(DecodingError::new(name.unwrap_or(ImageFormatHint::Unknown), error))
            }
        }
    }
}
