//! The `matfun-gen` command: its arguments, and the stage that each runs.

mod approximate;
pub mod code;
mod emit;
mod regen;
mod report;
mod rounded;
mod terminal;

pub use emit::{Format, emit, emit_rational, emit_scheme};

use crate::error::Error;
use crate::fit::polynomial_scheme;
use crate::ladder;
use crate::ladder::resolvents::Resolvents;
use crate::ladder::search::Search;
use crate::math::{Polynomial, Scalar, Tolerance};
use crate::print::{resolvents, text};
use crate::published::splitting::splittings;
use crate::published::{self, Entry, Parameter};
use clap::{Args, Parser};
use std::io::Write;
use std::{path::PathBuf, process::ExitCode};
use terminal::{Choices, SCALARS, one_of, tell};

/// Derives, certifies and emits the tables of matfun.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Print a certified threshold: 17 digits, rounded down
    Theta {
        /// A name from docs/reference/tables.md, such as exp-taylor, exp-pade, cos-taylor or log-pade
        #[arg(required_unless_present = "polynomial", requires = "degree")]
        table: Option<String>,
        /// The approximant's degree
        #[arg(long, value_name = "M")]
        degree: Option<usize>,
        /// The p of phi-pade, the order of contact at 0 of a Leja table, or the last index of a Bernoulli sum
        #[arg(long, value_name = "P", conflicts_with = "polynomial")]
        order: Option<usize>,
        /// A polynomial that approximates exp: coefficients from the constant up, one a line
        #[arg(long, value_name = "FILE", conflicts_with_all = ["table", "degree", "ByHand"])]
        polynomial: Option<PathBuf>,
        #[command(flatten)]
        by_hand: ByHand,
        #[command(flatten)]
        accuracy: Accuracy,
    },
    /// Print a row of a table: θ, its other figures and its coefficients, one name a line
    Table {
        /// A name from docs/reference/tables.md, such as exp-pade, cosh-hermite, exp-leja or log-pade
        table: String,
        /// The approximant's degree
        #[arg(long, value_name = "M")]
        degree: usize,
        /// The p of phi-pade, the order of contact at 0 of a Leja table, or the last index of a Bernoulli sum
        #[arg(long, value_name = "P")]
        order: Option<usize>,
        #[command(flatten)]
        by_hand: ByHand,
        #[command(flatten)]
        accuracy: Accuracy,
    },
    /// Print the coefficients of the splitting methods for exp(D + εB)
    Splittings,
    /// Print the best rational approximation to exp on the negative axis, with its proved error
    Resolvents {
        /// The degree of its numerator and denominator [default: the lowest even one that meets the tolerance]
        #[arg(long, value_name = "K", conflicts_with = "tolerance")]
        order: Option<usize>,
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        accuracy: Accuracy,
    },
    /// Print an evaluation scheme
    Scheme {
        /// exp, cos, sinc, wave, unitary, unitary-wave, unitary-chebyshev, or phi-1 to phi-10
        #[arg(required_unless_present = "polynomial", requires = "products")]
        function: Option<String>,
        /// The number of matrix products; for a polynomial, the most to accept
        #[arg(long, value_name = "K")]
        products: Option<usize>,
        /// Any polynomial: coefficients from the constant up, one a line
        #[arg(long, value_name = "FILE", conflicts_with_all = ["function", "tolerance"])]
        polynomial: Option<PathBuf>,
        /// Print JSON, with coefficients of 100 digits
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        accuracy: Accuracy,
    },
    /// Fit a scheme or a rational function to a function of your own, and prove its error
    Fit(approximate::Fit),
    /// Prove the error of anyone's scheme, and bound its rounding errors
    Certify(approximate::Certify),
    /// Write standalone code for a function of the catalogue, or for a fitted scheme
    Code(code::Arguments),
    /// Write the tables for one tolerance, or a fitted scheme for the runtime
    Emit {
        /// Write scheme.rs, for the runtime, from the JSON of `fit` or any file that `certify` reads
        #[arg(long, value_name = "FILE", conflicts_with_all = ["tolerance", "scalar", "format"])]
        scheme: Option<PathBuf>,
        #[command(flatten)]
        accuracy: Accuracy,
        /// Round to this type only [default: both for Rust and CUDA, f64 for C]; JSON is not rounded
        #[arg(long, value_name = "TYPE", value_parser = one_of(SCALARS))]
        scalar: Option<Scalar>,
        /// The language of the tables
        #[arg(long, default_value = "rust", value_parser = one_of(FORMATS))]
        format: Format,
        /// The directory to write into
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
    /// Search for a scheme, and store it in generator/starts.txt if it is the best so far
    #[command(
        hide = true,
        override_usage = "cargo xtask search <FUNCTION> --products <K> [OPTIONS]"
    )]
    Search {
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        accuracy: Accuracy,
    },
    /// Write or compare generated/src; run by `cargo xtask regen`
    #[command(hide = true)]
    Regen {
        #[arg(long)]
        root: PathBuf,
        #[arg(long)]
        check: bool,
    },
    /// Print the proved errors of the shipped tables, with their coefficients as rounded
    #[command(hide = true)]
    Rounded {
        /// The tolerances [default: all that are shipped]
        tolerances: Vec<String>,
    },
    /// Write the HTML report; run by `cargo xtask report`
    #[command(hide = true)]
    Report {
        #[arg(long)]
        root: PathBuf,
        #[arg(long)]
        out: PathBuf,
    },
}

#[derive(Args)]
struct Accuracy {
    /// half, bfloat16, single, double, quad, or a number such as 1e-8 or 2^-30
    #[arg(
        long,
        value_name = "TOL",
        default_value = "double",
        allow_hyphen_values = true
    )]
    tolerance: String,
}

impl Accuracy {
    /// Parsed here and not by clap: a refused tolerance is refused input, not wrong usage.
    fn tolerance(&self) -> Result<Tolerance, Error> {
        self.tolerance.parse()
    }
}

#[derive(Args)]
#[group(multiple = false)]
struct ByHand {
    /// The λ of a Hermite series [default: optimised]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    lambda: Option<f64>,
    /// The t of a Bernoulli series [default: optimised]
    #[arg(long, value_name = "X", allow_negative_numbers = true)]
    t: Option<f64>,
    /// The points of a Leja table, such as 0,0,1,-1; imaginary parts for exp-leja-complex [default: optimised]
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        allow_hyphen_values = true
    )]
    points: Option<Vec<f64>>,
}

impl ByHand {
    fn entry(
        self,
        table: &str,
        degree: usize,
        order: Option<usize>,
        accuracy: &Accuracy,
    ) -> Result<Entry, Error> {
        let (tolerance, number) = (&accuracy.tolerance()?, self.lambda.map(Parameter::Lambda));
        match number
            .or(self.t.map(Parameter::T))
            .or(self.points.map(Parameter::Points))
        {
            Some(value) => published::table_entry_at(table, degree, order, &value, tolerance),
            None => published::table_entry(table, degree, order, tolerance),
        }
    }
}

const FORMATS: Choices<Format> = &[
    ("rust", Format::Rust, "tables.rs, a module for the runtime"),
    ("json", Format::Json, "tables.json, with the certificates"),
    ("c", Format::C, "matfun_tables.h, a C99 header"),
    ("cuda", Format::Cuda, "batch_*.cu and large_*.cu, kernels"),
];

/// Runs the command and returns what goes to standard output.
fn run(command: Command) -> Result<String, Error> {
    Ok(match command {
        Command::Theta {
            polynomial: Some(path),
            accuracy,
            ..
        } => published::polynomial_threshold(&Polynomial::read(&path)?, &accuracy.tolerance()?)?
            .to_string(),
        Command::Theta {
            table,
            degree,
            order,
            by_hand,
            accuracy,
            ..
        } => {
            let (table, degree) = (table.unwrap_or_default(), degree.unwrap_or_default());
            by_hand
                .entry(&table, degree, order, &accuracy)?
                .theta
                .to_string()
        }
        Command::Table {
            table,
            degree,
            order,
            by_hand,
            accuracy,
        } => by_hand.entry(&table, degree, order, &accuracy)?.to_string(),
        Command::Splittings => text::splittings(&splittings()?),
        Command::Resolvents {
            order,
            json,
            accuracy,
        } => {
            let found = match order {
                Some(order) => Resolvents::of_order(order)?,
                None => Resolvents::within(accuracy.tolerance()?.value())?,
            };
            if json {
                resolvents::json(&found)
            } else {
                resolvents::text(&found)
            }
        }
        Command::Scheme {
            polynomial: Some(path),
            products,
            json,
            ..
        } => {
            let found = polynomial_scheme(&Polynomial::read(&path)?, products)?;
            if let Some(reason) = found.fallback {
                tell(&format!(
                    "note: falling back to Paterson–Stockmeyer: {reason}"
                ));
            }
            if json {
                found.to_json()
            } else {
                format!("{found}\n{}", text::formulas(&found.scheme))
            }
        }
        Command::Scheme {
            function,
            products,
            json,
            accuracy,
            ..
        } => {
            let (function, products) = (function.unwrap_or_default(), products.unwrap_or_default());
            let rung = ladder::function_scheme(&function, products, &accuracy.tolerance()?)?;
            if json {
                rung.to_json()
            } else {
                let legend = ladder::legend(&function)?;
                format!("{rung}\n{}\n{legend}", text::formulas(&rung.scheme))
            }
        }
        Command::Fit(arguments) => arguments.run()?,
        Command::Certify(arguments) => arguments.run()?,
        Command::Code(arguments) => arguments.run()?,
        Command::Search { search, accuracy } => search.run(&accuracy.tolerance()?, &mut tell)?,
        Command::Emit {
            scheme: Some(file),
            out,
            ..
        } => emit::emit_file(&file, &out)?.display().to_string(),
        Command::Emit {
            accuracy,
            scalar,
            format,
            out,
            ..
        } => emit(&accuracy.tolerance()?, format, scalar, &out)?
            .display()
            .to_string(),
        Command::Rounded { tolerances } => rounded::table(&tolerances, &mut tell)?,
        Command::Report { root, out } => {
            report::write(&root, &out, &mut tell)?;
            out.display().to_string()
        }
        Command::Regen { root, check } => {
            regen::regenerate(&root, check, &mut tell)?;
            "generated/src is up to date".to_owned()
        }
    })
}

/// The `main` of the binary, which is in the library so that no stage has to be public.
pub fn run_command() -> ExitCode {
    let outcome = run(Command::parse())
        .map_err(|error| error.to_string())
        .and_then(|text| {
            // In one write, so that a reader of the first line alone does not break the pipe.
            std::io::stdout()
                .write_all((text + "\n").as_bytes())
                .map_err(|error| format!("standard output: {error}"))
        });
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            tell(&format!("error: {message}"));
            ExitCode::FAILURE
        }
    }
}
