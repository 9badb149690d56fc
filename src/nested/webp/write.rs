//! Writing WebP stills. Neither encoder can be stopped, so all of a call is paid for first.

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
        let has_libwebp = cfg!(not(target_family = "wasm"));
        if has_libwebp && has_room && self.work(pictures, pixels) <= work {
            self
        } else {
            Self::Quick
        }
    }
}

/// A whole file. A failure of the encoder has `code`.
pub(crate) fn encode(
    (rgba, (width, height)): (&[u8], (u32, u32)),
    method: Method,
    (options, code): (&Options, ErrorCode),
) -> Result<Leased> {
    let pixels = u64::from(width) * u64::from(height);
    options.spend("writing a WebP", method.work(1, pixels))?;
    let mut lease = options.lease("writing a WebP", method.memory(pixels))?;
    let file = match method {
        Method::Quick => in_rust(rgba, (width, height)),
        _ => in_libwebp(rgba, (width, height), method),
    };
    let file =
        file.map_err(|found| Error::new(code, "a picture that the WebP encoder takes", found))?;
    options.check_cancelled()?;
    lease.resize("a WebP", file.capacity() as u64)?;
    Ok(Leased::new(file, lease))
}

fn in_rust(rgba: &[u8], (width, height): (u32, u32)) -> Result<Vec<u8>, String> {
    let mut file = Vec::new();
    let encoder = image_webp::WebPEncoder::new(&mut file);
    let encoded = encoder.encode(rgba, width, height, image_webp::ColorType::Rgba8);
    encoded.map(|()| file).map_err(|error| format!("{error:?}"))
}

#[cfg(not(target_family = "wasm"))]
fn in_libwebp(rgba: &[u8], (width, height): (u32, u32), method: Method) -> Result<Vec<u8>, String> {
    let mut config = webp::WebPConfig::new().map_err(|()| "that it did not start")?;
    match method {
        // Here quality means effort.
        Method::Quick | Method::Small => {
            (config.lossless, config.quality, config.method) = (1, 40.0, 3)
        }
        Method::Smallest => (config.lossless, config.quality, config.method) = (1, 90.0, 5),
        Method::Lossy(quality) => (config.quality, config.alpha_quality) = (quality.into(), 100),
    }
    let encoded = webp::Encoder::from_rgba(rgba, width, height).encode_advanced(&config);
    encoded.map(|file| file.to_vec()).map_err(|error| format!("{error:?}"))
}

#[cfg(target_family = "wasm")]
fn in_libwebp(_: &[u8], _: (u32, u32), _: Method) -> Result<Vec<u8>, String> {
    Err("that lossy WebP is not written in WebAssembly".to_owned())
}
