//! Running cases, several at a time, without waiting out the same hang again and again.

use std::{
    io,
    sync::{Mutex, PoisonError},
    thread,
    time::{Duration, Instant},
};

use super::{
    Answer, Case, Ending,
    verdict::{Fault, judge},
};

/// A case gets the timeout once for each so many pixels or bytes, as real files may be large.
const UNIT_OF_WORK: u64 = 1 << 20;

/// Runs the decoder on a case, and stops it after the time given.
pub type Subject<'a> = &'a (dyn Fn(&Case, Duration) -> io::Result<Answer> + Sync);

pub(super) struct Bench<'a> {
    subject: Subject<'a>,
    pub(super) jobs: usize,
    timeout: Duration,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    has_hung: bool,
    /// For a unit of work, among the runs that ended.
    slowest: Option<Duration>,
}

/// A case that failed.
pub(super) struct Failed {
    pub(super) case: Case,
    pub(super) fault: Fault,
    /// It was taken for a hang before the whole timeout had passed.
    pub(super) is_hasty: bool,
}

impl Failed {
    /// The same failure, for another case of the same bytes.
    pub(super) fn with_case(&self, case: Case) -> Self {
        Self { case, fault: self.fault.clone(), is_hasty: self.is_hasty }
    }
}

pub(super) enum Tried {
    Passed(Case),
    Failed(Box<Failed>),
}

impl Tried {
    pub(super) fn failure(self) -> Option<Failed> {
        if let Self::Failed(failed) = self { Some(*failed) } else { None }
    }
}

impl<'a> Bench<'a> {
    pub(super) fn new(subject: Subject<'a>, jobs: usize, timeout: Duration) -> Self {
        Self { subject, jobs: jobs.max(1), timeout, seen: Mutex::default() }
    }

    /// Once the decoder is known to hang, a run that is far slower than any other is stopped.
    pub(super) fn run(&self, case: Case) -> io::Result<Tried> {
        let seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        let patience = match *seen {
            Seen { has_hung: false, .. } => self.timeout,
            Seen { slowest: None, .. } => self.timeout / 5,
            Seen { slowest: Some(slowest), .. } => 3 * slowest + Duration::from_millis(100),
        };
        drop(seen);
        self.run_for(case, patience.min(self.timeout))
    }

    pub(super) fn run_patiently(&self, case: Case) -> io::Result<Tried> {
        self.run_for(case, self.timeout)
    }

    fn run_for(&self, case: Case, patience: Duration) -> io::Result<Tried> {
        let units = (case.pixels().max(case.bytes.len() as u64) / UNIT_OF_WORK + 1) as u32;
        let start = Instant::now();
        let answer = (self.subject)(&case, patience.saturating_mul(units))?;
        let (took, has_hung) = (start.elapsed() / units, answer.ending == Ending::Hung);
        let mut seen = self.seen.lock().unwrap_or_else(PoisonError::into_inner);
        seen.has_hung |= has_hung;
        // A hostile file may be slow for good reason, and would make every later wait long.
        if !has_hung && case.reading.is_some() {
            seen.slowest = seen.slowest.max(Some(took));
        }
        drop(seen);
        let is_hasty = has_hung && patience < self.timeout;
        Ok(match judge(&case, answer) {
            Some(fault) => Tried::Failed(Box::new(Failed { case, fault, is_hasty })),
            None => Tried::Passed(case),
        })
    }

    /// Does `work` for each item on several threads, and gives the results in the items' order.
    pub(super) fn each<T: Send, R: Send>(
        &self,
        items: impl Iterator<Item = T> + Send,
        work: impl Fn(T) -> io::Result<Option<R>> + Sync,
    ) -> io::Result<Vec<R>> {
        let items = Mutex::new(Some(items.enumerate()));
        let queue = || items.lock().unwrap_or_else(PoisonError::into_inner);
        let worker = || {
            let mut done = Vec::new();
            while let Some((at, item)) = { queue().as_mut().and_then(Iterator::next) } {
                done.extend(
                    work(item).inspect_err(|_| *queue() = None)?.map(|result| (at, result)),
                );
            }
            io::Result::Ok(done)
        };
        let mut all = thread::scope(|scope| {
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, worker).ok();
            let others: Vec<_> = (1..self.jobs).map_while(spawn).collect();
            let mut all = worker()?;
            for other in others {
                all.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
            }
            io::Result::Ok(all)
        })?;
        all.sort_by_key(|done| done.0);
        Ok(all.into_iter().map(|done| done.1).collect())
    }
}
