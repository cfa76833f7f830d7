//! The command line.

mod action;
mod device;
mod function;
mod method;
mod sensitivity;
mod times;

use std::path::PathBuf;
use times::finite_number;

use clap::Parser;

pub use function::Function;

/// Computes a function of a matrix, or of each matrix of a batch.
#[derive(Clone, Debug, Parser)]
#[command(name = "matfun", version, after_help = AFTER_HELP)]
pub struct Arguments {
    /// The function f
    pub function: Function,

    /// The matrix A: a .mtx, .npy, .npz or .mat file, a table of text, or - for standard input
    pub input: PathBuf,

    /// Write the result to this .mtx, .npy, .csv, .tsv or .txt file, not to standard output
    #[arg(short, long)]
    pub output: Option<PathBuf>,

    /// Compute f(T·A). A list such as 1,2,5, or COUNT equally spaced times as FIRST..LAST:COUNT, gives
    /// a batch with one member for each time
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = times::parse)]
    time: Option<times::Times>,

    /// For phi: the order, from 0 to 10
    #[arg(long, value_name = "P", value_parser = clap::value_parser!(u8).range(..=10))]
    pub order: Option<u8>,

    /// For phi: give φ_0 to φ_P, one above the other
    #[arg(long)]
    pub all: bool,

    /// For gramian: the Hermitian matrix Q, such as the intensity of the noise
    #[arg(long, value_name = "Q")]
    pub weight: Option<PathBuf>,

    /// For root: the degree
    #[arg(long, value_name = "P", value_parser = clap::value_parser!(u32).range(1..))]
    pub degree: Option<u32>,

    /// For power: the exponent, such as 0.3 or 1/12
    #[arg(long, value_name = "X", allow_hyphen_values = true, value_parser = finite_number)]
    pub exponent: Option<f64>,

    /// Take real input as complex, as log and roots need for negative eigenvalues
    #[arg(long)]
    pub complex: bool,

    /// For log, roots and powers of a Hermitian matrix: smaller eigenvalues count as X
    #[arg(long, value_name = "X", value_parser = finite_number, conflicts_with = "pseudo")]
    pub floor: Option<f64>,

    /// For the same: eigenvalues that are zero to rounding stay zero
    #[arg(long)]
    pub pseudo: bool,

    #[command(flatten)]
    pub action: action::Request,

    #[command(flatten)]
    pub sensitivity: sensitivity::Request,

    /// Give midpoints above radii that are proved to hold f(A), and print the proved digits to standard
    /// error. Radii over --tolerance, times the largest entry, are computed again in double-double
    #[arg(long)]
    pub enclose: bool,

    /// With --enclose: hold f of every matrix within R of A, entry by entry. R is a number or a file
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    pub radius: Option<PathBuf>,

    /// For unitary: bounds on the eigenvalues of A, which can save products
    #[arg(long, value_name = "LOW,HIGH", allow_hyphen_values = true, value_parser = interval)]
    pub spectrum: Option<(f64, f64)>,

    /// Truncation error to allow: half, bfloat16, single, double, quad, or a number such as 1e-8
    /// or 2^-30 [default: the input's precision]
    #[arg(long, value_name = "TOL", allow_hyphen_values = true, value_parser = tolerance)]
    pub tolerance: Option<f64>,

    /// Use this method in place of the automatic choice
    #[arg(long, value_name = "NAME", value_parser = method::parser())]
    pub method: Option<matfun::Method>,

    /// With --method: its optional form, such as preprocessed, centred, even, tuned or a splitting's name
    #[arg(long, value_name = "NAME")]
    pub variant: Option<String>,

    #[command(flatten)]
    pub device: device::Choice,

    /// Use at most N threads; 0 means one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub threads: usize,

    /// Print the method, its products and the seconds to standard error
    #[arg(long)]
    pub explain: bool,
}

impl Arguments {
    /// The time, if a single one is given.
    pub fn time(&self) -> Option<f64> {
        match self.time {
            Some(times::Times::One(time)) => Some(time),
            _ => None,
        }
    }

    pub fn several_times(&self) -> Option<&[f64]> {
        match &self.time {
            Some(times::Times::Several(times)) => Some(times),
            _ => None,
        }
    }

    /// The same request at this time alone.
    pub fn at(mut self, time: f64) -> Self {
        self.time = Some(times::Times::One(time));
        self
    }

    /// Refuses options that do not go with the function or with each other. clap's `requires` would
    /// not do: it is waived where the required option conflicts with one that is given.
    pub fn check(&self) -> Result<(), String> {
        let (phi, unitary) = (
            self.function == Function::Phi,
            self.function == Function::Unitary,
        );
        let (request, is_cuda) = (&self.sensitivity, self.device.ordinals().is_some());
        let is_derived = request.is_made() || self.action.is_made();
        let is_applied = self.action.apply.is_some() && self.action.factors().is_none();
        let is_evolution = unitary && is_applied && !request.is_made();
        let faults = [
            (phi && self.order.is_none(), "phi needs --order"),
            (
                (self.function == Function::Gramian) != self.weight.is_some(),
                "gramian needs --weight, which goes with no other function",
            ),
            (
                (self.function == Function::Root) != self.degree.is_some(),
                "root needs --degree, which goes with no other function",
            ),
            (
                (self.function == Function::Power) != self.exponent.is_some(),
                "power needs --exponent, which goes with no other function",
            ),
            (
                is_derived && self.named().is_none() && !is_evolution,
                "--apply, --direction, --cond and --check go with a function of one result, not with polar, and only --apply with unitary",
            ),
            (
                is_cuda && (self.action.is_made() || request.cond || request.check.is_some()),
                "--apply, --cond and --check run only on the CPU",
            ),
            (
                is_cuda && self.named().is_none() && self.function != Function::Polar,
                "--device cuda goes with polar, or with a function of one result other than unitary",
            ),
            (
                request.adjoint && request.direction.is_none(),
                "--adjoint goes with --direction",
            ),
            (
                self.variant.is_some() && self.method.is_none(),
                "--variant goes with --method",
            ),
            (
                self.enclose
                    && (is_derived
                        || is_cuda
                        || self.named().is_none()
                        || self.several_times().is_some()),
                "--enclose goes with a function of one result at one time on the CPU, and not with --apply, --direction, --cond or --check",
            ),
            (
                self.radius.is_some() && !self.enclose,
                "--radius goes with --enclose",
            ),
            (request.exact && !request.cond, "--exact goes with --cond"),
            (
                self.action.sets_limits() && !self.action.is_made(),
                "--max-products, --max-vectors, --max-memory and --poles go with --apply, --low-rank or --update",
            ),
            (
                self.action.poles.is_some() && self.action.apply.is_some() && !is_applied,
                "--poles goes with --apply or with --low-rank, not with both",
            ),
            (
                self.action.diagonal && self.action.factors().is_none(),
                "--diagonal goes with --low-rank or --update",
            ),
            (
                self.several_times().is_some()
                    && (is_cuda || request.cond || is_derived && !is_applied),
                "several times go only with the function itself on the CPU, or with --apply",
            ),
            (
                self.several_times().is_some() && self.function == Function::Polar,
                "polar takes one time, as its result depends only on the sign of that",
            ),
            (
                !phi && (self.order.is_some() || self.all),
                "--order and --all go with phi",
            ),
            (
                (self.floor.is_some() || self.pseudo)
                    && !matches!(
                        self.function,
                        Function::Log | Function::Sqrt | Function::Root | Function::Power
                    ),
                "--floor and --pseudo go with log, sqrt, root and power",
            ),
            (
                !unitary && self.spectrum.is_some(),
                "--spectrum goes with unitary",
            ),
        ];
        faults
            .iter()
            .find(|(found, _)| *found)
            .map_or(Ok(()), |(_, fault)| Err(fault.to_string()))
    }
}

const AFTER_HELP: &str = "\
An array of shape (..., n, n), or MATLAB's n×n×k, is a batch. FILE:NAME names a variable of a .npz or .mat file.
Any input may be compressed with gzip.
Exit status: 0 for success, 1 for refused input or a failed computation, 2 for wrong usage.";

/// Each named precision with the bits of its significand; its tolerance is 2^-bits.
const PRECISIONS: [(&str, f64); 5] = [
    ("half", 11.0),
    ("bfloat16", 8.0),
    ("single", 24.0),
    ("double", 53.0),
    ("quad", 113.0),
];

fn interval(text: &str) -> Result<(f64, f64), &'static str> {
    let expected = "expected the lower and the upper bound, such as -2,3.5";
    let (low, high) = text.split_once(',').ok_or(expected)?;
    let (low, high) = (finite_number(low.trim())?, finite_number(high.trim())?);
    if low <= high {
        Ok((low, high))
    } else {
        Err(expected)
    }
}

fn tolerance(text: &str) -> Result<f64, &'static str> {
    let named = PRECISIONS
        .iter()
        .find(|(name, _)| text.eq_ignore_ascii_case(name));
    let value = match (named, text.strip_prefix("2^")) {
        (Some((_, bits)), _) => Ok((-bits).exp2()),
        (None, Some(exponent)) => exponent.parse().map(f64::exp2),
        (None, None) => text.parse(),
    };
    value.ok().filter(|&value| 0.0 < value && value < 1.0).ok_or(
        "expected half, bfloat16, single, double, quad, or a number between 0 and 1 such as 1e-8 or 2^-30",
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tolerances_are_names_decimals_or_powers_of_two() {
        assert_eq!(tolerance("double"), Ok(f64::EPSILON / 2.0));
        assert_eq!(tolerance("Single"), Ok(f64::from(f32::EPSILON) / 2.0));
        assert_eq!(tolerance("2^-10"), Ok(1.0 / 1024.0));
        assert_eq!(tolerance("1e-8"), Ok(1e-8));
        for wrong in [
            "", "0", "1", "-1e-8", "nan", "2^3", "2^", "2^-9999", "triple",
        ] {
            assert!(tolerance(wrong).is_err(), "{wrong}");
        }
    }
}
