//! The pictures of an `.animate` file: `data:` addresses, and never any other kind.

use base64::{
    Engine,
    engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig},
};

use super::json::Json;
use crate::{
    frames::Workspace,
    kernel::Pixels,
    model::{ErrorCode, Meter, Options, Result},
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

/// The most base64 that is decoded between two looks at the deadline.
const STEP: usize = 1 << 20;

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

/// The bytes, unless the text is not base64 with white space.
fn decode(text: &str, options: &Options) -> Result<Option<Vec<u8>>> {
    let len = text.len() / 4 * 3 + 3;
    options.keep("a bitmap", len as u64)?;
    let mut bytes = Vec::with_capacity(len);
    // Nearly all are short and have no white space, and need no copy.
    if text.len() <= STEP && BASE64.decode_vec(text, &mut bytes).is_ok() {
        return options.spend("base64", 2 * text.len() as u64).map(|()| Some(bytes));
    }
    bytes.clear();
    let mut digits = Vec::with_capacity(text.len().min(STEP + 4));
    for step in text.as_bytes().chunks(STEP) {
        options.spend("base64", 2 * step.len() as u64)?;
        digits.extend_from_slice(step);
        digits.retain(|byte| !byte.is_ascii_whitespace());
        // The last group waits for the end, as only it may be padded.
        let ready = digits.len().saturating_sub(1) / 4 * 4;
        if digits[..ready].ends_with(b"=")
            || BASE64.decode_vec(&digits[..ready], &mut bytes).is_err()
        {
            return Ok(None);
        }
        digits.drain(..ready);
    }
    Ok(BASE64.decode_vec(&digits, &mut bytes).ok().map(|()| bytes))
}

impl Bitmap {
    /// `None` for an empty slot.
    pub(super) fn read(json: Json<'_>, budget: &mut Budget) -> Result<Option<Self>> {
        let invalid = |expected| json.error(ErrorCode::H5aImageData, expected);
        if !json.text.is_ascii() {
            return Err(invalid("a base64 data: address"));
        }
        let (options, meter) = (json.options, json.options.meter());
        let _copies = options
            .lease("a bitmap's text", (json.text.len() + json.text.len().min(STEP)) as u64)?;
        let address =
            json.present().map(|json| json.string("a bitmap")).transpose()?.unwrap_or_default();
        if address.is_empty() {
            return Ok(None);
        }
        let text = payload(&address).ok_or_else(|| invalid("a base64 data: address"))?;
        let bytes = decode(text, options)?.ok_or_else(|| invalid("valid base64"))?;
        let mut still = None;
        let (png, size) = if bytes.starts_with(png::SIGNATURE) {
            let head = png::Head::parse(&bytes, 0)
                .map_err(|error| error.inside("a bitmap").recode(ErrorCode::H5aImageData))?;
            (Some(head), head.size)
        } else if bytes.starts_with(b"RIFF") {
            (None, still.insert(webp::Still::parse(&bytes, meter)?).size)
        } else {
            return Err(invalid("a PNG or WebP picture"));
        };
        budget.frames(size, 1)?;
        budget.inflate(
            png.map_or(4 * u64::from(size.0) * u64::from(size.1), |head| head.inflated_len()),
        )?;
        if let Some(still) = still {
            // Building the tables takes time too, so they count across the bitmaps.
            budget.inflate(still.extra_tables_len(meter)?)?;
        }
        Ok(Some(Self { bytes, png, size, offset: json.offset }))
    }

    pub(super) fn pixels<'a>(
        &self,
        meter: Meter<'_>,
        workspace: &'a mut Workspace,
    ) -> Result<Pixels<'a>> {
        let buffers = (&mut workspace.color, &mut workspace.alpha);
        match self.png {
            Some(head) => png::colors(
                (&self.bytes, head),
                (workspace.kernels, &mut workspace.inflater, meter),
                buffers,
            )
            .map_err(|error| error.recode(ErrorCode::H5aImageData)),
            None => webp::Still::parse(&self.bytes, meter)?
                .rgba((workspace.kernels, meter), buffers)
                .map(Pixels::Rgba),
        }
    }
}
