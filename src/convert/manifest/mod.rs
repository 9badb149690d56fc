//! `manifest.json`, version 1. Every field here is a promise: see `docs/manifest.md`.

mod layout;
mod timeline;
mod values;

use serde::{Deserialize, Serialize};

pub(super) use self::{
    timeline::{Step, Timeline},
    values::{Bytes, Color, Float, Int},
};
use crate::{Error, ErrorCode, Limit, Limits, Result, h5animate::text};

pub(super) const FILE_NAME: &str = "manifest.json";
pub(super) const VERSION: u32 = 1;
/// Pictures, palettes and steps may each reach the frames limit, and a timeline's parts four times it.
const OBJECTS_PER_FRAME: u64 = 8;

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Manifest {
    pub(super) version: Int<u32>,
    pub(super) format: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) sff: Option<Sff>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) msf: Option<Msf>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) mif: Option<Mif>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) mpbin: Option<Mpbin>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) timeline: Option<Timeline>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) images: Vec<Image>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) palettes: Vec<Palette>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) steps: Vec<Step>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) tracks: Vec<Track>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) entries: Vec<Entry>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sff {
    pub(super) version: String,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Msf {
    pub(super) version: Int<u8>,
    pub(super) pixel_format: String,
    pub(super) compressed: bool,
    pub(super) tight_boxes: bool,
    pub(super) canvas: [Int<u32>; 2],
    pub(super) anchor: [Int<i32>; 2],
    pub(super) directions: Int<u32>,
    pub(super) interval_ms: Int<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) fps: Option<Int<u8>>,
    #[serde(default)]
    pub(super) flags: Int<u16>,
    #[serde(default)]
    pub(super) chunks: Vec<Chunk>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Chunk {
    pub(super) id: Bytes,
    pub(super) data: Bytes,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Mif {
    pub(super) size: [Int<u32>; 2],
    pub(super) alpha: bool,
    pub(super) delays: bool,
    pub(super) compressed: bool,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Mpbin {
    pub(super) fps: Float,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Image {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) index: Option<Int<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) group: Option<Int<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) number: Option<Int<u16>>,
    /// `None` for an empty picture.
    pub(super) file: Option<String>,
    /// The `index` of the earlier sprite whose pixels this one takes if it has no file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) link: Option<Int<usize>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) axis: Option<[Int<i16>; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) offset: Option<[Int<i32>; 2]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) delay_ms: Option<Int<u32>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) palette: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) damaged: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Palette {
    pub(super) id: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) group: Option<Int<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) number: Option<Int<u16>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) link: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) colors: Option<Vec<Color>>,
    /// The colours as they were extracted, which tell an edit from what was there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) original: Option<Bytes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) damaged: Option<String>,
}

/// Tick, x, y, z, colour and size.
pub(super) type Keyframe = (Int<i32>, Float, Float, Float, Color, Float);

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(super) struct Track {
    pub(super) name: Bytes,
    pub(super) keyframes: Vec<Keyframe>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Entry {
    pub(super) index: Int<usize>,
    pub(super) name: String,
    pub(super) file: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) damaged: Option<String>,
}

pub(super) fn invalid(expected: impl ToString, found: impl ToString) -> Error {
    Error::new(ErrorCode::BadManifest, expected, found)
}

/// The one of `all` that prints as `name`.
pub(super) fn named<T: ToString + Copy>(what: &str, name: &str, all: &[T]) -> Result<T> {
    let names: Vec<_> = all.iter().map(T::to_string).collect();
    let found = names.iter().position(|each| each.eq_ignore_ascii_case(name));
    found.map(|at| all[at]).ok_or_else(|| {
        invalid(format!("one of {} for {what}", names.join(", ")), format!("{name:?}"))
    })
}

impl Manifest {
    pub(super) fn parse(bytes: &[u8], limits: &Limits) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(expecting = "an object")]
        struct Versioned {
            version: Int<u32>,
        }
        let text = text::decode(bytes).map_err(|error| error.recode(ErrorCode::BadManifest))?;
        let syntax = |error: serde_json::Error| {
            let found = error.to_string().replace(char::is_control, " ");
            invalid(format!("a valid {FILE_NAME}"), format!("a fault ({found})"))
        };
        // First and alone, as a later version may differ in everything else.
        let Versioned { version: Int(version) } = serde_json::from_str(&text).map_err(syntax)?;
        if version != VERSION {
            let hint = if version > VERSION { ", which needs a newer spritenom" } else { "" };
            let (expected, found) =
                (format!("manifest version {VERSION}"), format!("{version}{hint}"));
            return Err(Error::new(ErrorCode::UnsupportedVersion, expected, found));
        }
        // An empty object takes fifty times its text in memory.
        let objects = text.bytes().filter(|&byte| byte == b'{').count() as u64;
        let allowed = limits.get(Limit::Frames).max(256).saturating_mul(OBJECTS_PER_FRAME);
        if objects > allowed {
            let found =
                format!("{objects} objects in {FILE_NAME}, which may be eight times the limit");
            return Err(Error::over_limit(Limit::Frames, allowed, found));
        }
        let manifest: Self = serde_json::from_str(&text).map_err(syntax)?;
        let Self { images, palettes, steps, tracks, .. } = &manifest;
        for count in [images.len(), palettes.len(), steps.len(), tracks.len()] {
            limits.check(Limit::Frames, count as u64)?;
        }
        Ok(manifest)
    }

    pub(super) fn write(&self, out: &mut dyn std::io::Write) -> std::io::Result<()> {
        let layout = layout::Layout::default();
        self.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, layout))?;
        out.write_all(b"\n")
    }
}
