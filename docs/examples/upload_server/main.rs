//! An upload server.
fn main() {}
