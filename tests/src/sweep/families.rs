//! Small structured matrices of the kinds that users bring. Their entries are exact.

use fastrand::Rng;

use crate::square::{Entry, Square};

pub struct Member {
    pub family: &'static str,
    pub a: Square,
    /// For a graded matrix, the unit of each row and column.
    pub units: Option<Vec<f64>>,
}

type Draw = fn(&mut Source) -> Square;

const FAMILIES: &[(&str, Draw)] = &[
    ("graph Laplacian", Source::laplacian),
    ("one edge", Source::edge),
    ("Markov generator", Source::generator),
    ("permutation", Source::permutation),
    ("Pauli strings", Source::pauli),
    ("Kronecker product", Source::kronecker),
    ("companion", Source::companion),
    ("Toeplitz", Source::toeplitz),
    ("banded", Source::banded),
    ("triangular", Source::triangular),
    ("projector", Source::projector),
    ("low rank", Source::low_rank),
    ("covariance", Source::covariance),
    ("product of covariances", Source::covariance_product),
    ("small integers", Source::integers),
    ("skew", Source::skew),
    ("repeated eigenvalues", Source::repeated),
    ("nilpotent", Source::nilpotent),
    ("mixed units", Source::mixed_units),
    (GRADED, Source::definite),
];
const GRADED: &str = "covariance in mixed units";

pub fn draw(complex: bool, rng: &mut Rng) -> Member {
    let (family, make) = FAMILIES[rng.usize(..FAMILIES.len())];
    let n = [1, 2, 2, 2, 3, 3, 3, 4, 4, 4, 5, 5, 6, 7, 8][rng.usize(..15)];
    let mut source = Source {
        n,
        complex,
        rng: rng.fork(),
    };
    // Zero blocks come in as padding.
    let a = Some(make(&mut source))
        .filter(|a| a.norm() > 0.0)
        .unwrap_or(Square::identity(n));
    let units = (family == GRADED).then(|| source.units());
    let unit = |k: usize| units.as_ref().map_or(1.0, |units| units[k]);
    let a = a.map(|i, j, z| z * unit(i) * unit(j));
    let units = units.as_ref().map(|_| roots_of_diagonal(&a));
    Member { family, a, units }
}

/// Matrices in mixed units as floating point leaves them, and so symmetric only to rounding or not at all.
const ROUNDED_FAMILIES: &[(&str, Draw)] = &[
    (
        "covariance, symmetric to rounding",
        Source::rounded_covariance,
    ),
    (
        "covariance, symmetric to many roundings",
        Source::noisy_covariance,
    ),
    ("covariance with scaled rows", Source::scaled_rows),
    ("chain with scaled rows", Source::scaled_chain),
    (
        "indefinite, symmetric to rounding",
        Source::rounded_indefinite,
    ),
];

/// Of up to 12 rows.
pub fn draw_rounded(complex: bool, rng: &mut Rng) -> Member {
    let (family, make) = ROUNDED_FAMILIES[rng.usize(..ROUNDED_FAMILIES.len())];
    let n = [2, 3, 3, 4, 4, 5, 6, 8, 9, 12][rng.usize(..10).min(rng.usize(..14))];
    let rng = rng.fork();
    let a = make(&mut Source { n, complex, rng });
    let units = Some(roots_of_diagonal(&a));
    Member { family, a, units }
}

/// A matrix of up to 8 rows with a strong diagonal of either sign. Its rows and columns have unrelated units.
pub fn draw_unsymmetric(complex: bool, rng: &mut Rng) -> Member {
    let (n, rng) = (rng.usize(2..=8), rng.fork());
    let mut source = Source { n, complex, rng };
    let (rows, columns, a) = (source.real_units(), source.real_units(), source.integers());
    let signs = Vec::from_iter((0..n).map(|_| if source.rng.u8(..4) == 0 { -1.0 } else { 1.0 }));
    let a = a.map(|i, j, z| {
        (z + f64::from(i == j) * signs[i] * (a.norm() + 0.5)) * (rows[i] * columns[j]).sqrt()
    });
    let (family, units) = ("unrelated units", Some(roots_of_diagonal(&a)));
    Member { family, a, units }
}

struct Source {
    n: usize,
    complex: bool,
    rng: Rng,
}

impl Source {
    fn integer(&mut self, most: i32) -> Entry {
        let [re, im] = [(); 2].map(|()| f64::from(self.rng.i32(-most..=most)));
        Entry::new(re, if self.complex { im } else { 0.0 })
    }

    fn units(&mut self) -> Vec<f64> {
        let most = self.rng.i32(2..=24);
        Vec::from_iter((0..self.n).map(|_| 2_f64.powi(self.rng.i32(-most..=most))))
    }

    fn integers(&mut self) -> Square {
        let most = [1, 2, 9, 100][self.rng.usize(..4)];
        Square::from_fn(self.n, |_, _| self.integer(most))
    }

    /// Sparse rates, either small integers or spread over many orders of magnitude.
    fn rates(&mut self) -> Square {
        let (density, spread) = (self.rng.f64(), [0, 0, 8, 20][self.rng.usize(..4)]);
        Square::from_fn(self.n, |i, j| {
            let rate = f64::from(self.rng.i32(1..5) << self.rng.i32(0..=spread));
            (rate * f64::from(i != j && self.rng.f64() < density)).into()
        })
    }

    fn generator(&mut self) -> Square {
        with_zero_row_sums(&self.rates())
    }

    fn laplacian(&mut self) -> Square {
        let rates = self.rates();
        with_zero_row_sums(&rates.map(|i, j, _| -rates.at(i.max(j), i.min(j))))
    }

    fn edge(&mut self) -> Square {
        let ends = [(); 2].map(|()| self.rng.usize(..self.n));
        let is_edge = |i, j| i != j && ends.contains(&i) && ends.contains(&j);
        with_zero_row_sums(&Square::from_fn(self.n, |i, j| {
            (-f64::from(is_edge(i, j))).into()
        }))
    }

    fn permutation(&mut self) -> Square {
        let mut order = Vec::from_iter(0..self.n);
        self.rng.shuffle(&mut order);
        let phases = if self.complex {
            4
        } else {
            self.rng.usize(1..3)
        };
        let phase = [Entry::ONE, -Entry::ONE, Entry::I, -Entry::I];
        Square::from_fn(self.n, |i, j| {
            phase[self.rng.usize(..phases)] * f64::from(order[i] == j)
        })
    }

    fn pauli(&mut self) -> Square {
        let y = Square::real([[0.0, -1.0], [1.0, 0.0]]);
        let letters = [
            Square::identity(2),
            Square::real([[0.0, 1.0], [1.0, 0.0]]),
            Square::real([[1.0, 0.0], [0.0, -1.0]]),
            y.map(|_, _, z| if self.complex { z * Entry::I } else { z }),
        ];
        let qubits = self.n.ilog2().max(1);
        let mut sum = Square::identity(1 << qubits).times(0.0);
        for _ in 0..self.rng.usize(1..4) {
            let string = (0..qubits).fold(Square::identity(1), |string, _| {
                kronecker(&string, &letters[self.rng.usize(..4)])
            });
            sum = sum.minus(&string.times(self.rng.i32(1..4).into()));
        }
        sum
    }

    fn kronecker(&mut self) -> Square {
        let sizes = [2, self.n.div_ceil(2)];
        let [a, b] = sizes.map(|n| Square::from_fn(n, |_, _| self.integer(2)));
        match self.rng.bool() {
            true => kronecker(&a, &b),
            false => {
                kronecker(&a, &Square::identity(b.n)).minus(&kronecker(&Square::identity(2), &b))
            }
        }
    }

    /// Of a polynomial with small integer roots or coefficients.
    fn companion(&mut self) -> Square {
        let (n, mut coefficients) = (self.n, vec![Entry::ONE]);
        let from_roots = self.rng.bool();
        for _ in 0..n {
            let value = self.integer(7);
            coefficients.push(if from_roots { Entry::ZERO } else { value });
            for k in (1..coefficients.len()).rev().filter(|_| from_roots) {
                coefficients[k] = coefficients[k] - value * coefficients[k - 1];
            }
        }
        Square::from_fn(n, |i, j| match i {
            0 => -coefficients[j + 1],
            _ => f64::from(i == j + 1).into(),
        })
    }

    fn toeplitz(&mut self) -> Square {
        let (n, width) = (self.n, self.rng.usize(1..=self.n));
        let diagonals = Vec::from_iter((0..2 * n).map(|_| self.integer(3)));
        Square::from_fn(n, |i, j| {
            diagonals[n + i - j] * f64::from(i.abs_diff(j) <= width)
        })
    }

    fn banded(&mut self) -> Square {
        let [below, above] = [(); 2].map(|()| self.rng.usize(..3));
        (self.integers()).map(|i, j, z| z * f64::from(i <= j + below && j <= i + above))
    }

    fn triangular(&mut self) -> Square {
        let coupling = f64::from(1 << self.rng.i32(0..8));
        (self.integers()).map(|i, j, z| z * if i < j { coupling } else { f64::from(i == j) })
    }

    /// Hides a structure by a similarity whose inverse has integer entries too.
    fn disguised(&mut self, mut a: Square) -> Square {
        for _ in 0..self.rng.usize(..=2 * self.n) {
            let ([to, from], factor) =
                ([(); 2].map(|()| self.rng.usize(..self.n)), self.integer(1));
            if to != from {
                a = a.map(|i, j, z| z + factor * a.at(from, j) * f64::from(i == to));
                a = a.map(|i, j, z| z - factor * a.at(i, to) * f64::from(j == from));
            }
        }
        a
    }

    /// Oblique, or with equal rows as the limit of a Markov chain has them.
    fn projector(&mut self) -> Square {
        let n = self.n;
        if self.rng.bool() {
            let diagonal = Square::from_fn(n, |i, j| f64::from(self.rng.bool() && i == j).into());
            return self.disguised(diagonal);
        }
        let mut row = vec![0.0; n];
        (0..64).for_each(|_| row[self.rng.usize(..n)] += 1.0 / 64.0);
        Square::from_fn(n, |_, j| row[j].into())
    }

    /// A matrix of which only some columns are not zero.
    fn thin(&mut self) -> Square {
        let rank = self.rng.usize(1..=self.n);
        Square::from_fn(self.n, |_, j| self.integer(4) * f64::from(j < rank))
    }

    fn low_rank(&mut self) -> Square {
        self.thin().product(&self.thin().adjoint())
    }

    fn covariance(&mut self) -> Square {
        let factor = self.thin();
        factor.product(&factor.adjoint())
    }

    fn definite(&mut self) -> Square {
        self.covariance().shifted(4.0.into())
    }

    fn covariance_product(&mut self) -> Square {
        self.covariance().product(&self.covariance())
    }

    fn skew(&mut self) -> Square {
        let a = self.integers();
        a.minus(&a.adjoint())
    }

    /// With or without Jordan blocks.
    fn repeated(&mut self) -> Square {
        let (values, links) = ([(); 2].map(|()| self.integer(4)), self.rng.f64());
        let cut = self.rng.usize(..=self.n);
        let form = Square::from_fn(self.n, |i, j| match i == j {
            true => values[usize::from(i < cut)],
            false => f64::from(i + 1 == j && self.rng.f64() < 2.0 * links - 1.0).into(),
        });
        self.disguised(form)
    }

    fn nilpotent(&mut self) -> Square {
        let longest = self.rng.usize(2..5);
        let form = Square::from_fn(self.n, |i, j| {
            f64::from(i + 1 == j && j % longest > 0).into()
        });
        self.disguised(form)
    }

    /// Units that are no powers of two.
    fn real_units(&mut self) -> Vec<f64> {
        let most = f64::from(self.rng.i32(0..=24));
        Vec::from_iter((0..self.n).map(|_| (most * (2.0 * self.rng.f64() - 1.0)).exp2()))
    }

    fn rounded_covariance(&mut self) -> Square {
        let units = self.real_units();
        self.definite().map(|i, j, z| z * units[i] * units[j])
    }

    /// As the inverse of a covariance comes out.
    fn noisy_covariance(&mut self) -> Square {
        let noise = f64::EPSILON * f64::from(self.rng.i32(2..16)).exp2();
        (self.rounded_covariance()).map(|_, _, z| z * (1.0 + noise * self.rng.f64()))
    }

    fn scaled_rows(&mut self) -> Square {
        let units = self.real_units();
        self.definite().map(|i, _, z| z * units[i])
    }

    fn scaled_chain(&mut self) -> Square {
        let (units, diagonal) = (self.real_units(), f64::from(self.rng.i32(2..5)));
        let entry = |i: usize, j| [diagonal, -1.0].get(i.abs_diff(j)).copied().unwrap_or(0.0);
        Square::from_fn(self.n, |i, j| (entry(i, j) * units[i]).into())
    }

    fn rounded_indefinite(&mut self) -> Square {
        let (units, a) = (self.real_units(), self.integers());
        let diagonal = Vec::from_iter(
            (0..self.n).map(|_| a.norm() * if self.rng.bool() { 1.0 } else { -1.0 } + 0.5),
        );
        a.map(|i, j, z| if i == j { diagonal[i].into() } else { z + a.at(j, i).conj() } * units[i] * units[j])
    }

    /// The same system with its variables in other units.
    fn mixed_units(&mut self) -> Square {
        let units = self.units();
        self.integers().map(|i, j, z| z * units[i] / units[j])
    }
}

fn roots_of_diagonal(a: &Square) -> Vec<f64> {
    Vec::from_iter((0..a.n).map(|k| a.at(k, k).norm().sqrt()))
}

fn with_zero_row_sums(a: &Square) -> Square {
    let sum = |i| (0..a.n).map(|j| a.at(i, j)).sum::<Entry>();
    a.map(|i, j, z| if i == j { z - sum(i) } else { z })
}

fn kronecker(a: &Square, b: &Square) -> Square {
    Square::from_fn(a.n * b.n, |i, j| {
        a.at(i / b.n, j / b.n) * b.at(i % b.n, j % b.n)
    })
}
