//! tan and tanh, as C⁻¹·S for the cosine C and the sine S of [`trig`](super::trig).
//!
//! While C stays moderate, the pair is doubled as there, and no pole is met on the way. Once C grows,
//! it would drown the eigenvalues that do not, and in the end overflow. But only the quotient counts,
//! so from then on each step first divides the pair by C + w·S. That leaves I − w·U and U, and the
//! doubled pair is a quadratic in U. For w = 0 this is the double-angle formula of the tangent. Another
//! w steps around a pole at half the angle, as for tan π.
//!
//! The truncation error is that of C and S. An eigenvalue within rounding of a pole is an error.

use super::algorithm::{Algorithm, LadderPair};
use super::profile::Profile;
use super::trig::{Trig, TrigResults};
use crate::backend::{AnyBackend, BASIS, KEPT, LEFT, RIGHT, SECOND, SQUARE, Shorthands, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::base::simd::Vector;
use crate::base::{Error, Report};
use crate::linalg::closed_forms::ClosedForm;
use crate::scheme::Start;
use matfun_tables::Ladders;
use num_complex::Complex;
use num_traits::Float;
#[cfg(feature = "alloc")]
use {super::doubt::Run, crate::backend::probe::AnyProbe};

/// The schemes reach so far that cosh is near 50 there. This factor on ‖X⁴‖ quarters their argument.
const NARROWING: f64 = 256.0;
/// The choices of w. Their poles lie apart, so an argument is seldom near all of them.
const WEIGHTS: [f64; 3] = [0.0, 0.5, -0.375];
/// Another w must make U smaller by this factor.
const LEAST_GAIN: f64 = 4.0;
/// The spectral radius is estimated from the power 2 to this.
const RADIUS_SQUARINGS: u32 = 4;

const COSINE: Slot = X;
const SINE: Slot = KEPT;
const QUOTIENT: Slot = BASIS[2];
/// Doubling leaves these alone.
const BACKUP: [Slot; 2] = [BASIS[4], SECOND];

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Tan {
    pub hyperbolic: bool,
}

impl Algorithm for Tan {
    #[inline(always)]
    fn profile(self) -> Profile {
        Profile {
            solves: true,
            has_closed_forms: true,
            ..Profile::EVEN
        }
    }

    #[inline(always)]
    fn ladders<R>(self, ladders: &Ladders<R>) -> LadderPair<R> {
        [ladders.wave; 2]
    }

    /// No backend with several lanes solves, so the choices here are those of one matrix.
    #[inline(always)]
    fn run<T: Entry, V: Vector<Real = T::Real>>(
        self,
        ladders: LadderPair<T::Real>,
        backend: &mut AnyBackend<V>,
        mut start: Start<V>,
    ) -> Result<Report, Error> {
        if const { V::LANES > 1 } {
            return Err(Error::Tables);
        }
        let trig = Trig {
            wanted: TrigResults::Both,
            hyperbolic: self.hyperbolic,
        };
        start.limits.balancing_penalty = start.limits.balancing_penalty * Real::of(NARROWING);
        let scaled = trig.at_scaled_argument(ladders, backend, start, None);
        let (mut remaining, mut products) = (scaled.doublings, scaled.products);
        // An orthogonal matrix has a 1-norm of up to √n.
        let moderate = (T::Real::of_integer(start.size as i32).sqrt() + Real::ONE) * Real::of(2.0);

        while remaining > 0 {
            backend.copy(BACKUP[0], COSINE);
            backend.copy(BACKUP[1], SINE);
            products += trig.double(backend, &scaled, remaining);
            if norm(backend, COSINE) > moderate {
                backend.take(COSINE, BACKUP[0]);
                backend.take(SINE, BACKUP[1]);
                break;
            }
            remaining -= 1;
        }
        backend.add_constant(COSINE, Real::ONE);

        // Far from the poles U tends to a fixed point, quadratically. Two more steps settle its derivative too.
        let mut settled_steps = 0;
        while remaining > 0 && settled_steps < 3 && !backend.has_overflowed() {
            let weight = divide_pair(backend, moderate * Real::of(LEAST_GAIN));
            settled_steps = if self.double_quotient(backend, weight) {
                settled_steps + 1
            } else {
                0
            };
            (remaining, products) = (remaining - 1, products + 1);
        }
        trig.undo_shift(backend, &scaled);

        let mut report =
            Report::new(scaled.selection.rung.name, scaled.doublings, products).skipping(remaining);
        let is_finite = (norm(backend, COSINE) + norm(backend, SINE)).is_finite();
        backend.solve(SINE, COSINE, RIGHT);
        backend.take(X, SINE);
        // At a distance d from a pole the tangent is 1/d, and rounding moves an eigenvalue by ε·‖A‖.
        let epsilon = T::Real::epsilon();
        let argument_error = (start.norm.largest() * epsilon * Real::of(4.0)).min(epsilon.sqrt());
        let size = norm(backend, X);
        if is_finite && size * argument_error >= Real::ONE {
            if size.is_infinite() || spectral_radius(backend, size) * argument_error >= Real::ONE {
                return Err(Error::Pole);
            }
            report.doubtful_solves = 1;
        }
        backend.restore_triangular_diagonals(X, &self, 0, None);
        Ok(report)
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn doubts<V: Vector>(self, run: Run, probe: &mut AnyProbe<V>, is_exact: bool) -> V {
        let peak = V::Real::of(if self.hyperbolic { 1.0 } else { -1.0 });
        let mut doubts = run.doubts_after_squaring(probe, X);
        if !is_exact {
            doubts = doubts.larger(run.of_pivoting(probe, X));
        }
        doubts.larger(run.of_filled_zeros(probe, X, Some(peak)))
    }
}

impl Tan {
    /// Forms the doubled pair from I − w·U and U. Says whether U is near a fixed point.
    fn double_quotient<V: Vector>(self, backend: &mut AnyBackend<V>, weight: f64) -> bool {
        let sign = if self.hyperbolic { 1.0 } else { -1.0 };
        let cosine = [-2.0 * weight, weight * weight + sign].map(V::Real::of);
        let sine = [2.0, -2.0 * weight].map(V::Real::of);
        backend.multiply(SQUARE, QUOTIENT, QUOTIENT, false);
        backend.combine(&[QUOTIENT, SQUARE], &[(COSINE, &cosine), (SINE, &sine)]);
        backend.add_constant(COSINE, Real::ONE);
        backend.add_constant(SQUARE, Real::of(-sign));
        weight == 0.0 && norm(backend, SQUARE) < V::Real::epsilon().sqrt()
    }

    fn of<R: Real>(self, z: Complex<R>) -> Complex<R> {
        // tan z = −i·tanh(iz), and tanh(x + iy) = (tanh x + i·tan y) / (1 + i·tanh x·tan y).
        let (x, y) = if self.hyperbolic {
            (z.re, z.im)
        } else {
            (-z.im, z.re)
        };
        let (a, b) = (x.tanh(), y.tan());
        let value = Complex::new(a, b) / Complex::new(R::ONE, a * b);
        if self.hyperbolic {
            value
        } else {
            Complex::new(value.im, -value.re)
        }
    }
}

impl<R: Real> ClosedForm<R> for Tan {
    fn diagonal(&self, z: Complex<R>, _: bool) -> Complex<R> {
        self.of(z)
    }

    fn corner(&self, a: Complex<R>, b: Complex<R>, c: Complex<R>) -> Complex<R> {
        let half_gap = a * R::of(0.5) - c * R::of(0.5);
        let length = half_gap.norm();
        let over_gap = |z: Complex<R>| z * (half_gap.conj() / length) / length * R::of(0.5);
        if length > R::of(0.5) {
            return b * over_gap(self.of(a) - self.of(c));
        }
        // tan a − tan c = sin(a − c) / (cos a·cos c), and likewise for tanh.
        let secant = |z: Complex<R>| match if self.hyperbolic { z.cosh() } else { z.cos() } {
            cosine if cosine.norm().is_finite() => cosine.conj() / cosine.norm() / cosine.norm(),
            _ => R::ZERO.into(),
        };
        let sine = if self.hyperbolic {
            (a - c).sinh()
        } else {
            (a - c).sin()
        };
        b * secant(a)
            * secant(c)
            * if length < R::epsilon() {
                R::ONE.into()
            } else {
                over_gap(sine)
            }
    }
}

/// Infinite for a matrix that is not finite.
fn norm<V: Vector>(backend: &AnyBackend<V>, slot: Slot) -> V::Real {
    backend.norm(slot).largest().smaller(Float::infinity())
}

/// Forms U = (C + w·S)⁻¹·S for the first w that leaves its norm within `enough`, or else for the best.
fn divide_pair<V: Vector>(backend: &mut AnyBackend<V>, enough: V::Real) -> f64 {
    let (mut best, candidate) = ((WEIGHTS[0], V::Real::infinity()), BASIS[3]);
    for weight in WEIGHTS {
        let (divisor, dividend) = ([1.0, weight].map(V::Real::of), [0.0, 1.0].map(V::Real::of));
        backend.combine(&[COSINE, SINE], &[(LEFT, &divisor), (candidate, &dividend)]);
        backend.solve(candidate, LEFT, RIGHT);
        let size = norm(backend, candidate);
        if size * Real::of(LEAST_GAIN) <= best.1 {
            backend.take(QUOTIENT, candidate);
            best = (weight, size);
        }
        if best.1 <= enough {
            break;
        }
    }
    best.0
}

/// An estimate from above for the matrix in X, which has this norm.
fn spectral_radius<V: Vector>(backend: &mut AnyBackend<V>, mut size: V::Real) -> V::Real {
    let mut radius = size;
    backend.copy(SQUARE, X);
    for squarings in 1..=RADIUS_SQUARINGS {
        backend.combine(&[SQUARE], &[(LEFT, &[size.recip()])]);
        backend.multiply(SQUARE, LEFT, LEFT, false);
        size = norm(backend, SQUARE).larger(Float::min_positive_value());
        radius = radius * size.powf(V::Real::power_of_two(-(squarings as i32)));
    }
    radius
}
