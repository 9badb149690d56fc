//! Writing msf files.
