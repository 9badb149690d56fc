//! Errors, warnings and findings as JSON. The field names are stable.

use std::path::Path;

use serde::Serialize;
use spritenom::{Character, Error, Warnings, sff::Finding};

use crate::terminal;

#[derive(Serialize)]
pub struct ErrorReport {
    code: &'static str,
    kind: &'static str,
    message: String,
    offset: Option<u64>,
    frame: Option<usize>,
    /// Which of a character's files it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    expected: String,
    found: String,
}

impl From<&Error> for ErrorReport {
    fn from(error: &Error) -> Self {
        Self {
            code: error.code().as_str(),
            kind: error.kind().as_str(),
            message: error.to_string(),
            offset: error.offset(),
            frame: error.frame(),
            file: error.file().map(str::to_owned),
            expected: error.expected().to_owned(),
            found: error.found().to_owned(),
        }
    }
}

#[derive(Serialize)]
pub struct WarningReport {
    code: &'static str,
    message: String,
    frame: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

/// The warnings of a file, or of each of a character's files.
#[derive(Default)]
pub struct Oddities(Vec<(Option<String>, Warnings)>);

impl Oddities {
    /// No more files are listed, since an archive may hold thousands.
    const FILES: usize = 100;

    pub fn of_file(warnings: &Warnings) -> Self {
        Self(vec![(None, warnings.clone())])
    }

    /// `of_sprites` are those of its SFF. A file that another character shares is listed once.
    pub fn add(&mut self, character: &Character, of_sprites: &Warnings) {
        for (path, warnings) in [
            (character.def_path(), character.warnings()),
            (character.sff_path(), of_sprites),
            (character.air_path(), character.air().warnings()),
        ] {
            let is_new = self.0.iter().all(|(listed, _)| listed.as_deref() != Some(path));
            if is_new && !warnings.is_empty() && self.0.len() < Self::FILES {
                self.0.push((Some(path.to_owned()), warnings.clone()));
            }
        }
    }

    pub fn omitted(&self) -> u64 {
        self.0.iter().map(|(_, warnings)| warnings.omitted()).sum()
    }

    pub fn reports(&self) -> Vec<WarningReport> {
        let each = self.0.iter().flat_map(|(file, all)| all.iter().map(move |one| (file, one)));
        each.map(|(file, warning)| WarningReport {
            code: warning.code().as_str(),
            message: warning.to_string(),
            frame: warning.frame(),
            line: warning.line(),
            file: file.clone(),
        })
        .collect()
    }

    pub fn print(&self, path: &Path) {
        for (file, warnings) in &self.0 {
            let part = file.as_ref().map(|file| format!(": in {file:?}")).unwrap_or_default();
            terminal::warn(format!("{}{part}", path.display()).as_ref(), warnings);
        }
    }
}

#[derive(Serialize)]
pub struct FindingReport {
    code: &'static str,
    message: String,
    /// The group and number.
    sprite: Option<String>,
    frame: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
}

impl FindingReport {
    pub fn new(finding: &Finding, file: Option<String>) -> Self {
        Self {
            code: finding.code().as_str(),
            message: finding.to_string(),
            sprite: finding.key().map(|key| key.to_string()),
            frame: finding.sprite(),
            file,
        }
    }
}
