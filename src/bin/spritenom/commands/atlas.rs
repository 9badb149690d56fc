//! `spritenom atlas`.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Atlas {}

impl Atlas {
    pub fn run(self) -> Outcome {
        Err(Failure::usage("this command is not implemented"))
    }
}
