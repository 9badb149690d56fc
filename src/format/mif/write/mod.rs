//! Writing mif files.
