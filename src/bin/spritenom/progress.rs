//! A bar for the work on one large file. It draws only on a terminal.

use std::{
    io::{self, IsTerminal},
    sync::{Arc, LazyLock, Mutex, PoisonError},
    thread,
    time::Duration,
};

use indicatif::{ProgressBar, ProgressStyle};
use spritenom::Progress;

/// Quicker runs show no bar.
const FIRST_DRAWING: Duration = Duration::from_millis(250);
const REDRAWING: Duration = Duration::from_millis(100);

pub static COUNTER: LazyLock<Arc<Progress>> = LazyLock::new(Arc::default);
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

fn bar(len: usize, template: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(template);
    ProgressBar::new(len as u64).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// A bar that its caller moves on, a file at a time.
pub fn of_files(files: usize) -> ProgressBar {
    bar(files, "{wide_bar} {pos}/{len} files, {eta} left")
}

/// A count with no known end, which its caller moves on.
pub fn of_runs() -> ProgressBar {
    bar(0, "{spinner} {pos} runs in {elapsed}")
}

/// Shows [`COUNTER`] until [`hide`] is called.
pub fn show() {
    if !io::stderr().is_terminal() {
        return;
    }
    *BAR.lock().unwrap_or_else(PoisonError::into_inner) = Some(bar(0, "{wide_bar} {pos}/{len}"));
    _ = thread::Builder::new().spawn(|| {
        thread::sleep(FIRST_DRAWING);
        while redraw() {
            thread::sleep(REDRAWING);
        }
    });
}

fn redraw() -> bool {
    let bar = BAR.lock().unwrap_or_else(PoisonError::into_inner);
    if let (Some(bar), total @ 1..) = (&*bar, COUNTER.total()) {
        bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(COUNTER.done() as u64);
        });
    }
    bar.is_some()
}

/// Makes way for text.
pub fn hide() {
    let bar = BAR.lock().unwrap_or_else(PoisonError::into_inner).take();
    bar.inspect(|bar| bar.finish_and_clear());
}
