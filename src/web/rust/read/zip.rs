//! The files of any ZIP.

use spritenom::HostZip;
use wasm_bindgen::prelude::*;

use crate::{
    failure::Result,
    host::Sink,
    json::{Json, object},
    options::Reading,
};

#[wasm_bindgen]
pub struct Zip(HostZip);

#[wasm_bindgen]
impl Zip {
    pub fn open(reading: &Reading, data: Vec<u8>) -> Result<Self> {
        Ok(Self(HostZip::open(data.into(), reading.options())?))
    }

    pub fn entries(&self) -> String {
        Json::list(self.0.files().map(|(name, size)| object! { "name": name, "size": size })).0
    }

    pub fn read(&mut self, index: usize, sink: &Sink) -> Result<()> {
        sink.bytes(&self.0.read(index)?);
        Ok(())
    }
}
