//! The ways to one enclosure: as given or balanced, in `f64` or in double-double. Each proves its own balls, so each
//! entry keeps the narrowest.

use super::exponential::{self, exponential};
use super::relatives::relative;
#[cfg(feature = "std")]
use super::residual::{self, Oracle, Prover};
use super::slots::{BEST, HELD, INPUT};
use crate::backend::balls::{Balls, Bound, ROUNDOFF};
use crate::backend::{Shorthands, Slot, X};
use crate::base::entry::{Entry, Real, size, times_power_of_two};
use crate::base::{Error, Shape};
use crate::functions::Function;
use crate::linalg::large::Large;
use crate::scheme::balance::{even_out, may_pay};

/// Up to this size double-double takes a few milliseconds.
#[cfg(feature = "alloc")]
const LARGEST_SMALL: usize = 64;
/// Radii of up to so many roundings, as a product with a time leaves, seldom explain a wide result.
#[cfg(feature = "alloc")]
const ROUNDINGS: f64 = 16.0;
/// The tolerance for an input with no wider radii, if none is given: half the digits up to that size, and three beyond.
#[cfg(feature = "alloc")]
const TOLERANCES: [f64; 2] = [1e-8, 1e-3];
/// Below this a radius is made of underflow, which no precision lessens.
#[cfg(feature = "alloc")]
const NEAR_UNDERFLOW: f64 = 1e-300;
/// Balancing gets an attempt where its factors span this many binary orders.
const LEAST_SPREAD: f64 = 6.0;

/// The slots that a function works in. Fails if it has no enclosure, or for a parameter out of range.
#[inline]
pub fn slots(function: Function) -> Result<usize, Error> {
    use Function::*;
    function.family()?;
    match function {
        Exp | Expm1 => Ok(BEST + 1),
        Cos | Sin | Tan | Cosh | Sinh | Tanh => Ok(HELD + 1),
        Phi(order) => Ok(exponential::slot(order) + 1),
        #[cfg(feature = "std")]
        Log | Sqrt | Root(_) | Power(_) => Ok(residual::SLOTS),
        _ => Err(Error::Parameter(
            "an enclosure is of exp, expm1, phi, cos, sin, tan, cosh, sinh or tanh, or with std of log, sqrt, root or power",
        )),
    }
}

pub struct Request<'a, T: Entry> {
    pub function: Function,
    /// Whether every member of the input is real, whatever the balls are.
    pub is_real: bool,
    /// The largest radius that needs no double-double, as a share of the largest entry.
    #[cfg(feature = "alloc")]
    pub tolerance: Option<f64>,
    #[cfg(feature = "alloc")]
    pub threads: crate::base::Threads,
    /// For the functions that solve.
    pub large: Large<T>,
    /// For the functions that are proved by a residual.
    #[cfg(feature = "std")]
    pub oracle: Option<&'a dyn Oracle<T>>,
    /// Room for n reals.
    pub exponents: &'a mut [f64],
}

impl<T: Entry<Real = f64>> Request<'_, T> {
    /// From finite balls in [`INPUT`] to finite ones in the planes of [`BEST`].
    pub fn run(&mut self, balls: &mut Balls<T>) -> Result<(), Error> {
        let input = balls.extent(INPUT);
        let is_point = input[0] == 0.0;
        #[cfg(feature = "alloc")]
        let is_narrow = input[0] <= ROUNDINGS * ROUNDOFF * input[1];
        balls.find_pattern(INPUT);
        let is_uneven = self.find_balancing(balls);
        let mut outcome = Err(Error::Unproved);
        self.try_both(balls, is_uneven, &mut outcome);
        #[cfg(feature = "alloc")]
        if let Some(tolerance) = self
            .tolerance
            .or(is_narrow.then_some(TOLERANCES[usize::from(balls.n > LARGEST_SMALL)]))
        {
            let [radius, entry] = balls.extent(BEST);
            if outcome == Err(Error::Unproved)
                || outcome.is_ok() && radius > NEAR_UNDERFLOW.max(tolerance * entry)
            {
                balls.double_the_precision(self.threads)?;
                self.try_both(balls, is_uneven, &mut outcome);
                // The low parts go into the radii.
                (0..balls.n * balls.n).for_each(|at| balls.set(BEST, at, balls.get(BEST, at)));
            }
        }
        outcome?;
        // 0 ± 10⁻¹⁶ is a useful sine of π. Radii in the input may swamp the midpoint, but not all of its digits.
        let [radius, entry] = balls.extent(BEST);
        if radius * if is_point { 2.0 } else { ROUNDOFF } > entry.max(1.0) {
            return Err(Error::Unproved);
        }
        // Where no walk returns, the diagonal has f(0).
        let at_zero = match self.function {
            Function::Exp | Function::Cos | Function::Cosh | Function::Phi(0 | 1) => 1.0,
            Function::Expm1 | Function::Sin | Function::Sinh | Function::Tan | Function::Tanh => {
                0.0
            }
            _ => return Ok(()),
        };
        for index in 0..balls.n {
            if !balls.is_reached(index, index) {
                balls.set(BEST, index * (balls.n + 1), (at_zero.into(), 0.0));
            }
        }
        Ok(())
    }

    /// Finds the exponents of a D that evens out D⁻¹·A·D, and says whether that is worth an attempt.
    fn find_balancing(&mut self, balls: &mut Balls<T>) -> bool {
        let n = balls.n;
        // The functions with an oracle have no scale of their own.
        #[cfg(feature = "std")]
        let has_scale = self.oracle.is_none();
        #[cfg(not(feature = "std"))]
        let has_scale = true;
        if has_scale && !may_pay(balls.extent(INPUT)[1], 1) {
            return false;
        }
        for at in 0..n * n {
            let (midpoint, radius) = balls.get(INPUT, at);
            balls.radii(X)[at] = size(midpoint) + radius;
        }
        let least = if has_scale { 1.0 } else { f64::MIN_POSITIVE };
        even_out(balls.radii(X), Shape::packed(n), least, self.exponents) >= LEAST_SPREAD
    }

    fn try_both(&self, balls: &mut Balls<T>, is_uneven: bool, outcome: &mut Result<(), Error>) {
        for is_balanced in [false, true].into_iter().take(1 + usize::from(is_uneven)) {
            match (self.attempt(balls, is_balanced), *outcome) {
                (Ok(()), Ok(())) => {
                    for at in 0..balls.n * balls.n {
                        if balls.get(X, at).1 < balls.get(BEST, at).1 {
                            balls.set(BEST, at, balls.get(X, at));
                        }
                    }
                }
                (Ok(()), _) => {
                    balls.take(BEST, X);
                    *outcome = Ok(());
                }
                (Err(error), Err(Error::Unproved)) => *outcome = Err(error),
                (Err(_), _) => {}
            }
        }
    }

    /// Leaves finite balls in X.
    fn attempt(&self, balls: &mut Balls<T>, is_balanced: bool) -> Result<(), Error> {
        if is_balanced {
            self.rescale(balls, INPUT, -1);
        } else {
            balls.duplicate(X, INPUT);
        }
        match self.function {
            Function::Exp => exponential(balls, 0, 0.0),
            Function::Expm1 => exponential(balls, 0, -1.0),
            Function::Phi(order) => exponential(balls, order, 0.0),
            #[cfg(feature = "std")]
            function if self.oracle.is_some() => self.oracle.map_or(Ok(()), |oracle| {
                Prover {
                    balls,
                    oracle,
                    large: self.large,
                }
                .evaluate(function)
            }),
            function => relative(balls, function, self.is_real, self.large),
        }?;
        if is_balanced {
            self.rescale(balls, X, 1);
        }
        balls.confine(X);
        let [radius, entry] = balls.extent(X);
        (radius + entry)
            .is_finite()
            .then_some(())
            .ok_or(Error::Unproved)
    }

    /// X ← D^sign·source·D^-sign. Only underflow rounds.
    fn rescale(&self, balls: &mut Balls<T>, source: Slot, sign: i32) {
        for (column, &own) in self.exponents.iter().enumerate() {
            for (row, &other) in self.exponents.iter().enumerate() {
                let (at, exponent) = (row + column * balls.n, sign * (other - own) as i32);
                let (midpoint, radius) = balls.get(source, at);
                let radius = Bound::above(Real::times_power_of_two(radius, exponent));
                balls.set(X, at, (times_power_of_two(midpoint, exponent), radius.0));
            }
        }
        balls.confine(X);
    }
}
