//! The logarithms of rotations and rigid motions, in the plane and in space.
//!
//! A rotation by θ about the axis k has the quaternion (cos ½θ, k·sin ½θ), and the logarithm θ·k×. The largest
//! of four multiples of that quaternion does not cancel (Shepperd 1978), so the result is right and exactly
//! skew up to a half turn.

use super::job::roundoff;
use crate::base::entry::Real;

/// Of ‖RᵀR − I‖ in the Frobenius norm, in roundings. The result is that of a matrix within half of it.
const MOST_DEFECT: f64 = 40.0;
/// The symmetric part is dropped, so off the diagonal it must be within this share of the skew part, or of
/// the square of that.
const MOST_SHEAR: f64 = 1.0 / 1024.0;

type Triple = [f64; 3];

/// Writes the logarithm if A is such a matrix, in either order. A half turn has two, and needs `is_real`.
#[inline(never)]
pub fn log<R: Real>(n: usize, a: &[R], result: &mut [R], is_real: bool) -> Option<()> {
    (2..=4).contains(&n).then_some(())?;
    let ends_in_one = |&[down, across]: &[usize; 2]| {
        (0..n).all(|j| a[(n - 1) * down + j * across].widen() == f64::from(j == n - 1))
    };
    let (side, [down, across]) = match [[n, 1], [1, n]].into_iter().find(ends_in_one) {
        Some(steps) if n > 2 => (n - 1, steps),
        _ => ((n < 4).then_some(n)?, [n, 1]),
    };
    let entry = |i: usize, j: usize| a[i * down + j * across].widen();
    let r: [Triple; 3] = [0, 1, 2].map(|i| {
        [0, 1, 2].map(|j| {
            if i.max(j) < side {
                entry(i, j)
            } else {
                f64::from(i == j)
            }
        })
    });
    let (axis, cotangent, angle) = axis_and_angle(&r, MOST_DEFECT * roundoff::<R>(), is_real)?;

    result.fill(R::ZERO);
    let mut put = |i: usize, j: usize, value: f64| result[i * down + j * across] = R::of(value);
    for (i, j, k) in [(1, 0, 2), (2, 1, 0), (0, 2, 1)] {
        if i.max(j) < side {
            put(i, j, angle * axis[k]);
            put(j, i, -angle * axis[k]);
        }
    }
    if side < n {
        // The translation t has the velocity t − ½θ·k×t + (1 − ½θ·cot ½θ)·k×(k×t).
        let t = [0, 1, 2].map(|i| if i < side { entry(i, side) } else { 0.0 });
        let (once, half) = (cross(axis, t), 0.5 * angle);
        let twice = cross(axis, once);
        (0..side).for_each(|i| {
            put(
                i,
                side,
                t[i] - half * once[i] + (1.0 - half * cotangent) * twice[i],
            )
        });
    }
    result.iter().all(|entry| entry.is_finite()).then_some(())
}

/// With the cotangent of half the angle between them.
#[inline(always)]
fn axis_and_angle(r: &[Triple; 3], allowed: f64, is_real: bool) -> Option<(Triple, f64, f64)> {
    let excess = |i: usize, j: usize| (dot(r[i], r[j]) - f64::from(i == j)).powi(2);
    let defect = excess(0, 0)
        + excess(1, 1)
        + excess(2, 2)
        + 2.0 * (excess(0, 1) + excess(0, 2) + excess(1, 2));
    (defect <= allowed * allowed && dot(r[0], cross(r[1], r[2])) > 0.0).then_some(())?;
    let skew = [r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]];
    let sums = [r[2][1] + r[1][2], r[0][2] + r[2][0], r[1][0] + r[0][1]];
    let trace = r[0][0] + r[1][1] + r[2][2];
    let lead = |k: usize| 1.0 - trace + 2.0 * r[k][k];
    let multiples = [
        (1.0 + trace, 1.0 + trace, skew),
        (lead(0), skew[0], [lead(0), sums[2], sums[1]]),
        (lead(1), skew[1], [sums[2], lead(1), sums[0]]),
        (lead(2), skew[2], [sums[1], sums[0], lead(2)]),
    ];
    let larger = |best: usize, k: usize| {
        if multiples[k].0 > multiples[best].0 {
            k
        } else {
            best
        }
    };
    let (_, cosine, vector) = multiples[(1..4).fold(0, larger)];
    let squares = dot(vector, vector);
    let is_turn = dot(sums, sums) <= (MOST_SHEAR * MOST_SHEAR + squares) * squares;
    (squares.is_normal() && is_turn && (is_real || cosine.abs() > 4.0 * allowed)).then_some(())?;
    let sine = squares.sqrt();
    let (axis, cotangent) = (
        vector.map(|part| part / sine.copysign(cosine)),
        cosine.abs() / sine,
    );
    Some((axis, cotangent, 2.0 * sine.atan2(cosine.abs())))
}

#[inline(always)]
fn dot(x: Triple, y: Triple) -> f64 {
    x[0] * y[0] + x[1] * y[1] + x[2] * y[2]
}

#[inline(always)]
fn cross(x: Triple, y: Triple) -> Triple {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| x[i] * y[j] - x[j] * y[i])
}
