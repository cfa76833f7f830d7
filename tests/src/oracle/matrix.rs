//! Complex matrices over MPFR.

use rug::{Complex, Float};

use crate::square::{Entry, Square};

#[derive(Clone)]
pub struct Precise {
    pub n: usize,
    bits: u32,
    /// The real and imaginary part of each entry, row by row.
    pub entries: Vec<[Float; 2]>,
}

impl Precise {
    pub fn new(a: &Square, bits: u32) -> Self {
        let exactly = |z: &Entry| [z.re, z.im].map(|part| Float::with_val(bits, part));
        Self {
            n: a.n,
            bits,
            entries: a.entries.iter().map(exactly).collect(),
        }
    }

    pub fn from_fn(n: usize, bits: u32, mut entry: impl FnMut(usize, usize) -> Complex) -> Self {
        let parts = |at| Complex::with_val(bits, entry(at / n, at % n)).into_real_imag();
        let entries = (0..n * n).map(parts).map(Into::into).collect();
        Self { n, bits, entries }
    }

    pub fn at(&self, row: usize, column: usize) -> Complex {
        let [re, im] = &self.entries[row * self.n + column];
        Complex::with_val(self.bits, (re, im))
    }

    pub fn adjoint(&self) -> Self {
        Self::from_fn(self.n, self.bits, |i, j| self.at(j, i).conj())
    }

    /// The product entry by entry.
    pub fn weighted(&self, weights: &Self) -> Self {
        Self::from_fn(self.n, self.bits, |i, j| self.at(i, j) * weights.at(i, j))
    }

    /// The Frobenius norm, which may lie outside the range of `f64`.
    pub fn norm(&self) -> Float {
        let parts = self.entries.as_flattened().iter();
        (parts.fold(Float::new(53), |sum, part| sum + part * part)).sqrt()
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    /// value·I, of the same size and precision.
    pub fn scalar(&self, value: f64) -> Self {
        Self::new(&Square::identity(self.n).times(value), self.bits)
    }

    pub fn rounded(&self) -> Square {
        let nearest = |[re, im]: &[Float; 2]| Entry::new(re.to_f64(), im.to_f64());
        Square {
            n: self.n,
            entries: self.entries.iter().map(nearest).collect(),
        }
    }

    /// The binary exponent of the largest part; `None` for the zero matrix.
    pub fn exponent(&self) -> Option<i32> {
        self.entries
            .as_flattened()
            .iter()
            .filter_map(Float::get_exp)
            .max()
    }

    /// Changes each real and imaginary part.
    pub fn map(mut self, change: impl Fn(&mut Float)) -> Self {
        self.entries.as_flattened_mut().iter_mut().for_each(change);
        self
    }

    pub fn plus(mut self, other: &Self) -> Self {
        for (sum, term) in self
            .entries
            .as_flattened_mut()
            .iter_mut()
            .zip(other.entries.as_flattened())
        {
            *sum += term;
        }
        self
    }

    pub fn times(&self, other: &Self) -> Self {
        let n = self.n;
        let mut product = self.scalar(0.0);
        for (place, [a, b]) in self.entries.iter().enumerate() {
            let (row, inner) = (place / n, place % n);
            let sums = product.entries[row * n..][..n].iter_mut();
            for ([re, im], [c, d]) in sums.zip(&other.entries[inner * n..][..n]) {
                // (a + ib)(c + id). Skipping zeros makes real input four times as fast.
                if !a.is_zero() && !c.is_zero() {
                    *re += a * c;
                }
                if !b.is_zero() && !d.is_zero() {
                    *re -= b * d;
                }
                if !a.is_zero() && !d.is_zero() {
                    *im += a * d;
                }
                if !b.is_zero() && !c.is_zero() {
                    *im += b * c;
                }
            }
        }
        product
    }
}
