//! The identity of an opened file.

use std::sync::atomic::{AtomicU64, Ordering};

/// Tells a decoder whether the state it holds belongs to the file it is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct FileId(u64);

impl FileId {
    pub(crate) fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}
