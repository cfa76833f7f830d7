//! The block 1-norm estimator of Higham and Tisseur (2000), for a power of a matrix or any
//! other linear map.

use crate::backend::dense::{Shape, multiply_adjoint, multiply_block};
use crate::scalar::{Entry, Real, modulus};
use num_complex::Complex;
use num_traits::Float;

/// Columns of a block, and so the least size of a matrix that can hold one as scratch.
pub const SCRATCH: usize = 2;
const MOST_ITERATIONS: usize = 5;
/// For a power it can be large, as the caller takes a high root of the estimate.
const WORTHWHILE_GAIN: f64 = 1.25;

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
        (self.estimator()).run(useful, blocks, &mut |blocks, adjoint| {
            self.apply(blocks, adjoint)
        })
    }

    fn estimator(&self) -> Estimator {
        Estimator {
            shape: self.shape,
            worthwhile_gain: WORTHWHILE_GAIN,
        }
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
            self.estimator()
                .fill(product, |_, _, y| y.to_complex() * scale);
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
}

impl Estimator {
    /// Like [`Power::estimate`], for a map whose norm is not far from 1.
    fn run<T: Entry>(
        &self,
        useful: T::Real,
        mut blocks: [&mut [T]; 2],
        apply: Map<T>,
    ) -> Option<T::Real> {
        let n = self.shape.n;
        let share = T::Real::of(1.0 / n as f64);
        self.fill(blocks[0], |row, column, _| {
            // Fixed, irregular signs: the same matrix always gets the same plan.
            let hash = (row as u32 + 1).wrapping_mul(0x9e37_79b9);
            let negative = column == 1 && (hash ^ hash >> 15).wrapping_mul(0x85eb_ca6b) >> 31 == 1;
            (if negative { -share } else { share }).into()
        });
        let mut estimate = T::Real::epsilon();
        for iteration in 0..MOST_ITERATIONS {
            apply(&mut blocks, false);
            for column in blocks[0].chunks(self.shape.stride).take(SCRATCH) {
                let sum = column[..n]
                    .iter()
                    .fold(T::Real::ZERO, |sum, &y| sum + modulus(y));
                estimate = estimate.max(sum);
            }
            if estimate > useful {
                return None;
            }
            self.fill(blocks[0], |_, _, y| match modulus(y) {
                size if size.is_normal() => y.to_complex() / size,
                _ => T::Real::ONE.into(),
            });
            apply(&mut blocks, true);
            // Each entry of the gradient is a lower bound of the norm of one column.
            let best = self.steepest_rows(blocks[0]);
            let settled = best[0].0 <= estimate * T::Real::of(self.worthwhile_gain);
            estimate = estimate.max(best[0].0);
            if iteration > 0 && settled {
                break;
            }
            self.fill(blocks[0], |row, column, _| {
                (if row == best[column].1 {
                    T::Real::ONE
                } else {
                    T::Real::ZERO
                })
                .into()
            });
        }
        Some(estimate)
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

    fn fill<T: Entry>(&self, block: &mut [T], value: impl Fn(usize, usize, T) -> Complex<T::Real>) {
        for (column, entries) in block
            .chunks_mut(self.shape.stride)
            .take(SCRATCH)
            .enumerate()
        {
            for (row, entry) in entries[..self.shape.n].iter_mut().enumerate() {
                *entry = T::from_complex(value(row, column, *entry));
            }
        }
    }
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
pub type Fallible<'a, T> = &'a mut dyn FnMut(&mut [T], bool) -> Result<(), crate::Error>;

/// Estimates the 1-norm, which must not be far from 1, of a map on vectors of this length.
#[cfg(feature = "std")]
pub fn of_map<T: Entry<Real = f64>>(
    length: usize,
    worthwhile_gain: f64,
    map: Fallible<T>,
) -> Result<f64, crate::Error> {
    let (mut block, mut outcome) = (crate::memory::zeroed(SCRATCH * length)?, Ok(()));
    let estimator = Estimator {
        shape: Shape::packed(length),
        worthwhile_gain,
    };
    let estimate = estimator.run(f64::MAX, [&mut block, &mut []], &mut |blocks, adjoint| {
        for column in blocks[0].chunks_mut(length) {
            outcome = outcome.and_then(|()| map(column, adjoint));
        }
    });
    outcome.and(estimate.ok_or(crate::Error::Overflow))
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
