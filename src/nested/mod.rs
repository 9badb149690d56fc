//! The one door to other people's decoders.

pub(crate) mod inflate;
pub(crate) mod png;
pub(crate) mod webp;
pub(crate) mod zstd;
