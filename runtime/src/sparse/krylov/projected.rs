//! Functions of projected matrices. Those are held as complex matrices, and computed as real ones if
//! they are.

use super::small::{self, Small, norm};
use crate::api::times::for_each_time;
use crate::api::{Matrix, Options};
use crate::base::{Error, Threads};
use crate::functions::Function;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Schur};
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use faer::c64;

/// A Hermitian eigenvalue is zero up to this many roundings of the largest. The negative side, where
/// a root has no real value, has the wider margin, in roundings of the caller's scalar.
const ZERO: [f64; 2] = [16.0, 4.0];

#[derive(Clone, Copy)]
pub struct Dense {
    pub function: Function,
    pub real: bool,
    pub threads: Threads,
    /// Of the caller's scalar, and of the one in which the projection was formed.
    roundoffs: [f64; 2],
    /// Of the second. Below it a rounding is no longer relative.
    least_normal: f64,
    /// The size of a disturbance of each entry of H, over the largest.
    noise: f64,
    /// A shift of H away from the edge of the domain, likewise. No eigenvalue is then taken for zero.
    lift: f64,
}

/// Whether f changes on the scale of its argument, and not on that of 1. These are the functions that
/// are not analytic at zero.
pub fn has_edge_at_zero(function: Function) -> bool {
    use Function::{Log, Power, Root, Sign, Sqrt};
    match function {
        Power(exponent) => exponent < 0.0 || exponent.fract() != 0.0,
        Root(degree) => degree > 1,
        _ => matches!(function, Log | Sqrt | Sign),
    }
}

impl Dense {
    pub fn new<T: Number>(engine: &Engine<T>, function: Function) -> Result<Self, Error> {
        function.family()?;
        Ok(Self {
            function,
            real: T::IS_REAL,
            threads: engine.settings.threads,
            roundoffs: [engine.input_roundoff, T::ROUNDOFF],
            least_normal: T::LEAST_NORMAL,
            noise: 0.0,
            lift: 0.0,
        })
    }

    /// The same, after each entry of H is disturbed by a few times this share of the largest.
    pub fn with_noise(self, noise: f64) -> Self {
        Self { noise, ..self }
    }

    /// The same, after each eigenvalue of H has moved from zero by this share of the largest entry.
    pub fn with_lift(self, lift: f64) -> Self {
        Self { lift, ..self }
    }

    pub fn noise(&self) -> f64 {
        self.noise
    }

    pub fn has_noise(&self) -> bool {
        self.noise != 0.0 || self.lift != 0.0
    }

    /// A function that has to settle too, where there are no probes. Some functions can be constant
    /// on the first Ritz values, so that the result stands still before the space has met the whole spectrum.
    pub fn witness(self) -> Option<Self> {
        let function = match self.function {
            Function::Expm1 => Function::Phi(1),
            Function::Sign => Function::Power(-1.0),
            _ => return None,
        };
        Some(Self { function, ..self })
    }

    /// The products that formed H round relative to its norm, however small an entry is. Zeros off
    /// the diagonal were never computed, and symmetry stays. A shift moves even the eigenvalues that the
    /// rest happens to leave alone. At a branch cut it is imaginary, to show one that may lie on either side.
    pub fn disturbed(&self, h: &Small) -> Small {
        let largest = (h.as_slice().iter()).fold(0.0_f64, |most, z| most.max(z.magnitude()));
        let largest = if largest > 0.0 {
            largest.max(self.least_normal)
        } else {
            0.0
        };
        let is_complex = || h.as_slice().iter().any(|z| z.im != 0.0) && !small::is_hermitian(h);
        let shift = match has_edge_at_zero(self.function) {
            true => c64::new(0.0, is_complex().into()),
            false => core::f64::consts::FRAC_1_SQRT_2.into(),
        };
        let trace: f64 = (0..h.rows()).map(|k| h[(k, k)].re).sum();
        let lift = (self.lift * largest).copysign(trace);
        Small::from_fn(h.rows(), h.columns(), |i, j| match h[(i, j)] {
            c64::ZERO if i != j => c64::ZERO,
            entry => {
                let along = irregular::<f64>(i.max(j) as u64, i.min(j));
                entry
                    + (shift * f64::from(i == j) + along) * self.noise * largest
                    + lift * f64::from(i == j)
            }
        })
    }

    fn options(&self) -> Options {
        Options::new().threads(self.threads.0).real(false)
    }

    /// f(z).
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn scalar(&self, z: c64) -> Result<c64, Error> {
        let exact = Self {
            noise: 0.0,
            lift: 0.0,
            ..*self
        };
        Ok(exact.evaluate(&Small::from_fn(1, 1, |_, _| z))?[(0, 0)])
    }

    /// f(H).
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn evaluate(&self, h: &Small) -> Result<Small, Error> {
        let (options, h) = (self.options(), &self.disturbed(h));
        match self.real {
            true => options
                .evaluate(&real(h), self.function)
                .map(|f| complex(&f)),
            false => options.evaluate(h, self.function),
        }
        .map_err(overflow)
    }

    /// f(tH)·b at each time.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn apply(&self, h: &Small, times: &[f64], b: &Small) -> Result<Vec<Small>, Error> {
        let h = self.disturbed(h);
        if !small::is_hermitian(&h) {
            return self.apply_as_it_stands(&h, times, b);
        }
        let form = Schur::new(&small::square(&h, self.threads)?)?;
        let mut values = Vec::from_iter((0..h.rows()).map(|k| form.t[(k, k)].re));
        if has_edge_at_zero(self.function) && self.lift == 0.0 {
            let largest = values.iter().fold(0.0_f64, |most, x| most.max(x.abs()));
            let sign = times.first().map_or(1.0, |time| time.signum());
            let [below, above] = [0, 1].map(|side| ZERO[side] * self.roundoffs[side] * largest);
            let is_zero = |x: &&mut f64| (-below..=above).contains(&(sign * **x));
            values.iter_mut().filter(is_zero).for_each(|x| *x = 0.0);
        }
        self.by_eigenvalues(&small::of_square(&form.q), &values, times, b)
    }

    /// Q·f(tΛ)·Qᴴ·b at each time.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn by_eigenvalues(
        &self,
        q: &Small,
        values: &[f64],
        times: &[f64],
        b: &Small,
    ) -> Result<Vec<Small>, Error> {
        let parts = small::product(&small::adjoint(q), b);
        let at = |&time: &f64| {
            let factors = values.iter().map(|&x| self.scalar((time * x).into()));
            let factors = factors.collect::<Result<Vec<_>, _>>()?;
            let scaled = Small::from_fn(b.rows(), b.columns(), |i, j| factors[i] * parts[(i, j)]);
            Ok(small::product(q, &scaled))
        };
        times.iter().map(at).collect()
    }

    /// f(tH)·b at each time, with no disturbance and no use of symmetry.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn apply_as_it_stands(
        &self,
        h: &Small,
        times: &[f64],
        b: &Small,
    ) -> Result<Vec<Small>, Error> {
        let (options, mut results) = (self.options(), vec![Small::zeros(0, 0); times.len()]);
        match self.real {
            true => for_each_time(&options, &real(h), self.function, times, &mut |index, f| {
                results[index] = small::product(&complex(f), b);
            }),
            false => for_each_time(&options, h, self.function, times, &mut |index, f| {
                results[index] = small::product(f, b);
            }),
        }
        .map_err(overflow)?;
        Ok(results)
    }

    /// f(H) and L_f(H, E).
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn frechet(&self, h: &Small, e: &Small) -> Result<(Small, Small), Error> {
        let (options, h) = (self.options(), &self.disturbed(h));
        match self.real {
            true => (options.frechet(&real(h), self.function, &real(e)))
                .map(|(f, l)| (complex(&f), complex(&l))),
            false => options.frechet(h, self.function, e),
        }
        .map_err(overflow)
    }

    /// The upper right block of f([[G, E], [0, K]]).
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn corner(&self, g: &Small, e: &Small, k: &Small) -> Result<Small, Error> {
        // The corner is linear in E, which must not raise the norm by which f is scaled.
        let own = Some(norm(g).max(norm(k))).filter(|&own| own > 0.0);
        let unit = norm(e) / own.unwrap_or(1.0).min(1.0);
        if unit == 0.0 {
            return Ok(e.clone());
        }
        let m = g.rows();
        let whole = self.evaluate(&block_triangle(g, |i, j| e[(i, j)] / unit, k))?;
        Ok(Small::from_fn(m, k.rows(), |i, j| whole[(i, m + j)] * unit))
    }

    /// The same for Hermitian G and K, as a derivative at diag(G, K). That needs no general Schur form.
    #[cfg_attr(not(debug_assertions), inline)]
    pub fn hermitian_corner(&self, g: &Small, e: &Small, k: &Small) -> Result<Small, Error> {
        let both = block_triangle(g, |_, _| c64::ZERO, k);
        let (m, size) = (g.rows(), both.rows());
        let direction = Small::from_fn(size, size, |i, j| match i < m && j >= m {
            true => e[(i, j - m)],
            false => c64::ZERO,
        });
        let whole = self.frechet(&both, &direction)?.1;
        Ok(Small::from_fn(m, k.rows(), |i, j| whole[(i, m + j)]))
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

/// [[G, corner], [0, K]].
fn block_triangle(g: &Small, corner: impl Fn(usize, usize) -> c64, k: &Small) -> Small {
    let (m, size) = (g.rows(), g.rows() + k.rows());
    Small::from_fn(size, size, |i, j| match (i < m, j < m) {
        (true, true) => g[(i, j)],
        (true, false) => corner(i, j - m),
        (false, false) => k[(i - m, j - m)],
        (false, true) => c64::ZERO,
    })
}

fn real(a: &Small) -> Matrix<f64> {
    Matrix::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)].re)
}

fn complex(a: &Matrix<f64>) -> Small {
    Small::from_fn(a.rows(), a.columns(), |i, j| a[(i, j)].into())
}
