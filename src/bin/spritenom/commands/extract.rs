//! `spritenom extract`.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Extract {}

impl Extract {
    pub fn run(self) -> Outcome {
        Err(Failure::usage("this command is not implemented"))
    }
}
