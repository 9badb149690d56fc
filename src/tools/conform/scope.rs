//! Which cases are wanted.

use super::plan::{self, Features, HOSTILE_FEATURES, Layout, Plan, Rule};
use crate::{
    format::sff::{Codec, Version},
    model::Format,
};

/// The features of files that were given, and not generated.
pub(super) const REAL_FEATURES: [(&str, &str); 2] = [
    ("real-files", "A file that was given."),
    ("odd-real-files", "A file that was given, and that spritenom reads with a warning."),
];

/// An empty list narrows nothing.
#[derive(Clone, Debug, Default)]
pub struct Scope {
    /// The formats to test.
    pub formats: Vec<Format>,
    /// SFF's codecs.
    pub codecs: Vec<Codec>,
    /// SFF's versions.
    pub versions: Vec<Version>,
    /// Features that no case may use, each as `name` or `format/name`.
    pub skipped: Vec<String>,
}

fn names(pattern: &str, format: Format, feature: &str) -> bool {
    pattern.strip_prefix(format.as_str()).and_then(|rest| rest.strip_prefix('/')).unwrap_or(pattern)
        == feature
}

/// Every feature of a format with its rule, from the most general.
pub(super) fn catalogue(format: Format) -> Vec<(&'static str, &'static str)> {
    let rules = plan::rules(format, &Scope::default());
    rules
        .iter()
        .map(|rule| (rule.name, rule.text))
        .chain(HOSTILE_FEATURES)
        .chain(REAL_FEATURES)
        .collect()
}

impl Scope {
    /// The formats that have cases. A DEF has no digest.
    pub fn formats(&self) -> Vec<Format> {
        let is_wanted = |format: &Format| self.formats.is_empty() || self.formats.contains(format);
        Format::ALL
            .iter()
            .copied()
            .filter(|&format| format != Format::Def)
            .filter(is_wanted)
            .collect()
    }

    /// The first name to skip that is no feature of these formats.
    pub fn unknown_feature(&self) -> Option<&str> {
        let is_known = |pattern: &str| {
            let has =
                |&format: &Format| catalogue(format).iter().any(|it| names(pattern, format, it.0));
            self.formats().iter().any(has)
        };
        self.skipped.iter().map(String::as_str).find(|pattern| !is_known(pattern))
    }

    /// Whether not even a fixed case is left.
    pub fn is_empty(&self) -> bool {
        self.formats().into_iter().all(|format| self.rules(format).is_empty())
    }

    pub(super) fn has_codec(&self, codec: Codec) -> bool {
        self.codecs.is_empty() || self.codecs.contains(&codec)
    }

    pub(super) fn has_version(&self, version: Version) -> bool {
        self.versions.is_empty() || self.versions.contains(&version)
    }

    pub(super) fn allows(&self, format: Format, features: &Features) -> bool {
        !self.skipped.iter().any(|pattern| features.iter().any(|it| names(pattern, format, it)))
    }

    /// The file of a plan, unless it is invalid or unwanted.
    pub(super) fn lay_out(&self, format: Format, plan: &dyn Plan) -> Option<Layout> {
        let mut layout = Layout::default();
        layout.features.insert(plan::BASIC);
        plan.fits(self).then(|| plan.write(&mut layout))?;
        Some(layout).filter(|layout| !layout.is_unfit && self.allows(format, &layout.features))
    }

    /// The fixed cases that are wanted. One that has lost its feature to the narrowing is not.
    pub(super) fn rules(&self, format: Format) -> Vec<Rule> {
        let mut rules = plan::rules(format, self);
        rules.retain(|rule| {
            self.lay_out(format, &*rule.plan).is_some_and(|it| it.features.contains(rule.name))
        });
        rules
    }
}
