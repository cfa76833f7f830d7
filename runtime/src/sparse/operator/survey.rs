//! The properties of a stored matrix, from Gershgorin's discs of its Hermitian and skew parts.
//!
//! The discs give a rectangle around the field of values. A real matrix H + S, with H symmetric and S
//! skew, also gets an ellipse. The discs of the Hermitian part of e^(−iθ)·(A − cI) reach to
//!
//! (a_ii − c)·cos θ + Σ_j √(h_ij²·cos²θ + s_ij²·sin²θ) ≤ √(a²·cos²θ + a·d·sin²θ),
//!
//! by Cauchy–Schwarz with the weights |h_ij|. Here c ± a are the rectangle's real bounds, and d is the
//! largest Σ_j s_ij²/|h_ij|. So the ellipse has the half-axes a and √(a·d). For diffusion with a drift
//! it touches all four sides of the rectangle, and leaves out the corners, which cost the most.

use super::{Ellipse, Properties};
use crate::base::Error;
use crate::base::memory::zeroed;
use crate::linalg::schur::Field;
use faer::c64;

/// `row` lists the columns and values of one row, and repeats add up. `entry` gives the value at a
/// position that is listed once; without it the bounds hold, but show no symmetry.
pub fn survey<R: Iterator<Item = (usize, c64)>>(
    n: usize,
    row: impl Fn(usize) -> R,
    entry: impl Fn(usize, usize) -> Option<c64>,
) -> Result<Properties, Error> {
    if n == 0 {
        return Ok(Properties::new().hermitian());
    }
    // Off the diagonal: the sums of moduli down a column of A, and along a row of each part, and the
    // sum for d.
    let (mut sums, mut mean, mut is_real) = (zeroed::<[f64; 4]>(n)?, c64::ZERO, true);
    for i in 0..n {
        for (j, value) in row(i) {
            if !value.is_finite() {
                return Err(Error::NotFinite { row: i, column: j });
            }
            is_real &= value.im == 0.0;
            if i == j {
                mean += value / n as f64;
                continue;
            }
            sums[j][0] += value.modulus();
            let mirror = entry(j, i);
            let (half, other) = (value * 0.5, mirror.unwrap_or_default().conj() * 0.5);
            let (even, odd) = ((half + other).modulus(), (half - other).modulus());
            let drift = if odd == 0.0 { 0.0 } else { odd / even * odd };
            for (part, size) in [(1, even), (2, odd), (3, drift)] {
                sums[i][part] += size;
                if mirror.is_none() {
                    sums[j][part] += size;
                }
            }
        }
    }
    let (mut bounds, mut norms) = ([[f64::INFINITY, f64::NEG_INFINITY]; 2], [0.0_f64; 2]);
    let drift = sums.iter().fold(0.0_f64, |most, sums| most.max(sums[3]));
    for (i, [down, real, imaginary, _]) in sums.into_iter().enumerate() {
        let (diagonal, along) = row(i).fold((c64::ZERO, 0.0), |(diagonal, along), (j, value)| {
            if i == j {
                (diagonal + value, along)
            } else {
                (diagonal, along + value.modulus())
            }
        });
        let discs = [(diagonal.re, real), (diagonal.im, imaginary)];
        for ([low, high], (centre, radius)) in bounds.iter_mut().zip(discs) {
            (*low, *high) = (low.min(centre - radius), high.max(centre + radius));
        }
        let shifted = (diagonal - mean).modulus();
        norms = [norms[0].max(shifted + down), norms[1].max(shifted + along)];
    }
    let [low, high] = bounds[0];
    let width = (high - low) / 2.0;
    let ellipse = Ellipse {
        centre: low.midpoint(high),
        halves: [width, width.sqrt() * drift.sqrt()],
    };
    Ok(Properties {
        ellipse: (is_real && ellipse.halves.iter().all(|half| half.is_normal())).then_some(ellipse),
        real: Some(bounds[0]),
        imaginary: Some(bounds[1]),
        disc: Some((mean, norms[0].min(norms[1]))),
    })
}
