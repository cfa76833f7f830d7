//! The square root of a triangular matrix with a positive diagonal, column by column (Björck and Hammarling 1983).
//!
//! The Schur form would do the same in blocks, after a survey that takes longer than this.

use super::job::{Goal, Job, even_exponent, largest};
use crate::base::entry::Real;
use crate::base::simd::{InstructionSet, Kernel, Vector, dispatch};
use crate::base::{Report, Shape};
use crate::linalg::structure::Structure;

/// Beyond this size the matrix leaves the cache, and blocks are quicker.
const LARGEST: usize = 768;
const BLOCK: usize = 8;

/// Single precision is left to the Schur form, which widens it.
#[inline(always)]
pub fn run<R: Real>(job: &mut Job<R>) -> Option<Report> {
    let is_wanted = matches!(job.goal, Goal::Sqrt) && job.direction.is_none() && job.n <= LARGEST;
    (is_wanted && !R::IS_SINGLE).then_some(())?;
    let structure =
        Some(Structure::of(job.a, Shape::packed(job.n))).filter(|s| s.is_triangular())?;
    dispatch(Root(job, structure == Structure::Lower)).then_some(Report::new("triangular", 0, 0))
}

/// With whether the matrix is lower triangular. Its entries are then upper triangular in reverse.
struct Root<'a, 'b, R>(&'a mut Job<'b, R>, bool);

impl<R: Real> Kernel<R> for Root<'_, '_, R> {
    type Output = bool;

    #[inline(always)]
    fn run<I: InstructionSet<Real = R>>(self) -> bool {
        let (n, a, root) = (self.0.n, self.0.a, &mut *self.0.results[0]);
        let is_usual = |entry: &R| *entry > R::ZERO && even_exponent(*entry).is_some();
        if !(a.iter().step_by(n + 1).all(is_usual) && is_usual(&largest(a))) {
            return false;
        }
        root.copy_from_slice(a);
        if self.1 {
            root.reverse();
        }
        root.iter_mut()
            .step_by(n + 1)
            .for_each(|entry| *entry = entry.sqrt());
        // A block of columns rises row by row, so each earlier column is read once for all of them.
        for first in (0..n).step_by(BLOCK) {
            let end = n.min(first + BLOCK);
            for i in (0..end).rev() {
                let start = first.max(i + 1);
                for j in start..end {
                    let (known, column) = root.split_at_mut(j * n);
                    let rest =
                        (start..j).fold(column[i], |rest, k| rest - known[k * n + i] * column[k]);
                    column[i] = rest / (known[i * n + i] + column[j]);
                    let (factor, rows) = (-column[i], if i < first { i } else { 0 });
                    for (entry, &term) in column[..rows].iter_mut().zip(&known[i * n..]) {
                        *entry = I::Wide::real_times_plus(term, factor, *entry);
                    }
                }
            }
        }
        if self.1 {
            root.reverse();
        }
        root.iter().fold(true, |all, entry| all & entry.is_finite())
    }
}
