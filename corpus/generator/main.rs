//! Rebuilds the corpus.
fn main() {}
