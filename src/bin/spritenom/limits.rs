//! The flags that say what one file may cost.

use std::{
    env,
    num::NonZeroUsize,
    path::Path,
    process,
    sync::mpsc::{self, RecvTimeoutError, Sender},
    thread,
    time::{Duration, Instant},
};

use clap::{Args, ValueEnum};
use spritenom::{Error, Limit, Limits, Options, Stream};

use crate::{
    failure::{Failure, Status},
    leftovers, progress,
};

/// How long the library has to notice a deadline itself.
const GRACE: Duration = Duration::from_millis(40);

#[derive(Clone, Copy, ValueEnum)]
enum Preset {
    Default,
    Upload,
}

/// A number, with an optional binary suffix: `4096`, `64K`, `16Mi` or `2GiB`.
fn amount(text: &str) -> Result<u64, String> {
    let (digits, suffix) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len()));
    let suffix = suffix.trim().to_ascii_uppercase();
    let unit = ["", "K", "M", "G", "T"]
        .iter()
        .position(|unit| *unit == suffix.trim_end_matches('B').trim_end_matches('I'));
    let value = unit.and_then(|unit| digits.parse::<u64>().ok()?.checked_mul(1 << (10 * unit)));
    value.ok_or_else(|| "expected a whole number, with K, M, G or T for powers of 1024".to_owned())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.trim().parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    seconds.ok_or("expected a number of seconds, such as 10 or 0.5")
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct LimitArgs {
    /// The set of limits to start from
    #[arg(long, value_enum, value_name = "PRESET", default_value = "default")]
    limits: Preset,
    /// Bytes of input (1G; upload 256M)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_input: Option<u64>,
    /// Frames, tracks, entries or steps (1M; upload 64K)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_frames: Option<u64>,
    /// Pixels in a frame (64M; upload 16M)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_frame_pixels: Option<u64>,
    /// Pixels in a file (4G; upload 1G)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_total_pixels: Option<u64>,
    /// Bytes inflated, drawn or extracted (2G; upload 512M)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_inflated: Option<u64>,
    /// Bytes of memory for one file, besides the file itself (no limit; upload 512M)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_memory: Option<u64>,
    /// Steps of work, each about a nanosecond, to read one file; other jobs may take twice as many
    /// for each 100 kB of it (no limit; upload 2560M)
    #[arg(long, value_name = "N", value_parser = amount)]
    max_work: Option<u64>,
    /// Give up on a file after this long, with exit status 3
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// Threads for one large file (every core; one under --max-memory, --max-work or upload)
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

impl LimitArgs {
    pub fn limits(&self) -> Limits {
        let preset = match self.limits {
            Preset::Default => Limits::new(),
            Preset::Upload => Limits::upload(),
        };
        let changes = [
            (Limit::Input, self.max_input),
            (Limit::Frames, self.max_frames),
            (Limit::FramePixels, self.max_frame_pixels),
            (Limit::TotalPixels, self.max_total_pixels),
            (Limit::Inflated, self.max_inflated),
            (Limit::Memory, self.max_memory),
            (Limit::Work, self.max_work),
        ];
        changes.into_iter().fold(preset, |limits, (limit, value)| {
            value.map_or(limits, |value| limits.with(limit, value))
        })
    }

    pub fn threads(&self) -> NonZeroUsize {
        let is_metered = |limit| self.limits().get(limit) < u64::MAX;
        // In a run on many files, the files keep the cores busy.
        if rayon::current_thread_index().is_some()
            || is_metered(Limit::Memory)
            || is_metered(Limit::Work)
        {
            return NonZeroUsize::MIN;
        }
        let asked = self.threads.or_else(|| env::var("RAYON_NUM_THREADS").ok()?.parse().ok());
        asked.or_else(|| thread::available_parallelism().ok()).unwrap_or(NonZeroUsize::MIN)
    }

    /// The options for one file, whose time starts now.
    pub fn options(&self) -> Options {
        self.options_on_one_thread().threads(self.threads())
    }

    /// The same without counting the cores, which takes longer than reading a small file.
    pub fn options_on_one_thread(&self) -> Options {
        let deadline = self.timeout.and_then(|timeout| Instant::now().checked_add(timeout));
        let options = Options::new().limits(self.limits());
        deadline.into_iter().fold(options.progress(progress::COUNTER.clone()), Options::deadline)
    }

    /// Ends a run on one file at its timeout, even if that waits for a pipe or is inside a call that
    /// cannot be interrupted. Until then, a terminal shows its progress.
    pub fn watch(&self, file: &Path) -> Watch {
        let file = file.to_owned();
        self.watch_with(move |error| _ = Failure::from(error).about(&file).report())
    }

    /// As [`watch`](Self::watch), with another way to report the error.
    pub fn watch_with(&self, report: impl FnOnce(Error) + Send + 'static) -> Watch {
        progress::show();
        let start = |timeout: Duration| {
            let ((alive, ended), options) = (mpsc::channel(), self.options());
            thread::spawn(move || {
                if ended.recv_timeout(timeout.saturating_add(GRACE))
                    == Err(RecvTimeoutError::Timeout)
                {
                    let _swept = leftovers::sweep();
                    // The library's own words for it.
                    Stream::new(&options).next_event().err().map(report);
                    process::exit(Status::Limit as i32);
                }
            });
            alive
        };
        Watch { _alive: self.timeout.map(start) }
    }
}

/// The timeout is watched until this is dropped.
pub struct Watch {
    _alive: Option<Sender<()>>,
}
