//! The writers.

use spritenom::{
    Asset, ErrorCode, Format,
    convert::{Settings, to_format},
};
use wasm_bindgen::prelude::*;

use crate::{
    failure::{Failure, Result, warning},
    host::Sink,
    json::{Json, object},
    options::Reading,
};

/// Lends `sink` the output, which has been read back and compared, and returns what was noted.
#[wasm_bindgen]
pub fn convert(
    reading: &Reading,
    data: &[u8],
    shadow: Option<Vec<u8>>,
    to: &str,
    lossy: bool,
    sink: &Sink,
) -> Result<String> {
    let format = match to {
        "msf" => Format::Msf,
        "h5animate" => Format::H5animate,
        _ => return Err(Failure::usage(ErrorCode::BadArgument, "msf or h5animate", &to)),
    };
    let mut asset = Asset::open_with(data, reading.options())?;
    if let Some(shadow) = &shadow {
        asset = crate::shadow::lay_under(&asset, shadow, reading)?;
    }
    // There is no lossy WebP encoder here, and a lossless sheet loses nothing that needs allowing.
    let settings = Settings::new().verify(true).lossy(lossy && format == Format::Msf);
    let converted = to_format(&asset, format, &settings)?;
    sink.bytes(converted.bytes());
    let report = object! {
        "warnings": Json::list(converted.warnings().iter().map(|it| warning(it, None))),
        "notes": Json::list(converted.notes().iter().map(String::as_str)),
    };
    Ok(report.0)
}
