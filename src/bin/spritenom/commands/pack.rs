//! `spritenom pack`.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Pack {}

impl Pack {
    pub fn run(self) -> Outcome {
        Err(Failure::usage("this command is not implemented"))
    }
}
