//! exp(−iH) for Hermitian H, by schemes that need hold only on the real spectrum (Bader, Blanes,
//! Casas and Seydaoğlu 2022).

use super::algorithm;
use super::exp::Exp;
use super::trig::{Trig, TrigResults, add_angle};
use crate::backend::{Backend, KEPT, Shorthands, X};
use crate::base::Report;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::scheme::Start;
use crate::scheme::select::Ladder;
use crate::scheme::shift::{self, Purpose};
use num_complex::Complex;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Formula {
    /// cos H and −sin H are two real results.
    Real,
    /// cos H − i·sin H, whose products are Hermitian and so cost half.
    Hermitian,
    /// A polynomial in −iH.
    Complex,
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub struct Unitary {
    pub formula: Formula,
    /// The centre and the radius of an interval that holds the spectrum.
    pub spectrum: Option<(f64, f64)>,
}

impl Unitary {
    /// Takes the ladders in −iH and in H². Leaves the result in X, or its parts in X and [`KEPT`].
    #[inline(always)]
    pub fn run<R: Real, V: Vector<Real = R>>(
        self,
        [ladder, together]: [Ladder<R>; 2],
        backend: &mut dyn Backend<Real = R, Lanes = V>,
        start: Start<V>,
    ) -> Report {
        algorithm! { V,
            let (zero, one) = (V::zeros(), V::constant(1.0));
            let (centre, radius) = match self.spectrum {
                _ if start.halvings > 0 => (None, None),
                Some((centre, radius)) => {
                    backend.add_constant(X, R::of(-centre));
                    ((centre != 0.0).then_some(V::constant(centre)), Some(R::of(radius)))
                }
                None => {
                    let mean = Purpose::Unitary.mean(backend);
                    let shift = shift::by_norm(backend, Purpose::Unitary, mean, start.norm);
                    (shift.map(|shift| shift.re), None)
                }
            };
            let minus_i = Complex::new(zero, zero.minus(one));
            if self.formula == Formula::Complex {
                backend.scale_complex(X, minus_i);
                let exp = Exp { ladder, minus_identity: false, normal: true };
                let report = exp.outlined(backend, start, radius);
                if let Some(centre) = centre {
                    backend.scale_complex(X, shift::exponential(Complex::new(zero, zero.minus(centre))));
                }
                return report;
            }

            let (ladder, wanted) = (together, TrigResults::Both);
            let trig = Trig { ladder, together, wanted, hyperbolic: false, normal: true };
            let report = trig.run(backend, start, radius);
            if let Some(centre) = centre {
                add_angle(backend, centre, false);
            }
            if self.formula == Formula::Real {
                backend.scale(KEPT, minus_i.im);
            } else {
                backend.scale_complex(KEPT, minus_i);
                backend.combine(&[X, KEPT], &[(X, &[R::ONE; 2])]);
            }
            report
        }
    }
}
