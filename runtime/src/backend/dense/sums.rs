//! Keeps the row or column sums of the exponential of a matrix of rates.
//!
//! If F = exp(X) is stochastic, each squaring doubles the error of its sums, until that is u·‖A‖. So
//! the loss d = 1 − F·1 is carried beside F. It starts from the sums of X, which are formed without
//! rounding, and a squaring turns it into d + F·d. Neither step cancels. Scaling each row to the sum
//! 1 − d then removes the drift, and changes no entry by more than the error that it had.

use super::{Dense, Sums};
use crate::backend::{LEFT, X};
use crate::base::entry::{Entry, Real, reals, reals_mut, size};
use crate::base::simd::{HAS_VECTORS, Vector};
use crate::linalg::structure::is_metzler;
use num_traits::Float;

/// The rows are scaled once in so many squarings, in which the drift grows to 16 roundings.
pub const SCALE_EVERY: u32 = 4;
/// A sum of X is zero if it is within so many ε of the diagonal entry, and one more for each bit of n.
/// That is what forming the diagonal from the rates, and a product with a time, leave.
const ROUNDINGS: i32 = 1;
/// A row is left alone unless |d| is below ½ and this many times 1 − F_ii. The rounding of its sum
/// would otherwise spoil a diagonal entry near 1.
const MOST_LOSS: f64 = 4.0;
/// A sum may be this many times 1 + |x_ii|. A larger one comes from mixed units, and other rows cancel it.
const MOST_GAIN: f64 = 16.0;
/// The bits of a count of returns whose roundings small entries can bear, in `f64` and in `f32`.
const MOST_RETURNS: [i32; 2] = [13, 8];

impl<T: Entry> Dense<'_, T> {
    /// Leaves minus the sums of factor·X in the first band, and returns the total of their sizes.
    fn load_losses(&mut self, steps: [usize; 2], factor: T::Real) -> (T::Real, Sums) {
        let (n, zero, x) = (self.shape.n, T::Real::ZERO, reals(self.slots[X]));
        let share = self.input_epsilon * T::Real::of_integer(ROUNDINGS + n.ilog2() as i32);
        let (mut total, mut is_substochastic, mut cancels) = (zero, true, false);
        for (row, loss) in reals_mut(self.bands[0])[..n].iter_mut().enumerate() {
            let (mut sum, mut errors) = (zero, zero);
            for column in 0..n {
                let term = x[row * steps[0] + column * steps[1]];
                let next = sum + term;
                let taken = next - sum;
                (errors, sum) = (errors + ((sum - (next - taken)) + (term - taken)), next);
                is_substochastic &=
                    term == zero || (term * factor).abs() >= Float::min_positive_value();
            }
            sum = sum + errors;
            let rate = -x[row * (steps[0] + steps[1])];
            if sum.abs() <= share * rate {
                sum = zero;
            }
            cancels |= cfg!(feature = "alloc")
                && sum > (rate.abs() + T::Real::ONE) * T::Real::of(MOST_GAIN);
            (*loss, total) = (-sum * factor, total + sum.abs());
            is_substochastic &= sum <= zero;
        }
        let sums = Sums {
            steps,
            squarings: 0,
            has_skipped: false,
            has_loss: total != zero,
            cancels,
            is_substochastic,
        };
        (total, sums)
    }

    /// The sums of the rows or of the columns, whichever are nearer zero, if X is a matrix of rates.
    pub fn find_sums(&mut self, factor: T::Real) -> Option<Sums> {
        if self.is_triangular() || !is_metzler(self.slots[X], self.shape) {
            return None;
        }
        let rows = [T::PARTS, self.shape.stride * T::PARTS];
        let of_rows = self.load_losses(rows, factor).0;
        let (of_columns, sums) = self.load_losses([rows[1], rows[0]], factor);
        Some(match of_rows < of_columns {
            true => self.load_losses(rows, factor).1,
            false => sums,
        })
    }

    /// See [`Hints::keep_sums`](crate::backend::Hints::keep_sums).
    pub(super) fn start_sums(&mut self, factor: T::Real) {
        self.sums = self.find_sums(factor);
        let Some(sums) = self.sums.filter(|sums| sums.has_loss) else {
            return;
        };
        // d = φ₁(Y)·(−Y·1) for Y = factor·X, by the recurrence of Taylor's series.
        let (n, mut terms) = (self.shape.n, 0);
        let scratch = core::mem::take(&mut self.slots[LEFT]);
        let term = &mut reals_mut(scratch)[..n];
        term.copy_from_slice(&reals(self.bands[0])[..n]);
        // The terms fall like ‖Y‖^k / k!, so all end in underflow at the latest.
        let mut has_changed = true;
        while core::mem::take(&mut has_changed) {
            terms += 1;
            let [loss, product] = &mut self.bands;
            apply(reals_mut(product), reals(self.slots[X]), sums.steps, term);
            let weight = factor / T::Real::of_integer(terms + 1);
            for (row, term) in term.iter_mut().enumerate() {
                let loss = &mut reals_mut(loss)[row];
                *term = reals(product)[row] * weight;
                has_changed |= term.abs() > loss.abs() * T::Real::epsilon();
                *loss = *loss + *term;
            }
        }
        self.slots[LEFT] = scratch;
    }

    /// Restores the sums of F = E + C, and forms the loss of its square.
    pub(super) fn step_sums(&mut self) {
        let Some(sums) = &mut self.sums else { return };
        let (n, one, [down, along]) = (self.shape.n, T::Real::ONE, sums.steps);
        let (e, [loss, product]) = (reals_mut(self.slots[X]), &mut self.bands);
        let (loss, product) = (&mut reals_mut(loss)[..n], reals_mut(product));
        sums.squarings += 1;
        let is_due = sums.squarings.is_multiple_of(SCALE_EVERY);
        for (row, &loss) in loss.iter().enumerate().take_while(|_| is_due) {
            let (offset, diagonal) = (self.offset[row * T::PARTS], row * (down + along));
            let left = (one - offset) - e[diagonal];
            let is_sure = !(cfg!(feature = "alloc") && sums.cancels);
            if is_sure && loss.abs() <= T::Real::of(0.5).smaller(left * T::Real::of(MOST_LOSS)) {
                let places = (0..n).map(|column| row * down + column * along);
                let sum = places.clone().fold(T::Real::ZERO, |sum, at| sum + e[at]);
                let change = ((one - offset) - sum - loss) / (one - loss);
                places.for_each(|at| e[at] = e[at] + change * e[at]);
                e[diagonal] = e[diagonal] + change * offset;
            } else if cfg!(feature = "alloc") && offset != one {
                sums.has_skipped |= e[diagonal] * T::Real::of_integer(2 * n as i32) > one;
            }
        }
        if sums.has_loss {
            apply(product, e, sums.steps, loss);
            for (row, loss) in loss.iter_mut().enumerate() {
                *loss = *loss * (one + self.offset[row * T::PARTS]) + product[row];
            }
        }
    }

    /// Whether fast cycles may have drifted, as their sums could not be kept. X is exp(A) less `offset`
    /// times I, for the packed A. Each return to a state adds a rounding, and F_ii·|a_ii| counts them.
    pub fn has_drifted(&self, a: &[T], offset: T::Real) -> bool {
        let n = self.shape.n;
        let own = |row: usize| self.slots[X][self.shape.at(row, row)].to_complex().re + offset;
        // Squarings from a tape are not seen here, so they may have left any row alone.
        cfg!(feature = "alloc")
            && self
                .sums
                .is_some_and(|sums| sums.has_skipped || sums.squarings == 0)
            && {
                let largest = (0..n).fold(T::Real::ZERO, |most, row| own(row).max(most));
                let most =
                    largest * T::Real::power_of_two(MOST_RETURNS[usize::from(T::Real::IS_SINGLE)]);
                (0..n).any(|row| own(row) * size(a[row * (n + 1)]) > most)
            }
    }

    /// Whether X is the exponential of a generator, or of one with losses, and its sums were kept.
    /// Nothing in it has then cancelled, so it is never in doubt. But `f32` still turns to `f64` where it
    /// can, as many squarings may have needed entries that underflowed.
    pub fn is_conserved(&self) -> bool {
        !(cfg!(feature = "alloc") && T::Real::IS_SINGLE)
            && self.sums.is_some_and(|sums| sums.is_substochastic)
    }
}

/// target ← matrix · source, for a matrix with these steps.
fn apply<R: Real>(target: &mut [R], matrix: &[R], [down, along]: [usize; 2], source: &[R]) {
    for (row, target) in target.iter_mut().enumerate().take(source.len()) {
        let mut sum = R::ZERO;
        let mut first = 0;
        if HAS_VECTORS && along == 1 {
            let (mut sums, chunks) = (<[R; 8]>::zeros(), source.as_chunks::<8>().0);
            for (part, &terms) in matrix[row * down..].as_chunks::<8>().0.iter().zip(chunks) {
                sums = part.times_plus(terms, sums);
            }
            (sum, first) = (sums.sum(), 8 * chunks.len());
        }
        for (column, &term) in source.iter().enumerate().skip(first) {
            sum = sum + matrix[row * down + column * along] * term;
        }
        *target = sum;
    }
}
