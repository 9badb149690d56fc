//! Names in a code page that nothing states.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};

/// The most bytes that a guess looks at.
const SAMPLE_LEN: usize = 4096;
/// With no more bytes beyond ASCII than this, a sample cannot show that it is in a rare code page.
const FEW_BYTES: usize = 4;
/// The most work that a guess takes for each byte that it looks at.
pub(crate) const GUESS_STEPS: u64 = 400;

/// The letters of code page 437, from byte 0x80. Windows' ZIP folders still write it.
const DOS_LETTERS: [char; 38] = [
    'Ç', 'ü', 'é', 'â', 'ä', 'à', 'å', 'ç', 'ê', 'ë', 'è', 'ï', 'î', 'ì', 'Ä', 'Å', 'É', 'æ', 'Æ',
    'ô', 'ö', 'ò', 'û', 'ù', 'ÿ', 'Ö', 'Ü', '¢', '£', '¥', '₧', 'ƒ', 'á', 'í', 'ó', 'ú', 'ñ', 'Ñ',
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CodePage {
    Windows(&'static Encoding),
    Dos,
}

/// The start of those texts that are not UTF-8, one to a line.
pub(crate) fn sample<'t>(texts: impl Iterator<Item = &'t [u8]>) -> Vec<u8> {
    let mut sample = Vec::new();
    // Texts are taken whole, since half a letter would rule its code page out.
    for text in texts.filter(|text| text.len() < SAMPLE_LEN && str::from_utf8(text).is_err()) {
        if sample.len() + text.len() >= SAMPLE_LEN {
            break;
        }
        sample.extend(text.iter().chain(b"\n"));
    }
    sample
}

impl CodePage {
    /// Those that characters are made in.
    pub(crate) fn common() -> impl Iterator<Item = Self> {
        [WINDOWS_1252, SHIFT_JIS, GBK, EUC_KR, BIG5, WINDOWS_1251].map(Self::Windows).into_iter()
    }

    /// The likeliest for a [`sample`] of text.
    pub(crate) fn of_text(sample: &[u8]) -> Self {
        if sample.is_empty() {
            return Self::Windows(WINDOWS_1252);
        }
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(sample, true);
        let (guess, japanese) =
            (detector.guess(None, Utf8Detection::Deny), Self::Windows(SHIFT_JIS));
        // On a name alone the detector has little to go by, and the common code pages are likelier.
        let opens_kanji =
            |pair: &[u8]| matches!(pair[1], 0x81..=0x9F) && !pair[0].is_ascii_alphabetic();
        let is_short = sample.iter().filter(|byte| !byte.is_ascii()).count() <= FEW_BYTES;
        match guess.is_single_byte() && is_short {
            true if sample.windows(2).any(opens_kanji) && japanese.fits(sample) => japanese,
            true => Self::Windows(WINDOWS_1252),
            false => Self::Windows(guess),
        }
    }

    /// The likeliest for a [`sample`] of the names in an archive.
    pub(crate) fn of_file_names(sample: &[u8]) -> Self {
        let (guess, japanese) = (Self::of_text(sample), Self::Windows(SHIFT_JIS));
        let has_half_backslash = sample.windows(2).any(|pair| matches!(pair, [0x81..=0xFF, b'\\']));
        let is_dos_letter = |byte: u8| dos_letter(byte) != char::REPLACEMENT_CHARACTER;
        // Accents stand among plain letters, where the bytes of wide letters come in runs.
        let has_run = sample.windows(3).any(|bytes| bytes.iter().all(|byte| !byte.is_ascii()));
        match guess {
            Self::Windows(encoding) if !encoding.is_single_byte() => guess,
            _ if has_half_backslash && japanese.fits(sample) => japanese,
            _ if !has_run && sample.iter().copied().all(is_dos_letter) => Self::Dos,
            _ => guess,
        }
    }

    pub(crate) fn fits(self, bytes: &[u8]) -> bool {
        !self.decode(bytes).contains(char::REPLACEMENT_CHARACTER)
    }

    /// Bytes that are valid UTF-8 are taken as that. What fits neither becomes U+FFFD.
    pub(crate) fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match (str::from_utf8(bytes), self) {
            (Ok(text), _) => text.into(),
            (_, Self::Windows(encoding)) => encoding.decode_without_bom_handling(bytes).0,
            (_, Self::Dos) => bytes.iter().copied().map(dos_letter).collect(),
        }
    }

    /// `None` if a letter is not in this code page.
    pub(crate) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let Self::Windows(encoding) = self else {
            let byte = |letter| (0..=u8::MAX).find(|&byte| dos_letter(byte) == letter);
            return text.chars().map(byte).collect();
        };
        let (bytes, _, has_gaps) = encoding.encode(text);
        (!has_gaps).then(|| bytes.into_owned())
    }
}

fn dos_letter(byte: u8) -> char {
    match byte.checked_sub(0x80) {
        None => byte.into(),
        Some(0x61) => 'ß',
        Some(at) => {
            DOS_LETTERS.get(usize::from(at)).copied().unwrap_or(char::REPLACEMENT_CHARACTER)
        }
    }
}
