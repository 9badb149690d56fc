//! Telling the format from the first bytes.

use super::formats::signatures;
use crate::{
    format::{
        h5animate::text::{self, Guess, PROBE_LEN},
        mif,
    },
    model::{Error, ErrorCode, Format, Options, Result},
    nested::{png, zip},
};

const ZIP: &str = "a ZIP archive, which only opens whole, as a character";

/// What people upload by mistake.
const OTHER_FORMATS: [(&[u8], &str); 12] = [
    (png::SIGNATURE, "a PNG image"),
    (zip::SIGNATURES[0], ZIP),
    (zip::SIGNATURES[1], ZIP),
    (b"Rar!\x1a\x07", "a RAR archive"),
    (b"7z\xbc\xaf\x27\x1c", "a 7z archive"),
    (b"IMG File", "an \"IMG File Ver1.0\" sprite, which is another engine's format"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer, in place of the file; `git lfs pull` fetches that",
    ),
    (b"GIF8", "a GIF image"),
    (b"\xff\xd8\xff", "a JPEG image"),
    (b"RIFF", "a RIFF file, such as a WebP image"),
    (b"ElecbyteSnd", "a MUGEN sound file"),
    (b"ElecbyteFnt", "a MUGEN font file"),
];

/// The format of a file, from its first 4,096 bytes or as many as it has.
///
/// ```
/// assert_eq!(spritenom::detect(b"MPATICLE")?, spritenom::Format::Mpbin);
/// let error = spritenom::detect(b"PK\x03\x04").unwrap_err();
/// assert!(error.to_string().contains("ZIP"));
/// # Ok::<(), spritenom::Error>(())
/// ```
///
/// # Errors
/// If it is no format of ours. The message says what it looks like, where that is known.
pub fn detect(start: &[u8]) -> Result<Format> {
    detect_whole(start, &Options::new())
}

pub(super) fn detect_whole(data: &[u8], options: &Options) -> Result<Format> {
    detect_from(data, true, options)?.ok_or_else(|| unknown("too few bytes to tell"))
}

/// What a file of no format of ours looks like, if that is known.
pub(crate) fn other_format(start: &[u8]) -> Option<&'static str> {
    OTHER_FORMATS.iter().find(|(signature, _)| start.starts_with(signature)).map(|&(_, name)| name)
}

fn unknown(found: &str) -> Error {
    Error::new(
        ErrorCode::UnknownFormat,
        "SFF, MSF, ASF, MPC, SHD, MIF, PKG, mpbin, h5animate or .animate, or text named .air or .def",
        found,
    )
    .at(0)
}

/// Decides as soon as `start` allows, and until then gives `None`. A longer start never changes a decision, so every chunking
/// of a file gets the same one.
pub(crate) fn detect_from(
    start: &[u8],
    is_whole: bool,
    options: &Options,
) -> Result<Option<Format>> {
    if let Some(format) = options.format {
        return Ok(Some(format));
    }
    let start = &start[..start.len().min(PROBE_LEN)];
    let may_grow = !is_whole && start.len() < PROBE_LEN;
    let could_become = |signature: &[u8]| may_grow && signature.starts_with(start);
    let lacks_mif_header = may_grow && start.len() < mif::HEADER_LEN;
    let is_named_mif = options.extension == Some(Format::Mif);
    let named_text = options.extension.filter(|named| matches!(named, Format::Air | Format::Def));

    for (signature, format) in signatures() {
        // Such text may start with stray keystrokes, which a short signature could be.
        if named_text.is_some() && signature.len() <= 4 {
            continue;
        }
        // PKG's signature is also a MIF version, and MIF's flags fall on its index's length.
        if format == Format::Pkg && is_named_mif && start.starts_with(signature) {
            if lacks_mif_header {
                return Ok(None);
            }
            if matches!(start.get(12..16), Some([1..=15, 0, 0, 0])) {
                continue;
            }
        }
        if start.starts_with(signature) {
            return Ok(Some(format));
        }
        if could_become(signature) {
            return Ok(None);
        }
    }
    for (signature, name) in OTHER_FORMATS {
        if start.starts_with(signature) {
            return Err(unknown(&format!("what looks like {name}")));
        }
        if could_become(signature) {
            return Ok(None);
        }
    }
    if named_text.is_some() {
        return Ok(named_text);
    }
    // No text, packed or not, starts as a MIF of version 0 or 1 does, and asking takes memory.
    let has_mif_version = start.iter().zip([1, 0, 0, 0]).all(|(&byte, most)| byte <= most);
    match if has_mif_version { Guess::No } else { text::is_animate(start) } {
        Guess::Yes => return Ok(Some(Format::Animate)),
        Guess::Undecided if may_grow => return Ok(None),
        _ => {}
    }

    // MIF has no signature, so it comes last.
    if lacks_mif_header && (is_named_mif || has_mif_version) {
        return Ok(None);
    }
    match options.extension {
        _ if mif::is_plausible(start) => Ok(Some(Format::Mif)),
        Some(Format::Mif) if mif::is_conceivable(start) => Ok(Some(Format::Mif)),
        // These two can say more exactly what is wrong.
        Some(format @ (Format::H5animate | Format::Animate)) if !start.is_empty() => {
            Ok(Some(format))
        }
        _ if start.is_empty() => Err(unknown("an empty file")),
        _ if start.starts_with(b"\x1f\x8b") => {
            Err(unknown("what looks like a gzip file that holds no JSON"))
        }
        _ => Err(unknown("none of their signatures")),
    }
}
