//! What one file, or one job on it, has cost so far in memory and in work.
//!
//! Options that a caller makes have no account. Opening a file gives its view a copy that has
//! one, and a tool opens another for as long as it runs. All accounts of a file share its memory.

use std::{
    collections::HashSet,
    sync::{
        Arc, Mutex, PoisonError,
        atomic::{AtomicU64, Ordering::Relaxed},
    },
};

use super::{Error, Lease, Limit, Limits, Options, Result};

/// A job may do twice the work of reading for each so many bytes of its input.
const INPUT_UNIT: u64 = 100_000;

#[derive(Debug)]
pub(super) struct Account {
    /// Stays empty, so that shares can be taken without the lock.
    pub(super) pool: Lease,
    kept: Mutex<Lease>,
    is_job: bool,
    input: AtomicU64,
    work: AtomicU64,
    /// The items whose decoding is paid for, so that a file can be shown for ever.
    paid: Mutex<HashSet<usize>>,
}

impl Options {
    fn with_account(&self, is_job: bool, input: u64) -> Self {
        let mut options = self.clone();
        if [Limit::Memory, Limit::Work].iter().any(|&limit| self.limits.get(limit) < u64::MAX) {
            let pool = match &self.account {
                Some(account) => account.pool.another(),
                None => Lease::first(self.limits.get(Limit::Memory)),
            };
            let (kept, input) = (Mutex::new(pool.another()), input.into());
            let account =
                Account { pool, kept, is_job, input, work: 0.into(), paid: Mutex::default() };
            options.account = Some(Arc::new(account));
        }
        options
    }

    /// These options with a new account, for reading a file of `len` bytes.
    pub(crate) fn for_file(&self, len: u64) -> Self {
        self.with_account(false, len)
    }

    /// These options with a new account, for converting, drawing or the like.
    #[cfg(feature = "write")]
    pub(crate) fn for_job(&self) -> Self {
        self.with_account(true, self.account.as_ref().map_or(0, |it| it.input.load(Relaxed)))
    }

    /// Counts more bytes as input, which lets a job do more work.
    #[cfg(feature = "write")]
    pub(crate) fn add_input(&self, len: u64) {
        if let Some(account) = &self.account {
            account.input.fetch_add(len, Relaxed);
        }
    }

    /// An empty share of the file's memory.
    pub(crate) fn share(&self) -> Lease {
        self.account.as_ref().map_or_else(Lease::default, |account| account.pool.another())
    }

    /// Whether `lease` is a share of this file's memory.
    #[inline]
    pub(crate) fn owns(&self, lease: &Lease) -> bool {
        match &self.account {
            Some(account) => account.pool.is_beside(lease),
            None => lease.allowed().is_none(),
        }
    }

    /// Takes `bytes` of the file's memory until the result is dropped.
    pub(crate) fn lease(&self, what: &str, bytes: u64) -> Result<Lease> {
        let mut lease = self.share();
        lease.resize(what, bytes).map(|()| lease)
    }

    /// Takes `bytes` of the file's memory until the last copy of these options is dropped.
    pub(crate) fn keep(&self, what: &str, bytes: u64) -> Result<()> {
        let Some(account) = &self.account else { return Ok(()) };
        account.kept.lock().unwrap_or_else(PoisonError::into_inner).grow(what, bytes)
    }

    /// Counts work that is about to be done, and heeds the deadline and the cancel flag. A step
    /// is about a nanosecond of the slowest input's time.
    #[inline]
    pub(crate) fn spend(&self, what: &str, steps: u64) -> Result<()> {
        self.check_cancelled()?;
        self.account.as_ref().map_or(Ok(()), |account| account.spend(&self.limits, what, steps))
    }

    /// A meter that counts all that it is told.
    pub(crate) fn meter(&self) -> Meter<'_> {
        Meter { options: self, is_paid: false }
    }

    /// A meter for decoding the frame or entry `index`, which counts only the first time.
    pub(crate) fn meter_once(&self, index: usize) -> Meter<'_> {
        let is_paid = self.account.as_ref().is_some_and(|account| {
            !account.paid.lock().unwrap_or_else(PoisonError::into_inner).insert(index)
        });
        Meter { options: self, is_paid }
    }
}

impl Account {
    fn spend(&self, limits: &Limits, what: &str, steps: u64) -> Result<()> {
        let shares =
            if self.is_job { 2 * self.input.load(Relaxed).max(INPUT_UNIT) } else { INPUT_UNIT };
        let allowed =
            u128::from(limits.get(Limit::Work)) * u128::from(shares) / u128::from(INPUT_UNIT);
        let add = |spent: u64| spent.saturating_add(steps);
        let (Ok(before) | Err(before)) =
            self.work.fetch_update(Relaxed, Relaxed, |spent| Some(add(spent)));
        if u128::from(add(before)) <= allowed || limits.get(Limit::Work) == u64::MAX {
            return Ok(());
        }
        let rule = if self.is_job {
            ", which may be twice the limit for each 100 kB of input"
        } else {
            ""
        };
        let found = format!("{} steps with {what}{rule}", add(before));
        Err(Error::over_limit(Limit::Work, allowed as u64, found))
    }
}

/// What a decoder that may run long is given, to ask before each piece of its work.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter<'a> {
    pub(crate) options: &'a Options,
    is_paid: bool,
}

impl Meter<'_> {
    /// As [`Options::spend`].
    #[inline]
    pub(crate) fn spend(self, what: &str, steps: u64) -> Result<()> {
        self.options.spend(what, if self.is_paid { 0 } else { steps })
    }
}
