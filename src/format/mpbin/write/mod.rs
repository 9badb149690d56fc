//! Writing mpbin files.
