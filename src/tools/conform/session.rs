//! A whole test of a decoder: run the cases, then find the causes, all within a time.

use std::{
    path::PathBuf,
    sync::{Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use super::{
    Case, Report, Subject, Suite,
    bench::{Bench, Tried},
    inquiry,
    tally::Tally,
};
use crate::model::Result;

/// More would show no new cause, and only take memory.
const MOST_FAILURES: usize = 400;
/// The shares of the time after which no case is started: while all have passed, and once one has
/// failed. The rest is for shrinking.
const FIXED_SHARES: [f64; 2] = [1.0, 0.65];
const RANDOM_SHARES: [f64; 2] = [0.65, 0.4];

/// How to test a decoder.
#[derive(Clone, Debug)]
pub struct Session {
    /// The generated cases.
    pub suite: Suite,
    /// Real files, which all run however long that takes.
    pub files: Vec<PathBuf>,
    /// How many runs there are at once.
    pub jobs: usize,
    /// For one run.
    pub timeout: Duration,
    /// For all of them.
    pub time_limit: Duration,
    /// Leaves the time limit to shrinking alone.
    pub runs_every_case: bool,
}

fn locked(tally: &Mutex<Tally>) -> MutexGuard<'_, Tally> {
    tally.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Session {
    /// Tests the decoder that `subject` runs.
    ///
    /// # Errors
    /// Those of `subject`.
    pub fn run(&self, subject: Subject<'_>) -> Result<Report> {
        let (start, bench) = (Instant::now(), Bench::new(subject, self.jobs, self.timeout));
        let tally = Mutex::new(Tally::default());
        let record = |case: Option<Case>| {
            let Some(case) = case else { return Ok(None) };
            let tried = bench.run(case)?;
            match &tried {
                Tried::Passed(case) => locked(&tally).pass(&case.label()),
                Tried::Failed(_) => locked(&tally).failures += 1,
            }
            Ok(tried.failure())
        };
        let may_start = |shares: [f64; 2]| {
            let mut tally = locked(&tally);
            let share = shares[usize::from(tally.failures > 0)];
            let is_in_time =
                self.runs_every_case || start.elapsed().div_duration_f64(self.time_limit) < share;
            let may_start = is_in_time && tally.failures < MOST_FAILURES;
            tally.started += u64::from(may_start);
            may_start
        };

        let fixed = self.suite.fixed();
        let planned = self.suite.random_count().saturating_add(fixed.len() as u64);
        let fixed = fixed.into_iter().take_while(|_| may_start(FIXED_SHARES));
        let mut failures = bench.each(fixed.fuse(), |case| record(Some(case)))?;
        let random = (0..self.suite.random_count()).take_while(|_| may_start(RANDOM_SHARES));
        let mut random = bench.each(random.fuse(), |place| record(self.suite.random(place)))?;
        random.sort_by_key(|failed| failed.case.features.len());
        failures.extend(random);
        failures.sort_by_key(|failed| failed.case.reading.is_none());

        let spent = start.elapsed();
        let mut real =
            bench.each(self.files.iter(), |path| match Case::of_file(path, &self.suite.scope) {
                Ok(case) => record(case),
                Err(error) => {
                    locked(&tally).unreadable.push((path.clone(), error));
                    Ok(None)
                }
            })?;

        real.sort_by_key(|failed| failed.case.pixels());
        failures.extend(real);

        let mut tally = tally.into_inner().unwrap_or_else(PoisonError::into_inner);
        let left = if self.runs_every_case {
            self.time_limit
        } else {
            self.time_limit.saturating_sub(spent)
        };
        tally.not_run = planned - tally.started;
        let causes = inquiry::causes(failures, (&bench, &self.suite.scope), left, &mut tally)?;
        Report::new(&self.suite, tally, causes)
    }
}
