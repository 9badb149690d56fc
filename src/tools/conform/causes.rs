//! Sorting failures by their cause.
//!
//! A cause is known by a feature: of those that a shrunk file still uses, the one whose cases fail
//! most surely. Other failures with that feature are put down to it.

use super::{
    Case,
    bench::Failed,
    plan::{BASIC, Features},
    scope::catalogue,
    tally::{Counts, Label},
    verdict::Symptom,
};

/// A feature whose cases fail this surely explains a failure without that being shrunk.
const SURE: f64 = 0.5;
/// So does any, once this many shrunk failures have come to it.
const ENOUGH_SHRUNK: usize = 3;

pub(super) struct Cause {
    pub(super) feature: &'static str,
    /// The smallest file that shows it.
    pub(super) witness: Failed,
    /// The length of the case that this was shrunk from.
    pub(super) first_len: usize,
    pub(super) is_fully_shrunk: bool,
    /// The cases that are put down to it.
    pub(super) cases: Vec<Label>,
    symptoms: Vec<Symptom>,
    /// Most cases with the feature fail.
    pub(super) is_sure: bool,
    times_shrunk: usize,
}

impl Cause {
    /// Blames one of the witness's features, from how many cases of each passed and failed.
    pub(super) fn new(
        witness: Failed,
        needless: &Features,
        passed: &Counts,
        failed: &Counts,
    ) -> Self {
        let format = witness.case.format;
        let score = |feature| {
            let failures = failed.of(format, feature) as f64;
            failures / (failures + passed.of(format, feature) as f64 + 1.0)
        };
        let tested = &witness.case.label().features - needless;
        let suspects =
            catalogue(format).into_iter().map(|it| it.0).filter(|it| tested.contains(it));
        // A tie goes to the most particular feature, unless even the plainest case fails.
        let (basic, others): (Vec<_>, Vec<_>) = suspects.partition(|&feature| feature == BASIC);
        let best = |by: &dyn Fn(&'static str) -> f64| {
            others
                .iter()
                .chain(&basic)
                .copied()
                .max_by(|a, b| by(a).total_cmp(&by(b)))
                .unwrap_or(BASIC)
        };
        let is_sure = score(best(&score)) >= SURE;
        // Otherwise a rare feature could win by chance, so it counts how many failures have it.
        let breadth = |feature| score(feature) * failed.of(format, feature) as f64;
        let feature = if is_sure { best(&score) } else { best(&breadth) };
        Self {
            feature,
            first_len: witness.case.bytes.len(),
            is_fully_shrunk: false,
            cases: Vec::new(),
            symptoms: vec![witness.fault.symptom.clone()],
            is_sure,
            times_shrunk: 1,
            witness,
        }
    }

    fn is_hostile(&self) -> bool {
        self.witness.case.reading.is_none()
    }

    fn could_reach(&self, case: &Case) -> bool {
        case.format == self.witness.case.format && case.features.contains(self.feature)
    }

    /// Whether a failure can be put down to this as it stands.
    pub(super) fn explains(&self, failed: &Failed) -> bool {
        let is_known = self.symptoms.contains(&failed.fault.symptom);
        if self.is_hostile() {
            // One missing check is reached by many kinds of damage, and only its symptom tells it.
            return is_known
                && failed.case.reading.is_none()
                && failed.case.format == self.witness.case.format;
        }
        let is_settled = self.times_shrunk >= ENOUGH_SHRUNK;
        self.could_reach(&failed.case)
            && if self.is_sure {
                is_known || is_settled && self.feature != BASIC
            } else {
                is_known && is_settled
            }
    }

    /// Whether a cause that was found by itself is this one again.
    pub(super) fn covers(&self, other: &Self) -> bool {
        let is_known = self.symptoms.contains(&other.witness.fault.symptom);

        // With no time to shrink it, nothing tells a vague cause from another of its kind.
        let is_vague_twin = is_known
            && !(self.is_sure || other.is_sure || other.is_fully_shrunk)
            && self.witness.case.format == other.witness.case.format;
        is_vague_twin
            || self.explains(&other.witness)
            || !self.is_hostile()
                && self.could_reach(&other.witness.case)
                && match self.feature {
                    BASIC => is_known,
                    feature => {
                        self.is_sure || feature == other.feature || is_known && !other.is_sure
                    }
                }
    }

    pub(super) fn absorb(&mut self, other: Self) {
        self.times_shrunk += 1;
        self.symptoms.extend(other.symptoms);
        self.cases.extend(other.cases);
    }
}
