//! Bytes that count as a file's memory for as long as anyone holds them.

use bytes::Bytes;

use crate::model::Lease;

pub(crate) struct Leased {
    pub(super) bytes: Vec<u8>,
    _lease: Lease,
}

impl Leased {
    pub(crate) fn new(bytes: Vec<u8>, lease: Lease) -> Self {
        Self { bytes, _lease: lease }
    }
}

impl AsRef<[u8]> for Leased {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

impl From<Leased> for Bytes {
    fn from(leased: Leased) -> Self {
        Self::from_owner(leased)
    }
}

impl std::ops::Deref for Leased {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}
