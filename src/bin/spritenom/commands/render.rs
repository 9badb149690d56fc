//! `spritenom render`.

use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Render {}

impl Render {
    pub fn run(self) -> Outcome {
        Err(Failure::usage("this command is not implemented"))
    }
}
