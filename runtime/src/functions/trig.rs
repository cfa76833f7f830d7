//! cos and sin, cosh and sinh, by schemes in Y = X² and the double-angle formulas.
//!
//! The schemes give E = cos X − I and sin(X)/X − I, and at −Y the hyperbolic pair. Doubling squares
//! C + iS, or C + S and C − S, so that every error grows by 2, as the condition does. A formula that
//! leans on C² + S² = I would multiply the defect of that identity by up to 4. The cosine's own
//! E ← 2E² + 4E is such a formula, but it needs no S, so it takes the last steps alone.

use super::{CHECK_EVERY, algorithm};
use crate::backend::{BASIS, Backend, KEPT, LEFT, RIGHT, SECOND, SQUARE, Shorthands, X};
use crate::base::Report;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::linalg::closed_forms::Form;
use crate::scheme::Start;
use crate::scheme::evaluate::evaluate;
use crate::scheme::select::{Known, Ladder, Powers, Variable};
use crate::scheme::shift::{self, Purpose};
use matfun_tables::Ladders;
use num_complex::Complex;

/// How many doublings the cosine's own formula may take, if they are all. After others it takes one.
pub const MAX_COSINE_ONLY_DOUBLINGS: u32 = 2;
/// The last doublings take C·S for S·C, which saves a product each. The two differ by rounding, and
/// this many such steps may magnify that difference 4.5 times more than the condition does.
pub const COMMUTING_DOUBLINGS: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum TrigResults {
    Cosine,
    Sine,
    Both,
}

impl TrigResults {
    /// The ladder for a matrix that needs few doublings or none.
    pub fn ladder<R>(self, ladders: &Ladders<R>) -> Ladder<R> {
        match self {
            Self::Cosine => ladders.cos,
            Self::Sine => ladders.sinc,
            Self::Both => ladders.wave,
        }
    }
}

#[derive(Clone, Copy)]
pub struct Trig<R: 'static> {
    pub ladder: Ladder<R>,
    /// The ladder with both outputs.
    pub together: Ladder<R>,
    pub wanted: TrigResults,
    pub hyperbolic: bool,
    /// Whether X is known to be Hermitian.
    pub normal: bool,
}

impl<R: Real> Trig<R> {
    /// Leaves the cosine in X and the sine in [`KEPT`]. `radius` bounds the spectrum of X.
    #[inline(always)]
    pub fn run<V: Vector<Real = R>>(
        self,
        backend: &mut dyn Backend<Real = R, Lanes = V>,
        start: Start<V>,
        radius: Option<R>,
    ) -> Report {
        let Self {
            ladder,
            together,
            wanted,
            hyperbolic,
            normal,
        } = self;
        let (cosine, sine) = (
            Form::Cos {
                hyperbolic,
                minus_one: true,
            },
            Form::Sin { hyperbolic },
        );
        let purpose = if hyperbolic {
            Purpose::Hyperbolic
        } else {
            Purpose::Circular
        };
        let purpose = (start.halvings == 0 && !normal).then_some(purpose);
        algorithm! { V,
            let squared = shift::and_square(backend, purpose, start.norm, start.limits);
            backend.take(KEPT, X);
            backend.take(X, SQUARE);
            backend.multiply(SQUARE, X, X, false);
            let (square_norm, radius) = (backend.norm(SQUARE), radius.map(|r| r * r));
            let known = Known { square_norm, radius, least_divisor: None };
            let variable = Variable { degree: 2, normal };
            let (powers, mut selection) =
                Powers::measure(backend, ladder, variable, start.limits, known);
            // The addition formulas need both.
            let doubled = if squared.shift.is_some() { TrigResults::Both } else { wanted };
            let own = if doubled == TrigResults::Cosine { MAX_COSINE_ONLY_DOUBLINGS } else { 0 };
            let both = doubled == TrigResults::Both || selection.squarings + start.halvings > own;
            if both {
                selection = powers.select(together);
            }
            let own = if both { own.min(1) } else { own };

            let (scheme, factor) = (&selection.rung.scheme, selection.factor);
            let on_square = factor.times(factor).times(V::constant(if hyperbolic { -1.0 } else { 1.0 }));
            if both {
                evaluate::<_, 2>(backend, scheme, on_square);
            } else {
                evaluate::<_, 1>(backend, scheme, on_square);
            }
            let mut products = 1 + squared.products + powers.products;
            if both || wanted == TrigResults::Sine {
                if V::LANES > 1 || factor.largest() != R::ONE {
                    backend.scale(KEPT, factor);
                }
                backend.copy(LEFT, KEPT);
                backend.multiply(KEPT, LEFT, if both { SECOND } else { X }, true);
                products += 1;
            }

            let shifted_by = squared.shift.unwrap_or(Complex::new(V::zeros(), V::zeros()));
            let planned = selection.squarings + start.halvings;
            for remaining in (1..=planned).rev() {
                backend.restore_triangular_diagonals(X, cosine, remaining, shifted_by);
                if remaining % CHECK_EVERY == 0 && backend.has_overflowed() {
                    // The sine is no smaller, and must not pass for a result.
                    backend.copy(KEPT, X);
                    return Report::of(selection.rung, planned, products).skipping(remaining);
                }
                let active = selection.active(remaining);
                if remaining <= own {
                    double_cosine(backend, active);
                    products += 1;
                } else {
                    backend.restore_triangular_diagonals(KEPT, sine, remaining, shifted_by);
                    let needed = if remaining - own == 1 { doubled } else { TrigResults::Both };
                    products += match hyperbolic {
                        true if needed != TrigResults::Sine => double_hyperbolic(backend, active),
                        _ => double(backend, needed, remaining - own <= COMMUTING_DOUBLINGS, active),
                    };
                }
            }
            if doubled != TrigResults::Sine {
                backend.add_constant(X, R::ONE);
            }
            if let Some(shift) = squared.shift {
                add_angle(backend, if hyperbolic { shift.im } else { shift.re }, hyperbolic);
            }
            if wanted != TrigResults::Sine {
                backend.restore_unshifted(X, Form::Cos { hyperbolic, minus_one: false }, 0);
            }
            if wanted != TrigResults::Cosine {
                backend.restore_unshifted(KEPT, sine, 0);
            }
            Report::of(selection.rung, planned, products)
        }
    }
}

/// E ← 2E + (E − S)(E + S) + K and S ← 2S + 2SE − K, as far as they are `needed`. K = SE − ES is
/// zero but for rounding, and is left out if they are taken to `commute`. Returns the products.
#[inline(always)]
fn double<B: Backend + ?Sized>(
    backend: &mut B,
    needed: TrigResults,
    commute: bool,
    active: B::Lanes,
) -> u32 {
    let [zero, one, two] = [0.0, 1.0, 2.0].map(B::Real::of);
    let (cosine, sine) = (needed != TrigResults::Sine, needed != TrigResults::Cosine);
    if cosine {
        let sums = [
            (LEFT, &[one, -one][..]),
            (RIGHT, &[one, one]),
            (SQUARE, &[two, zero]),
        ];
        backend.combine(&[X, KEPT], &sums);
        backend.multiply(SQUARE, LEFT, RIGHT, true);
    }
    if sine {
        backend.multiply(BASIS[2], KEPT, X, false);
        if commute {
            backend.combine(&[KEPT, BASIS[2]], &[(LEFT, &[two, two])]);
        } else {
            backend.multiply(BASIS[3], X, KEPT, false);
            let sums = [
                (LEFT, &[two, one, one, zero][..]),
                (SQUARE, &[zero, one, -one, one]),
            ];
            backend.combine(&[KEPT, BASIS[2], BASIS[3], SQUARE], &sums);
        }
        backend.masked_move(KEPT, LEFT, active);
    }
    if cosine {
        backend.masked_move(X, SQUARE, active);
    }
    u32::from(cosine) + u32::from(sine) + u32::from(!commute)
}

/// E ← 2E + 2(P² + M²) and S ← 2S + 2(P² − M²), for P and M = (E ± S)/2. Returns the products.
#[inline(always)]
fn double_hyperbolic<B: Backend + ?Sized>(backend: &mut B, active: B::Lanes) -> u32 {
    let [zero, half, two] = [0.0, 0.5, 2.0].map(B::Real::of);
    backend.combine(
        &[X, KEPT],
        &[(LEFT, &[half, half]), (RIGHT, &[half, -half])],
    );
    backend.multiply(BASIS[2], LEFT, LEFT, false);
    backend.multiply(BASIS[3], RIGHT, RIGHT, false);
    let sums = [
        (SQUARE, &[two, zero, two, two][..]),
        (LEFT, &[zero, two, two, -two]),
    ];
    backend.combine(&[X, KEPT, BASIS[2], BASIS[3]], &sums);
    backend.masked_move(X, SQUARE, active);
    backend.masked_move(KEPT, LEFT, active);
    2
}

/// From the cosine in X and the sine in [`KEPT`], forms those of the argument plus angle·I, or for
/// the hyperbolic pair plus i·angle·I.
#[inline(always)]
pub fn add_angle<B: Backend + ?Sized>(backend: &mut B, angle: B::Lanes, hyperbolic: bool) {
    let (zero, one) = (B::Lanes::zeros(), B::Real::ONE);
    let turn = shift::exponential(Complex::new(zero, angle));
    let sine = if hyperbolic {
        Complex::new(zero, turn.im)
    } else {
        Complex::new(turn.im, zero)
    };
    for (copy, slot) in [(LEFT, X), (RIGHT, KEPT)] {
        backend.copy(copy, slot);
        backend.scale(slot, turn.re);
        backend.scale_complex(copy, sine);
    }
    backend.combine(
        &[X, RIGHT],
        &[(X, &[one, if hyperbolic { one } else { -one }])],
    );
    backend.combine(&[LEFT, KEPT], &[(KEPT, &[one, one])]);
}

/// E ← 2E² + 4E.
#[inline(always)]
pub fn double_cosine<B: Backend + ?Sized>(backend: &mut B, active: B::Lanes) {
    backend.combine(
        &[X],
        &[(LEFT, &[B::Real::of(2.0)]), (SQUARE, &[B::Real::of(4.0)])],
    );
    backend.multiply(SQUARE, LEFT, X, true);
    backend.masked_move(X, SQUARE, active);
}
