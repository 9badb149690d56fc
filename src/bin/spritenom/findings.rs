//! What `check --engine` finds in one file.

use std::{collections::BTreeMap, path::Path};

use serde::Serialize;
use spritenom::{
    Asset,
    sff::{Engine, Finding, FindingCode},
};

use crate::{report::FindingReport, terminal};

/// How many findings of each code are kept for JSON, and how many of those are printed.
const KEPT: usize = 1000;
const PRINTED: usize = 10;

pub struct Findings {
    pub engine: Engine,
    /// Each with how many of its code came before it, and which file of a character has it.
    kept: Vec<(Finding, usize, Option<String>)>,
    counts: BTreeMap<FindingCode, usize>,
    pub count: usize,
}

#[derive(Serialize)]
pub struct FindingsReport {
    engine: &'static str,
    findings: Vec<FindingReport>,
    findings_omitted: usize,
}

impl Findings {
    pub fn new(engine: Engine) -> Self {
        Self { engine, kept: Vec::new(), counts: BTreeMap::new(), count: 0 }
    }

    /// `None` for a file that is no SFF.
    pub fn of(asset: &Asset<'_>, engine: Engine) -> Option<Self> {
        let mut findings = Self::new(engine);
        findings.add(asset, None);
        matches!(asset, Asset::Sff(_)).then_some(findings)
    }

    /// `file` is the path of a character's SFF.
    pub fn add(&mut self, asset: &Asset<'_>, file: Option<&str>) {
        let Asset::Sff(sff) = asset else { return };
        for finding in sff.findings(self.engine) {
            let count = self.counts.entry(finding.code()).or_insert(0);
            self.kept.extend((*count < KEPT).then(|| (finding, *count, file.map(str::to_owned))));
            (*count, self.count) = (*count + 1, self.count + 1);
        }
    }

    pub fn report(&self) -> FindingsReport {
        FindingsReport {
            engine: self.engine.as_str(),
            findings: self
                .kept
                .iter()
                .map(|(finding, _, file)| FindingReport::new(finding, file.clone()))
                .collect(),
            findings_omitted: self.count - self.kept.len(),
        }
    }

    /// Prints the first of each code, and gives the verdict.
    pub fn print(&self, path: &Path) -> String {
        let (path, mut rest, mut codes) = (path.display(), self.count, Vec::new());
        for (finding, earlier, file) in
            self.kept.iter().filter(|(_, earlier, _)| *earlier < PRINTED)
        {
            let part = file.as_ref().map(|file| format!("in {file:?}: ")).unwrap_or_default();
            terminal::note(format_args!("error: {path}: {part}{finding}"));
            codes.extend((*earlier == 0).then_some(finding.code().as_str()));
            rest -= 1;
        }
        if rest > 0 {
            terminal::note(format_args!("error: {path}: {rest} more findings; --json lists them"));
        }
        format!("not for {} ({})", self.engine, codes.join(", "))
    }
}
