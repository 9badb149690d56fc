//! The pictures of an `.animate` file: `data:` addresses, and never any other kind.

use base64::{
    Engine,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};

use super::json::Json;
use crate::{
    frames::Workspace,
    kernel::Pixels,
    model::{ErrorCode, Limits, Result},
    nested::{png, webp},
    source::Budget,
};

/// As forgiving as a browser.
const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true),
);

#[derive(Clone)]
pub(super) struct Bitmap {
    pub(super) bytes: Vec<u8>,
    /// `None` for a WebP.
    png: Option<png::Head>,
    pub(super) size: (u32, u32),
    pub(super) offset: u64,
}

/// The base64 text of a `data:` address.
fn payload(address: &str) -> Option<&str> {
    let (head, payload) = address.split_once(',')?;
    let head = head.trim().as_bytes();
    let is_data = head.first_chunk::<5>()?.eq_ignore_ascii_case(b"data:")
        && head.last_chunk::<6>()?.eq_ignore_ascii_case(b"base64");
    is_data.then_some(payload)
}

impl Bitmap {
    /// `None` for an empty slot.
    pub(super) fn read(json: Json<'_>, budget: &mut Budget) -> Result<Option<Self>> {
        let invalid = |expected| json.error(ErrorCode::H5aImageData, expected);
        if !json.text.is_ascii() {
            return Err(invalid("a base64 data: address"));
        }
        let address =
            json.present().map(|json| json.string("a bitmap")).transpose()?.unwrap_or_default();
        if address.is_empty() {
            return Ok(None);
        }
        let start = address.len()
            - payload(&address).ok_or_else(|| invalid("a base64 data: address"))?.len();
        let mut text = address.into_owned().into_bytes();
        text.drain(..start);
        text.retain(|byte| !byte.is_ascii_whitespace());
        let bytes = BASE64.decode(text).map_err(|_| invalid("valid base64"))?;
        let (png, size) = if bytes.starts_with(png::SIGNATURE) {
            let head = png::Head::parse(&bytes, 0)
                .map_err(|error| error.inside("a bitmap").recode(ErrorCode::H5aImageData))?;
            (Some(head), head.size)
        } else if bytes.starts_with(b"RIFF") {
            (None, webp::size(&bytes)?)
        } else {
            return Err(invalid("a PNG or WebP picture"));
        };
        budget.frames(size, 1)?;
        budget.inflate(
            png.map_or(4 * u64::from(size.0) * u64::from(size.1), |head| head.inflated_len()),
        )?;
        if png.is_none() {
            // Building the tables takes time too, so they count across the bitmaps.
            budget.inflate(webp::extra_tables_len(&bytes, size)?)?;
        }
        Ok(Some(Self { bytes, png, size, offset: json.offset }))
    }

    pub(super) fn pixels<'a>(
        &self,
        limits: &Limits,
        workspace: &'a mut Workspace,
    ) -> Result<Pixels<'a>> {
        let buffers = (&mut workspace.color, &mut workspace.alpha);
        match self.png {
            Some(head) => png::colors(&self.bytes, head, buffers)
                .map_err(|error| error.recode(ErrorCode::H5aImageData)),
            None => webp::rgba(&self.bytes, limits, workspace.kernels, buffers).map(Pixels::Rgba),
        }
    }
}
