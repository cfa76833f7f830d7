//! `matfun-gen fit` and `matfun-gen certify`.

use super::terminal::{Choices, one_of, tell};
use crate::error::Error;
use crate::fit::{Budget, fit_rational, fit_with_progress};
use crate::math::{Domain, FloatType, Tolerance, literal};
use crate::print::approximation::steps;
use crate::targets::{Approximation, Goal, certify};
use clap::{ArgGroup, Args};
use std::path::PathBuf;
use std::time::{Duration, Instant};

/// A fit that is done sooner says nothing on the way.
const QUIET_TIME: Duration = Duration::from_secs(2);

const FLOAT_TYPES: Choices<FloatType> = &[
    ("f16", FloatType::F16, "IEEE half precision"),
    ("bf16", FloatType::Bf16, "bfloat16"),
    ("f32", FloatType::F32, "IEEE single precision"),
    ("f64", FloatType::F64, "IEEE double precision"),
];

/// The options that both commands have.
#[derive(Args)]
#[command(group = ArgGroup::new("domain").required(true).args(["interval", "disc"]))]
struct Setting {
    /// The real interval that holds the eigenvalues; for polar and sign, the singular values
    #[arg(long, value_name = "A,B", allow_hyphen_values = true)]
    interval: Option<String>,
    /// The radius of a disc about 0
    #[arg(long, value_name = "R", allow_hyphen_values = true)]
    disc: Option<String>,
    /// The P of inverse-root, which is x^(-1/P)
    #[arg(long, value_name = "P", required_if_eq("function", "inverse-root"))]
    degree: Option<usize>,
    /// Count |p − f|/|f| as the error
    #[arg(long)]
    relative: bool,
    /// Round the coefficients to this type, and allow for its rounding errors
    #[arg(long, value_name = "TYPE", value_parser = one_of(FLOAT_TYPES))]
    scalar: Option<FloatType>,
    /// Print JSON, with coefficients of 100 digits
    #[arg(long)]
    json: bool,
}

fn malformed(what: &'static str, reason: &str) -> Error {
    let reason = reason.to_owned();
    Error::Malformed { what, reason }
}

impl Setting {
    /// The two ends, if there is an interval.
    fn ends(&self) -> Option<Result<[&str; 2], Error>> {
        let ends = self.interval.as_ref()?.trim();
        let ends = ends
            .trim_start_matches(['[', '('])
            .trim_end_matches([']', ')']);
        let reason = "give the interval as two numbers with one comma, such as -1,0.5";
        Some(
            Vec::from_iter(ends.split(','))
                .try_into()
                .map_err(|_| malformed("domain", reason)),
        )
    }

    fn domain(&self) -> Result<Domain, Error> {
        match self.ends().transpose()? {
            Some([low, high]) => Domain::interval(low, high),
            None => Domain::disc(self.disc.as_deref().unwrap_or_default()),
        }
    }

    fn goal(&self, function: &str) -> Result<Goal, Error> {
        let mut goal = match (function.trim(), self.degree) {
            ("inverse-root", Some(degree)) => Goal::inverse_root(degree, self.domain()?)?,
            (_, Some(_)) => return Err(malformed("request", "--degree is only for inverse-root")),
            (_, None) => Goal::new(function, self.domain()?)?,
        };
        (goal.relative, goal.scalar) = (self.relative, self.scalar);
        Ok(goal)
    }
}

#[derive(Args)]
#[command(group = ArgGroup::new("budget").required(true).args(["products", "tolerance", "poles"]))]
pub struct Fit {
    /// An expression in x, such as 'sqrt(1+x)', or polar, sign or inverse-root
    #[arg(allow_hyphen_values = true)]
    function: String,
    /// Find the least error with at most this many matrix products
    #[arg(long, value_name = "K")]
    products: Option<usize>,
    /// Find the fewest products for this error: a number such as 1e-8, or half, single, double
    #[arg(long, value_name = "TOL", allow_hyphen_values = true)]
    tolerance: Option<String>,
    /// Find the best rational function with at most this many poles; an end of the interval may be inf
    #[arg(long, value_name = "K", conflicts_with_all = ["disc", "degree", "scalar", "seed"])]
    poles: Option<usize>,
    #[command(flatten)]
    setting: Setting,
    /// Seeds the random starts; the same seed gives the same bytes
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

/// Any positive number will do, as an absolute error has the function's scale.
fn tolerance(text: &str) -> Result<f64, Error> {
    let named = || text.parse::<Tolerance>().ok().map(|named| named.to_f64());
    let value = literal::parse(text)
        .map(|value| value.to_f64())
        .or_else(named);
    value.ok_or_else(|| {
        malformed(
            "tolerance",
            "give a number such as 1e-8 or 2^-30, or half, bfloat16, single, double or quad",
        )
    })
}

impl Fit {
    pub fn run(self) -> Result<String, Error> {
        if let Some((poles, ends)) = self.poles.zip(self.setting.ends()) {
            let found = fit_rational(&self.function, ends?, poles, self.setting.relative)?;
            return Ok(if self.setting.json {
                found.to_json()
            } else {
                found.to_string()
            });
        }
        let goal = self.setting.goal(&self.function)?.seed(self.seed);
        let budget = match &self.tolerance {
            Some(text) => Budget::Tolerance(tolerance(text)?),
            None => Budget::Products(self.products.unwrap_or_default()),
        };
        let start = Instant::now();
        let found = fit_with_progress(&goal, budget, &mut |line| {
            if start.elapsed() > QUIET_TIME {
                tell(line);
            }
        })?;
        Ok(if self.setting.json {
            found.to_json()
        } else {
            format!("{found}\n{}", steps(&found.program))
        })
    }
}

#[derive(Args)]
pub struct Certify {
    /// Our JSON, a polynomial, triples of odd quintics, or a .cgr; - for standard input
    file: PathBuf,
    /// An expression in x, such as 'sqrt(1+x)', or polar, sign or inverse-root
    #[arg(long, allow_hyphen_values = true)]
    function: String,
    #[command(flatten)]
    setting: Setting,
}

impl Certify {
    pub fn run(self) -> Result<String, Error> {
        let goal = self.setting.goal(&self.function)?;
        let scheme = Approximation::read(&self.file)?;
        let outputs = scheme.program.scheme.outputs.len();
        if outputs > 1 {
            tell(&format!(
                "note: the scheme has {outputs} outputs, and the first is certified"
            ));
        }
        let found = certify(&scheme, &goal)?;
        Ok(if self.setting.json {
            found.to_json()
        } else {
            found.to_string()
        })
    }
}
