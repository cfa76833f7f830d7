//! The slow search for schemes, which stores the starting points that `regen` polishes.

mod attempt;
mod refinement;

use super::searched;
use crate::certify::Rung;
use crate::error::{Error, find_by_name};
use crate::files;
use crate::fit::optimiser::objective::Objective;
use crate::fit::optimiser::{Candidate, Optimiser};
use crate::fit::starts::{self, Start};
use crate::math::{Scalar, Tolerance};
use crate::targets::catalogue::FAMILIES;
use std::path::PathBuf;
use std::time::Instant;

/// An attempt is refined if it has this share of the best merit before refinement.
const PROMISING: f64 = 0.95;
/// The most rounding error of a stored scheme, in units of its tolerance.
const ERROR_LIMIT: f64 = 20.0;

/// The arguments of `cargo xtask search`, but for the tolerance.
#[derive(clap::Args)]
pub struct Search {
    /// The function: exp, cos, sinc or wave
    function: String,
    /// The number of matrix products
    #[arg(long, value_name = "K")]
    products: usize,
    /// The first attempt's seed; each further attempt takes the next
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Stop after this many attempts
    #[arg(long, value_name = "N")]
    attempts: Option<u64>,
    /// Start no attempt after this time
    #[arg(long, default_value_t = 60)]
    seconds: u64,
    /// The workspace
    #[arg(long, hide = true)]
    root: PathBuf,
}

impl Search {
    /// Searches, with a line of `progress` for each attempt, and returns a summary.
    ///
    /// A result that is certified, passes the rounding-error test and beats the stored start
    /// replaces it at once, so an interrupted search loses nothing.
    pub fn run(
        &self,
        tolerance: &Tolerance,
        progress: &mut dyn FnMut(&str),
    ) -> Result<String, Error> {
        let family = *find_by_name(FAMILIES, &self.function, |family| family.name)?;
        Error::check_range(
            "the number of products",
            self.products,
            1,
            family.most_products,
        )?;
        // A file that cannot take the result fails now, and not after the first attempt.
        self.stored()?;
        let objective = Objective::new(family, self.products);
        let (optimiser, unit) = (Optimiser::new(&objective), tolerance.to_f64());
        let merit = |candidate: &Candidate| optimiser.merit(candidate, unit);
        let accept = |candidate: &Candidate| {
            searched::finish(family, &objective, candidate, tolerance)
                .ok()
                .filter(|rung| is_accurate(rung, unit))
        };
        let describe = |candidate: &Candidate| {
            let theta = optimiser.theta(candidate, unit);
            format!(
                "order {}, θ ≈ {theta:.4e}, merit {:.4e}",
                candidate.order,
                merit(candidate)
            )
        };
        let (clock, mut best_rough, mut best, mut summary) = (Instant::now(), 0.0_f64, 0.0, None);
        let seeds = (self.seed..=u64::MAX).zip(0..self.attempts.unwrap_or(u64::MAX));
        for (seed, _) in seeds.take_while(|_| clock.elapsed().as_secs() < self.seconds) {
            let mut report = |news: &str| {
                progress(&format!(
                    "{:4} s, seed {seed}: {news}",
                    clock.elapsed().as_secs()
                ))
            };
            let (method, rough) = attempt::attempt(family, &objective, unit, seed);
            report(&format!(
                "{method} gives {}",
                rough.as_ref().map_or("no solution".into(), describe)
            ));
            let Some(rough) = rough.filter(|rough| merit(rough) > PROMISING * best_rough) else {
                continue;
            };
            best_rough = best_rough.max(merit(&rough));
            let Some((candidate, rung)) = refinement::refine(&objective, rough, unit, seed, accept)
            else {
                report("refining gives nothing stable");
                continue;
            };
            report(&format!("refining gives {}", describe(&candidate)));
            if merit(&candidate) > best {
                best = merit(&candidate);
                let start = Start {
                    function: self.function.clone(),
                    tolerance: tolerance.clone(),
                    seed,
                    candidate,
                };
                let verdict = self.store(&start, merit)?;
                report(&format!("best so far, {verdict}"));
                summary = Some(format!("{rung}\n{}\n{verdict}", start.command()));
            }
        }
        summary.ok_or_else(|| {
            Error::no_scheme(
                "no attempt gave a stable scheme; allow more --seconds or --attempts".into(),
            )
        })
    }

    fn path(&self) -> PathBuf {
        self.root.join("generator/starts.txt")
    }

    fn stored(&self) -> Result<Vec<Start>, Error> {
        starts::parse(&std::fs::read_to_string(self.path()).map_err(Error::at(&self.path()))?)
    }

    fn store(
        &self,
        found: &Start,
        merit: impl Fn(&Candidate) -> f64,
    ) -> Result<&'static str, Error> {
        let (rivals, mut kept): (Vec<_>, Vec<_>) = self.stored()?.into_iter().partition(|start| {
            start.function == found.function
                && start.products() == found.products()
                && start.tolerance.value() == found.tolerance.value()
        });
        if rivals
            .iter()
            .any(|rival| rival.candidate == found.candidate)
        {
            return Ok("the same as the stored start");
        }
        if rivals
            .iter()
            .any(|rival| merit(&rival.candidate) >= merit(&found.candidate))
        {
            return Ok("no better than the stored start");
        }
        kept.push(found.clone());
        files::write_atomically(&self.path(), &starts::print(kept))?;
        Ok("stored for `cargo xtask regen`")
    }
}

/// Whether rounding stays within the limit in each type that is fine enough for the tolerance.
fn is_accurate(rung: &Rung, tolerance: f64) -> bool {
    let types = [
        (Scalar::F32, f64::from(f32::EPSILON) / 2.0),
        (Scalar::F64, f64::EPSILON / 2.0),
    ];
    types
        .into_iter()
        .filter(|&(_, unit)| unit <= tolerance)
        .all(|(scalar, unit)| {
            let figures = rung.stability(scalar);
            figures.scalar_error.max(figures.matrix_error) * unit <= ERROR_LIMIT * tolerance
        })
}
