//! The partial fractions for a spectrum: how far it reaches, and the terms that cover it.

use crate::base::entry::Real;
use crate::base::simd::arena::Arena;
use crate::linalg::tridiagonal::Tridiagonal;
use matfun_tables::roots::{Fractions, Level};

/// The least eigenvalue is at least this many roundings of the largest, and so surely positive.
pub const LEAST_EIGENVALUE: f64 = 256.0;

/// Σ weight/(x + shift).
pub struct Terms<'a> {
    pub shifts: &'a [f64],
    pub weights: &'a [f64],
}

impl<'a> Terms<'a> {
    /// For log(x)/(x − 1) or else x^(−1/2), from 1/`end` to `end`.
    ///
    /// Beyond the tables, an identity leads to an argument whose range is the root of that of x, and each
    /// term in that argument is two in x. With m² = end + 1, log x = log((x + 1)/m) + log(m·x/(x + 1)).
    /// With y = (x + 1)²/4x, x^(−1/2) = y^(−1/2)·(x + 1)/2x.
    #[inline(never)]
    pub fn new(level: &Level, is_log: bool, end: f64, arena: &mut Arena<'a>) -> Option<Self> {
        let ladder = if is_log {
            level.log_slope
        } else {
            level.inverse_sqrt
        };
        let reaching = |end: f64| ladder.iter().find(|fractions| end <= fractions.end);
        if let Some(&Fractions {
            shifts, weights, ..
        }) = reaching(end)
        {
            return Some(Self { shifts, weights });
        }
        let m = (end + 1.0).sqrt() * if is_log { 1.0 } else { 0.75 };
        let table = reaching(m)?;
        let (shifts, weights) = (
            arena.take(2 * table.shifts.len())?,
            arena.take(2 * table.shifts.len())?,
        );
        for (k, (&shift, &weight)) in table.shifts.iter().zip(table.weights).enumerate() {
            let pair = if is_log {
                let (share, far, near) = (
                    weight * m * (shift + 1.0),
                    1.0 + shift * m,
                    shift / (m + shift),
                );
                [(far, share), (near, share / (m + shift).powi(2))].map(|(s, w)| (s, w / (1.0 + s)))
            } else {
                let pole = ((shift * m).sqrt() + (1.0 + shift * m).sqrt()).powi(2);
                let share = 2.0 * weight * m.sqrt() / (1.0 + pole);
                [(pole, share * pole), (pole.recip(), share)]
            };
            [
                (shifts[2 * k], weights[2 * k]),
                (shifts[2 * k + 1], weights[2 * k + 1]),
            ] = pair;
        }
        Some(Self { shifts, weights })
    }

    /// √x = −2x²·(d/dx) x^(−1/2) ≈ 2·Σ weight·(x / (x + shift))², which unlike the root is flat at zero.
    /// This bounds it for |x| ≤ `zero`.
    #[inline(never)]
    pub fn root_of_noise(&self, zero: f64) -> f64 {
        let term =
            |(shift, weight): (&f64, &f64)| 2.0 * weight * (zero / (shift - zero).max(0.0)).powi(2);
        self.shifts.iter().zip(self.weights).map(term).sum()
    }
}

/// A lower bound on the eigenvalues beyond `zero`, if there are some within it and none below.
#[inline(never)]
pub fn above_null_space<R: Real>(t: &Tridiagonal<R>, zero: f64, high: f64) -> Option<f64> {
    let count = |bound: f64| t.count_below(R::of(bound));
    let (nullity, mut low, mut beyond) = (count(zero), zero, high);
    (nullity > 0 && count(-zero) == 0).then_some(())?;
    while beyond > 2.0 * low {
        let middle = (low * beyond).sqrt();
        *if count(middle) == nullity {
            &mut low
        } else {
            &mut beyond
        } = middle;
    }
    (low > LEAST_EIGENVALUE * zero).then_some(low)
}
