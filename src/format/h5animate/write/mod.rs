//! Writing h5animate files.
