//! The table-free exponential in arbitrary precision.

use super::plan::Powers;
use super::{NumberSystem, recover};
use crate::base::Error;
use crate::base::view::check_length;
use astro_float_num::{BigFloat, RoundingMode, Sign, WORD_BIT_SIZE};
use num_complex::Complex;

const MOST_BITS: usize = 1 << 14;
/// Entries are below 2 to this power, which bounds the squarings.
const LARGEST_EXPONENT: i32 = 1 << 10;
/// Beside these, the working precision has two bits for each squaring.
const GUARD_BITS: usize = 64;
const NEAREST: RoundingMode = RoundingMode::ToEven;

type Number = Complex<BigFloat>;

/// The exponential of an n×n row-major matrix, to `bits` bits relative to its norm where it is
/// well conditioned. A real matrix has zeros for imaginary parts, which cost next to nothing.
///
/// The method is [`Method::TaylorOnTheFly`](crate::Method::TaylorOnTheFly), with guard bits.
///
/// # Errors
/// [`Error::Length`], [`Error::NotFinite`] and [`Error::Overflow`]. [`Error::Parameter`] unless
/// `bits` is from 1 to 16,384 and every entry is below 2¹⁰²⁴.
///
/// ```
/// use matfun::{BigFloat, Complex};
/// let entry = |value| Complex::new(BigFloat::from_f64(value, 64), BigFloat::new(64));
/// let e = matfun::exp_precise(2, &[0.0, 3.0, 0.0, 0.0].map(entry), 400)?;
/// assert_eq!(e[1], entry(3.0));
/// # Ok::<(), matfun::Error>(())
/// ```
pub fn exp_precise(
    n: usize,
    entries: &[Complex<BigFloat>],
    bits: usize,
) -> Result<Vec<Complex<BigFloat>>, Error> {
    check_length(n, n, entries.len())?;
    if let Some(at) = entries.iter().position(|entry| !is_finite(entry)) {
        return Err(Error::NotFinite {
            row: at / n,
            column: at % n,
        });
    }
    let largest = entries
        .iter()
        .filter_map(|entry| Precise(bits).exponent(entry))
        .fold(0, i32::max);
    if !(1..=MOST_BITS).contains(&bits) || largest > LARGEST_EXPONENT {
        return Err(Error::Parameter(
            "the bits must be from 1 to 16384, and the entries below 2^1024",
        ));
    }
    if n == 0 {
        return Ok(Vec::new());
    }
    let lost = largest as usize + n.ilog2() as usize + 1;
    let arithmetic = Precise(bits + GUARD_BITS + 2 * lost);
    let (mut result, _) = super::exp(&arithmetic, n, entries, -((bits + lost + 2) as f64))?;
    for part in result
        .iter_mut()
        .flat_map(|entry| [&mut entry.re, &mut entry.im])
    {
        part.set_precision(bits, NEAREST)
            .map_err(|_| Error::Overflow)?;
    }
    if result.iter().all(is_finite) {
        Ok(result)
    } else {
        Err(Error::Overflow)
    }
}

fn is_finite(number: &Number) -> bool {
    [&number.re, &number.im]
        .iter()
        .all(|part| !part.is_nan() && !part.is_inf())
}

/// With this many bits.
struct Precise(usize);

impl Precise {
    /// a · b + sum.
    fn add_product(&self, a: &BigFloat, b: &BigFloat, sum: BigFloat) -> BigFloat {
        if a.is_zero() || b.is_zero() {
            return sum;
        }
        a.mul(b, self.0, NEAREST).add(&sum, self.0, NEAREST)
    }
}

impl NumberSystem for Precise {
    type Number = Number;

    fn number(&self, value: f64) -> Number {
        Complex::new(BigFloat::from_f64(value, self.0), BigFloat::new(self.0))
    }

    fn times_plus(&self, a: &Number, b: &Number, c: &Number) -> Number {
        Complex::new(
            self.add_product(
                &a.re,
                &b.re,
                self.add_product(&a.im.neg(), &b.im, c.re.clone()),
            ),
            self.add_product(&a.re, &b.im, self.add_product(&a.im, &b.re, c.im.clone())),
        )
    }

    fn scaled(&self, a: &Number, divisor: f64, exponent: i32) -> Number {
        let mut divisor = BigFloat::from_f64(divisor, self.0);
        divisor.set_exponent(divisor.exponent().unwrap_or(0).saturating_sub(exponent));
        Complex::new(
            a.re.div(&divisor, self.0, NEAREST),
            a.im.div(&divisor, self.0, NEAREST),
        )
    }

    fn exponent(&self, a: &Number) -> Option<i32> {
        // Capped, so that the exponents of powers cannot leave an i32.
        let parts = [&a.re, &a.im].into_iter().filter(|part| !part.is_zero());
        parts
            .filter_map(BigFloat::exponent)
            .max()
            .map(|exponent| exponent.max(-(1 << 20)))
    }

    fn approximate(&self, a: &Number) -> Complex<f64> {
        let approximate = |part: &BigFloat| match part.as_raw_parts() {
            Some(([.., top], _, sign, exponent, _)) if !part.is_zero() => {
                let size = *top as f64 * (f64::from(exponent) - WORD_BIT_SIZE as f64).exp2();
                if sign == Sign::Neg { -size } else { size }
            }
            _ => 0.0,
        };
        Complex::new(approximate(&a.re), approximate(&a.im))
    }

    /// The same method at size 1, with no shift.
    fn exp(&self, a: &Number) -> Result<Number, Error> {
        let mut powers = Powers::new(self, 1, vec![a.clone()]);
        let plan = powers.plan(-(self.0 as f64))?;
        Ok(recover(self, 1, &powers, plan, &self.number(1.0))?
            .0
            .swap_remove(0))
    }

    fn product(&self, n: usize, a: &[Number], b: &[Number]) -> Result<Vec<Number>, Error> {
        let entry = |at: usize| {
            let terms = a[at / n * n..][..n]
                .iter()
                .zip(b[at % n..].iter().step_by(n));
            terms.fold(self.number(0.0), |sum, (a, b)| self.times_plus(a, b, &sum))
        };
        let product: Vec<_> = (0..n * n).map(entry).collect();
        if product.iter().all(is_finite) {
            Ok(product)
        } else {
            Err(Error::Overflow)
        }
    }
}
