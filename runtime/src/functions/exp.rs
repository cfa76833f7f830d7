//! The exponential by scaling and squaring.
//!
//! The scheme gives E = exp(X / 2^s) − I, and the squarings keep that form for each diagonal entry
//! until it decays. So a small X keeps its digits, and needless squarings cost only time.

use super::{CHECK_EVERY, algorithm};
use crate::backend::{Backend, Shorthands, X};
use crate::base::Report;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::linalg::closed_forms::Form;
use crate::scheme::Start;
use crate::scheme::evaluate::evaluate;
use crate::scheme::select::{Known, Ladder, Powers, Variable};
use crate::scheme::shift::{self, Purpose};
use num_complex::Complex;

/// Far to the left a scheme's value is a small sum of large terms, and those of single precision
/// reach far. So where no shift was taken, their scaling brings the mean eigenvalue above minus this.
pub const DEEPEST_MEAN: f64 = 1.25;

/// exp, or with `minus_identity` expm1.
#[derive(Clone, Copy)]
pub struct Exp<R: 'static> {
    pub ladder: Ladder<R>,
    pub minus_identity: bool,
    /// Whether X is skew-Hermitian, and the caller has seen to the shift.
    pub normal: bool,
}

impl<R: Real> Exp<R> {
    #[inline(always)]
    pub fn outlined<V: Vector<Real = R>>(
        self,
        backend: &mut dyn Backend<Real = R, Lanes = V>,
        start: Start<V>,
        radius: Option<R>,
    ) -> Report {
        algorithm!(V, self.run(backend, start, radius))
    }

    /// Overwrites X with the result.
    #[inline(always)]
    pub fn run<B: Backend<Real = R> + ?Sized>(
        self,
        backend: &mut B,
        start: Start<B::Lanes>,
        radius: Option<R>,
    ) -> Report {
        let Self {
            ladder,
            minus_identity,
            normal,
        } = self;
        let zero = B::Lanes::zeros();
        let purpose = (start.halvings == 0 && !normal).then_some(Purpose::Exp);
        let squared = shift::and_square(backend, purpose, start.norm, start.limits);
        let depth = squared.mean.times(Vector::constant(-1.0 / DEEPEST_MEAN));
        let known = Known {
            square_norm: squared.square_norm,
            radius,
            least_divisor: (R::IS_SINGLE
                && start.norm.largest_number() > R::of(2.0 * DEEPEST_MEAN))
            .then_some(depth),
        };
        let (shift, variable) = (squared.shift, Variable { degree: 1, normal });
        let (powers, selection) = Powers::measure(backend, ladder, variable, start.limits, known);
        evaluate::<B, 1>(backend, &selection.rung.scheme, selection.factor);

        let shifted_by = shift.unwrap_or(Complex::new(zero, zero));
        let planned = selection.squarings + start.halvings;
        let mut remaining = planned;
        while remaining > 0 {
            backend.restore_triangular_diagonals(X, Form::ExpLessOffset, remaining, shifted_by);
            if remaining % CHECK_EVERY == 0 && (backend.has_overflowed() || backend.has_vanished())
            {
                break;
            }
            backend.square(selection.active(remaining));
            remaining -= 1;
        }

        let last = B::Lanes::constant(if minus_identity { -1.0 } else { 0.0 });
        if shift.is_none() {
            backend.add_offset(X, last);
        } else {
            // A shifted lane subtracts I only once the shift is undone.
            let late = zero.if_below(shift::size(shifted_by), last, zero);
            backend.add_offset(X, last.minus(late));
            shift::undo(backend, shifted_by);
            backend.add_identity(X, Complex::new(late, zero));
        }
        backend.restore_unshifted(
            X,
            Form::Exp {
                minus_one: minus_identity,
            },
            0,
        );
        let products = squared.products + powers.products + planned - remaining;
        Report::of(selection.rung, planned, products).skipping(remaining)
    }
}
