//! Pictures for people and engines.
