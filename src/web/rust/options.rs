//! The caller's options, which come one at a time as text.

use spritenom::{ErrorCode, Format, Limit, Limits, Options, SharedPalette, SoundKeys, Stream};
use wasm_bindgen::prelude::*;

use crate::{
    failure::{Failure, Result},
    host,
};

pub const LIMITS: [(&str, Limit); 7] = [
    ("input", Limit::Input),
    ("frames", Limit::Frames),
    ("framePixels", Limit::FramePixels),
    ("totalPixels", Limit::TotalPixels),
    ("inflated", Limit::Inflated),
    ("memory", Limit::Memory),
    ("work", Limit::Work),
];

/// The default limit on memory, so that a file which needs more gets an error and not a trap.
const LARGEST_ALLOCATION: u64 = isize::MAX as u64;

#[wasm_bindgen]
pub struct Reading {
    options: Options,
    limits: Limits,
    pub(crate) name: String,
    pub(crate) has_format: bool,
}

#[wasm_bindgen]
impl Reading {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        let limits = Limits::new().with(Limit::Memory, LARGEST_ALLOCATION);
        let options = Options::new().limits(limits);
        Self { options, limits, name: String::new(), has_format: false }
    }

    pub fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let invalid = || {
            let expected = format!("a valid value for the option `{key}`");
            Failure::usage(ErrorCode::BadArgument, &expected, &format_args!("{value:?}"))
        };
        let options = self.options.clone();
        self.options = match (key, value) {
            ("name", _) => {
                value.clone_into(&mut self.name);
                options.file_name(value)
            }
            ("format", _) => {
                self.has_format = true;
                options.format(value.parse()?)
            }
            ("allow", _) => {
                let formats = value.split_terminator(',').map(str::parse);
                options.allow(formats.collect::<spritenom::Result<Vec<Format>>>()?)
            }
            ("timeout", _) => options.host_deadline(host::is_late),
            ("strict", "true" | "false") => options.strict(value == "true"),
            ("paletteAlpha", "true" | "false") => options.palette_alpha(value == "true"),
            ("cellHeight", _) => options.cell_height(value.parse().map_err(|_| invalid())?),
            ("soundKeysFrom", "0") => options.sound_keys(SoundKeys::FromZero),
            ("soundKeysFrom", "1") => options.sound_keys(SoundKeys::FromOne),
            ("sharedPalette", "auto") => options.shared_palette(SharedPalette::Auto),
            ("sharedPalette", "previous") => options.shared_palette(SharedPalette::Previous),
            ("sharedPalette", "spec") => options.shared_palette(SharedPalette::Spec),
            _ => {
                self.limits = self.limits_with(key, value).ok_or_else(invalid)?;
                options.limits(self.limits)
            }
        };
        Ok(())
    }

    /// Refuses an input of this length, or a late one, before it is copied in.
    pub fn admit(&self, len: f64) -> Result<()> {
        let mut stream = Stream::new(&self.options);
        stream.expect_len(len as u64);
        stream.next_event()?;
        Ok(())
    }
}

impl Reading {
    pub fn options(&self) -> &Options {
        &self.options
    }

    fn limits_with(&self, key: &str, value: &str) -> Option<Limits> {
        match (key, value) {
            ("limits", "default") => Some(self.limits),
            ("limits", "upload") => Some(Limits::upload()),
            _ => {
                let wanted = key.strip_prefix("limits.")?;
                let &(_, limit) = LIMITS.iter().find(|(name, _)| *name == wanted)?;
                let value = if value == "Infinity" { u64::MAX } else { value.parse().ok()? };
                Some(self.limits.with(limit, value))
            }
        }
    }
}
