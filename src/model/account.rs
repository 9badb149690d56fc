//! What one file, or one job on it, has cost so far in memory and in work.
//!
//! Options that a caller makes have no account. Opening a file gives its view a copy that has
//! one, and a tool opens another for as long as it runs. All accounts of a file share its memory.

use std::sync::{
    Arc, Mutex, PoisonError,
    atomic::{AtomicU64, Ordering::Relaxed},
};

use super::{Error, Lease, Limit, Limits, Options, Result};

/// A job may do twice the work of reading for each so many bytes of its input.
const INPUT_UNIT: u64 = 100_000;

#[derive(Debug)]
pub(super) struct Account {
    /// Stays empty, so that shares can be taken without the lock.
    pub(super) pool: Lease,
    kept: Mutex<Lease>,
    kind: Kind,
    input: AtomicU64,
    work: AtomicU64,
    /// A bit for each item whose decoding is paid for, so that a file can be shown for ever.
    paid: Mutex<Vec<u8>>,
}

#[derive(Debug)]
enum Kind {
    File,
    /// Several files that are one upload.
    Bundle,
    /// A file of this bundle, which counts its work and its input.
    Part(Arc<Account>),
    Job,
}

impl Options {
    fn with_account(&self, kind: Kind, input: u64) -> Self {
        let mut options = self.clone();
        if [Limit::Memory, Limit::Work].iter().any(|&limit| self.limits.get(limit) < u64::MAX) {
            let pool = match &self.account {
                Some(account) => account.pool.another(),
                None => Lease::first(self.limits.get(Limit::Memory)),
            };
            let (kept, input) = (Mutex::new(pool.another()), input.into());
            let account =
                Account { pool, kept, kind, input, work: 0.into(), paid: Mutex::default() };
            options.account = Some(Arc::new(account));
        }
        options
    }

    /// These options with a new account, for reading a file of `len` bytes.
    pub(crate) fn for_file(&self, len: u64) -> Self {
        let bundle = self.account.clone().filter(|account| matches!(account.kind, Kind::Bundle));
        self.with_account(bundle.map_or(Kind::File, Kind::Part), len)
    }

    /// These options with a new account, which does the work of every file opened with them.
    pub(crate) fn for_bundle(&self, len: u64) -> Self {
        self.with_account(Kind::Bundle, len)
    }

    /// These options with a new account, for converting, drawing or the like.
    pub(crate) fn for_job(&self) -> Self {
        self.with_account(Kind::Job, self.input_len())
    }

    /// The bytes of input, where a limit depends on them.
    pub(crate) fn input_len(&self) -> u64 {
        self.account.as_ref().map_or(0, |account| account.payer().input.load(Relaxed))
    }

    /// Counts more bytes as input, which lets a job do more work.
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
        self.account
            .as_ref()
            .map_or(Ok(()), |account| account.payer().spend(&self.limits, what, steps))
    }

    /// How many more steps may be spent.
    #[cfg(feature = "write")]
    pub(crate) fn work_left(&self) -> u64 {
        let left = |account: &Account| {
            account.allowed(&self.limits).saturating_sub(account.work.load(Relaxed))
        };
        self.account.as_deref().map(Account::payer).map_or(u64::MAX, left)
    }

    /// Fails now if `steps`, which will be spent bit by bit, would fail later.
    #[cfg(feature = "write")]
    pub(crate) fn foresee(&self, what: &str, steps: u64) -> Result<()> {
        self.spend(what, if steps > self.work_left() { steps } else { 0 })
    }

    /// For a loop whose turns are too short to [`spend`](Self::spend) on each.
    pub(crate) fn pace<'a>(&'a self, what: &'a str) -> Pace<'a> {
        Pace { options: self, what, owed: 0 }
    }

    /// A meter that counts all that it is told.
    pub(crate) fn meter(&self) -> Meter<'_> {
        Meter { options: self, is_paid: false }
    }

    /// A meter for decoding the frame or entry `index`, which counts only the first time.
    pub(crate) fn meter_once(&self, index: usize) -> Meter<'_> {
        let is_paid = self.account.as_ref().is_some_and(|account| {
            let mut paid = account.paid.lock().unwrap_or_else(PoisonError::into_inner);
            let (byte, bit) = (index / 8, 1 << (index % 8));
            if paid.len() <= byte {
                paid.resize(byte + 1, 0);
            }
            let before = paid[byte];
            paid[byte] |= bit;
            before & bit != 0
        });
        Meter { options: self, is_paid }
    }
}

impl Account {
    fn payer(&self) -> &Self {
        if let Kind::Part(bundle) = &self.kind { bundle } else { self }
    }

    fn allowed(&self, limits: &Limits) -> u64 {
        let work = limits.get(Limit::Work);
        if !matches!(self.kind, Kind::Job) {
            return work;
        }
        let input = self.input.load(Relaxed).max(INPUT_UNIT);
        let allowed =
            u128::from(work).saturating_mul(2 * u128::from(input)) / u128::from(INPUT_UNIT);
        allowed.try_into().unwrap_or(u64::MAX)
    }

    fn spend(&self, limits: &Limits, what: &str, steps: u64) -> Result<()> {
        let allowed = self.allowed(limits);
        let add = |spent: u64| spent.saturating_add(steps);
        let (Ok(before) | Err(before)) =
            self.work.fetch_update(Relaxed, Relaxed, |spent| Some(add(spent)));
        if add(before) <= allowed {
            return Ok(());
        }
        let rule = if matches!(self.kind, Kind::Job) {
            ", which may be twice the limit for each 100 kB of input"
        } else {
            ""
        };
        let found = format!("{} steps with {what}{rule}", add(before));
        Err(Error::over_limit(Limit::Work, allowed, found))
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

/// Gathers small amounts of work, and spends them together.
pub(crate) struct Pace<'a> {
    options: &'a Options,
    what: &'a str,
    owed: u64,
}

impl Pace<'_> {
    const BATCH: u64 = 1 << 14;

    #[inline]
    pub(crate) fn add(&mut self, steps: u64) -> Result<()> {
        self.owed += steps;
        if self.owed < Self::BATCH { Ok(()) } else { self.settle() }
    }

    /// Spends what has gathered. Call it last.
    pub(crate) fn settle(&mut self) -> Result<()> {
        self.options.spend(self.what, std::mem::take(&mut self.owed))
    }
}
