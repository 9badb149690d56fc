//! Stands in for as much of encoding_rs as spritenom calls, and passes the work to `../tables`.

use std::{borrow::Cow, cell::RefCell};

use wasm_bindgen::prelude::*;

// Until the tables are loaded these answer nothing, and the package then repeats its call.
#[wasm_bindgen(js_namespace = tables)]
extern "C" {
    fn guess(sample: &[u8]) -> Option<String>;
    #[wasm_bindgen(js_name = isSingleByte)]
    fn is_single_byte(name: &str) -> bool;
    fn decode(name: &str, bytes: &[u8], is_strict: bool) -> Option<String>;
    fn encode(name: &str, text: &str) -> Option<Vec<u8>>;
    fn begin(name: &str);
    fn proceed(bytes: &[u8], is_last: bool) -> Option<String>;
}

#[derive(Debug, PartialEq, Eq)]
pub struct Encoding(&'static str);

pub static BIG5: &Encoding = &Encoding("Big5");
pub static EUC_KR: &Encoding = &Encoding("EUC-KR");
pub static GB18030: &Encoding = &Encoding("gb18030");
pub static GBK: &Encoding = &Encoding("GBK");
pub static SHIFT_JIS: &Encoding = &Encoding("Shift_JIS");
pub static UTF_16BE: &Encoding = &Encoding("UTF-16BE");
pub static UTF_16LE: &Encoding = &Encoding("UTF-16LE");
pub static WINDOWS_1251: &Encoding = &Encoding("windows-1251");
pub static WINDOWS_1252: &Encoding = &Encoding("windows-1252");

thread_local! {
    /// Each is leaked once, and there are a few dozen in all.
    static GUESSED: RefCell<Vec<&'static Encoding>> = const { RefCell::new(Vec::new()) };
}

impl Encoding {
    /// For the stand-in of chardetng.
    pub fn likeliest(sample: &[u8]) -> &'static Self {
        let Some(name) = guess(sample) else { return WINDOWS_1252 };
        GUESSED.with_borrow_mut(|known| {
            known.iter().copied().find(|encoding| encoding.0 == name).unwrap_or_else(|| {
                let encoding = &*Box::leak(Box::new(Self(name.leak())));
                known.push(encoding);
                encoding
            })
        })
    }

    pub fn is_single_byte(&self) -> bool {
        // It is the guess for names that are all UTF-8, which must not load the tables.
        self == WINDOWS_1252 || is_single_byte(self.0)
    }

    pub fn decode_without_bom_handling<'a>(&self, bytes: &'a [u8]) -> (Cow<'a, str>, bool) {
        match decode(self.0, bytes, true) {
            Some(text) => (text.into(), false),
            None => (decode(self.0, bytes, false).unwrap_or_default().into(), true),
        }
    }

    pub fn decode_without_bom_handling_and_without_replacement<'a>(
        &self,
        bytes: &'a [u8],
    ) -> Option<Cow<'a, str>> {
        decode(self.0, bytes, true).map(Cow::Owned)
    }

    /// Unlike the real one, it gives no bytes for a text with letters that it lacks.
    pub fn encode<'a>(&'static self, text: &'a str) -> (Cow<'a, [u8]>, &'static Self, bool) {
        let bytes = encode(self.0, text);
        let has_gaps = bytes.is_none();
        (bytes.unwrap_or_default().into(), self, has_gaps)
    }

    /// Only the newest decoder may be used.
    pub fn new_decoder_with_bom_removal(&self) -> Decoder {
        begin(self.0);
        Decoder(())
    }
}

pub struct Decoder(());

#[derive(PartialEq, Eq)]
pub enum DecoderResult {
    InputEmpty,
    Malformed,
}

impl Decoder {
    pub fn decode_to_string_without_replacement(
        &mut self,
        bytes: &[u8],
        text: &mut String,
        is_last: bool,
    ) -> (DecoderResult, usize) {
        let Some(piece) = proceed(bytes, is_last) else { return (DecoderResult::Malformed, 0) };
        text.push_str(&piece);
        (DecoderResult::InputEmpty, bytes.len())
    }
}
