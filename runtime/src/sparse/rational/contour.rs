//! f(tA)·b = 1/(2πi)·∮ f(z)·(z − tA)⁻¹·b dz, by the trapezium rule on a closed curve (Higham and Al-Mohy 2010,
//! section 8.1).
//!
//! For an entire f an ellipse lies close round a rectangle that holds the eigenvalues. A logarithm or a
//! power is entire in log z, so there the curve lies in that plane. Like the change of variable in
//! their (8.5), that takes the branch point away. Its ends are estimates. So the same solves also give the
//! integral for f = 1, which is b only if the contour holds every eigenvalue that b excites.
//!
//! The nodes double until the sum stops changing. Each costs a sparse factorisation.

use super::curves::{Curve, HEIGHT};
use super::job::{Columns, Job, Source};
use super::solver::Solver;
use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use crate::dispatch::Method;
use crate::functions::Function;
use crate::linalg::estimate::irregular;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::kernels;
use crate::sparse::krylov::projected::Dense;
use core::f64::consts::TAU;
use faer::c64;

const NODES: [usize; 2] = [16, 1 << 14];
/// The steps of inverse iteration that estimate the least modulus of an eigenvalue.
const INVERSE_STEPS: usize = 6;
/// The roundings in one term of the sum.
const ROUNDINGS: f64 = 4.0;
/// An eigenvalue may stand for zero if it is within this many roundings of the largest.
const ZERO: f64 = 16.0;

const OUTSIDE: Error = Error::Parameter(
    "the contour for a logarithm or a power needs eigenvalues near the positive real axis",
);

#[derive(Clone, Copy)]
enum Integrand {
    /// It grows along the real axis, 0, or the imaginary one, 1.
    Entire {
        axis: usize,
    },
    Logarithm,
    Power(f64),
}

impl Integrand {
    fn of(function: Function) -> Result<Self, Error> {
        use Function::*;
        Ok(match function {
            Exp | Expm1 | Cosh | Sinh | Phi(_) => Self::Entire { axis: 0 },
            Cos | Sin => Self::Entire { axis: 1 },
            Log => Self::Logarithm,
            Sqrt => Self::Power(0.5),
            Root(degree) => Self::Power(f64::from(degree).recip()),
            Power(exponent) => Self::Power(exponent),
            _ => return Err(crate::sparse::api::WRONG_METHOD),
        })
    }
}

/// The sums for one vector b, before their division by the number of nodes.
struct Sums {
    b: Vec<c64>,
    of_function: Vec<c64>,
    of_one: Vec<c64>,
    /// Bounds on their rounding errors.
    noise: [f64; 2],
}

struct Quadrature<'a> {
    source: &'a Source<'a>,
    solver: &'a mut Solver<c64>,
    /// Only its norms are used.
    engine: &'a Engine<'a, c64>,
    dense: Dense,
    integrand: Integrand,
    is_conformal: bool,
    /// Then the nodes below the real axis are the conjugates of those above.
    is_real: bool,
}

pub fn run(
    source: &Source,
    job: &Job,
    columns: &mut Columns,
    is_real: bool,
) -> Result<Outcome, Error> {
    let integrand = Integrand::of(job.function)?;
    let is_conformal = source.settings.method == Some(Method::ConformalAction);
    if is_conformal && matches!(integrand, Integrand::Entire { .. }) {
        return Err(crate::sparse::api::WRONG_METHOD);
    }
    let nothing = crate::sparse::MatrixFree::new(source.n, |_: &[c64], _: &mut [c64]| {});
    let engine = &Engine::new(&nothing, source.settings, None, 1.0)?;
    let mut quadrature = Quadrature {
        source,
        solver: &mut Solver::new(source)?,
        engine,
        dense: Dense::new(engine, job.function)?,
        integrand,
        is_conformal,
        is_real,
    };
    let mut outcome = Outcome::NONE;
    for (index, &time) in job.times.iter().enumerate() {
        let start = |column| {
            Ok(Sums {
                b: Vec::from_iter((0..source.n).map(|row| (columns.read)(row, column))),
                of_function: zeroed(source.n)?,
                of_one: zeroed(source.n)?,
                noise: [0.0; 2],
            })
        };
        let mut sums = (0..columns.count)
            .map(start)
            .collect::<Result<Vec<_>, Error>>()?;
        let own = quadrature.integrate(time, &mut sums)?;
        for (column, sums) in sums.iter().enumerate() {
            for (row, sum) in sums.of_function.iter().enumerate() {
                (columns.write)(index, row, column, sum / own.steps as f64);
            }
        }
        outcome.merge(own);
    }
    Ok(outcome)
}

impl Quadrature<'_> {
    /// The steps of the outcome are the nodes.
    fn integrate(&mut self, time: f64, all: &mut [Sums]) -> Result<Outcome, Error> {
        let ((curve, doubt), tolerance) = (self.contour(time)?, self.source.settings.tolerance);
        // f turns this often along the curve. With fewer nodes, two sums can agree on a wrong value.
        let turns = match self.integrand {
            Integrand::Entire { axis } => curve.halves()[1 - axis],
            Integrand::Logarithm => 0.0,
            Integrand::Power(p) => p.abs() * HEIGHT,
        };
        let mut nodes = NODES[0]
            .max((2.0 * turns).min(NODES[1] as f64) as usize)
            .next_power_of_two();
        if nodes == NODES[1] {
            return Err(Error::NoConvergence);
        }
        self.add_nodes(&curve, time, all, nodes, 1)?;
        loop {
            let earlier = all
                .iter()
                .map(|sums| Ok([copied(&sums.of_function)?, copied(&sums.of_one)?]));
            let earlier = earlier.collect::<Result<Vec<_>, Error>>()?;
            nodes *= 2;
            self.add_nodes(&curve, time, all, nodes, 2)?;
            let (mut has_settled, mut is_whole, mut error) = (true, true, 0.0_f64);
            for (sums, [function, one]) in all.iter().zip(earlier) {
                let distance = |sum: &[c64], mut other: Vec<c64>, factor: f64| {
                    kernels::scale(&mut other, (-factor).into());
                    kernels::add(&mut other, c64::ONE, sum);
                    self.engine.norm(&other).map_err(|_| Error::Overflow)
                };
                let change = distance(&sums.of_function, function, 2.0)?;
                let (size, whole) = (
                    self.engine.norm(&sums.of_function)?,
                    self.engine.norm(&sums.b)?,
                );
                let allowed = sums.noise[1].max(tolerance * whole * nodes as f64);
                has_settled &= change <= sums.noise[0].max(tolerance * size)
                    && distance(&sums.of_one, one, 2.0)? <= allowed;
                is_whole &=
                    distance(&sums.of_one, copied(&sums.b)?, nodes as f64)? <= 2.0 * allowed;
                let noise = sums.noise[0].max(doubt * whole * nodes as f64);
                error = error.max(change.max(noise) / size.max(f64::MIN_POSITIVE));
                if size == 0.0 && whole > 0.0 {
                    error = 1.0;
                }
            }
            if !has_settled && nodes < NODES[1] {
                continue;
            }
            return match self.integrand {
                Integrand::Logarithm | Integrand::Power(_) if !is_whole => Err(OUTSIDE),
                _ if !has_settled => Err(Error::NoConvergence),
                _ if !is_whole || error > self.source.roundoff.powf(0.25).max(tolerance) => {
                    Err(Error::IllConditioned)
                }
                _ => Ok(Outcome {
                    method: if self.is_conformal {
                        "conformal"
                    } else {
                        "contour"
                    },
                    steps: nodes as u64,
                    error,
                    residual: None,
                }),
            };
        }
    }

    /// With it comes the value of a root at an eigenvalue that may stand for zero, and else 0.
    fn contour(&mut self, time: f64) -> Result<(Curve, f64), Error> {
        let mut region = self.solver.region()?;
        if self.is_real {
            let height = region.imaginary[0].abs().max(region.imaginary[1].abs());
            region.imaginary = [-height, height];
        }
        if let Integrand::Entire { axis } = self.integrand {
            let curve = Curve::round(region, time, axis);
            let fits = (curve.extent() + curve.halves().iter().sum::<f64>()).is_finite();
            return fits.then_some((curve, 0.0)).ok_or(Error::IllConditioned);
        }
        let mut x =
            Vec::from_iter((0..self.source.n).map(|row| c64::from(irregular::<f64>(0, row))));
        let mut least = f64::INFINITY;
        self.engine.normalise(&mut x)?;
        for _ in 0..INVERSE_STEPS {
            x = self.solver.solve(self.source, c64::ZERO, &x)?.0;
            least = least.min(self.engine.normalise(&mut x)?.recip());
        }
        let moduli = [least, region.reach()].map(|modulus| modulus * time.abs());
        let fits = moduli.iter().all(|modulus| modulus.is_normal());
        let may_be_zero = moduli[0] <= ZERO * self.source.roundoff * moduli[1];
        let doubt = match self.integrand {
            Integrand::Power(p) if p > 0.0 && may_be_zero => moduli[0].powf(p),
            _ => 0.0,
        };
        let curve = Curve::round_logarithms(moduli, self.is_conformal);
        (fits && curve.extent().is_finite())
            .then_some((curve, doubt))
            .ok_or(Error::IllConditioned)
    }

    /// Adds every one of this many nodes, or with a `stride` of 2 the odd ones.
    fn add_nodes(
        &mut self,
        curve: &Curve,
        time: f64,
        all: &mut [Sums],
        nodes: usize,
        stride: usize,
    ) -> Result<(), Error> {
        let last = if self.is_real { nodes / 2 } else { nodes - 1 };
        let extent = curve.extent();
        for k in (stride - 1..=last).step_by(stride) {
            let (point, slope) = curve.at(TAU * k as f64 / nodes as f64);
            let (z, slope, value) = match self.integrand {
                Integrand::Entire { .. } => (point, slope, self.dense.scalar(point)?),
                Integrand::Logarithm => (point.exp(), slope * point.exp(), point),
                Integrand::Power(p) => (point.exp(), slope * point.exp(), (point * p).exp()),
            };
            let count = if self.is_real && k % last != 0 {
                2.0
            } else {
                1.0
            };
            let weights = [value, c64::ONE].map(|f| f * slope * (-count / time));
            for sums in &mut *all {
                let (x, inexact) = self.solver.solve(self.source, z / time, &sums.b).map_err(
                    |error| match error {
                        Error::Singular => Error::IllConditioned,
                        other => other,
                    },
                )?;
                // The integral of f(z)/z is zero. Without that part, as in (8.5), a root's integrand decays.
                if self.is_conformal && matches!(self.integrand, Integrand::Power(p) if p > 0.0) {
                    kernels::add(&mut sums.of_function, weights[0] * time / z, &sums.b);
                    sums.noise[0] += (weights[0] * time / z).norm()
                        * self.engine.norm(&sums.b)?
                        * (ROUNDINGS + extent)
                        * f64::EPSILON;
                }
                let noise = self.engine.norm(&x)? * (inexact + (ROUNDINGS + extent) * f64::EPSILON);
                for (index, sum) in [&mut sums.of_function, &mut sums.of_one]
                    .into_iter()
                    .enumerate()
                {
                    kernels::add(sum, weights[index], &x);
                    sums.noise[index] += weights[index].norm() * noise;
                    if self.is_real {
                        sum.iter_mut().for_each(|entry| entry.im = 0.0);
                    }
                }
            }
        }
        Ok(())
    }
}
