//! Errors and warnings as the host gets them.

use std::fmt::Display;

use spritenom::{Error, ErrorCode, Format, Warning};
use wasm_bindgen::JsValue;

use crate::{
    json::{Json, object},
    options::LIMITS,
};

/// Thrown as a string of JSON, which tells it from a trap.
pub struct Failure(pub Json);

pub type Result<T> = std::result::Result<T, Failure>;

impl Failure {
    /// The caller's mistake.
    pub fn usage(code: ErrorCode, expected: &str, found: &dyn Display) -> Self {
        Self(object! {
            "message": format!("expected {expected}, found {found} [{code}]"),
            "code": code.as_str(),
            "kind": code.kind().as_str(),
        })
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let mut message = reworded(&error);
        if let Some((name, limit)) = LIMITS.iter().find(|(_, it)| Some(*it) == error.limit()) {
            let flag = format!("--max-{limit} or Limit::{limit:?}");
            message = message.replace(&flag, &format!("limits.{name}"));
        }
        Self(object! {
            "message": message,
            "code": error.code().as_str(),
            "kind": error.kind().as_str(),
            "format": error.format().map(Format::as_str),
            "offset": error.offset(),
            "frame": error.frame(),
            "file": error.file(),
        })
    }
}

impl From<Failure> for JsValue {
    fn from(Failure(Json(text)): Failure) -> Self {
        Self::from_str(&text)
    }
}

/// The library's advice names the command line's flags.
fn reworded(message: &dyn Display) -> String {
    let advice = [
        (" (--act)", ""),
        ("with --act", "with an ACT file"),
        ("--lossy or Settings::lossy", "the option `lossy`"),
    ];
    advice.iter().fold(message.to_string(), |text, (flag, words)| text.replace(flag, words))
}

/// A warning's or a finding's words, without the fields that it ends in.
pub fn sentence(message: &dyn Display) -> String {
    let mut text = reworded(message);
    text.truncate(text.rfind(" [").unwrap_or(text.len()));
    text
}

pub fn warning(warning: &Warning, file: Option<&str>) -> Json {
    object! {
        "code": warning.code().as_str(),
        "message": sentence(warning),
        "frame": warning.frame(),
        "line": warning.line(),
        "file": file,
    }
}
