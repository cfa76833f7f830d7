//! The inverse of a small matrix, in place.

use crate::base::Shape;
use crate::base::entry::{Entry, Real, size};
use num_complex::Complex;
use num_traits::{Float, ToPrimitive};

pub struct Determinant<R> {
    /// log₂ of the modulus.
    pub bits: R,
    /// Of a real matrix only.
    pub is_negative: bool,
}

/// Gauss–Jordan elimination with exchanges of columns, or `None` at a zero pivot. `exchanges` is
/// room for n indices.
pub fn invert<T: Entry>(
    matrix: &mut [T],
    shape: Shape,
    exchanges: &mut [T::Real],
) -> Option<Determinant<T::Real>> {
    let n = shape.n;
    let mut determinant = Determinant {
        bits: T::Real::ZERO,
        is_negative: false,
    };
    for (k, exchange) in exchanges[..n].iter_mut().enumerate() {
        let size_at = |column| size(matrix[shape.at(k, column)]);
        let best = (k..n).fold(
            k,
            |best, j| if size_at(j) > size_at(best) { j } else { best },
        );
        *exchange = T::Real::of(best as f64);
        (0..n).for_each(|row| matrix.swap(shape.at(row, k), shape.at(row, best)));

        let pivot = matrix[shape.at(k, k)].to_complex();
        let modulus = pivot.norm();
        if modulus == T::Real::ZERO {
            return None;
        }
        determinant.bits = determinant.bits + modulus.log2();
        determinant.is_negative ^= T::PARTS == 1 && (best != k) != (pivot.re < T::Real::ZERO);
        let reciprocal = pivot.conj() / modulus / modulus;
        matrix[shape.at(k, k)] = T::from_complex(T::Real::ONE.into());
        for entry in &mut matrix[shape.at(0, k)..][..n] {
            *entry = T::from_complex(times(*entry, reciprocal));
        }
        for column in (0..n).filter(|&column| column != k) {
            let factor = core::mem::take(&mut matrix[shape.at(k, column)]).to_complex();
            for row in 0..n {
                let (term, at) = (
                    times(matrix[shape.at(row, k)], factor),
                    shape.at(row, column),
                );
                matrix[at] = T::from_complex(matrix[at].to_complex() - term);
            }
        }
    }
    for (k, exchange) in exchanges[..n].iter().enumerate().rev() {
        let other = exchange.to_usize()?;
        (0..n).for_each(|column| matrix.swap(shape.at(k, column), shape.at(other, column)));
    }
    Some(determinant)
}

#[inline(always)]
fn times<T: Entry>(entry: T, factor: Complex<T::Real>) -> Complex<T::Real> {
    if T::PARTS == 1 {
        entry.to_complex() * factor.re
    } else {
        entry.to_complex() * factor
    }
}
