//! Any function of a small matrix, as V·f(Λ)·V⁻¹ in very high precision.
//!
//! A tiny random change gives every matrix a full set of eigenvectors (Davies 2007). They may be
//! nearly parallel, and the precision covers the digits that this costs.

use fastrand::Rng;
use rug::{Complex, Float};

use super::Precise;
use crate::square::Square;

/// Each entry changes by about 2^-NUDGE of its size.
pub const NUDGE: i32 = 160;
/// A derivative loses `NUDGE` bits to V on either side, and as many to a divided difference.
pub const BITS: u32 = 3 * NUDGE as u32 + 96;

/// A = right · diag(values) · left.
pub struct Eigen {
    pub values: Vec<Complex>,
    pub right: Precise,
    pub left: Precise,
}

type Rows = Vec<Vec<Complex>>;

pub fn number(value: f64) -> Complex {
    Complex::with_val(BITS, value)
}

pub fn modulus(z: &Complex) -> Float {
    Float::with_val(53, z.real()).hypot(&Float::with_val(53, z.imag()))
}

/// a / b. MPC's own quotient is slow where the parts differ much in size.
pub fn quotient(a: Complex, b: &Complex) -> Complex {
    a * b.clone().conj() / squared_modulus(b)
}

fn squared_modulus(z: &Complex) -> Float {
    z.real().clone().square() + z.imag().clone().square()
}

impl Eigen {
    /// `sizes` has the size of each entry, which must not be zero.
    pub fn new(a: &Square, sizes: &Square) -> Self {
        let (n, mut rng) = (a.n, Rng::with_seed(0));
        let mut entry = |i, j| {
            let nudge = Complex::with_val(BITS, (rng.f64() - 0.5, rng.f64() - 0.5)) >> NUDGE;
            nudge * sizes.at(i, j).re + Complex::with_val(53, (a.at(i, j).re, a.at(i, j).im))
        };
        let t = (0..n).map(|i| (0..n).map(|j| entry(i, j)).collect());
        let mut form = Schur {
            t: t.collect(),
            q: identity(n),
        };
        form.triangularise(&(Float::with_val(53, sizes.norm()) >> (BITS - 8)));

        let t = &form.t;
        let (mut right, mut left) = (identity(n), identity(n));
        for k in 0..n {
            let gap = |other: usize| t[k][k].clone() - &t[other][other];
            for i in (0..k).rev() {
                let sum = (i + 1..=k).fold(number(0.0), |sum, m| sum + &t[i][m] * &right[m][k]);
                right[i][k] = quotient(sum, &gap(i));
            }
            for j in k + 1..n {
                let sum = (k..j).fold(number(0.0), |sum, m| sum + &left[k][m] * &t[m][j]);
                left[k][j] = quotient(sum, &gap(j));
            }
        }
        let matrix = |rows: &Rows| Precise::from_fn(n, BITS, |i, j| rows[i][j].clone());
        let q = matrix(&form.q);
        Self {
            values: (0..n).map(|k| t[k][k].clone()).collect(),
            right: q.times(&matrix(&right)),
            left: matrix(&left).times(&q.adjoint()),
        }
    }

    /// The matrix that has these eigenvectors and other eigenvalues.
    pub fn with_values(&self, values: &[Complex]) -> Precise {
        let scaled = Precise::from_fn(values.len(), BITS, |i, j| self.right.at(i, j) * &values[j]);
        scaled.times(&self.left)
    }

    /// The derivative in the direction E of the function with these divided differences
    /// (Daleckii and Krein 1965).
    pub fn derivative(&self, differences: &Precise, e: &Precise) -> Precise {
        let inner = self.left.times(e).times(&self.right).weighted(differences);
        self.right.times(&inner).times(&self.left)
    }
}

fn identity(n: usize) -> Rows {
    let row = |i| (0..n).map(|j| number(f64::from(i == j))).collect();
    (0..n).map(row).collect()
}

/// A = Q·T·Qᴴ.
struct Schur {
    t: Rows,
    q: Rows,
}

impl Schur {
    /// The Hessenberg form, and then QR steps with Wilkinson's shift.
    fn triangularise(&mut self, negligible: &Float) {
        let n = self.t.len();
        for column in 0..n {
            for row in (column + 2..n).rev() {
                self.clear(row, column);
            }
        }
        for last in (1..n).rev() {
            for step in 1.. {
                let is_small = |row: &usize| modulus(&self.t[*row][row - 1]) <= *negligible;
                let first = (1..=last).rfind(is_small).unwrap_or(0);
                if first == last {
                    break;
                }
                assert!(step < 2000, "the oracle's QR iteration did not converge");
                let mut shift = self.shift(last);
                if step % 10 == 0 {
                    // Some matrices, such as permutations, stand still under the usual shift.
                    shift += self.t[last][last - 1].clone() * Complex::with_val(53, (0.7, 0.4));
                }
                let below = self.t[first + 1][first].clone();
                self.rotate(first, self.t[first][first].clone() - shift, below);
                for row in first + 2..=last {
                    self.clear(row, row - 2);
                }
            }
        }
    }

    /// The eigenvalue of the last 2×2 block that is nearer to its last entry.
    fn shift(&self, last: usize) -> Complex {
        let (t, above) = (&self.t, last - 1);
        let half = (t[above][above].clone() - &t[last][last]) >> 1_u32;
        let root = (half.clone().square() + &t[above][last] * &t[last][above]).sqrt();
        let [first, second] = [half.clone() + &root, half - root];
        let is_nearer = squared_modulus(&first) < squared_modulus(&second);
        (if is_nearer { first } else { second }) + &t[last][last]
    }

    /// Zeroes an entry against the one above it.
    fn clear(&mut self, row: usize, column: usize) {
        let [x, y] = [row - 1, row].map(|row| self.t[row][column].clone());
        self.rotate(row - 1, x, y);
        self.t[row][column] = number(0.0);
    }

    /// The similarity by the rotation of `at` and `at + 1` whose first column is along (x, y).
    fn rotate(&mut self, at: usize, x: Complex, y: Complex) {
        let length = (squared_modulus(&x) + squared_modulus(&y)).sqrt();
        if length.is_zero() {
            return;
        }
        let (cos, sin) = (x / &length, y / &length);
        let (cos_bar, sin_bar) = (cos.clone().conj(), sin.clone().conj());
        for column in 0..self.t.len() {
            let [x, y] = [at, at + 1].map(|row| self.t[row][column].clone());
            self.t[at][column] = x.clone() * &cos_bar + y.clone() * &sin_bar;
            self.t[at + 1][column] = y * &cos - x * &sin;
        }
        for row in self.t.iter_mut().chain(&mut self.q) {
            let (x, y) = (row[at].clone(), row[at + 1].clone());
            row[at] = x.clone() * &cos + y.clone() * &sin;
            row[at + 1] = y * &cos_bar - x * &sin_bar;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::families::Family;
    use crate::oracle::{self, blocks};
    use crate::square::Entry;

    #[test]
    fn exp_and_its_derivative_agree_with_the_series_also_without_eigenvectors() {
        let mut rng = Rng::with_seed(2);
        for family in Family::ALL {
            let (a, e) = (
                family.draw::<Entry>(5, 3.0, &mut rng),
                Family::Dense.draw::<Entry>(5, 1.0, &mut rng),
            );
            let eigen = Eigen::new(&a, &a.map(|_, _, _| 1.0.into()));
            let values = Vec::from_iter(eigen.values.iter().map(|z| z.clone().exp()));
            let differences = Precise::from_fn(5, BITS, |i, j| match i == j {
                true => values[i].clone(),
                false => {
                    (values[i].clone() - &values[j]) / (eigen.values[i].clone() - &eigen.values[j])
                }
            });
            let found = [
                eigen.with_values(&values),
                eigen.derivative(&differences, &Precise::new(&e, BITS)),
            ];
            for (found, exact) in found.iter().zip(blocks::frechet(&a, &e, &oracle::exp)) {
                assert!(found.rounded().error_from(&exact) < 1e-20, "{family:?}");
            }
        }
    }
}
