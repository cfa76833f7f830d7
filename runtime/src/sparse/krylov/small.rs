//! The projected problems. They are held as complex matrices, and computed as real ones if they are.

use crate::api::{Matrix, Options};
use crate::base::{Error, Threads};
use crate::functions::Function;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Schur, Square};
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use faer::c64;

/// Always column-major.
pub type Small = Matrix<c64>;

#[derive(Clone, Copy)]
pub struct Dense {
    pub function: Function,
    real: bool,
    threads: usize,
    /// The relative size of a disturbance of each entry of H.
    noise: f64,
}

impl Dense {
    pub fn new<T: Number>(engine: &Engine<T>, function: Function) -> Result<Self, Error> {
        function.family()?;
        Ok(Self {
            function,
            real: T::IS_REAL,
            threads: engine.settings.threads.0,
            noise: 0.0,
        })
    }

    /// The same, after each entry of H is disturbed by a few times this share.
    pub fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// A function that has to settle too. expm1 and the sign can be constant on the first Ritz
    /// values, so that the result stands still before the space has met the whole spectrum.
    pub fn witness(self) -> Option<Self> {
        let function = match self.function {
            Function::Expm1 => Function::Phi(1),
            Function::Sign => Function::Power(-1.0),
            _ => return None,
        };
        Some(Self { function, ..self })
    }

    fn disturbed(&self, h: &Small) -> Small {
        Small::from_fn(h.rows(), h.columns(), |i, j| {
            let count = 2.0 * irregular::<f64>(j as u64, i);
            h[(i, j)] * (1.0 + count * self.noise)
        })
    }

    /// f(H).
    pub fn evaluate(&self, h: &Small) -> Result<Small, Error> {
        let (options, h) = (Options::new().threads(self.threads), &self.disturbed(h));
        match self.real {
            true => options
                .evaluate(&real(h), self.function)
                .map(|f| complex(&f)),
            false => options.evaluate(h, self.function),
        }
        .map_err(overflow)
    }

    /// f(H) and L_f(H, E).
    pub fn frechet(&self, h: &Small, e: &Small) -> Result<(Small, Small), Error> {
        let (options, h) = (Options::new().threads(self.threads), &self.disturbed(h));
        match self.real {
            true => (options.frechet(&real(h), self.function, &real(e)))
                .map(|(f, l)| (complex(&f), complex(&l))),
            false => options.frechet(h, self.function, e),
        }
        .map_err(overflow)
    }

    /// The upper right block of f([[G, E], [0, K]]).
    pub fn corner(&self, g: &Small, e: &Small, k: &Small) -> Result<Small, Error> {
        // The corner is linear in E, which must not raise the norm by which f is scaled.
        let own = Some(norm(g).max(norm(k))).filter(|&own| own > 0.0);
        let unit = norm(e) / own.unwrap_or(1.0).min(1.0);
        if unit == 0.0 {
            return Ok(e.clone());
        }
        let (m, size) = (g.rows(), g.rows() + k.rows());
        let whole = self.evaluate(&Small::from_fn(size, size, |i, j| match (i < m, j < m) {
            (true, true) => g[(i, j)],
            (true, false) => e[(i, j - m)] / unit,
            (false, false) => k[(i - m, j - m)],
            (false, true) => c64::ZERO,
        }))?;
        Ok(Small::from_fn(m, k.rows(), |i, j| whole[(i, m + j)] * unit))
    }
}

/// The operator and the vectors were finite.
fn overflow(error: Error) -> Error {
    match error {
        Error::NotFinite { .. } => Error::Overflow,
        Error::PrecisionLost => Error::IllConditioned,
        other => other,
    }
}

fn real(a: &Small) -> Matrix<f64> {
    Matrix::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)].re)
}

fn complex(a: &Matrix<f64>) -> Small {
    Small::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)].into())
}

/// The leading rows of these columns, filled up with zeros.
pub fn of_columns(rows: usize, columns: &[Vec<c64>]) -> Small {
    Small::from_fn(rows, columns.len(), |i, j| {
        columns[j].get(i).copied().unwrap_or_default()
    })
}

pub fn column(a: &Small, index: usize) -> impl Iterator<Item = c64> {
    (0..a.rows()).map(move |row| a[(row, index)])
}

pub fn adjoint(a: &Small) -> Small {
    Small::from_fn(a.columns(), a.rows(), |i, j| a[(j, i)].conj())
}

/// For a few columns on either side.
pub fn product(a: &Small, b: &Small) -> Small {
    let entry = |i, j| (0..a.columns()).map(|k| a[(i, k)] * b[(k, j)]).sum();
    Small::from_fn(a.rows(), b.columns(), entry)
}

pub fn scaled(a: &Small, factor: c64) -> Small {
    Small::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)] * factor)
}

/// A + factor·B, where B is filled up with zeros to the shape of A.
pub fn plus(a: &Small, factor: f64, b: &Small) -> Small {
    Small::from_fn(a.rows(), a.columns(), |i, j| {
        match i < b.rows() && j < b.columns() {
            true => a[(i, j)] + b[(i, j)] * factor,
            false => a[(i, j)],
        }
    })
}

/// The Frobenius norm.
pub fn norm(a: &Small) -> f64 {
    let entries = a.as_slice().iter();
    let largest = entries
        .clone()
        .fold(f64::MIN_POSITIVE, |most, z| most.max(z.magnitude()));
    largest
        * entries
            .map(|z| (z / largest).norm_sqr())
            .sum::<f64>()
            .sqrt()
}

pub fn eigenvalues(h: &Small) -> Result<Vec<c64>, Error> {
    let square = Square::from_fn(h.rows(), Threads(1), |i, j| h[(i, j)])?;
    square.check_range()?;
    let form = Schur::new(&square)?;
    Ok((0..h.rows()).map(|k| form.t[(k, k)]).collect())
}
