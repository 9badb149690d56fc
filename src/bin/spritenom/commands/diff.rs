//! `spritenom diff`.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Diff {}

impl Diff {
    pub fn run(self) -> Outcome {
        Err(Failure::usage("this command is not implemented"))
    }
}
