//! `spritenom convert`.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Convert {}

impl Convert {
    pub fn run(self) -> Outcome {
        Err(Failure::usage("this command is not implemented"))
    }
}
