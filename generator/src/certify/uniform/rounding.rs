//! A bound on what rounding does to a scheme, in a stated model.
//!
//! The model is the type's arithmetic on one eigenvalue, so it is exact for diagonal matrices.
//! A product is rounded once. A linear combination is summed in any order, in the type itself for
//! f32 and f64; for f16 and bf16 it is summed in f32, and then rounded once.
//!
//! Each operation commits a local error. The result's error is exactly the sum of those, each
//! times an adjoint, because l̃·r̃ − l·r = (l̃ − l)·(r + r̃)/2 + (r̃ − r)·(l + l̃)/2.

use super::bounded::Bounded;
use super::error::Comparison;
use super::maximum::{Estimate, maximum};
use super::path::Path;
use crate::math::FloatType;
use crate::math::ball::{Ball, infinity, up};
use crate::math::number::Number;
use crate::scheme::{Scheme, expansion};
use rug::Float;

/// Enough for a bound whose first digits matter, on the narrowest interval.
pub const BITS: u32 = 128;
/// The most products of balls that the search for a sharp bound may take.
const MOST_WORK: usize = 2_000_000;

/// The sizes of the rounding errors of one type.
#[derive(Clone, Copy, Debug)]
pub struct Model {
    /// The unit roundoff u.
    pub unit: f64,
    /// That of the type in which combinations are summed.
    pub sum_unit: f64,
    /// The relative error of a product: u, or more than √5·u for complex numbers.
    pub product_unit: f64,
    /// The roundings that a coefficient has still to undergo: 0 or 1.
    pub coefficient_roundings: f64,
    /// More than an underflow loses in one operation.
    pub underflow: f64,
    /// The smallest normal number.
    pub smallest: f64,
    /// At most the largest finite number.
    pub largest: f64,
}

impl Model {
    /// The model of `scalar`, which holds the coefficients, or else of f64, which need not.
    pub fn new(scalar: Option<FloatType>, is_real: bool) -> Self {
        let float_type = scalar.unwrap_or(FloatType::F64);
        let two_to = |exponent: i32| (up(1) << exponent).to_f64();
        let (unit, share) = (
            two_to(-(float_type.bits() as i32)),
            if is_real { 1.0 } else { 3.0 },
        );
        Self {
            unit,
            sum_unit: unit.min(two_to(-24)),
            product_unit: share * unit,
            coefficient_roundings: f64::from(scalar.is_none()),
            // Never subnormal itself, which would slow the guesses down.
            underflow: share * two_to(float_type.least_exponent().max(-900)),
            smallest: two_to(float_type.least_exponent() + float_type.bits() as i32 - 1),
            largest: two_to(float_type.overflow_exponent() - 1) * (2.0 - 2.0 * unit),
        }
    }

    /// Whether each coefficient loses at most u of itself in the type.
    pub fn holds(&self, scheme: &Scheme<Float>) -> bool {
        let fits =
            |c: &Float| c.is_zero() || (self.smallest..self.largest).contains(&c.to_f64().abs());
        self.coefficient_roundings == 0.0 || scheme.coefficients().all(fits)
    }

    fn combination<T: Bounded>(&self, list: &[T], basis: &[Value<T>]) -> Option<Value<T>> {
        let number = |value: f64| list[0].constant(value);
        let [mut exact, mut inherited, mut terms] = [(); 3].map(|()| number(0.0));
        let (mut count, mut is_copy) = (0.0, true);
        for (c, element) in list.iter().zip(basis).filter(|(c, _)| !c.vanishes()) {
            let size = c.size();
            exact.add_product(c, &element.exact);
            inherited.add_product(&size, &element.error);
            terms.add_product(&size, &element.size);
            is_copy = count == 0.0 && (number(1.0) - c).vanishes();
            count += 1.0;
        }
        let mut local = number(0.0);
        if !is_copy {
            // n roundings lose at most n·u/(1 − n·u), and n·u is below 2^-17.
            let gamma = 1.001 * (count + self.coefficient_roundings) * self.sum_unit;
            local = number(gamma) * &terms + &number(count * self.underflow);
            if self.sum_unit < self.unit {
                let sum = exact.size() + &inherited + &local;
                local.add_product(&number(self.unit), &sum);
            }
        }
        let is_finite = (terms + &local).is_below(self.largest);
        is_finite.then(|| Value::new(exact, inherited, local))
    }

    /// A bound of the first output's rounding error at `x`, which may itself be off by `x_error`.
    /// `None` if the type may overflow.
    pub fn error<T: Bounded>(&self, scheme: &Scheme<T>, x: &T, x_error: f64) -> Option<T> {
        let number = |value: f64| x.constant(value);
        let mut basis = vec![
            Value::new(number(1.0), number(0.0), number(0.0)),
            Value::new(x.clone(), number(0.0), number(x_error)),
        ];
        let mut factors = Vec::with_capacity(scheme.steps.len());
        for step in &scheme.steps {
            let (l, r) = (
                self.combination(&step.left, &basis)?,
                self.combination(&step.right, &basis)?,
            );
            let local =
                l.size.clone() * &r.size * &number(self.product_unit) + &number(self.underflow);
            let inherited = l.size.clone() * &r.error + &(r.exact.size() * &l.error);
            basis.push(Value::new(l.exact.clone() * &r.exact, inherited, local));
            factors.push([l, r]);
        }
        if !basis.iter().all(|value| value.size.is_below(self.largest)) {
            return None;
        }
        let mut total = self.combination(&scheme.outputs[0], &basis)?.local;
        let mut adjoints = scheme.outputs[0].clone();
        for (index, (step, [l, r])) in scheme.steps.iter().zip(&factors).enumerate().rev() {
            let adjoint = adjoints[index + 2].clone();
            total.add_product(&adjoint.size(), &basis[index + 2].local);
            for (list, own, other) in [(&step.left, l, r), (&step.right, r, l)] {
                let by_factor = other.exact.within(&(number(0.5) * &other.error)) * &adjoint;
                total.add_product(&by_factor.size(), &own.local);
                for (sum, c) in adjoints.iter_mut().zip(list) {
                    sum.add_product(&by_factor, c);
                }
            }
        }
        total.add_product(&adjoints[1].size(), &basis[1].local);
        Some(total)
    }

    /// A bound of the rounding error on the whole path, weighted as `comparison` weighs errors.
    /// It is infinite if the type may overflow.
    pub fn largest_error(
        &self,
        scheme: &Scheme<Float>,
        comparison: &Comparison,
        path: &Path,
    ) -> Float {
        if !self.holds(scheme) {
            return infinity();
        }
        let scheme = scheme.map(|c| Ball::of(BITS, c));
        let bound = |x: &Ball| {
            let x = x.at_precision(BITS);
            let error = self.error(&scheme, &x, 0.0).zip(comparison.weight(&x));
            error.map_or(infinity(), |(error, weight)| (error * &weight).largest())
        };
        let work = 10 * (scheme.coefficients().count() + comparison.expression().size());
        let found = maximum(up(0), MOST_WORK / work, |piece, _| {
            let arc = path.arc(piece);
            let (lower, upper) = (bound(&arc.centre), bound(&arc.ball(0)));
            let slack = lower.clone() >> 3u32;
            (Estimate { lower, upper }, slack)
        });
        if found.upper <= found.lower << 1u32 {
            return found.upper;
        }
        let by_points = self.by_points(&scheme, path).map_or(infinity(), |bound| {
            let weight = |x: &Ball| {
                comparison
                    .weight(x)
                    .map_or(infinity(), |weight| weight.largest())
            };
            let heaviest = maximum(up(0), MOST_WORK / work, |piece, lower| {
                let arc = path.arc(piece);
                let slack = lower.clone() >> 3u32;
                let [lower, upper] = [&arc.centre, &arc.ball(0)].map(weight);
                (Estimate { lower, upper }, slack)
            });
            if bound.is_zero() {
                bound
            } else {
                up(&bound * &heaviest.upper)
            }
        });
        found.upper.min(&by_points)
    }

    /// A bound of the rounding error from points alone, for long schemes, in which balls swell.
    ///
    /// With the relative error of each operation fixed, each result is a polynomial of some degree d.
    /// It is at most √2 times its largest value at 2d + 1 evenly spaced angles (Ehlich and Zeller 1964).
    fn by_points(&self, scheme: &Scheme<Ball>, path: &Path) -> Option<Float> {
        const FACTOR: f64 = 1.415;
        let degree = expansion::degrees(scheme).0.into_iter().max()?;
        let work = scheme.coefficients().filter(|c| !c.vanishes()).count() + 1;
        if degree > 2 * MOST_WORK / work {
            return None;
        }
        let cautious = Self {
            largest: self.largest / FACTOR,
            ..*self
        };
        let mut errors =
            (path.by_angle(2 * degree)).map(|x| cautious.error(scheme, &x.at_precision(BITS), 0.0));
        let largest = errors.try_fold(up(0), |most, error| Some(most.max(&error?.largest())))?;
        Some(up(&largest * FACTOR))
    }
}

/// One intermediate result.
struct Value<T> {
    exact: T,
    /// A bound of the error that its own operation commits.
    local: T,
    /// A crude bound of its whole error.
    error: T,
    /// A bound of its computed modulus.
    size: T,
}

impl<T: Bounded> Value<T> {
    fn new(exact: T, inherited: T, local: T) -> Self {
        let error = inherited + &local;
        let size = exact.size() + &error;
        Self {
            exact,
            local,
            error,
            size,
        }
    }
}
