//! The eigendecomposition by rotations, and the matrices that are built from it.
//!
//! A rotation has errors relative to the two diagonal entries that it joins, so a graded matrix keeps
//! its small eigenvalues (Demmel and Veselić 1992). A lane that has converged is turned by the angle
//! zero, which is exact, and so no result depends on its neighbours.
#![allow(clippy::needless_range_loop)]

use super::values::slope;
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::linalg::tridiagonal::negligible_square;
use crate::methods::schur_free::fractions::LEAST_EIGENVALUE;
use crate::methods::schur_free::job::{Goal, roundoff};
use crate::methods::spectral::MOST_ASYMMETRY;
use num_traits::Float;

/// The convergence is quadratic, and takes five to eight.
const MOST_SWEEPS: usize = 12;
/// Mirror images may differ by this many roundings of the geometric mean of their diagonal entries.
const ASYMMETRY: f64 = 6.0;
/// Sizes from 5 are padded to this one. Alone, they are quicker on the tridiagonal form.
pub const LARGEST: usize = 8;

pub type Square<V, const N: usize> = [[V; N]; N];

#[inline(always)]
pub fn tiny<V: Vector>() -> V {
    V::splat(V::Real::min_positive_value())
}

/// A / unit = centre·I + Q·B·Qᵀ, on the way to a diagonal B.
pub struct Form<V, const N: usize> {
    b: Square<V, N>,
    /// By columns.
    q: Square<V, N>,
    unit: V,
    centre: V,
    /// The diagonal of A / unit.
    diagonal: [V; N],
    /// An entry is negligible below a rounding of this, or of the product of its diagonal entries.
    floor: V,
    pub faults: V,
}

impl<V: Vector, const N: usize> Form<V, N> {
    #[inline(always)]
    pub fn new(a: &Square<V, N>) -> Self {
        let (zero, one, roundoff) = (V::zeros(), V::constant(1.0), roundoff::<V::Real>());
        let mut most = a[0][0];
        for k in 1..N {
            most = most.larger(a[k][k]);
        }
        let (mut unit, mut scale, range) = (most, most, V::Real::MAX_EXPONENT / 2);
        for lane in 0..V::LANES {
            let exponent = most.lanes()[lane].exponent().clamp(-range, range);
            unit.lanes_mut()[lane] = V::Real::power_of_two(exponent);
            scale.lanes_mut()[lane] = V::Real::power_of_two(-exponent);
        }
        let mut form = Self {
            b: [[zero; N]; N],
            q: [[zero; N]; N],
            unit,
            centre: zero,
            diagonal: [zero; N],
            floor: zero,
            faults: zero,
        };
        // Within these bounds no square leaves the range.
        let least = V::splat(V::Real::power_of_two(-range / 2));
        for k in 0..N {
            (form.diagonal[k], form.q[k][k]) = (a[k][k].times(scale), one);
            form.require(least, form.diagonal[k]);
        }
        form.require(most.times(scale), V::constant(2.0));
        let (mut off, mut skew, mut spread, half) =
            (zero, zero, zero, scale.times(V::constant(0.5)));
        for j in 1..N {
            for i in 0..j {
                let (sum, gap) = (
                    a[i][j].plus(a[j][i]).times(half),
                    a[i][j].minus(a[j][i]).times(scale),
                );
                let (bound, gap) = (
                    form.diagonal[i].times(form.diagonal[j]),
                    gap.times(V::constant(1.0 / roundoff)),
                );
                form.require(
                    gap.times(gap),
                    bound.times(V::constant(ASYMMETRY * ASYMMETRY)),
                );
                form.require(sum.times(sum), bound.plus(bound));
                (off, skew) = (sum.times_plus(sum, off), gap.times_plus(gap, skew));
                (form.b[i][j], spread) = (
                    sum,
                    spread.larger(a[i][j].magnitude().larger(a[j][i].magnitude())),
                );
            }
        }
        form.require(
            skew,
            off.times_plus(V::constant(MOST_ASYMMETRY * MOST_ASYMMETRY), tiny()),
        );
        // What lies off the diagonal is either nothing, or large enough to be rotated.
        form.require(
            V::splat(negligible_square::<V::Real>() / V::Real::epsilon()),
            spread.if_below(tiny(), one, off),
        );

        // Near a multiple of I the rest is rotated alone, as the logarithm is no larger than that.
        let mut distance = off.plus(off);
        for k in 1..N {
            let gap = form.diagonal[k].minus(form.diagonal[0]);
            distance = gap.times_plus(gap, distance);
        }
        let near = form.diagonal[0]
            .times(form.diagonal[0])
            .times(V::constant(1.0 / 16.0));
        form.centre = distance.if_below(near, form.diagonal[0], zero);
        form.floor = distance.if_below(near, off, zero);
        for j in 0..N {
            form.b[j][j] = form
                .faults
                .if_below(one, form.diagonal[j].minus(form.centre), one);
            for i in 0..j {
                form.b[i][j] = form.faults.if_below(one, form.b[i][j], zero);
            }
        }
        form
    }

    /// Marks the lanes in which this does not hold.
    #[inline(always)]
    fn require(&mut self, smaller: V, larger: V) {
        self.faults = smaller.if_below(larger, self.faults, V::constant(1.0));
    }

    #[inline(always)]
    pub fn require_normal(&mut self, x: V) {
        self.require(tiny(), x.magnitude());
        self.require(
            x.magnitude(),
            V::splat(V::Real::max_value() / V::Real::of(16.0)),
        );
    }

    /// The square below which an entry is left alone.
    #[inline(always)]
    fn negligible(&self, i: usize, j: usize) -> V {
        let bound = self.b[i][i]
            .times(self.b[j][j])
            .magnitude()
            .plus(self.floor);
        bound.times_plus(V::constant(roundoff::<V::Real>().powi(2)), tiny())
    }

    /// Only the upper triangle of B is kept.
    #[inline(always)]
    pub fn diagonalise(&mut self) {
        if N == 2 {
            return self.rotate(0, 1);
        }
        let mut unfinished = V::zeros();
        for _ in 0..MOST_SWEEPS {
            // Neighbours in this order share no index, so the processor overlaps them.
            if N == 3 {
                self.rotate(0, 1);
                self.rotate(0, 2);
                self.rotate(1, 2);
            } else if N == LARGEST {
                for round in 0..N - 1 {
                    self.rotate_all(round);
                }
            } else {
                self.rotate(0, 1);
                self.rotate(2, 3);
                self.rotate(0, 2);
                self.rotate(1, 3);
                self.rotate(0, 3);
                self.rotate(1, 2);
            }
            unfinished = V::zeros();
            for j in 1..N {
                for i in 0..j {
                    let square = self.b[i][j].times(self.b[i][j]);
                    unfinished =
                        self.negligible(i, j)
                            .if_below(square, V::constant(1.0), unfinished);
                }
            }
            if unfinished.largest() == V::Real::ZERO {
                break;
            }
        }
        self.faults = self.faults.larger(unfinished);
        if N == LARGEST {
            self.normalise();
        }
    }

    /// The cosine of a small angle rounds to 1, so over many rotations the vectors grow.
    #[inline(always)]
    fn normalise(&mut self) {
        for column in &mut self.q {
            let mut excess = V::constant(-1.0);
            for entry in *column {
                excess = entry.times_plus(entry, excess);
            }
            let change = excess.times(V::constant(-0.5));
            for entry in column {
                *entry = entry.times_plus(change, *entry);
            }
        }
    }

    /// Rotates the pairs of one round of a tournament. They share no index, so their angles come
    /// first, and the processor overlaps the roots and quotients.
    #[inline(always)]
    fn rotate_all(&mut self, round: usize) {
        let (mut order, last) = ([N - 1; N], N - 1);
        order[0] = round;
        for k in 1..N / 2 {
            let (i, j) = ((round + k) % last, (round + last - k) % last);
            (order[2 * k], order[2 * k + 1]) = (i.min(j), i.max(j));
        }
        let mut angles = [[V::zeros(); 2]; LARGEST / 2];
        for k in 0..N / 2 {
            angles[k] = self.annihilate(order[2 * k] % N, order[2 * k + 1] % N);
        }
        for k in 0..N / 2 {
            let (i, j) = (order[2 * k] % N, order[2 * k + 1] % N);
            self.turn_vectors(i, j, angles[k]);
            for other in 2..N {
                self.turn_entries(i, j, order[(2 * k + other) % N] % N, angles[k]);
            }
        }
    }

    #[inline(always)]
    fn rotate(&mut self, i: usize, j: usize) {
        let angle = self.annihilate(i, j);
        self.turn_vectors(i, j, angle);
        for k in 0..N {
            if k != i && k != j {
                self.turn_entries(i, j, k, angle);
            }
        }
    }

    /// Makes the 2×2 block of i and j diagonal, and returns the cosine and the sine that do so.
    #[inline(always)]
    fn annihilate(&mut self, i: usize, j: usize) -> [V; 2] {
        let (zero, one, link) = (V::zeros(), V::constant(1.0), self.b[i][j]);
        let (gap, square) = (
            self.b[j][j].minus(self.b[i][i]).times(V::constant(0.5)),
            link.times(link),
        );
        let reach = gap
            .magnitude()
            .plus(gap.times_plus(gap, square).square_root());
        let tangent = gap.if_below(zero, zero.minus(link), link).quotient(reach);
        let tangent = self.negligible(i, j).if_below(square, tangent, zero);
        let cosine = one.quotient(tangent.times_plus(tangent, one).square_root());
        let (sine, change) = (tangent.times(cosine), tangent.times(link));
        (self.b[i][i], self.b[j][j], self.b[i][j]) =
            (self.b[i][i].minus(change), self.b[j][j].plus(change), zero);
        [cosine, sine]
    }

    #[inline(always)]
    fn turn_vectors(&mut self, i: usize, j: usize, [cosine, sine]: [V; 2]) {
        for k in 0..N {
            (self.q[i][k], self.q[j][k]) = turned(self.q[i][k], self.q[j][k], cosine, sine);
        }
    }

    /// Those that join k to i and to j.
    #[inline(always)]
    fn turn_entries(&mut self, i: usize, j: usize, k: usize, [cosine, sine]: [V; 2]) {
        let (first, second) = ((k.min(i), k.max(i)), (k.min(j), k.max(j)));
        (self.b[first.0][first.1], self.b[second.0][second.1]) = turned(
            self.b[first.0][first.1],
            self.b[second.0][second.1],
            cosine,
            sine,
        );
    }

    /// With their rounding errors. Each is judged by the diagonal entries along its eigenvector: it
    /// must be well above their rounding, or with `takes_zero` within it.
    #[inline(always)]
    pub fn eigenvalues(&mut self, takes_zero: bool) -> ([V; N], [V; N]) {
        let (mut eigenvalues, mut errors) = (self.diagonal, self.diagonal);
        let zero_within = V::constant(if takes_zero {
            2.0 * (N as f64).sqrt()
        } else {
            0.0
        });
        for k in 0..N {
            let (value, mut noise) = (self.b[k][k].plus(self.centre), V::zeros());
            for i in 0..N {
                noise = self.q[k][i]
                    .times(self.q[k][i])
                    .times_plus(self.diagonal[i], noise);
            }
            noise = noise.times(V::constant(roundoff::<V::Real>()));
            let (size, zero) = (value.magnitude(), noise.times(zero_within));
            self.require(
                noise.times(V::constant(LEAST_EIGENVALUE)),
                size.if_below(zero, V::constant(1.0), value),
            );
            eigenvalues[k] = size.if_below(zero, V::zeros(), value).times(self.unit);
            errors[k] = self.centre.minus(value).plus(self.b[k][k]).times(self.unit);
        }
        (eigenvalues, errors)
    }

    /// Q·diag(values)·Qᵀ.
    #[inline(always)]
    pub fn with_eigenvalues(&self, values: [V; N]) -> Square<V, N> {
        let mut result = [[V::zeros(); N]; N];
        for j in 0..N {
            for i in 0..j + 1 {
                for k in 0..N {
                    result[i][j] = self.q[k][j]
                        .times(values[k])
                        .times_plus(self.q[k][i], result[i][j]);
                }
                result[j][i] = result[i][j];
            }
        }
        result
    }

    /// Q·(S ∘ QᵀEQ)·Qᵀ, where S holds the slopes between the eigenvalues.
    #[inline(always)]
    pub fn differentiate(
        &mut self,
        goal: Goal,
        [x, f]: [[V; N]; 2],
        mut e: Square<V, N>,
    ) -> Square<V, N> {
        let mut basis = self.q;
        congruence(&mut e, &basis);
        for j in 0..N {
            for i in 0..j + 1 {
                let slope = slope(goal, [x[i], x[j]], [f[i], f[j]]);
                self.require_normal(slope);
                (e[i][j], e[j][i]) = (e[i][j].times(slope), e[j][i].times(slope));
                (basis[i][j], basis[j][i]) = (self.q[j][i], self.q[i][j]);
            }
        }
        congruence(&mut e, &basis);
        for entry in e.as_flattened() {
            self.require(entry.magnitude(), V::splat(V::Real::infinity()));
        }
        e
    }
}

#[inline(always)]
fn turned<V: Vector>(first: V, second: V, cosine: V, sine: V) -> (V, V) {
    (
        first.times_plus(cosine, V::zeros().minus(sine).times(second)),
        second.times_plus(cosine, first.times(sine)),
    )
}

/// E ← P·E·Pᵀ, for the P with these rows.
#[inline(always)]
fn congruence<V: Vector, const N: usize>(e: &mut Square<V, N>, rows: &Square<V, N>) {
    V::outlined(
        #[inline(always)]
        || {
            for _ in 0..2 {
                let old = *e;
                for i in 0..N {
                    for j in 0..N {
                        e[i][j] = rows[i][0].times(old[j][0]);
                        for k in 1..N {
                            e[i][j] = rows[i][k].times_plus(old[j][k], e[i][j]);
                        }
                    }
                }
            }
        },
    )
}
