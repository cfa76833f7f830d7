//! Dense matrices with chosen eigenvalues or singular values, and their functions, in MPFR.

use fastrand::Rng;
use matfun_tests::families::random_entry;
use matfun_tests::oracle::Precise;
use matfun_tests::square::{Square, Tested};
use rug::{Complex, Float};

pub const BITS: u32 = 128;

/// A unitary matrix, as three reflections.
pub struct Basis(Vec<Vec<Complex>>);

impl Basis {
    /// It acts on the first `n` rows.
    pub fn draw<T: Tested>(n: usize, rng: &mut Rng) -> Self {
        let vector = |_| {
            let entries = (0..n).map(|_| random_entry::<T>(rng));
            let entries = Vec::from_iter(entries.map(|z| Complex::with_val(BITS, (z.re, z.im))));
            let squares =
                (entries.iter()).fold(Float::new(BITS), |sum, z| sum + z.clone().norm().real());
            let scale = (2_u32 / squares).sqrt();
            entries.into_iter().map(|z| z * &scale).collect()
        };
        Self((0..3).map(vector).collect())
    }

    fn times(&self, a: Precise) -> Precise {
        self.0.iter().fold(a, |a, v| {
            let dot = |j| {
                (v.iter().enumerate()).fold(Complex::new(BITS), |sum, (i, z)| {
                    sum + z.clone().conj() * a.at(i, j)
                })
            };
            let dots = Vec::from_iter((0..a.n).map(dot));
            Precise::from_fn(a.n, BITS, |i, j| match v.get(i) {
                Some(z) => a.at(i, j) - z * &dots[j],
                None => a.at(i, j),
            })
        })
    }

    /// This·core·otherᴴ, rounded once.
    pub fn between(&self, other: &Self, n: usize, core: impl Fn(usize, usize) -> Float) -> Square {
        let transposed = Precise::from_fn(n, BITS, |i, j| core(j, i).into());
        self.times(other.times(transposed).adjoint()).rounded()
    }

    pub fn with_eigenvalues(&self, values: &[Float]) -> Square {
        self.between(self, values.len(), |i, j| {
            values[i].clone() * u32::from(i == j)
        })
    }
}

/// From 1 down to 1/condition, in equal ratios.
pub fn geometric(n: usize, condition: f64) -> Vec<f64> {
    (0..n)
        .map(|k| condition.powf(-(k as f64) / (n - 1).max(1) as f64))
        .collect()
}
