//! How far the work on a file has come.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Counts pictures while a file is checked, extracted, packed, converted or put in an atlas, for
/// another thread to show. A job that makes several passes counts from 0 in each.
///
/// ```
/// use spritenom::{Asset, Decoder, Options, Progress};
/// use std::sync::Arc;
///
/// let (bytes, progress) = (std::fs::read("corpus/sff/robot.sff")?, Arc::new(Progress::default()));
/// let asset = Asset::open_with(&bytes, &Options::new().progress(progress.clone()))?;
/// asset.check(&mut Decoder::new())?;
/// assert_eq!((progress.done(), progress.total()), (asset.image_count(), asset.image_count()));
/// # Ok::<(), spritenom::Error>(())
/// ```
#[derive(Debug, Default)]
pub struct Progress {
    done: AtomicUsize,
    total: AtomicUsize,
}

impl Progress {
    /// The items of this pass that are finished.
    pub fn done(&self) -> usize {
        self.done.load(Relaxed)
    }

    /// The items of this pass, or 0 before the first.
    pub fn total(&self) -> usize {
        self.total.load(Relaxed)
    }

    pub(super) fn set(&self, done: usize, total: usize) {
        self.total.store(total, Relaxed);
        self.done.store(done, Relaxed);
    }
}
