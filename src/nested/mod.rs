//! The one door to other people's codecs.
//!
//! Each module here checks what its decoder assumes, pays for the memory and the work before they
//! are spent, and calls the decoder through [`guard`].

pub(crate) mod inflate;
pub(crate) mod json;
pub(crate) mod png;
pub(crate) mod webp;
pub(crate) mod zip;
pub(crate) mod zstd;

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::model::{Error, ErrorCode, Result};

/// Turns a panic in someone else's decoder into an error with `code`. The decoder's state must not
/// be used again. A fuzzer's build lets the panic through, since each is a check that we lack.
pub(crate) fn guard<T>(code: ErrorCode, call: impl FnOnce() -> T) -> Result<T> {
    if cfg!(fuzzing) {
        return Ok(call());
    }
    catch_unwind(AssertUnwindSafe(call)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
        Error::new(code, "data that its decoder takes", format!("that it panicked: {text:?}"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_an_error_with_its_message() {
        assert_eq!(guard(ErrorCode::BadPng, || 7).unwrap(), 7);
        let error = guard(ErrorCode::BadPng, || panic!("index {}\n", 4 + 5)).unwrap_err();
        assert_eq!(error.code(), ErrorCode::BadPng);
        assert_eq!(error.found(), r#"that it panicked: "index 9\n""#);
    }
}
