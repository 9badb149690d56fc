//! Errors, warnings and findings as JSON. The field names are stable.

use serde::Serialize;
use spritenom::{Error, Warning, sff::Finding};

#[derive(Serialize)]
pub struct ErrorReport {
    code: &'static str,
    kind: &'static str,
    message: String,
    offset: Option<u64>,
    frame: Option<usize>,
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
}

impl From<&Warning> for WarningReport {
    fn from(warning: &Warning) -> Self {
        Self { code: warning.code().as_str(), message: warning.to_string(), frame: warning.frame() }
    }
}

#[derive(Serialize)]
pub struct FindingReport {
    code: &'static str,
    message: String,
    /// The group and number.
    sprite: Option<String>,
    frame: Option<usize>,
}

impl From<&Finding> for FindingReport {
    fn from(finding: &Finding) -> Self {
        Self {
            code: finding.code().as_str(),
            message: finding.to_string(),
            sprite: finding.key().map(|key| key.to_string()),
            frame: finding.sprite(),
        }
    }
}
