//! Making a failing case as small as will still fail in the same way.

use std::{
    collections::HashSet,
    hash::{BuildHasher, RandomState},
    io,
    time::{Duration, Instant},
};

use super::{
    Case, Scope,
    bench::{Bench, Failed, Tried},
    plan::{BASIC, Editor, Features, Plan, Stage},
};

/// Small gains are not worth more runs than this.
const MOST_RUNS: usize = 700;

pub(super) struct Shrinker<'a> {
    bench: &'a Bench<'a>,
    scope: &'a Scope,
    start: Instant,
    time: Duration,
    /// The hashes of the files that have been run.
    tried: HashSet<u64>,
    hasher: RandomState,
    /// Features that the decoder is known to get right.
    harmless: Features,
    /// Features that the failure has been seen without.
    pub(super) needless: Features,
}

/// With whether it is a recoding, or `None` once the offers have run out.
fn edited(case: &Case, stage: Stage, offer: usize) -> Option<(Box<dyn Plan>, bool)> {
    let (mut plan, mut editor) = (case.plan.as_ref()?.duplicate(), Editor::taking(stage, offer));
    plan.simplify(&mut editor);
    editor.has_edited().then_some((plan, editor.has_recoded))
}

impl<'a> Shrinker<'a> {
    pub(super) fn new(
        bench: &'a Bench<'a>,
        scope: &'a Scope,
        time: Duration,
        harmless: Features,
    ) -> Self {
        Self {
            bench,
            scope,
            start: Instant::now(),
            time,
            tried: HashSet::new(),
            hasher: RandomState::new(),
            needless: Features::new(),
            harmless,
        }
    }

    pub(super) fn is_spent(&self) -> bool {
        self.start.elapsed() >= self.time || self.tried.len() >= MOST_RUNS
    }

    /// The smallest failure found, unless that is `failed` itself.
    pub(super) fn shrink(&mut self, failed: &Failed) -> io::Result<Option<Failed>> {
        let mut best = None;
        if failed.case.plan.is_none() {
            best = self.lift(failed)?;
            if best.is_none() {
                return Ok(None);
            }
        }
        self.tried.insert(self.hasher.hash_one(&best.as_ref().unwrap_or(failed).case.bytes));
        self.learn_savings(&failed.case)?;
        if let Some(difference) = &failed.fault.difference {
            self.pass(Stage::Only(difference.line - 1), failed, &mut best)?;
        }
        while self.pass(Stage::Shape, failed, &mut best)?
            || self.pass(Stage::Numbers, failed, &mut best)?
        {}
        Ok(best)
    }

    /// A file with a new feature may fail for a new reason, unless that feature is harmless. Such a
    /// file is taken for the same failure only if it recodes the same pictures and gets the same
    /// wrong answer. That way a fault which all codecs share ends up in one, and is reported once.
    fn needs_same_answer(&self, smaller: &Case, than: &Case) -> bool {
        let keeps_picture = smaller.pixels() > 0 || than.pixels() == 0;
        let saves = keeps_picture && smaller.bytes.len() < than.bytes.len();
        smaller
            .features
            .difference(&than.features)
            .any(|new| !(saves && self.harmless.contains(new)))
    }

    /// Some ways of saving bytes have no fixed case, so they are tried on the plainest file.
    fn learn_savings(&mut self, like: &Case) -> io::Result<()> {
        let of = |plan| Case::of_plan(like.name.clone(), like.format, plan, self.scope);
        let rule = self.scope.rules(like.format).into_iter().find(|rule| rule.name == BASIC);
        let Some(mut plain) = rule.and_then(|rule| of(rule.plan)) else { return Ok(()) };
        let (usual, mut offer) = (plain.features.clone(), 0);
        while let Some((plan, _)) = edited(&plain, Stage::Shape, offer) {
            let is_saving =
                |it: &Case| it.digest() == plain.digest() && it.bytes.len() < plain.bytes.len();
            match of(plan).filter(is_saving) {
                Some(smaller) => plain = smaller,
                None => offer += 1,
            }
        }
        if !(&plain.features - &usual).is_subset(&self.harmless)
            && !self.is_spent()
            && let Tried::Passed(plain) = self.bench.run(plain)?
        {
            self.harmless.extend(&plain.features - &usual);
        }
        Ok(())
    }

    /// A real file's failure as that of a plan.
    fn lift(&self, failed: &Failed) -> io::Result<Option<Failed>> {
        let Case { name, format, .. } = &failed.case;
        for plan in failed.case.liftings().take_while(|_| !self.is_spent()) {
            let Some(case) = Case::of_plan(name.clone(), *format, plan, self.scope) else {
                continue;
            };
            if !case.has_no_doubt_beyond(Some(&failed.case)) {
                continue;
            }
            let lifted = match case.bytes == failed.case.bytes {
                true => Some(failed.with_case(case)),
                false => self.bench.run(case)?.failure(),
            };
            if lifted.as_ref().is_some_and(|it| it.fault.symptom == failed.fault.symptom) {
                return Ok(lifted);
            }
        }
        Ok(None)
    }

    /// Goes through a stage's offers once, and says whether any was kept.
    fn pass(
        &mut self,
        stage: Stage,
        first: &Failed,
        best: &mut Option<Failed>,
    ) -> io::Result<bool> {
        let (mut offer, mut has_gained) = (0, false);
        loop {
            let now = best.as_ref().unwrap_or(first);
            let batch = self.candidates(stage, &mut offer, &now.case);
            if batch.is_empty() {
                return Ok(has_gained);
            }
            let hashes: Vec<_> =
                batch.iter().map(|it| (it.0, self.hasher.hash_one(&it.1.bytes))).collect();
            let alike = self.bench.each(batch.into_iter(), |(offer, case)| {
                let is_alike = |it: &Failed| {
                    it.fault.symptom == now.fault.symptom
                        && (!self.needs_same_answer(&it.case, &now.case)
                            || it.fault.answer.is_like(&now.fault.answer))
                };
                let failed = match case.bytes == now.case.bytes {
                    true => Some(now.with_case(case)),
                    false => self.bench.run(case)?.failure().filter(is_alike),
                };
                Ok(failed.map(|failed| (offer, failed)))
            })?;
            // The first wins, and those after it count as untried, so that the number of jobs
            // does not change the result.
            let winner = alike.into_iter().next();
            let last = winner.as_ref().map_or(usize::MAX, |winner| winner.0);
            self.tried.extend(hashes.iter().filter(|it| it.0 <= last).map(|it| it.1));
            if let Some((taken, failed)) = winner {
                let (before, after) = (&now.case.features, &failed.case.features);
                if !self.needs_same_answer(&failed.case, &now.case) {
                    self.needless.extend(before.symmetric_difference(after));
                }
                // An edit that changes no byte only clears the way for others.
                let is_gain = failed.case.bytes != now.case.bytes;
                has_gained |= is_gain;
                (offer, *best) = (taken + usize::from(!is_gain), Some(failed));
            }
        }
    }

    /// The next offers that are worth a run, one for each job.
    fn candidates(&self, stage: Stage, offer: &mut usize, now: &Case) -> Vec<(usize, Case)> {
        let mut batch: Vec<(usize, Case)> = Vec::new();
        while batch.len() < self.bench.jobs
            && batch.last().is_none_or(|last| last.1.bytes != now.bytes)
            && !self.is_spent()
            && let Some((plan, is_recoded)) = edited(now, stage, *offer)
        {
            let case =
                Case::of_plan(now.name.clone(), now.format, plan, self.scope).filter(|case| {
                    case.has_no_doubt_beyond(Some(now))
                        && (!self.needs_same_answer(case, now)
                            || is_recoded && case.digest() == now.digest())
                        && (case.bytes == now.bytes
                            || !self.tried.contains(&self.hasher.hash_one(&case.bytes)))
                        && batch.iter().all(|other| other.1.bytes != case.bytes)
                });
            batch.extend(case.map(|case| (*offer, case)));
            *offer += 1;
        }
        batch
    }
}
