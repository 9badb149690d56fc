//! Text that is not UTF-8, as a WebAssembly module of its own. Encodings go by their names.

use std::cell::RefCell;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Decoder, DecoderResult, Encoding, REPLACEMENT};
use wasm_bindgen::prelude::*;

thread_local! {
    /// A reader decodes a long text within one of its own calls, so there is one at a time.
    static UNDER_WAY: RefCell<Decoder> = RefCell::new(REPLACEMENT.new_decoder());
}

fn named(name: &str) -> &'static Encoding {
    Encoding::for_label(name.as_bytes()).unwrap_or(REPLACEMENT)
}

#[wasm_bindgen]
pub fn guess(sample: &[u8]) -> String {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(sample, true);
    detector.guess(None, Utf8Detection::Deny).name().to_owned()
}

#[wasm_bindgen(js_name = isSingleByte)]
pub fn is_single_byte(name: &str) -> bool {
    named(name).is_single_byte()
}

/// What is invalid becomes U+FFFD, or if `is_strict` makes it `None`.
#[wasm_bindgen]
pub fn decode(name: &str, bytes: &[u8], is_strict: bool) -> Option<String> {
    let (text, had_errors) = named(name).decode_without_bom_handling(bytes);
    (!(is_strict && had_errors)).then(|| text.into_owned())
}

/// `None` if the encoding lacks a letter.
#[wasm_bindgen]
pub fn encode(name: &str, text: &str) -> Option<Vec<u8>> {
    let (bytes, _, has_gaps) = named(name).encode(text);
    (!has_gaps).then(|| bytes.into_owned())
}

/// Starts on a long text, which may have a byte order mark.
#[wasm_bindgen]
pub fn begin(name: &str) {
    UNDER_WAY.set(named(name).new_decoder_with_bom_removal());
}

/// The next piece of that text, or `None` if it is invalid.
#[wasm_bindgen]
pub fn proceed(bytes: &[u8], is_last: bool) -> Option<String> {
    UNDER_WAY.with_borrow_mut(|decoder| {
        let room = decoder.max_utf8_buffer_length_without_replacement(bytes.len())?;
        let mut text = String::with_capacity(room);
        let (result, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, is_last);
        (result == DecoderResult::InputEmpty).then_some(text)
    })
}
