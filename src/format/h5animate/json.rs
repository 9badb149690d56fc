//! What these two formats ask of a JSON value.

use std::borrow::Cow;

use crate::model::{Error, ErrorCode, PRINTED, Result};
pub(super) use crate::nested::json::Json;

const LONGEST_NAME: usize = 64 << 10;

impl<'a> Json<'a> {
    /// The error of an object that lacks some of `fields`, given with whether each is there.
    pub(super) fn lacks(self, fields: &[(&str, bool)]) -> Error {
        let missing: Vec<_> =
            fields.iter().filter(|(_, is_there)| !is_there).map(|(name, _)| *name).collect();
        Error::new(
            ErrorCode::H5aMetadata,
            "every required field",
            format!("these missing: {}", missing.join(", ")),
        )
        .at(self.offset)
    }

    pub(super) fn number(self, what: &str) -> Result<f64> {
        let number = self.as_number().filter(|number| number.is_finite());
        number.ok_or_else(|| self.mistyped(&format!("a number for {what}")))
    }

    /// A whole number from 0, however it is spelt. Huge ones saturate.
    pub(super) fn natural(self, what: &str) -> Result<u64> {
        natural(self.number(what)?).ok_or_else(|| {
            self.error(ErrorCode::H5aValidation, &format!("a whole number from 0 for {what}"))
        })
    }

    /// A sound's name. A longer one is no file name.
    pub(super) fn name(self) -> Result<Cow<'a, str>> {
        if self.text.len() > LONGEST_NAME {
            return Err(self.error(ErrorCode::H5aValidation, "a name of at most 64 KiB"));
        }
        self.options.keep("a name", PRINTED * self.text.len() as u64)?;
        self.string("a sound's name")
    }

    /// Whether JavaScript takes this value for true.
    pub(super) fn is_truthy(self) -> bool {
        !matches!(self.text, "null" | "false" | "\"\"") && self.as_number() != Some(0.0)
    }
}

pub(super) fn natural(number: f64) -> Option<u64> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as u64)
}
