//! `manifest.json`, version 1. Every field here is a promise: see `docs/manifest.md`.

mod census;
mod layout;
mod timeline;
mod values;

use serde::{Deserialize, Serialize};

pub(crate) use self::{
    timeline::{Step, Timeline},
    values::{Bytes, Color, FileName, Float, Int},
};
use crate::{
    format::h5animate::text,
    model::{Error, ErrorCode, Options, Result, growing},
    nested::json::{self, Json},
};

pub(crate) const FILE_NAME: &str = "manifest.json";
pub(crate) const VERSION: u32 = 1;
/// The most that an item or a part takes in memory besides its strings, in lists that grow.
pub(crate) const ITEM_LEN: u64 = 1024;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Manifest {
    pub(crate) version: Int<u32>,
    pub(crate) format: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) sff: Option<Sff>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) msf: Option<Msf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mif: Option<Mif>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) mpbin: Option<Mpbin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) timeline: Option<Timeline>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) images: Vec<Image>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) palettes: Vec<Palette>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) steps: Vec<Step>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) tracks: Vec<Track>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) entries: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Sff {
    pub(crate) version: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Msf {
    pub(crate) version: Int<u8>,
    pub(crate) pixel_format: String,
    pub(crate) compressed: bool,
    pub(crate) tight_boxes: bool,
    pub(crate) canvas: [Int<u32>; 2],
    pub(crate) anchor: [Int<i32>; 2],
    pub(crate) directions: Int<u32>,
    pub(crate) interval_ms: Int<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) fps: Option<Int<u8>>,
    #[serde(default)]
    pub(crate) flags: Int<u16>,
    #[serde(default)]
    pub(crate) chunks: Vec<Chunk>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Chunk {
    pub(crate) id: Bytes,
    pub(crate) data: Bytes,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mif {
    pub(crate) size: [Int<u32>; 2],
    pub(crate) alpha: bool,
    pub(crate) delays: bool,
    pub(crate) compressed: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Mpbin {
    pub(crate) fps: Float,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Image {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) index: Option<Int<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) group: Option<Int<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) number: Option<Int<u16>>,
    #[serde(default)]
    pub(crate) file: FileName,
    /// The `index` of the earlier sprite whose pixels this one takes if it has no file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) link: Option<Int<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) axis: Option<[Int<i16>; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) offset: Option<[Int<i32>; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) delay_ms: Option<Int<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) palette: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) damaged: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Palette {
    pub(crate) id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) group: Option<Int<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) number: Option<Int<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) colors: Option<Vec<Color>>,
    /// The colours as they were extracted, which tell an edit from what was there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) original: Option<Bytes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) damaged: Option<String>,
}

/// Tick, x, y, z, colour and size.
pub(crate) type Keyframe = (Int<i32>, Float, Float, Float, Color, Float);

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Track {
    pub(crate) name: Bytes,
    pub(crate) keyframes: Vec<Keyframe>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Entry {
    pub(crate) index: Int<usize>,
    pub(crate) name: String,
    pub(crate) file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) damaged: Option<String>,
}

pub(crate) fn invalid(expected: impl ToString, found: impl ToString) -> Error {
    Error::new(ErrorCode::BadManifest, expected, found)
}

/// The one of `all` that prints as `name`.
pub(crate) fn named<T: ToString + Copy>(what: &str, name: &str, all: &[T]) -> Result<T> {
    let names: Vec<_> = all.iter().map(T::to_string).collect();
    let found = names.iter().position(|each| each.eq_ignore_ascii_case(name));
    found.map(|at| all[at]).ok_or_else(|| {
        invalid(format!("one of {} for {what}", names.join(", ")), format!("{name:?}"))
    })
}

/// The length of the longest string, whether or not the text is valid.
fn longest_string(text: &str, options: &Options) -> Result<u64> {
    let (mut longest, mut open, mut is_escaped) = (0, None, false);
    for piece in text.as_bytes().chunks(1 << 20) {
        options.check_cancelled()?;
        for &byte in piece {
            open = match open {
                None => (byte == b'"').then_some(0),
                Some(len) => (byte != b'"' || is_escaped).then_some(len + 1),
            };
            (longest, is_escaped) = (longest.max(open.unwrap_or(0)), byte == b'\\' && !is_escaped);
        }
    }
    Ok(longest)
}

/// What to change, for the faults that people make by hand.
fn advice(fault: &str) -> &'static str {
    const ADVICE: [(&str, &str); 6] = [
        (
            "trailing comma",
            "; remove the comma before that bracket, as JSON has none after the last item",
        ),
        (
            "expected `,` or",
            "; add the comma or the closing bracket that is missing before that place",
        ),
        ("key must be a string", "; put keys in double quotes, and remove any comment"),
        ("invalid escape", "; write / between the folders of a path"),
        (
            "missing field `version`",
            r#"; a manifest starts with "version": 1, and "sff" and "msf" have a "version" too"#,
        ),
        ("EOF while parsing", "; add the closing bracket or quote that is missing"),
    ];
    ADVICE.iter().find(|(start, _)| fault.starts_with(start)).map_or("", |(_, advice)| advice)
}

impl Manifest {
    pub(crate) fn parse(bytes: &[u8], options: &Options) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(expecting = "an object")]
        struct Versioned {
            version: Int<u32>,
        }
        let (text, _decoded) =
            text::decode(bytes, options).map_err(|error| error.recode(ErrorCode::BadManifest))?;
        let syntax = |error: serde_json::Error| {
            let found = error.to_string().replace(char::is_control, " ");
            invalid(format!("a valid {FILE_NAME}"), format!("a fault ({found}){}", advice(&found)))
        };
        // serde_json copies a key or a string that it looks at, and an error may quote it.
        let scratch = options.lease("the manifest", growing(longest_string(&text, options)?, 4))?;
        // First and alone, as a later version may differ in everything else.
        let Versioned { version: Int(version) } =
            json::deserialize(&text, options)?.map_err(syntax)?;
        if version != VERSION {
            let hint = if version > VERSION { ", which needs a newer spritenom" } else { "" };
            let (expected, found) =
                (format!("manifest version {VERSION}"), format!("{version}{hint}"));
            return Err(Error::new(ErrorCode::UnsupportedVersion, expected, found));
        }
        let root = Json::parse(&text, 0, options);
        root.and_then(|root| census::take(root, options))
            .map_err(|error| error.recode(ErrorCode::BadManifest))?;
        let manifest = json::deserialize(&text, options)?.map_err(syntax);
        drop(scratch);
        manifest
    }

    pub(crate) fn write(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let layout = layout::Layout::default();
        self.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, layout))?;
        out.write_all(b"\n")
    }
}
