//! Counting cases.

use std::{collections::BTreeMap, path::PathBuf};

use super::plan::Features;
use crate::model::{Error, Format};

/// What is kept of a case once it has run.
pub(super) struct Label {
    pub(super) name: String,
    pub(super) format: Format,
    pub(super) features: Features,
}

/// How many cases had each feature.
#[derive(Clone, Default)]
pub(super) struct Counts(BTreeMap<(Format, &'static str), u64>);

impl Counts {
    pub(super) fn add(&mut self, case: &Label) {
        case.features.iter().for_each(|feature| self.add_one(case.format, feature));
    }

    pub(super) fn add_one(&mut self, format: Format, feature: &'static str) {
        *self.0.entry((format, feature)).or_default() += 1;
    }

    pub(super) fn of(&self, format: Format, feature: &'static str) -> u64 {
        self.0.get(&(format, feature)).copied().unwrap_or(0)
    }
}

#[derive(Default)]
pub(super) struct Tally {
    pub(super) started: u64,
    pub(super) passed: u64,
    pub(super) failures: usize,
    pub(super) not_run: u64,
    pub(super) passed_by_feature: Counts,
    /// The features whose own fixed case passed.
    pub(super) cleared: BTreeMap<Format, Features>,
    /// Real files that our own reader refuses.
    pub(super) unreadable: Vec<(PathBuf, Error)>,
}

impl Tally {
    pub(super) fn pass(&mut self, case: &Label) {
        self.passed += 1;
        self.passed_by_feature.add(case);
        let own = case.name.split_once('-').and_then(|(_, name)| case.features.get(name));
        self.cleared.entry(case.format).or_default().extend(own);
    }
}
