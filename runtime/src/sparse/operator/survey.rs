//! The properties of a stored matrix, from Gershgorin's discs of its Hermitian and skew parts.

use super::Properties;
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
    // Off the diagonal: the sums of moduli down a column of A, and along a row of each part.
    let (mut sums, mut mean) = (zeroed::<[f64; 3]>(n)?, c64::ZERO);
    for i in 0..n {
        for (j, value) in row(i) {
            if !value.is_finite() {
                return Err(Error::NotFinite { row: i, column: j });
            }
            if i == j {
                mean += value / n as f64;
                continue;
            }
            sums[j][0] += value.modulus();
            let mirror = entry(j, i);
            let (half, other) = (value * 0.5, mirror.unwrap_or_default().conj() * 0.5);
            for (part, size) in [(1, (half + other).modulus()), (2, (half - other).modulus())] {
                sums[i][part] += size;
                if mirror.is_none() {
                    sums[j][part] += size;
                }
            }
        }
    }
    let (mut bounds, mut norms) = ([[f64::INFINITY, f64::NEG_INFINITY]; 2], [0.0_f64; 2]);
    for (i, [down, real, imaginary]) in sums.into_iter().enumerate() {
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
    Ok(Properties {
        real: Some(bounds[0]),
        imaginary: Some(bounds[1]),
        disc: Some((mean, norms[0].min(norms[1]))),
    })
}
