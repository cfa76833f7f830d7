//! The options for f(T·A)·V and for changes of low rank, which keep a sparse A sparse.

use std::path::PathBuf;

use matfun::{Complex, Options};

/// The options that ask for something else than a change of low rank.
const OTHER_REQUESTS: [&str; 3] = ["direction", "cond", "check"];

#[derive(Clone, Debug, clap::Args)]
#[group(id = "action")]
pub struct Request {
    /// Give f(T·A)·V for the columns in this file; a sparse A stays sparse. With --direction: give
    /// L(T·A, E)·V. With --cond: estimate the condition number of f(T·A)·V, for one column
    #[arg(long, value_name = "V", conflicts_with_all = ["adjoint", "check", "exact", "spectrum"])]
    pub apply: Option<PathBuf>,

    /// Give the Fréchet derivative L(T·A, Y·Zᴴ) as L·Rᴴ, with L above R. With --apply: give its product with V
    #[arg(long, num_args = 2, value_names = ["Y", "Z"], action = clap::ArgAction::Set, conflicts_with_all = OTHER_REQUESTS)]
    low_rank: Option<Vec<PathBuf>>,

    /// Give f(T·A + B·Cᴴ) − f(T·A) as L·Rᴴ, with L above R
    #[arg(long, num_args = 2, value_names = ["B", "C"], action = clap::ArgAction::Set, conflicts_with_all = OTHER_REQUESTS, conflicts_with_all = ["low_rank", "apply"])]
    pub update: Option<Vec<PathBuf>>,

    /// With --low-rank or --update: give only the diagonal of L·Rᴴ
    #[arg(long, conflicts_with = "apply")]
    pub diagonal: bool,

    /// Use the rational Krylov space with these poles in turn, such as -1,-100,2+3i,inf
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true, conflicts_with_all = ["direction", "cond", "update"])]
    pub poles: Option<Vec<Complex<f64>>>,

    /// With --apply: allow N products with A for each column [default: 10000000]
    #[arg(long, value_name = "N")]
    max_products: Option<u64>,

    /// With --apply: let a Krylov method hold N vectors [default: what fits in 1 GiB, from 32 to 1024]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(4..))]
    max_vectors: Option<u32>,

    /// With --apply: allow the method this many bytes, or with K, M, G or T their powers of 1024
    /// [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = bytes)]
    max_memory: Option<usize>,
}

impl Request {
    pub fn is_made(&self) -> bool {
        self.apply.is_some() || self.factors().is_some()
    }

    /// The files of a change of low rank.
    pub fn factors(&self) -> Option<&[PathBuf; 2]> {
        self.low_rank
            .as_ref()
            .or(self.update.as_ref())?
            .first_chunk()
    }

    pub fn sets_limits(&self) -> bool {
        self.max_products.is_some()
            || self.max_vectors.is_some()
            || self.max_memory.is_some()
            || self.poles.is_some()
    }

    pub fn limit(&self, options: Options) -> Options {
        let options = (self.max_products).map_or(options, |most| options.max_products(most));
        let options = (self.max_vectors).map_or(options, |most| options.max_vectors(most as usize));
        (self.max_memory).map_or(options, |most| options.max_memory(most))
    }
}

fn bytes(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let (number, power) = (['K', 'M', 'G', 'T'].into_iter().zip(1..))
        .find_map(|(unit, power)| Some((text.strip_suffix(unit)?, power)))
        .unwrap_or((&text, 0));
    let number = number.parse().ok().filter(|&number: &f64| number > 0.0);
    let bytes = number.map(|number| (number * 1024_f64.powi(power)) as usize);
    bytes.ok_or("expected a positive size, such as 500M or 1.5G")
}
