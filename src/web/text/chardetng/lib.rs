//! Stands in for chardetng with the settings that spritenom uses, which `../tables` repeats.

use encoding_rs::Encoding;

pub enum Iso2022JpDetection {
    Deny,
}

pub enum Utf8Detection {
    Deny,
}

pub struct EncodingDetector(Vec<u8>);

impl EncodingDetector {
    pub fn new(_: Iso2022JpDetection) -> Self {
        Self(Vec::new())
    }

    pub fn feed(&mut self, bytes: &[u8], _is_last: bool) {
        self.0.extend(bytes);
    }

    pub fn guess(&self, _domain: Option<()>, _: Utf8Detection) -> &'static Encoding {
        Encoding::likeliest(&self.0)
    }
}
