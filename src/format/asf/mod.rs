//! The asf format.
