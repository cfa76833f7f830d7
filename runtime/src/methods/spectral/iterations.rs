//! The iterations for the sign and for roots in section 6 of Higham and Al-Mohy 2010, as named methods.
//!
//! They keep their published forms, so they lose digits with the condition number of an iterate, and they
//! wander near the edge of the domain. After either sign of trouble the automatic choice gives a second opinion.

use super::options::{Computed, WideOptions};
use super::{Evaluation, domain, sqrt, whole};
use crate::base::{Error, Report};
use crate::dispatch::{Choice, Compiled, Method, Variant};
use crate::functions::Spectral;
use crate::linalg::closed_forms::Exponent;
use crate::linalg::schur::{Field, Square, blocks, scalars};
use crate::methods::confirm::LOST;
use core::f64::consts::PI;

const MOST_STEPS: u32 = 100;
/// An eigenvalue at an angle δ from the edge of the domain takes about log₂(1/δ) steps.
const SUSPECT_STEPS: u32 = 12;
const SUSPECT_CONDITION: f64 = 1e4;
/// Below this residual every step shrinks it, until rounding takes over.
const NEAR: f64 = 0.25;
/// The greatest ℓ and m of a Padé iteration.
const MOST_DEGREE: u8 = 4;

/// The member `ℓ-m` of the Padé family. Only those with ℓ ≥ m − 1 are known to converge.
pub fn variant(name: &str) -> Variant {
    let degrees = (name.split_once('-')).and_then(|(l, m)| l.parse().ok().zip(m.parse().ok()));
    match degrees {
        Some((l, m)) if u8::max(l, m) <= MOST_DEGREE && l + m > 0 && l + 1 >= m => {
            Variant::Degrees([l, m])
        }
        _ => Variant::Unknown,
    }
}

pub fn evaluate<T: Field + Compiled>(
    Choice { method, variant }: Choice,
    a: &Square<T>,
    function: Spectral,
    settings: &WideOptions,
) -> Computed<T> {
    let mut run = Run {
        tolerance: settings.tolerance,
        steps: 0,
        products: 0,
        condition: 1.0,
    };
    let (name, found) = match (method, variant, function, signed_degree(function)) {
        (_, Variant::Unknown, ..) => return Err(Variant::UNKNOWN),
        (Method::NewtonSign, _, Spectral::Sign, _) => ("newton", run.newton(a)),
        (Method::PadeSign, Variant::Degrees(degrees), Spectral::Sign, _) => {
            ("pade", run.pade(a, degrees))
        }
        (Method::PadeSign, _, Spectral::Sign, _) => ("pade", run.pade(a, [1, 1])),
        (Method::SchurNewton, .., Some(degree)) => {
            ("schur-newton", run.schur_newton(a, degree, settings))
        }
        _ => return Err(Method::WRONG_FUNCTION),
    };
    let report = Report::new(name, 0, run.products);
    let is_suspect = run.steps > SUSPECT_STEPS || run.condition > SUSPECT_CONDITION;
    match found {
        Ok(value) if !is_suspect => Ok((value, report)),
        // The automatic choice also names the cause of a failure.
        found => {
            let mut gap = Evaluation::new(a, function, settings, false)?.value;
            let (allowed, value) = (LOST * gap.largest(), found?);
            gap.add(T::from(-1.0), &value);
            (gap.length() <= allowed)
                .then_some((value, report))
                .ok_or(Error::PrecisionLost)
        }
    }
}

/// The p of A^(1/p), if it is whole.
fn signed_degree(function: Spectral) -> Option<f64> {
    match function {
        Spectral::Sqrt => Some(2.0),
        Spectral::Power(Exponent { value, .. }) => Some(value.recip().round())
            .filter(|degree| degree.abs() <= u32::MAX.into() && degree.recip() == value),
        _ => None,
    }
}

struct Run {
    tolerance: f64,
    steps: u32,
    products: u32,
    /// The greatest of the matrices that were inverted.
    condition: f64,
}

impl Run {
    fn times<T: Field>(&mut self, left: &Square<T>, right: &Square<T>) -> Result<Square<T>, Error> {
        self.products += 1;
        left.times(right)
    }

    /// With it comes the norm scaling (6.13).
    fn invert<T: Field>(&mut self, x: &Square<T>) -> Result<(Square<T>, f64), Error> {
        let inverse = x.copy()?.inverse()?;
        inverse.check_range().map_err(|_| Error::Singular)?;
        let (norm, inverse_norm) = (x.norm(), inverse.norm());
        self.condition = self.condition.max(norm * inverse_norm);
        Ok((inverse, inverse_norm.sqrt() / norm.sqrt()))
    }

    /// I − M, with its norm.
    fn residual<T: Field>(mut m: Square<T>) -> (Square<T>, f64) {
        m.scale(-1.0);
        m.shift(T::from(1.0));
        let norm = m.norm();
        (m, norm)
    }

    /// Repeats a step of second order or more, which returns the residual from before it.
    fn converge(
        &mut self,
        mut step: impl FnMut(&mut Self) -> Result<f64, Error>,
    ) -> Result<(), Error> {
        let mut last = f64::INFINITY;
        while self.steps < MOST_STEPS {
            let residual = step(self)?;
            self.steps += 1;
            if residual * residual <= self.tolerance || last < NEAR && residual > last / 2.0 {
                return (residual < NEAR).then_some(()).ok_or(Error::PrecisionLost);
            }
            last = residual;
        }
        Err(Error::NoConvergence)
    }

    /// X ← (μX + X⁻¹/μ)/2, which is (6.2) with scaling until it is near.
    fn newton<T: Field>(&mut self, a: &Square<T>) -> Result<Square<T>, Error> {
        let mut x = a.copy()?;
        self.converge(|run| {
            let (inverse, scaling) = run.invert(&x)?;
            let residual = Self::residual(run.times(&x, &x)?).1;
            let scaling = if residual < NEAR { 1.0 } else { scaling };
            x.scale(0.5 * scaling);
            x.add(T::from(0.5 / scaling), &inverse);
            Ok(residual)
        })?;
        Ok(x)
    }

    /// X ← X·p(I − X²)·q(I − X²)⁻¹ for the [ℓ/m] Padé approximant p/q of (1 − ξ)^(−1/2), which is (6.4).
    fn pade<T: Field>(&mut self, a: &Square<T>, degrees: [u8; 2]) -> Result<Square<T>, Error> {
        let ([l, m], mut x) = (degrees.map(f64::from), a.copy()?);
        let is_global = l <= m;
        if is_global {
            x.scale(self.invert(a)?.1);
        }
        self.converge(|run| {
            let (xi, residual) = Self::residual(run.times(&x, &x)?);
            if !is_global && (residual >= 1.0 || residual.is_nan()) {
                return Err(Error::Parameter(
                    "a Padé iteration with ℓ > m needs ‖I − A²‖ < 1",
                ));
            }
            let numerator = run.hypergeometric([-l, 0.5 - m, -l - m], &xi)?;
            x = run.times(&x, &numerator)?;
            if m > 0.0 {
                let denominator = run.hypergeometric([-m, -0.5 - l, -l - m], &xi)?;
                let inverse = run.invert(&denominator)?.0;
                x = run.times(&x, &inverse)?;
            }
            Ok(residual)
        })?;
        Ok(x)
    }

    /// ₂F₁(a, b; c; X), a polynomial of degree −a, by Horner's rule.
    fn hypergeometric<T: Field>(
        &mut self,
        [a, b, c]: [f64; 3],
        x: &Square<T>,
    ) -> Result<Square<T>, Error> {
        let mut sum = None;
        for k in (0..-a as u8).rev().map(f64::from) {
            let mut term = sum.map_or_else(|| x.copy(), |sum| self.times(x, &sum))?;
            term.scale((a + k) * (b + k) / ((c + k) * (k + 1.0)));
            term.shift(T::from(1.0));
            sum = Some(term);
        }
        sum.map_or_else(|| x.identity(), Ok)
    }

    /// Square roots of the Schur form take the even part of the degree, and bring the eigenvalues together
    /// for the odd part (Guo and Higham 2006). Squarings undo the spare roots.
    fn schur_newton<T: Field + Compiled>(
        &mut self,
        a: &Square<T>,
        degree: f64,
        settings: &WideOptions,
    ) -> Result<Square<T>, Error> {
        let form = domain::form(a, Spectral::Log, settings)?;
        self.invert(&form.t)?;
        let even = (degree.abs() as u32).trailing_zeros();
        let odd = f64::from(degree.abs() as u32 >> even);
        let (mut x, mut roots) = (form.t.copy()?, 0);
        let [least, most] = loop {
            let (mut moduli, mut angle) = ([f64::INFINITY, 0.0], 0.0_f64);
            for z in blocks::eigenvalues(&x) {
                moduli = [moduli[0].min(z.norm()), moduli[1].max(z.norm())];
                angle = angle.max(scalars::log(z).im.abs());
            }
            if roots >= even && (odd == 1.0 || moduli[1] <= 2.0 * moduli[0] && angle < PI / 8.0) {
                break moduli;
            }
            sqrt::in_place(&mut x);
            x.check_range()?;
            roots += 1;
        };
        if odd > 1.0 && a.n > 0 {
            x = self.inverse_newton(x, odd, least.midpoint(most))?;
        }
        if (odd > 1.0) == (degree > 0.0) {
            x = self.invert(&x)?.0;
        }
        for _ in even..roots {
            x = self.times(&x, &x)?;
        }
        form.leave(x)
    }

    /// M^(−1/p) by the coupled iteration (6.20), for eigenvalues near this `centre`.
    fn inverse_newton<T: Field + Compiled>(
        &mut self,
        mut m: Square<T>,
        p: f64,
        centre: f64,
    ) -> Result<Square<T>, Error> {
        let mut x = m.identity()?;
        x.scale(centre.powf(-p.recip()));
        m.scale(centre.recip());
        self.converge(|run| {
            let (mut factor, residual) = Self::residual(m.copy()?);
            factor.scale(p.recip());
            factor.shift(T::from(1.0));
            let (power, report, _) = whole::raise(&factor, p, None)?;
            run.products += report.products();
            (x, m) = (run.times(&x, &factor)?, run.times(&power, &m)?);
            Ok(residual)
        })?;
        Ok(x)
    }
}
