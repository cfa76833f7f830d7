//! `matfun-gen code`: the whole algorithm as standalone code.

use crate::error::Error;

#[derive(clap::Args)]
pub struct Arguments {}

impl Arguments {
    pub fn run(self) -> Result<String, Error> {
        Ok(String::new())
    }
}
