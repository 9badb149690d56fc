//! What `check --engine` finds in one file.

use std::{collections::BTreeMap, path::Path};

use serde::Serialize;
use spritenom::{
    Asset,
    sff::{Engine, Finding},
};

use crate::{report::FindingReport, terminal};

/// How many findings of each code are kept for JSON, and how many of those are printed.
const KEPT: usize = 1000;
const PRINTED: usize = 10;

pub struct Findings {
    pub engine: Engine,
    /// Each with how many of its code came before it.
    kept: Vec<(Finding, usize)>,
    pub count: usize,
}

#[derive(Serialize)]
pub struct FindingsReport {
    engine: &'static str,
    findings: Vec<FindingReport>,
    findings_omitted: usize,
}

impl Findings {
    /// `None` for a file that is no SFF.
    pub fn of(asset: &Asset<'_>, engine: Engine) -> Option<Self> {
        let Asset::Sff(sff) = asset else { return None };
        let (mut kept, mut counts) = (Vec::new(), BTreeMap::new());
        for finding in sff.findings(engine) {
            let count = counts.entry(finding.code()).or_insert(0);
            kept.extend((*count < KEPT).then_some((finding, *count)));
            *count += 1;
        }
        Some(Self { engine, kept, count: counts.values().sum() })
    }

    pub fn report(&self) -> FindingsReport {
        FindingsReport {
            engine: self.engine.as_str(),
            findings: self.kept.iter().map(|(finding, _)| finding.into()).collect(),
            findings_omitted: self.count - self.kept.len(),
        }
    }

    /// Prints the first of each code, and gives the verdict.
    pub fn print(&self, path: &Path) -> String {
        let (path, mut rest, mut codes) = (path.display(), self.count, Vec::new());
        for (finding, earlier) in self.kept.iter().filter(|(_, earlier)| *earlier < PRINTED) {
            terminal::note(format_args!("error: {path}: {finding}"));
            codes.extend((*earlier == 0).then_some(finding.code().as_str()));
            rest -= 1;
        }
        if rest > 0 {
            terminal::note(format_args!("error: {path}: {rest} more findings; --json lists them"));
        }
        format!("not for {} ({})", self.engine, codes.join(", "))
    }
}
