//! Writing WebP stills. Neither encoder can be stopped, so all of a call is paid for first.

use webp::{Encoder, WebPConfig};

use crate::{
    model::{Error, ErrorCode, Options, Result},
    source::Leased,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    /// Lossless, in Rust: many times as fast as libwebp, and larger.
    Quick,
    /// Lossless, with libwebp, at two levels of effort.
    Small,
    Smallest,
    /// At a quality up to 100. Alpha is exact.
    Lossy(u8),
}

impl Method {
    /// The most that `pictures` of `pixels` in all can cost.
    pub(crate) fn work(self, pictures: u64, pixels: u64) -> u64 {
        let (picture, pixel) = match self {
            Self::Quick => (20_000, 15),
            Self::Small => (400_000, 350),
            Self::Smallest => (1_000_000, 1000),
            Self::Lossy(_) => (1_000_000, 400),
        };
        pictures.saturating_mul(picture).saturating_add(pixels.saturating_mul(pixel))
    }

    fn memory(self, pixels: u64) -> u64 {
        match self {
            Self::Quick => (256 << 10) + 20 * pixels,
            Self::Lossy(_) => (2 << 20) + 28 * pixels,
            _ => (2 << 20) + 56 * pixels,
        }
    }

    /// This lossless method, or the quick one if `work` steps or the memory are too little for it.
    pub(crate) fn or_quick(
        self,
        (pictures, pixels, largest): (u64, u64, u64),
        work: u64,
        options: &Options,
    ) -> Self {
        let has_room = self.memory(largest) <= options.share().reach();
        if has_room && self.work(pictures, pixels) <= work { self } else { Self::Quick }
    }
}

/// A whole file. A failure of the encoder has `code`.
pub(crate) fn encode(
    (rgba, (width, height)): (&[u8], (u32, u32)),
    method: Method,
    (options, code): (&Options, ErrorCode),
) -> Result<Leased> {
    let failed = |found: &dyn std::fmt::Debug| {
        Error::new(code, "a picture that the WebP encoder takes", format!("{found:?}"))
    };
    let pixels = u64::from(width) * u64::from(height);
    options.spend("writing a WebP", method.work(1, pixels))?;
    let mut lease = options.lease("writing a WebP", method.memory(pixels))?;
    let mut config = WebPConfig::new().map_err(|()| failed(&"that it did not start"))?;
    let mut file = Vec::new();
    match method {
        Method::Quick => {}
        // Here quality means effort.
        Method::Small => (config.lossless, config.quality, config.method) = (1, 40.0, 3),
        Method::Smallest => (config.lossless, config.quality, config.method) = (1, 90.0, 5),
        Method::Lossy(quality) => (config.quality, config.alpha_quality) = (quality.into(), 100),
    }
    if method == Method::Quick {
        let encoder = image_webp::WebPEncoder::new(&mut file);
        encoder
            .encode(rgba, width, height, image_webp::ColorType::Rgba8)
            .map_err(|error| failed(&error))?;
    } else {
        let encoded = Encoder::from_rgba(rgba, width, height).encode_advanced(&config);
        file = encoded.map_err(|error| failed(&error))?.to_vec();
    }
    options.check_cancelled()?;
    lease.resize("a WebP", file.capacity() as u64)?;
    Ok(Leased::new(file, lease))
}
