//! The results of a session.

use std::path::PathBuf;

use super::{
    Case, Difference, Suite, account,
    causes::Cause,
    plan::HOSTILE_FEATURES,
    scope::{REAL_FEATURES, catalogue},
    tally::{Counts, Tally},
};
use crate::model::{Error, Format, Result};

/// How a decoder did.
#[derive(Debug)]
pub struct Report {
    /// How many cases passed.
    pub passed: u64,
    /// How many cases were left for lack of time, or after very many failures.
    pub not_run: u64,
    /// By format, from the most general.
    pub features: Vec<Feature>,
    /// One for each cause.
    pub failures: Vec<Failure>,
    /// Real files that were left out because our own reader refuses them.
    pub unreadable: Vec<(PathBuf, Error)>,
}

/// How the cases that use a feature did.
#[derive(Debug)]
pub struct Feature {
    /// The format that has it.
    pub format: Format,
    /// The name of its fixed case.
    pub name: &'static str,
    /// What it demands, in a sentence.
    pub rule: &'static str,
    /// Cases that passed.
    pub passed: u64,
    /// Cases that failed because of it.
    pub failed: u64,
    /// Cases that failed because of another feature.
    pub blocked: u64,
}

/// A cause of failures, and the smallest file found that shows it.
#[derive(Debug)]
pub struct Failure {
    /// The file. Its name is unique in the report.
    pub case: Case,
    /// The feature that is most likely at fault.
    pub feature: &'static str,
    /// `wrong`, `refusal`, `crash`, `hang` or `flood`.
    pub kind: &'static str,
    /// What happened, in one line. It may hold the decoder's own words.
    pub summary: String,
    /// For a wrong line.
    pub difference: Option<Difference>,
    /// The names of the cases that are put down to this cause.
    pub cases: Vec<String>,
    /// All that is known of it, for a person. It too holds the decoder's words.
    pub account: String,
    /// The right picture as a PNG, if the file has one.
    pub picture: Option<Vec<u8>>,
}

impl Report {
    pub(super) fn new(suite: &Suite, tally: Tally, causes: Vec<Cause>) -> Result<Self> {
        let (mut failed, mut blocked) = (Counts::default(), Counts::default());
        for cause in &causes {
            let is_hostile = cause.witness.case.reading.is_none();
            let own: &[_] = if is_hostile { &HOSTILE_FEATURES } else { &REAL_FEATURES };
            for case in &cause.cases {
                // A case may show a cause in another codec or version than its witness does.
                if !is_hostile && !case.features.contains(cause.feature) {
                    failed.add_one(case.format, cause.feature);
                }
                for &feature in &case.features {
                    let is_blamed =
                        feature == cause.feature || own.iter().any(|it| it.0 == feature);
                    if is_blamed { &mut failed } else { &mut blocked }
                        .add_one(case.format, feature);
                }
            }
        }
        let mut features = Vec::new();
        for format in suite.scope.formats() {
            let wanted = suite.scope.rules(format);
            for (name, rule) in catalogue(format) {
                let counts =
                    [&tally.passed_by_feature, &failed, &blocked].map(|it| it.of(format, name));
                if counts != [0; 3] || wanted.iter().any(|rule| rule.name == name) {
                    let [passed, failed, blocked] = counts;
                    features.push(Feature { format, name, rule, passed, failed, blocked });
                }
            }
        }
        let mut failures = Vec::new();
        for cause in causes {
            failures.push(Failure::new(cause, &failures, suite.seed)?);
        }
        let Tally { passed, not_run, mut unreadable, .. } = tally;
        unreadable.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(Self { passed, not_run, features, failures, unreadable })
    }
}

impl Failure {
    fn new(mut cause: Cause, earlier: &[Self], seed: u64) -> Result<Self> {
        let (format, feature) = (cause.witness.case.format, cause.feature);
        cause.witness.case.name = match earlier
            .iter()
            .filter(|it| (it.case.format, it.feature) == (format, feature))
            .count()
        {
            0 => format!("{format}-{feature}"),
            twins => format!("{format}-{feature}-{}", twins + 1),
        };
        let (account, picture) = account::of(&cause, seed)?;
        let fault = cause.witness.fault;
        Ok(Self {
            case: cause.witness.case,
            feature,
            kind: fault.symptom.kind,
            summary: fault.summary,
            difference: fault.difference,
            cases: cause.cases.into_iter().map(|case| case.name).collect(),
            account,
            picture,
        })
    }
}
