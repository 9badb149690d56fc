//! The search for causes: shrink a failure, see which others it explains, and go on with the rest.

use std::{
    collections::VecDeque,
    io,
    time::{Duration, Instant},
};

use super::{
    Scope,
    bench::{Bench, Failed},
    causes::Cause,
    plan::{BASIC, Features},
    shrink::Shrinker,
    tally::{Counts, Tally},
};

/// How much of the time that is left one failure may take, if others wait.
const SHARE: f64 = 0.5;

/// `failures` has the plainest first.
pub(super) fn causes(
    failures: Vec<Failed>,
    (bench, scope): (&Bench<'_>, &Scope),
    time: Duration,
    tally: &mut Tally,
) -> io::Result<Vec<Cause>> {
    let (start, mut waiting, mut causes) =
        (Instant::now(), VecDeque::from(failures), Vec::<Cause>::new());
    let mut innocent = tally.passed_by_feature.clone();
    while let Some(failed) = waiting.pop_front() {
        let (label, first_len) = (failed.case.label(), failed.case.bytes.len());
        if failed.is_hasty && start.elapsed() >= time {
            tally.not_run += 1;
            continue;
        }
        let Some(failed) = confirmed(failed, bench)? else {
            tally.pass(&label);
            continue;
        };
        let left = time.saturating_sub(start.elapsed());
        let mut suspect = Counts::default();
        waiting.iter().chain([&failed]).for_each(|it| suspect.add(&it.case.label()));
        let share = if waiting.is_empty() { left } else { left.mul_f64(SHARE) };
        let cleared = tally.cleared.get(&label.format).cloned().unwrap_or_default();
        let mut shrinker = Shrinker::new(bench, scope, share, cleared);
        let shrunk = shrinker.shrink(&failed)?;
        let is_fully_shrunk = !shrinker.is_spent();
        let shrunk = shrunk.map(|shrunk| confirmed(shrunk, bench)).transpose()?.flatten();
        let needless = if shrunk.is_some() { shrinker.needless } else { Features::new() };
        let witness = shrunk.unwrap_or(failed);
        let mut cause = Cause::new(witness, &needless, &innocent, &suspect);
        (cause.first_len, cause.is_fully_shrunk, cause.cases) =
            (first_len, is_fully_shrunk, vec![label]);
        let at = causes.iter().position(|known| known.covers(&cause)).unwrap_or(causes.len());
        match causes.get_mut(at) {
            Some(known) => known.absorb(cause),
            None => causes.push(cause),
        }

        let cause = &mut causes[at];
        let explained: VecDeque<_>;
        (explained, waiting) = waiting.into_iter().partition(|it| cause.explains(it));
        for label in explained.iter().map(|it| it.case.label()) {
            // What fails as the plainest case does says nothing against its other features.
            if cause.feature == BASIC {
                innocent.add(&label);
            }
            cause.cases.push(label);
        }
    }
    Ok(causes)
}

/// `None` if it was only slow: a hang must last the whole timeout.
fn confirmed(failed: Failed, bench: &Bench<'_>) -> io::Result<Option<Failed>> {
    Ok(if failed.is_hasty { bench.run_patiently(failed.case)?.failure() } else { Some(failed) })
}
