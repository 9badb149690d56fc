//! The memory of one file, held against [`Limit::Memory`].

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use super::{Error, Limit, Result};

/// What any file may take in small, fixed amounts: inflaters, palettes, warnings and messages.
const SUNDRIES: u64 = 192 << 10;

/// What is in use for one file, by every thread and every tool that works on it.
#[derive(Debug)]
struct Pool {
    allowed: u64,
    used: AtomicU64,
}

/// A share of one file's memory, given back on drop. Take it before allocating, and keep it as
/// long as the allocation. The default belongs to no file, and refuses nothing.
#[derive(Debug, Default)]
pub(crate) struct Lease {
    pool: Option<Arc<Pool>>,
    bytes: u64,
}

impl Lease {
    /// An empty share of a new pool.
    pub(super) fn first(allowed: u64) -> Self {
        let pool = || Arc::new(Pool { allowed, used: AtomicU64::new(SUNDRIES.min(allowed)) });
        Self { pool: (allowed < u64::MAX).then(pool), bytes: 0 }
    }

    /// An empty share of the same pool.
    pub(crate) fn another(&self) -> Self {
        Self { pool: self.pool.clone(), bytes: 0 }
    }

    #[inline]
    pub(crate) fn is_beside(&self, other: &Self) -> bool {
        self.pool.as_ref().map(Arc::as_ptr) == other.pool.as_ref().map(Arc::as_ptr)
    }

    /// The limit, if there is one.
    pub(crate) fn allowed(&self) -> Option<u64> {
        self.pool.as_ref().map(|pool| pool.allowed)
    }

    /// The most that this share could grow to.
    pub(crate) fn reach(&self) -> u64 {
        let free = |pool: &Pool| pool.allowed - pool.used.load(Relaxed);
        self.pool.as_deref().map_or(u64::MAX, |pool| free(pool) + self.bytes)
    }

    /// Makes the share exactly `bytes`. `what` names them in the error.
    pub(crate) fn resize(&mut self, what: &str, bytes: u64) -> Result<()> {
        if let Some(pool) = &self.pool {
            let total = |used: u64| (used - self.bytes).saturating_add(bytes);
            let fitting = |used| Some(total(used)).filter(|&total| total <= pool.allowed);
            if let Err(used) = pool.used.fetch_update(Relaxed, Relaxed, fitting) {
                let more = bytes - self.bytes;
                let found = format!("{} bytes, with {more} more for {what}", total(used));
                return Err(Error::over_limit(Limit::Memory, pool.allowed, found));
            }
        }
        self.bytes = bytes;
        Ok(())
    }

    pub(crate) fn grow(&mut self, what: &str, more: u64) -> Result<()> {
        self.resize(what, self.bytes.saturating_add(more))
    }

    /// Makes the share at least `bytes`, for scratch memory that never shrinks.
    #[inline]
    pub(crate) fn cover(&mut self, what: &str, bytes: u64) -> Result<()> {
        if bytes <= self.bytes { Ok(()) } else { self.resize(what, bytes) }
    }

    /// Makes room for `more` items in `list`, which is all that this share pays for.
    pub(crate) fn reserve<T>(&mut self, what: &str, list: &mut Vec<T>, more: usize) -> Result<()> {
        let needed = list.len().saturating_add(more);
        if needed > list.capacity() {
            let capacity = needed.max(list.capacity() / 2 * 3);
            let bytes = |items: usize| (items as u64).saturating_mul(size_of::<T>() as u64);
            // The allocator may hold the old block and the new one at once.
            self.resize(what, bytes(capacity).saturating_add(bytes(list.capacity())))?;
            list.reserve_exact(capacity - list.len());
            self.resize(what, bytes(capacity))?;
        }
        Ok(())
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if let Some(pool) = &self.pool {
            pool.used.fetch_sub(self.bytes, Relaxed);
        }
    }
}

/// The most that a list or a map takes while it grows to `count` items of `size` bytes. It
/// doubles, and the allocator may hold the old block and the new one at once.
pub(crate) const fn growing(count: u64, size: usize) -> u64 {
    count.saturating_mul(3 * size as u64)
}

/// What a byte of a name may take on its way to a person: decoded, copied, and escaped.
pub(crate) const PRINTED: u64 = 16;
