//! `matfun-gen code`: the whole algorithm as standalone code.

mod request;

pub use crate::print::code::Language;
pub use request::Code;

use super::terminal::{SCALARS, one_of};
use crate::error::Error;
use crate::math::Scalar;
use request::{LANGUAGES, Source};
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// exp, expm1, log, sqrt, inverse-sqrt, cos, sin, sin-cos, cosh, sinh, wave, unitary, gramian, or phi-1 to phi-10
    #[arg(required_unless_present = "scheme")]
    function: Option<String>,
    /// The JSON of `fit` or `scheme`, or any file that `certify` reads; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["function", "tolerance"])]
    scheme: Option<PathBuf>,
    /// The language of the code
    #[arg(long, value_parser = one_of(LANGUAGES))]
    language: Language,
    /// half, bfloat16, single, double, or a number such as 1e-8 [default: the type's precision]
    #[arg(long, value_name = "TOL", allow_hyphen_values = true)]
    tolerance: Option<String>,
    /// The type of the entries [default: f64, or f32 for a scheme that was fitted for 32 bits or fewer]
    #[arg(long, value_name = "TYPE", value_parser = one_of(SCALARS))]
    scalar: Option<Scalar>,
    /// The number of rows and of columns, from 1 to 32 [default: any]
    #[arg(long, value_name = "N", required_if_eq_any = [("language", "rust"), ("language", "cuda")])]
    size: Option<usize>,
    /// Take complex entries in C, Rust and CUDA, as the other languages always do
    #[arg(long)]
    complex: bool,
    /// Also take a direction, and return the Fréchet derivative in it
    #[arg(long)]
    derivative: bool,
    /// For polar, sign and inverse-root: take the matrix as it is, and do not scale it into the domain
    #[arg(long, conflicts_with = "function")]
    unscaled: bool,
    /// Leave out the test that the matrix lies in the scheme's domain
    #[arg(long, conflicts_with = "function")]
    unchecked: bool,
    /// The name of the function and its file [default: matfun_exp and so on]
    #[arg(long)]
    name: Option<String>,
    /// The directory to write into
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
}

impl Arguments {
    pub fn run(self) -> Result<String, Error> {
        let function = Source::Function(self.function.unwrap_or_default());
        let code = Code {
            source: self.scheme.map_or(function, Source::Scheme),
            language: self.language,
            tolerance: self.tolerance.map(|text| text.parse()).transpose()?,
            scalar: self.scalar,
            size: self.size,
            name: self.name,
            complex: self.complex,
            derivative: self.derivative,
            unscaled: self.unscaled,
            unchecked: self.unchecked,
        };
        Ok(code.write(&self.out)?.display().to_string())
    }
}
