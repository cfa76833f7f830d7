//! Steps by Taylor's polynomial (Al-Mohy and Higham 2011) or by interpolation at Leja–Hermite points
//! (Caliari, Kandolf and Zivcovich 2018). Both are sums in Newton's form that can stop early.

use super::spread::Spread;
use super::state::State;
use super::sweep::{Sweep, Term};
use crate::api::controls::Settings;
use crate::base::Error;
use crate::dispatch::Method;
use crate::sparse::{Number, kernels};
use matfun_tables::Leja;

/// Points among the eigenvalues let a sum stop after about this share of Taylor's terms.
const LEJA_SHARE: f64 = 0.7;
/// Terms reach e^θ times the vector. They may cancel this share of the scalar's digits, or all the
/// digits that the tolerance does not ask for.
const CANCELLED_SHARE: f64 = 0.3;
/// Within θ the last term of degree m is at most about m·tolerance. This many times more shows
/// that a norm was underestimated.
const LAST_TERM_SLACK: f64 = 4.0;
/// As many as the highest power whose norm is estimated.
const SPARE_TERMS: usize = 9;

#[derive(Clone, Copy)]
pub struct Newton {
    /// `None` for Taylor's polynomial.
    leja: Option<&'static Leja>,
    degree: usize,
    steps: f64,
}

fn has_zeros_first(leja: &Leja) -> bool {
    leja.terms[1].0 == 0.0
}

impl Newton {
    /// The cheapest polynomial and number of steps for this |t|.
    pub fn plan(
        settings: &Settings,
        roundoff: f64,
        spread: &Spread,
        time: f64,
    ) -> Result<Self, Error> {
        let cap = f64::max(
            -CANCELLED_SHARE * roundoff.ln(),
            (settings.tolerance / roundoff).ln(),
        );
        let imaginary = match settings.method {
            Some(Method::LejaAction) => Some(false),
            Some(Method::ImaginaryLejaAction) => Some(true),
            Some(_) => None,
            None => (spread.rectangle).map(|found| found.halves()[1] > 2.0 * found.halves()[0]),
        };
        let plan = |leja, degree, order, theta: f64| Self {
            leja,
            degree,
            steps: (time * spread.rate(order) / theta).ceil().max(1.0),
        };
        let names_leja = settings.method.is_some() && imaginary.is_some();
        let taylor = (1..)
            .zip(settings.tables.taylor)
            .filter(|_| !names_leja)
            .map(|(m, theta)| plan(None, m, m, theta.min(cap)));
        let leja = (settings.tables.leja.iter())
            .filter(|leja| {
                Some(leja.imaginary) == imaginary && leja.theta <= cap && leja.terms.len() > 1
            })
            // Taylor's polynomial does as well as these.
            .filter(|leja| names_leja || !has_zeros_first(leja))
            .map(|leja| {
                plan(
                    Some(leja),
                    leja.terms.len() - 1,
                    leja.order as usize,
                    leja.theta,
                )
            });
        let cheapest = taylor
            .chain(leja)
            .min_by(|a, b| a.cost().total_cmp(&b.cost()));
        cheapest.ok_or(Error::Tables)
    }

    /// The products to expect.
    pub fn cost(&self) -> f64 {
        let stops_early = self.leja.is_some_and(|leja| !has_zeros_first(leja));
        self.steps * self.degree as f64 * if stops_early { LEJA_SHARE } else { 1.0 }
    }

    pub fn advance<T: Number>(
        mut self,
        sweep: &mut Sweep<T>,
        spread: &Spread,
        state: &mut State<T>,
        time: f64,
    ) -> Result<(), Error> {
        state.outcome.method = match self.leja {
            None => "taylor",
            Some(leja) if leja.imaginary => "imaginary-leja",
            Some(_) => "leja",
        };
        let mut length = time / self.steps;
        while self.steps > 0.0 && !state.is_zero() {
            let Some((norm, error)) = self.step(sweep, spread, state, length)? else {
                (self.steps, length) = (2.0 * self.steps, length / 2.0);
                sweep.engine.afford(self.cost())?;
                continue;
            };
            state.outcome.error += error;
            state.masked_move(
                sweep.engine,
                (&mut sweep.sum, norm),
                spread.shift * length,
                length,
            )?;
            self.steps -= 1.0;
        }
        Ok(())
    }

    /// The norm of the sum and its relative error, or `None` if the step is too long.
    fn step<T: Number>(
        &self,
        sweep: &mut Sweep<T>,
        spread: &Spread,
        state: &State<T>,
        length: f64,
    ) -> Result<Option<(f64, f64)>, Error> {
        let settings = &sweep.engine.settings;
        let node = |k: usize| self.leja.map_or((0.0, 1.0), |leja| leja.terms[k]);
        let imaginary = self.leja.is_some_and(|leja| leja.imaginary);
        sweep.start(&state.vector);
        kernels::scale(&mut sweep.sum, node(0).1.into());
        let (mut last, mut all) = (state.norm, state.norm);
        // Where the powers are far smaller than the norm, Taylor's terms fall only after the degree.
        let spare = if self.leja.is_none() { SPARE_TERMS } else { 0 };
        for k in 1..=self.degree + spare {
            // Term k is (X − z_0)···(X − z_(k−1))·v / k!, for X = length·(A − shift·I).
            let (point, weight) = (node(k - 1).0, node(k).1);
            let closes_pair = imaginary && point < 0.0;
            let [term, sum] = sweep.advance(Term {
                shift: spread.shift
                    + if imaginary || point == 0.0 {
                        0.0
                    } else {
                        point / length
                    },
                scale: length / k as f64,
                back: if closes_pair {
                    point * point / (k * (k - 1)) as f64
                } else {
                    0.0
                },
                weight,
                measured: true,
            })?;
            let size = term * weight.abs();
            let converged = last + size <= settings.tolerance * sum;
            (last, all) = (size, all + size);
            let usual = self.degree as f64
                * settings.tables.tolerance.max(T::ROUNDOFF)
                * sum.max(state.norm);
            if converged || k >= self.degree && last <= LAST_TERM_SLACK * usual {
                let rounding = T::ROUNDOFF * (all / sum + (spread.shift * length).norm());
                return Ok(Some((sum, last / sum + rounding)));
            }
        }
        Ok(None)
    }
}
