//! The block 1-norm estimator of Higham and Tisseur (2000), for a power of a matrix or any
//! other linear map.
//!
//! An estimate errs low, and it misses whatever is orthogonal to the vectors that it tries. So the
//! entries of the start vectors have irregular sizes as well as signs: no combination of rows with
//! small integer weights cancels in them. For a power they also change with the matrix, the heaviest
//! column is always tried, and a small matrix gets its exact norm.

use super::passes::heaviest_column;
use super::product::{multiply_adjoint, multiply_block};
use crate::base::Shape;
use crate::base::entry::{Entry, Real, modulus};
use num_complex::Complex;
use num_traits::Float;

/// Columns of a block, and so the least size of a matrix that can hold one as scratch.
pub const SCRATCH: usize = 2;
/// Up to this size, trying every column costs no more than an estimate.
const LARGEST_EXACT: usize = 8;
const MOST_ITERATIONS: usize = 5;
/// For a power it can be large, as the caller takes a high root of the estimate.
const WORTHWHILE_GAIN: f64 = 1.25;

/// An entry of a pseudo-random vector, with either sign and a modulus between ½ and 1.
#[inline(always)]
pub fn irregular<R: Real>(seed: u64, index: usize) -> R {
    let mix = |bits: u64| (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let bits = mix(mix(mix(seed).wrapping_add(index as u64 + 1))) >> 32;
    let share = R::of_integer(bits as i32) * R::power_of_two(-32);
    share + R::of(0.5).copysign(share)
}

/// factor · (matrix / norm)^exponent, which cannot overflow.
pub struct Power<'a, T: Entry> {
    pub matrix: &'a [T],
    pub shape: Shape,
    pub norm: T::Real,
    pub exponent: u32,
    /// A matrix of modest norm that commutes with the other.
    pub factor: Option<&'a [T]>,
}

impl<T: Entry> Power<'_, T> {
    /// Estimates the 1-norm from below, or gives `None` once it is known to exceed `useful`.
    /// The estimate is never below the rounding error of forming it.
    pub fn estimate(&self, useful: T::Real, blocks: [&mut [T]; 2]) -> Option<T::Real> {
        let estimator = Estimator {
            shape: self.shape,
            worthwhile_gain: WORTHWHILE_GAIN,
            seed: self.norm.integer_decode().0,
            suspect: Some(heaviest_column(self.matrix, self.shape)),
        };
        estimator.run(useful, blocks, &mut |blocks, adjoint| {
            self.apply(blocks, adjoint)
        })
    }

    /// Multiplies the first block by the power, or by its adjoint.
    fn apply(&self, blocks: &mut [&mut [T]; 2], adjoint: bool) {
        let powers = (0..self.exponent).map(|_| (self.matrix, self.norm.recip()));
        for (matrix, scale) in powers.chain(self.factor.map(|factor| (factor, T::Real::ONE))) {
            let [block, product] = blocks;
            if adjoint {
                multiply_adjoint(product, matrix, block, self.shape);
            } else {
                multiply_block(product, matrix, block, self.shape, SCRATCH);
            }
            fill(product, self.shape, |_, _, y| y.to_complex() * scale);
            blocks.swap(0, 1);
        }
    }
}

/// Replaces the first block by its image under a map, or with `true` under the adjoint. The second
/// block is its scratch.
type Map<'a, T> = &'a mut dyn FnMut(&mut [&mut [T]; 2], bool);

struct Estimator {
    shape: Shape,
    /// Another iteration must promise this gain.
    worthwhile_gain: f64,
    seed: u64,
    /// A column that is tried whatever the gradient says.
    suspect: Option<usize>,
}

impl Estimator {
    /// Like [`Power::estimate`], for a map whose norm is not far from 1.
    fn run<T: Entry>(
        &self,
        useful: T::Real,
        mut blocks: [&mut [T]; 2],
        apply: Map<T>,
    ) -> Option<T::Real> {
        let (shape, n) = (self.shape, self.shape.n);
        let mut estimate = T::Real::epsilon();
        if n <= LARGEST_EXACT {
            for first in (0..n).step_by(SCRATCH) {
                fill_units(blocks[0], shape, [first, first + 1]);
                apply(&mut blocks, false);
                estimate = estimate.max(self.largest_sum(blocks[0]));
            }
            return (estimate <= useful).then_some(estimate);
        }

        // The first column is positive, which serves matrices without negative entries best.
        let share = T::Real::of(1.0 / n as f64);
        fill(blocks[0], shape, |row, column, _| {
            let entry = irregular::<T::Real>(self.seed, SCRATCH * row + column) * share;
            (if column == 0 { entry.abs() } else { entry }).into()
        });
        for iteration in 0..MOST_ITERATIONS {
            apply(&mut blocks, false);
            estimate = estimate.max(self.largest_sum(blocks[0]));
            if estimate > useful {
                return None;
            }
            // Signs forget the sizes. So the second start vector takes a step of the power method,
            // in which a large part of the map stands out even if the start had little of it.
            let second = blocks[0][shape.stride..][..n].iter();
            let peak = second.fold(T::Real::ZERO, |peak, &y| peak.max(modulus(y)));
            fill(blocks[0], shape, |_, column, y| match modulus(y) {
                _ if iteration == 0 && column == 1 && peak.is_normal() => y.to_complex() / peak,
                size if size.is_normal() => y.to_complex() / size,
                _ => T::Real::ONE.into(),
            });
            apply(&mut blocks, true);
            // Each entry of the gradient is a lower bound of the norm of one column.
            let [(steepest, first), (_, second)] = self.steepest_rows(blocks[0]);
            let settled = steepest <= estimate * T::Real::of(self.worthwhile_gain);
            estimate = estimate.max(steepest);
            if iteration > 0 && settled {
                break;
            }
            let suspect = self
                .suspect
                .filter(|&suspect| iteration == 0 && suspect != first);
            fill_units(blocks[0], shape, [first, suspect.unwrap_or(second)]);
        }
        Some(estimate)
    }

    /// The larger 1-norm of the block's columns.
    fn largest_sum<T: Entry>(&self, block: &[T]) -> T::Real {
        let sum = |column: &[T]| {
            (column[..self.shape.n].iter()).fold(T::Real::ZERO, |sum, &y| sum + modulus(y))
        };
        let columns = block.chunks(self.shape.stride).take(SCRATCH);
        columns.map(sum).fold(T::Real::ZERO, Float::max)
    }

    /// The two rows with the largest entries, each with that size.
    fn steepest_rows<T: Entry>(&self, block: &[T]) -> [(T::Real, usize); SCRATCH] {
        let mut best = [(T::Real::ZERO, 0), (T::Real::ZERO, 1)];
        for row in 0..self.shape.n {
            let size = modulus(block[row]).max(modulus(block[self.shape.at(row, 1)]));
            if size > best[0].0 {
                best = [(size, row), best[0]];
            } else if size > best[1].0 {
                best[1] = (size, row);
            }
        }
        best
    }
}

fn fill<T: Entry>(
    block: &mut [T],
    shape: Shape,
    value: impl Fn(usize, usize, T) -> Complex<T::Real>,
) {
    for (column, entries) in block.chunks_mut(shape.stride).take(SCRATCH).enumerate() {
        for (row, entry) in entries[..shape.n].iter_mut().enumerate() {
            *entry = T::from_complex(value(row, column, *entry));
        }
    }
}

/// Makes the block these two columns of I.
fn fill_units<T: Entry>(block: &mut [T], shape: Shape, rows: [usize; SCRATCH]) {
    fill(block, shape, |row, column, _| {
        T::Real::of(f64::from(row == rows[column])).into()
    });
}

/// The 1-norm itself, with true moduli.
#[cfg(feature = "std")]
pub fn one_norm<T: Entry>(matrix: &[T], shape: Shape) -> f64 {
    let sum = |column| {
        let entries = &matrix[shape.at(0, column)..][..shape.n];
        entries.iter().map(|&entry| modulus(entry).widen()).sum()
    };
    (0..shape.n).map(sum).fold(0.0, f64::max)
}

/// Replaces a vector by its image under a map, or with `true` under the adjoint.
#[cfg(feature = "std")]
pub type Fallible<'a, T> = &'a mut dyn FnMut(&mut [T], bool) -> Result<(), crate::base::Error>;

/// Estimates the 1-norm, which must not be far from 1, of a map on vectors of this length.
#[cfg(feature = "std")]
pub fn of_map<T: Entry<Real = f64>>(
    length: usize,
    worthwhile_gain: f64,
    map: Fallible<T>,
) -> Result<f64, crate::base::Error> {
    let (mut block, mut outcome) = (crate::base::memory::zeroed(SCRATCH * length)?, Ok(()));
    let estimator = Estimator {
        shape: Shape::packed(length),
        worthwhile_gain,
        seed: 0,
        suspect: None,
    };
    let estimate = estimator.run(f64::MAX, [&mut block, &mut []], &mut |blocks, adjoint| {
        for column in blocks[0].chunks_mut(length) {
            outcome = outcome.and_then(|()| map(column, adjoint));
        }
    });
    outcome.and(estimate.ok_or(crate::base::Error::Overflow))
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use super::*;

    #[test]
    fn estimates_lie_just_below_the_norm_of_the_power() {
        let mut state = 7u64;
        let mut random = || {
            state = state
                .wrapping_mul(6364136223846793005)
                .wrapping_add(1442695040888963407);
            (state >> 11) as f64 / (1u64 << 52) as f64 - 1.0
        };
        for n in 2..70 {
            let shape = Shape::packed(n);
            // Cubes give a few heavy entries, which the estimator has to find.
            let matrix: Vec<_> = (0..n * n)
                .map(|_| Complex::new(random(), random()).powi(3))
                .collect();
            let times = |a: &[Complex<f64>]| -> Vec<Complex<f64>> {
                let entry = |at: usize| {
                    (0..n)
                        .map(|k| a[at % n + k * n] * matrix[k + at / n * n])
                        .sum()
                };
                (0..n * n).map(entry).collect()
            };
            let cube = times(&times(&matrix));
            let sums = cube
                .chunks(n)
                .map(|column| column.iter().map(|z| z.norm()).sum::<f64>());
            let exact = sums.fold(0.0, f64::max) / 8.0;

            let power = Power {
                matrix: &matrix,
                shape,
                norm: 2.0,
                exponent: 3,
                factor: None,
            };
            let (mut first, mut second) = (matrix.clone(), matrix.clone());
            let estimate = power.estimate(f64::MAX, [&mut first, &mut second]).unwrap();
            assert!(
                estimate <= exact * (1.0 + 1e-12) && estimate > exact * 0.6,
                "n = {n}"
            );
            assert_eq!(
                power.estimate(exact * 1e-3, [&mut first, &mut second]),
                None
            );
        }
    }
}
