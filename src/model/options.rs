//! How a file is opened.

use std::{
    num::{NonZeroU32, NonZeroUsize},
    path::Path,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Instant,
};

use super::{Error, ErrorCode, Format, Limit, Limits, Progress, Result, account::Account};

/// Which colours SFF v1 sprites that share a palette are shown in when there is no ACT. It never
/// changes which sprites [take one](crate::sff::Sff::takes_act).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SharedPalette {
    /// As `Previous`, but the slot of sprite 0,0 is shown in the colours of 9000,0 if they fit its
    /// pixels better than those that it stores.
    #[default]
    Auto,
    /// The last own palette before the sprite, as the engines and sff2png have it.
    Previous,
    /// As `Previous`, but sprites 0,0 and 9000,0 always take the first palette.
    Spec,
}

/// What the keys of `se` and `pitch` in an `.animate` file count from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SoundKeys {
    /// Key 1 is the first step, as in the engine.
    #[default]
    FromOne,
    /// Key 0 is the first step, as h5animate's specification has it.
    FromZero,
}

/// Limits, accepted formats and the choices that a file leaves open.
///
/// ```
/// use spritenom::{Asset, ErrorCode, Format, Limits, Options};
///
/// let options = Options::new().limits(Limits::upload()).allow([Format::Sff, Format::Mif]);
/// let error = Asset::open_with(b"MSF2", &options).unwrap_err();
/// assert_eq!(error.code(), ErrorCode::FormatNotAllowed);
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Options {
    pub(crate) limits: Limits,
    pub(crate) strict: bool,
    pub(crate) format: Option<Format>,
    pub(crate) extension: Option<Format>,
    /// One bit a format.
    refused: u32,
    pub(crate) shared_palette: SharedPalette,
    pub(crate) keep_going: bool,
    pub(crate) palette_alpha: bool,
    pub(crate) cell_height: Option<NonZeroU32>,
    pub(crate) sound_keys: SoundKeys,
    deadline: Option<Instant>,
    #[cfg(target_family = "wasm")]
    is_late: Option<fn() -> bool>,
    cancel_flag: Option<Arc<AtomicBool>>,
    pub(super) threads: Option<NonZeroUsize>,
    pub(super) progress: Option<Arc<Progress>>,
    pub(super) account: Option<Arc<Account>>,
}

impl Options {
    /// Default limits, every format, and warnings that stay warnings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the limits.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Turns every warning into an error with the code [`Strict`](crate::ErrorCode::Strict).
    pub fn strict(mut self, strict: bool) -> Self {
        self.strict = strict;
        self
    }

    /// Reads the input as this format, without detection.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// Gives the file's name, whose extension counts only where the content cannot tell.
    pub fn file_name(mut self, name: impl AsRef<Path>) -> Self {
        self.extension = Format::from_path(name);
        self
    }

    /// Accepts these formats only.
    pub fn allow(mut self, formats: impl IntoIterator<Item = Format>) -> Self {
        self.refused = formats.into_iter().fold(!0, |bits, format| bits & !(1 << format as u32));
        self
    }

    /// SFF v1: chooses the rule for shared palettes.
    pub fn shared_palette(mut self, rule: SharedPalette) -> Self {
        self.shared_palette = rule;
        self
    }

    /// SFF v1: opens a file whose chain of sprites ends early, with those that it has.
    /// [`Sff::early_end`](crate::sff::Sff::early_end) then gives the error. A stream ignores this,
    /// as it gives those sprites before the error anyway.
    pub fn keep_going(mut self, keep_going: bool) -> Self {
        self.keep_going = keep_going;
        self
    }

    /// MPC: takes the palette's fourth byte as alpha. Nothing in a file says whether it is.
    pub fn palette_alpha(mut self, palette_alpha: bool) -> Self {
        self.palette_alpha = palette_alpha;
        self
    }

    /// h5animate: gives the height of a cell, for sheets that store no rectangles.
    pub fn cell_height(mut self, height: NonZeroU32) -> Self {
        self.cell_height = Some(height);
        self
    }

    /// `.animate`: chooses what sound keys count from.
    pub fn sound_keys(mut self, keys: SoundKeys) -> Self {
        self.sound_keys = keys;
        self
    }

    /// Stops all work on the file once this moment has passed: opening, decoding, converting and
    /// drawing. It takes effect within 100 ms, except inside one call to a WebP codec or one very
    /// large frame, for which the manual's page on embedding gives the bounds.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.deadline = Some(deadline);
        self
    }

    /// A deadline on the host's clock, since WebAssembly has no `Instant`. For `src/web` alone.
    #[cfg(target_family = "wasm")]
    #[doc(hidden)]
    pub fn host_deadline(mut self, is_late: fn() -> bool) -> Self {
        self.is_late = Some(is_late);
        self
    }

    /// Stops all work on the file once any thread sets this flag, as promptly as a
    /// [`deadline`](Self::deadline) does.
    pub fn cancel_flag(mut self, flag: Arc<AtomicBool>) -> Self {
        self.cancel_flag = Some(flag);
        self
    }

    /// Lets checking, extracting, packing, converting and atlases start up to this many threads
    /// for one large file. The results are those of one thread, which is the default. Under a limit
    /// on memory or work no thread is started, so that the verdict never depends on timing.
    pub fn threads(mut self, threads: NonZeroUsize) -> Self {
        self.threads = Some(threads);
        self
    }

    /// Keeps `progress` up to date.
    pub fn progress(mut self, progress: Arc<Progress>) -> Self {
        self.progress = Some(progress);
        self
    }

    #[inline]
    pub(crate) fn check_cancelled(&self) -> Result<()> {
        if self.cancel_flag.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            return Err(Error::new(ErrorCode::Cancelled, "", ""));
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Error::new(ErrorCode::DeadlinePassed, "", ""));
        }
        #[cfg(target_family = "wasm")]
        if self.is_late.is_some_and(|is_late| is_late()) {
            return Err(Error::new(ErrorCode::DeadlinePassed, "", ""));
        }
        Ok(())
    }

    pub(crate) fn check_allowed(&self, format: Format) -> Result<()> {
        let allows = |format: Format| self.refused & (1 << format as u32) == 0;
        if allows(format) {
            return Ok(());
        }
        let allowed: Vec<_> = Format::ALL
            .iter()
            .filter(|&&format| allows(format))
            .map(|format| format.as_str())
            .collect();
        let expected = format!("one of [{}]", allowed.join(", "));
        Err(Error::new(ErrorCode::FormatNotAllowed, expected, format).in_format(format).at(0))
    }

    /// Runs `open`, with a new account, if the file is allowed and small enough. It names the
    /// format in the error.
    pub(crate) fn admit<T>(
        &self,
        format: Format,
        data: &[u8],
        open: impl FnOnce(&Self) -> Result<T>,
    ) -> Result<T> {
        self.limits.check(Limit::Input, data.len() as u64)?;
        self.check_allowed(format)?;
        self.check_cancelled()
            .and_then(|()| open(&self.for_file(data.len() as u64)))
            .map_err(|error| error.in_format(format))
    }
}
