//! Byte-at-a-time decoders.
