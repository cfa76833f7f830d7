//! The options for f(T·A)·V.

use std::path::PathBuf;

#[derive(Debug, clap::Args)]
#[group(id = "action")]
pub struct Request {
    /// Give f(T·A)·V for the columns in this file, without forming f(T·A); a sparse A stays sparse.
    /// With --cond: estimate the condition number of that product, for one column
    #[arg(long, value_name = "V", conflicts_with_all = ["direction", "check", "exact"])]
    pub apply: Option<PathBuf>,

    /// With --apply: allow N products with A for each column [default: 10000000]
    #[arg(long, value_name = "N")]
    pub max_products: Option<u64>,

    /// With --apply: let a Krylov method hold N vectors [default: what fits in 1 GiB, from 32 to 1024]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(4..))]
    pub max_vectors: Option<u32>,
}

impl Request {
    pub fn sets_limits(&self) -> bool {
        self.max_products.is_some() || self.max_vectors.is_some()
    }
}
