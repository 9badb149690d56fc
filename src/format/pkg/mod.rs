//! The pkg format.
