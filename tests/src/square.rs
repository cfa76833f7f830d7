//! A plain square matrix that holds the input or the result of any scalar type exactly.

use std::fmt::Debug;

use matfun::{Complex, Matrix, Order};

pub type Entry = Complex<f64>;

/// A scalar type of the runtime.
pub trait Tested: matfun::Scalar + Debug + PartialEq {
    const IS_COMPLEX: bool;
    const UNIT_ROUNDOFF: f64;
    const LARGEST: f64;
    const SMALLEST_NORMAL: f64;

    fn to_entry(self) -> Entry;

    /// The nearest value; a real type drops the imaginary part.
    fn nearest(entry: Entry) -> Self;
}

macro_rules! tested {
    ($scalar:ty, $real:ident, $is_complex:literal, $to_entry:expr, $nearest:expr) => {
        impl Tested for $scalar {
            const IS_COMPLEX: bool = $is_complex;
            const UNIT_ROUNDOFF: f64 = $real::EPSILON as f64 / 2.0;
            const LARGEST: f64 = $real::MAX as f64;
            const SMALLEST_NORMAL: f64 = $real::MIN_POSITIVE as f64;

            fn to_entry(self) -> Entry {
                $to_entry(self)
            }

            fn nearest(entry: Entry) -> Self {
                $nearest(entry)
            }
        }
    };
}

tested!(
    f32,
    f32,
    false,
    |x| Entry::from(f64::from(x)),
    |z: Entry| z.re as f32
);
tested!(f64, f64, false, Entry::from, |z: Entry| z.re);
tested!(
    Complex<f32>,
    f32,
    true,
    |z: Self| Entry::new(z.re.into(), z.im.into()),
    |z: Entry| Self::new(z.re as f32, z.im as f32)
);
tested!(Complex<f64>, f64, true, Entry::from, Entry::from);

#[derive(Clone, Debug, PartialEq)]
pub struct Square {
    pub n: usize,
    /// Row by row.
    pub entries: Vec<Entry>,
}

impl Square {
    pub fn from_fn(n: usize, mut entry: impl FnMut(usize, usize) -> Entry) -> Self {
        Self {
            n,
            entries: (0..n * n).map(|k| entry(k / n, k % n)).collect(),
        }
    }

    pub fn real<const N: usize>(rows: [[f64; N]; N]) -> Self {
        Self::from_fn(N, |i, j| rows[i][j].into())
    }

    pub fn identity(n: usize) -> Self {
        Self::from_fn(n, |i, j| f64::from(i == j).into())
    }

    pub fn at(&self, row: usize, column: usize) -> Entry {
        self.entries[row * self.n + column]
    }

    pub fn map(&self, mut entry: impl FnMut(usize, usize, Entry) -> Entry) -> Self {
        Self::from_fn(self.n, |i, j| entry(i, j, self.at(i, j)))
    }

    pub fn transposed(&self) -> Self {
        Self::from_fn(self.n, |i, j| self.at(j, i))
    }

    pub fn adjoint(&self) -> Self {
        Self::from_fn(self.n, |i, j| self.at(j, i).conj())
    }

    pub fn minus(&self, other: &Self) -> Self {
        assert_eq!(self.n, other.n);
        self.map(|i, j, entry| entry - other.at(i, j))
    }

    pub fn product(&self, other: &Self) -> Self {
        Self::from_fn(self.n, |i, j| {
            (0..self.n).map(|k| self.at(i, k) * other.at(k, j)).sum()
        })
    }

    pub fn times(&self, factor: f64) -> Self {
        self.map(|_, _, entry| entry * factor)
    }

    /// A + shift·I.
    pub fn shifted(&self, shift: Entry) -> Self {
        self.map(|i, j, entry| if i == j { entry + shift } else { entry })
    }

    /// Infinite where an entry is NaN, which a maximum would pass over.
    pub fn one_norm(&self) -> f64 {
        let column = |j| (0..self.n).map(|i| self.at(i, j).norm()).sum::<f64>();
        let sums = (0..self.n).map(column);
        sums.map(|sum| if sum.is_nan() { f64::INFINITY } else { sum })
            .fold(0.0, f64::max)
    }

    /// The larger of the 1-norm and the ∞-norm.
    pub fn norm(&self) -> f64 {
        self.one_norm().max(self.transposed().one_norm())
    }

    /// The multiple that has this norm. Zero stays zero.
    pub fn with_norm(&self, norm: f64) -> Self {
        let own = self.norm();
        if own == 0.0 {
            self.clone()
        } else {
            self.times(1.0 / own).times(norm)
        }
    }

    /// The relative error in the Frobenius norm; infinite where an entry is not finite.
    pub fn error_from(&self, exact: &Self) -> f64 {
        relative_error(&self.entries, &exact.entries)
    }

    /// The nearest matrix that `T` can hold.
    pub fn rounded<T: Tested>(&self) -> Self {
        self.map(|_, _, entry| T::nearest(entry).to_entry())
    }

    pub fn to_vec<T: Tested>(&self, order: Order) -> Vec<T> {
        match order {
            Order::RowMajor => self.entries.iter().copied().map(T::nearest).collect(),
            Order::ColumnMajor => self.transposed().to_vec(Order::RowMajor),
        }
    }

    pub fn from_slice<T: Tested>(n: usize, order: Order, entries: &[T]) -> Self {
        match order {
            Order::RowMajor => Self::from_fn(n, |i, j| entries[i * n + j].to_entry()),
            Order::ColumnMajor => Self::from_fn(n, |i, j| entries[j * n + i].to_entry()),
        }
    }

    pub fn to_matrix<T: Tested>(&self, order: Order) -> Matrix<T> {
        Matrix::new(self.n, self.n, order, self.to_vec(order))
            .expect("n² entries make an n×n matrix")
    }

    pub fn from_matrix<T: Tested>(matrix: &Matrix<T>) -> Self {
        assert_eq!(matrix.rows(), matrix.columns());
        Self::from_slice(matrix.rows(), matrix.order(), matrix.as_slice())
    }

    pub fn from_array<T: Tested, const N: usize>(rows: &[[T; N]; N]) -> Self {
        Self::from_slice(N, Order::RowMajor, rows.as_flattened())
    }

    pub fn to_array<T: Tested, const N: usize>(&self) -> [[T; N]; N] {
        assert_eq!(self.n, N);
        std::array::from_fn(|i| std::array::from_fn(|j| T::nearest(self.at(i, j))))
    }
}

/// The 2-norm.
pub fn length(v: &[Entry]) -> f64 {
    v.iter().fold(0.0, |norm, entry| norm.hypot(entry.norm()))
}

/// In the 2-norm; infinite where an entry is not finite.
pub fn relative_error<T: Tested>(found: &[T], exact: &[Entry]) -> f64 {
    assert_eq!(found.len(), exact.len());
    let gaps = Vec::from_iter(found.iter().zip(exact).map(|(a, b)| a.to_entry() - b));
    match length(&gaps) {
        0.0 => 0.0,
        distance if distance.is_finite() => distance / length(exact),
        _ => f64::INFINITY,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_norm_never_hides_a_nan() {
        assert_eq!(Square::real([[1.0, -2.0], [0.0, 0.5]]).norm(), 3.0);
        assert_eq!(
            Square::real([[1.0, f64::NAN], [0.0, 0.5]]).norm(),
            f64::INFINITY
        );
    }

    #[test]
    fn the_error_is_relative_and_never_hides_a_nan() {
        let exact = Square::real([[3e300, 0.0], [0.0, 4e300]]);
        let near = Square::real([[3e300, 1e300], [0.0, 4e300]]);
        assert!((near.error_from(&exact) - 0.2).abs() < 1e-15);
        assert_eq!(exact.error_from(&exact), 0.0);
        assert_eq!(exact.times(f64::NAN).error_from(&exact), f64::INFINITY);
        assert_eq!(exact.error_from(&exact.times(0.0)), f64::INFINITY);
    }
}
