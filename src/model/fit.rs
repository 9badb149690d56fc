//! Numbers and bytes on their way into a file.

use std::fmt::Display;

use super::{Error, ErrorCode, Options, Result};

/// Narrows a number to the type of its field, or refuses it.
pub(crate) fn fit<T: TryFrom<N>, N: Copy + Display>(value: N, what: &str) -> Result<T> {
    T::try_from(value).map_err(|_| {
        let expected = format!("{what} that fits {}", std::any::type_name::<T>());
        Error::new(ErrorCode::Unrepresentable, expected, value)
    })
}

/// Room for a whole file of `len` bytes, paid for until the job ends.
pub(crate) fn output(len: u64, job: &Options) -> Result<Vec<u8>> {
    job.keep("the output", len)?;
    Ok(Vec::with_capacity(fit(len, "a file size")?))
}
