//! The eigenvalues and eigenvectors of D + ρ·z·zᵀ, with one root in each lane.
//!
//! The eigenvalues solve 1/ρ + Σ zᵢ²/(dᵢ − λ) = 0, which has one root after each pole dᵢ. A root is kept as
//! its offset from the nearer pole, so that no dᵢ − λ cancels. Each step replaces the sums to its left and
//! to its right by one pole each (Li 1994). The vectors belong to the z for which the computed roots are
//! exact, and so are orthogonal (Gu and Eisenstat 1994).
#![allow(clippy::needless_range_loop)]

use crate::base::Error;
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};

/// Five is usual. The rest allow for halving the bracket down to the least offset.
const MOST_STEPS: usize = 256;
/// A step of at most this share of the offset is the last, as the error is its square.
const LAST_STEP: f64 = 1.0 / (1 << 28) as f64;

/// For pairs of dᵢ and zᵢ, with rising dᵢ, no zᵢ of zero, ‖z‖² ≤ 2, and a positive ρ. Returns the eigenvalues,
/// and writes the entries of each vector in the order of `places`.
pub fn solve(
    poles: &[[f64; 2]],
    rho: f64,
    places: &[usize],
    vectors: &mut [f64],
) -> Result<Vec<f64>, Error> {
    dispatch(Equation {
        poles,
        rho,
        places,
        vectors,
    })
    .ok_or(Error::NoConvergence)
}

struct Equation<'a> {
    poles: &'a [[f64; 2]],
    rho: f64,
    places: &'a [usize],
    vectors: &'a mut [f64],
}

impl Kernel<f64> for Equation<'_> {
    type Output = Option<Vec<f64>>;

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) -> Self::Output {
        let (n, mut roots) = (self.poles.len(), Vec::with_capacity(self.poles.len()));
        while roots.len() < n {
            let [origins, offsets] = self.roots::<I::Eight>(roots.len())?;
            for lane in 0..I::Eight::LANES.min(n - roots.len()) {
                roots.push([origins.lanes()[lane], offsets.lanes()[lane]]);
            }
        }
        // zᵢ² is a multiple of Π (λⱼ − dᵢ) over the Π (dⱼ − dᵢ) with j ≠ i.
        let d = Vec::from_iter(self.places.iter().map(|&k| self.poles[k][0]));
        let mut z = vec![1.0; n];
        for (&[origin, offset], &[pole, _]) in roots.iter().zip(self.poles) {
            for (z, &d) in z.iter_mut().zip(&d) {
                *z *= (origin - d + offset) / if pole == d { 1.0 } else { pole - d };
            }
        }
        for (z, &k) in z.iter_mut().zip(self.places) {
            *z = z.sqrt().copysign(self.poles[k][1]);
        }
        let mut rows = vec![0.0; n];
        for (column, &[origin, offset]) in self.vectors.chunks_exact_mut(n).zip(&roots) {
            for i in 0..n {
                column[i] = z[i] / (d[i] - origin - offset);
            }
            let mut squares = I::Eight::zeros();
            for part in column.chunks(I::Eight::LANES) {
                let part = I::Eight::read(part);
                squares = part.times_plus(part, squares);
            }
            let scale = squares.sum().sqrt().recip();
            for i in 0..n {
                column[i] *= scale;
                rows[i] += column[i] * column[i];
            }
        }
        // The rounding of each zᵢ, which grows with √n, shows as the length of its row.
        for column in self.vectors.chunks_exact_mut(n) {
            for i in 0..n {
                column[i] += column[i] * (0.5 - 0.5 * rows[i]);
            }
        }
        Some(Vec::from_iter(roots.iter().map(|root| root[0] + root[1])))
    }
}

impl Equation<'_> {
    /// The nearer pole and the offset from it, for the roots from the `first`.
    #[inline(always)]
    fn roots<V: Vector<Real = f64>>(&self, first: usize) -> Option<[V; 2]> {
        let (zero, half, last) = (V::zeros(), V::constant(0.5), self.poles.len() - 1);
        let (mut left, mut right, mut gap, mut is_last) = (zero, zero, zero, zero);
        for lane in 0..V::LANES {
            let k = last.min(first + lane);
            let (own, next) = (self.poles[k][0], self.poles[last.min(k + 1)][0]);
            (left.lanes_mut()[lane], right.lanes_mut()[lane]) = (own, next);
            // The last root is within 2ρ of its pole.
            gap.lanes_mut()[lane] = if k < last { next - own } else { 4.0 * self.rho };
            is_last.lanes_mut()[lane] = f64::from(k == last);
        }
        let (mut origin, mut offset) = (left, gap.times(half));
        let (mut ends, mut bracket, mut is_open) = ([zero, gap], [zero, gap], V::constant(1.0));
        for step in 0..MOST_STEPS {
            let [value, size, left_slope, right_slope] = self.sums(origin, offset);
            if step == 0 {
                // The sign at the middle tells which pole is nearer.
                let side = is_last.if_below(half, value, is_last);
                let change = side.if_below(zero, gap, zero);
                (origin, offset) = (side.if_below(zero, right, left), offset.minus(change));
                ends = [zero.minus(change), gap.minus(change)];
                bracket = ends;
            }
            bracket = [
                value.if_below(zero, offset, bracket[0]),
                value.if_below(zero, bracket[1], offset),
            ];
            // c + s/(end₀ − x) + t/(end₁ − x) = 0 is c·x² − a·x + b = 0, as one end is zero.
            let distances = [ends[0].minus(offset), ends[1].minus(offset)];
            let terms = [
                distances[0].times(left_slope),
                distances[1].times(right_slope),
            ];
            let (s, t) = (terms[0].times(distances[0]), terms[1].times(distances[1]));
            let c = value.minus(terms[0]).minus(terms[1]);
            let a = c.times_plus(ends[0].plus(ends[1]), s.plus(t)).times(half);
            let b = s.times_plus(ends[1], t.times(ends[0]));
            // a² − b·c, as a sum of terms that are not negative.
            let skew = c.times_plus(gap, t.minus(s)).times(half);
            let root = skew.times_plus(skew, s.times(t)).square_root();
            let next = zero.if_below(a, b.quotient(a.plus(root)), a.minus(root).quotient(c));

            let (rounding, one) = (V::constant(2.0 * f64::EPSILON), V::constant(1.0));
            let (near, tight) = (
                offset.magnitude().times(V::constant(LAST_STEP)),
                offset.magnitude().times(rounding),
            );
            let mut goes_on = value.magnitude().if_below(size.times(rounding), zero, one);
            goes_on = next.minus(offset).magnitude().if_below(near, zero, goes_on);
            goes_on = bracket[1].minus(bracket[0]).if_below(tight, zero, goes_on);
            let instead = goes_on.if_below(half, offset, bracket[0].plus(bracket[1]).times(half));
            let next = bracket[0].if_below(next, next.if_below(bracket[1], next, instead), instead);
            (offset, is_open) = (is_open.if_below(half, offset, next), is_open.times(goes_on));
            if is_open.largest() == 0.0 {
                return Some([origin, offset]);
            }
        }
        None
    }

    /// The left side of the equation, the sum of its moduli, and the slopes of the terms to either side.
    #[inline(always)]
    fn sums<V: Vector<Real = f64>>(&self, origin: V, offset: V) -> [V; 4] {
        let (zero, constant) = (V::zeros(), V::constant(self.rho.recip()));
        let (mut value, mut size, mut left, mut right) = (zero, constant, zero, zero);
        for &[d, z] in self.poles {
            let (distance, z) = (V::splat(d).minus(origin).minus(offset), V::splat(z));
            let ratio = z.quotient(distance);
            let (term, slope) = (ratio.times(z), ratio.times(ratio));
            (value, size) = (value.plus(term), size.plus(term.magnitude()));
            left = left.plus(distance.if_below(zero, slope, zero));
            right = right.plus(distance.if_below(zero, zero, slope));
        }
        [value.plus(constant), size, left, right]
    }
}
