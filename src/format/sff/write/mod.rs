//! Writing sff files.
