//! A symmetric tridiagonal matrix: products, and bounds on its eigenvalues, in a multiple of n operations.

use crate::base::entry::Real;
use crate::base::simd::arena::Arena;

/// centre·I, plus a matrix with this diagonal and these entries beside it. The last of those is zero.
pub struct Tridiagonal<'a, R> {
    pub centre: R,
    pub diagonal: &'a [R],
    pub below: &'a [R],
    /// Those of T = L·D·Lᵀ, where they are known to more digits than the entries would give. The centre is then zero.
    pub pivots: &'a [R],
}

impl<R: Real> Tridiagonal<'_, R> {
    /// x ← L·D·Lᵀ·x, for known pivots. The entries beyond T become zero.
    pub fn multiply(&self, x: &mut [R]) {
        let mut carried = R::ZERO;
        for (k, (&pivot, &below)) in self.pivots.iter().zip(self.below).enumerate() {
            let own = pivot * x[k] + x.get(k + 1).map_or(R::ZERO, |&next| below * next);
            (x[k], carried) = (own + carried, below / pivot * own);
        }
        x[self.pivots.len()..].fill(R::ZERO);
    }

    /// Gershgorin's bound on the eigenvalues.
    #[inline]
    pub fn upper_bound(&self) -> R {
        let (mut most, mut above) = (R::neg_infinity(), R::ZERO);
        for (&entry, below) in self.diagonal.iter().zip(self.below) {
            (most, above) = (most.larger(entry + above + below.abs()), below.abs());
        }
        most + self.centre
    }

    /// 1/‖T⁻¹‖∞, unless T is not definite. Signs on the rows and columns make T⁻¹ positive, so one
    /// solve gives that norm (Higham 1986).
    #[inline]
    pub fn lower_bound(&self, mut arena: Arena) -> Option<R> {
        let rows = arena.take::<[R; 2]>(self.diagonal.len())?;
        let (mut sum, mut taken) = (R::ONE, R::ZERO);
        for (k, (row, below)) in rows.iter_mut().zip(self.below).enumerate() {
            let pivot =
                (self.pivots.get(k).copied()).unwrap_or(self.diagonal[k] + self.centre - taken);
            (pivot > R::ZERO).then_some(())?;
            *row = [sum / pivot, below.abs() / pivot];
            (sum, taken) = (R::ONE + row[1] * sum, row[1] * below.abs());
        }
        let (mut unknown, mut most) = (R::ZERO, R::ZERO);
        for &mut [own, multiplier] in rows.iter_mut().rev() {
            unknown = own + multiplier * unknown;
            most = most.larger(unknown);
        }
        unknown.is_finite().then(|| most.recip())
    }

    /// How many eigenvalues lie below the bound: as many as T − bound·I has negative pivots.
    pub fn count_below(&self, bound: R) -> usize {
        let (mut count, mut taken) = (0, R::ZERO);
        for (&entry, &below) in self.diagonal.iter().zip(self.below) {
            let pivot = entry + self.centre - bound - taken;
            count += usize::from(pivot < R::ZERO);
            taken = if below == R::ZERO {
                R::ZERO
            } else {
                below * (below / pivot)
            };
        }
        count
    }
}
