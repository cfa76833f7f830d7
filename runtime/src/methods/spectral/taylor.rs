//! A function of a triangular matrix with close eigenvalues, by its Taylor series (Davies and Higham 2003).

use crate::base::Error;
use crate::functions::Derivatives;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Square};
use faer::c64;

/// The series ends here at the latest. That reaches as far as the range of the exponential.
const MOST_TERMS: usize = 2048;
/// The bound of the remainder looks this many derivatives ahead. Not far above, k! overflows.
const MOST_AHEAD: usize = 160;

pub const NOT_FINITE: Error =
    Error::Parameter("the function or one of its derivatives is not finite at an eigenvalue");

pub struct Series {
    pub value: Square<c64>,
    /// Irregular entries, each of the size that the error of the value's has.
    pub noise: Square<c64>,
}

/// The series about the mean eigenvalue, until a bound of its remainder is negligible. The function
/// is taken to change little over a distance of `scale`.
pub fn sum(t: &Square<c64>, f: Derivatives, scale: f64, seed: u64) -> Result<Series, Error> {
    let (centre, mut offset) = (t.mean_diagonal(), t.copy()?);
    offset.shift(-centre);
    let (mut value, mut power, growth) = (t.blank()?, t.identity()?, growth(t));
    let (mut noise, mut settled) = (t.blank()?, 0);
    let has_gaps = (0..t.n).any(|k| t[(k, k)] != t[(0, 0)]);
    for order in 0..MOST_TERMS {
        let coefficient = f(centre, order);
        if !coefficient.is_finite() {
            return Err(if order < t.n {
                NOT_FINITE
            } else {
                Error::NoConvergence
            });
        }
        value.add(coefficient, &power);
        value.check_range()?;
        // Each entry must settle too, as undoing a balancing may magnify any of them.
        settled += 1;
        for (noise, entry) in noise.entries.iter_mut().zip(&power.entries) {
            let term = (coefficient * entry).magnitude();
            settled *= usize::from(term <= noise.re.max(f64::MIN_POSITIVE));
            noise.re += f64::EPSILON * term;
        }
        let (last, negligible) = (
            coefficient.modulus() * power.norm(),
            0.5 * f64::EPSILON * value.norm(),
        );
        power = power.times(&offset)?;
        power.scale(1.0 / (order + 1) as f64);
        let next = power.norm();
        // The powers of tiny gaps underflow, while the derivatives near a singularity grow as fast.
        let is_lost = |z: c64| {
            z.modulus().min(f64::MAX) * f64::MIN_POSITIVE > negligible.max(f64::MIN_POSITIVE)
        };
        if next < f64::MIN_POSITIVE && has_gaps && is_lost(f(centre, order + 1)) {
            break;
        }
        // A small term alone proves nothing, as a derivative may vanish at the centre.
        if next == 0.0
            || settled >= 2
                && last <= negligible
                && is_flat(t, f, order + 1, negligible / next / growth)
        {
            return Ok(Series { value, noise }.finish(t, f, scale, seed));
        }
    }
    Err(Error::NoConvergence)
}

impl Series {
    /// Puts the function's own values on the diagonal. Where the series misses them, as it does across
    /// a branch cut or round a pole, it also misses the slopes between them, and that share of every entry.
    fn finish(mut self, t: &Square<c64>, f: Derivatives, scale: f64, seed: u64) -> Self {
        let (centre, mut miss, mut radius) = (t.mean_diagonal(), 0.0_f64, scale);
        // Smaller values may be the noise of a function that vanishes there.
        let mut size = 1.0_f64;
        for k in 0..t.n {
            let own = f(t[(k, k)], 0);
            size = size.max(own.modulus());
            miss = miss.max((own - self.value[(k, k)]).modulus());
            radius = radius.max((t[(k, k)] - centre).modulus());
            self.value[(k, k)] = own;
            self.noise[(k, k)] = (f64::EPSILON * own.modulus()).into();
        }
        for column in 0..t.n {
            for row in 0..column {
                let [link, entry] = [t, &self.value].map(|matrix| matrix[(row, column)].modulus());
                self.noise[(row, column)].re += miss * (link / radius).max(entry / size);
            }
        }
        for (at, entry) in self.noise.entries.iter_mut().enumerate() {
            *entry *= irregular::<f64>(seed, at);
        }
        self
    }
}

/// ‖(I − |N|)⁻¹‖₁ for the part N of T above its diagonal.
fn growth(t: &Square<c64>) -> f64 {
    let mut sums: Vec<f64> = Vec::new();
    for column in 0..t.n {
        let terms = sums
            .iter()
            .zip(t.column(column))
            .map(|(sum, z)| sum * z.modulus());
        sums.push(1.0 + terms.sum::<f64>());
    }
    sums.into_iter().fold(0.0, f64::max)
}

/// Whether |f^(order + r)(λ)| / r! is within this bound at each eigenvalue, for every r below the size.
fn is_flat(t: &Square<c64>, f: Derivatives, order: usize, bound: f64) -> bool {
    let mut factorial = 1.0;
    (0..t.n.min(MOST_AHEAD.saturating_sub(order) + 1)).all(|further| {
        factorial *= further.max(1) as f64;
        (0..t.n).all(|k| f(t[(k, k)], order + further).modulus() <= bound * factorial)
    })
}
