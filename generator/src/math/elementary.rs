//! Elementary functions of power series whose coefficients are balls.
//!
//! A result encloses the Taylor coefficients for every choice of points in the argument's balls,
//! and exists only if the principal branch is analytic on the whole first ball.

use super::ball::{Ball, infinity, up};
use super::number::Number;
use super::series;
use rug::{Complex, Float};

/// Arguments stay below 2 to this power where the function grows or turns exponentially.
const LARGEST_ARGUMENT: i32 = 24;
/// Left of minus this, exp is below 2 to that power, and nothing more is said of it.
const VANISHING_BITS: i32 = 1 << 20;
/// The series of erf cancels too much at complex arguments beyond this modulus.
const LARGEST_COMPLEX_ERF: f64 = 32.0;

/// Up to this modulus cosh √z is summed, each term after the second being under ⅓ of the last.
const LARGEST_SUMMED_ROOT: f64 = 4.0;

/// Why a function is not proved analytic on a ball.
#[derive(Clone, Debug)]
pub enum Obstacle {
    /// A divisor, or the argument of a root or logarithm, may vanish. It comes with the modulus
    /// of the centre over the radius, which is least for the balls that are nearest to the zero.
    Zero(f64),
    /// The argument of a root or logarithm does not vanish, but may be negative.
    Cut,
    /// A number is too large to work with.
    Size,
}

pub type Series = Result<Vec<Ball>, Obstacle>;

/// The functions that an expression may call.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Elementary {
    Exp,
    Expm1,
    Log,
    Log1p,
    Sqrt,
    Sin,
    Cos,
    Tan,
    Sinh,
    Cosh,
    Tanh,
    Asin,
    Acos,
    Atan,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    /// cos √x and cosh √x, which have no branch point.
    CosRoot,
    CoshRoot,
}

fn not_zero(ball: &Ball) -> Result<(), Obstacle> {
    if !ball.is_finite() {
        Err(Obstacle::Size)
    } else if ball.smallest().is_zero() {
        let nearness = ball.midpoint().largest() / ball.radius();
        Err(Obstacle::Zero(nearness.to_f64().max(0.0)))
    } else {
        Ok(())
    }
}

fn off_the_cut(ball: &Ball) -> Result<(), Obstacle> {
    not_zero(ball)?;
    (!ball.meets_negative_axis())
        .then_some(())
        .ok_or(Obstacle::Cut)
}

/// The ball with any negligible part of its centre moved into the radius, as the time that MPC
/// takes grows with the spread of the exponents.
fn tamed(ball: &Ball, largest_exponent: i32) -> Result<Ball, Obstacle> {
    let size = ball.largest();
    if size >= up(1) << largest_exponent {
        return Err(Obstacle::Size);
    }
    let negligible = size.max(&(up(1) >> 4000)) >> (2 * ball.precision());
    let (mut centre, mut radius) = (ball.centre().clone(), ball.radius().clone());
    let (real, imaginary) = centre.as_mut_real_imag();
    for part in [real, imaginary] {
        if !part.is_zero() && *part.as_abs() < negligible {
            *part = part.constant(0.0);
            radius = up(&radius + &negligible);
        }
    }
    Ok(Ball::of(ball.precision(), centre).widened(&radius))
}

pub fn product(left: &[Ball], right: &[Ball]) -> Vec<Ball> {
    series::product(left, right, left.len().min(right.len()))
}

pub fn quotient(numerator: &[Ball], denominator: &[Ball]) -> Series {
    not_zero(&denominator[0])?;
    let terms = numerator.len().min(denominator.len());
    Ok(series::quotient(&numerator[..terms], denominator, terms))
}

/// The series of a constant, as long as `like`.
pub fn constant(like: &[Ball], value: Ball) -> Vec<Ball> {
    let mut series = vec![value.constant(0.0); like.len()];
    series[0] = value;
    series
}

fn reciprocal(g: &[Ball]) -> Series {
    quotient(&constant(g, g[0].constant(1.0)), g)
}

/// shift + factor·g.
fn affine(shift: f64, factor: f64, g: &[Ball]) -> Vec<Ball> {
    let mut result: Vec<_> = g.iter().map(|c| c.constant(factor) * c).collect();
    result[0] = g[0].constant(shift) + &result[0];
    result
}

/// Coefficient k of the h with h′ = slope·g′, which needs those of `slope` below k.
fn integrated(g: &[Ball], slope: &[Ball], k: usize) -> Ball {
    let mut sum = g[0].constant(0.0);
    for j in (1..=k).filter(|&j| !g[j].vanishes()) {
        sum.add_product(&(g[j].constant(j as f64) * &g[j]), &slope[k - j]);
    }
    sum / &g[0].constant(k as f64)
}

/// φ(g), from the series of φ′(g) and from φ at a point. The mean value theorem gives the radius.
fn integral(
    g: &[Ball],
    slope: impl Fn(&[Ball]) -> Series,
    at: impl Fn(&Complex) -> Ball,
) -> Series {
    let mut g = g.to_vec();
    g[0] = tamed(&g[0], 4000)?;
    let slope = slope(&g)?;
    let value = at(g[0].centre()).widened(&up(&slope[0].largest() * g[0].radius()));
    let rest = (1..g.len()).map(|k| integrated(&g, &slope, k));
    Ok(std::iter::once(value).chain(rest).collect())
}

pub fn exp(g: &[Ball]) -> Series {
    let mut result = vec![if g[0].real_ends()[1] < -VANISHING_BITS {
        g[0].constant(0.0).widened(&(up(1) >> VANISHING_BITS))
    } else {
        let argument = tamed(&g[0], LARGEST_ARGUMENT)?;
        let value = Ball::of(argument.precision(), argument.centre().exp_ref());
        let spread = up(&value.largest() * &up(argument.radius().exp_m1_ref()));
        value.widened(&spread)
    }];
    for k in 1..g.len() {
        result.push(integrated(g, &result, k));
    }
    Ok(result)
}

fn log(g: &[Ball]) -> Series {
    let slope = |g: &[Ball]| off_the_cut(&g[0]).and_then(|()| reciprocal(g));
    integral(g, slope, |z| Ball::of(z.prec().0, z.ln_ref()))
}

fn sqrt(g: &[Ball]) -> Series {
    let argument = tamed(&g[0], 4000)?;
    off_the_cut(&argument)?;
    // With |h| ≤ r < |z|, |√(z + h) − √z| ≤ √|z| − √(|z| − r) ≤ r/√|z|.
    let value = Ball::of(argument.precision(), argument.centre().sqrt_ref());
    let spread = up(argument.radius() / &value.smallest());
    let mut result = vec![value.widened(&spread)];
    let twice = result[0].clone() + &result[0];
    for k in 1..g.len() {
        let mut cross = twice.constant(0.0);
        (1..k).for_each(|j| cross.add_product(&result[j], &result[k - j]));
        result.push((g[k].clone() - &cross) / &twice);
    }
    Ok(result)
}

/// sin g and cos g, or with `hyperbolic` sinh g and cosh g.
fn waves(g: &[Ball], hyperbolic: bool) -> Result<[Vec<Ball>; 2], Obstacle> {
    let argument = tamed(&g[0], LARGEST_ARGUMENT)?;
    let (bits, z, r) = (argument.precision(), argument.centre(), argument.radius());
    let [odd, even] = if hyperbolic {
        [Ball::of(bits, z.sinh_ref()), Ball::of(bits, z.cosh_ref())]
    } else {
        [Ball::of(bits, z.sin_ref()), Ball::of(bits, z.cos_ref())]
    };
    // By the addition theorems, and as cosh r − 1 ≤ r·sinh r/2.
    let spread = |own: &Ball, other: &Ball| {
        let slope = up(&own.largest() * &(r.clone() >> 1u32) + &other.largest());
        own.clone().widened(&up(&slope * &up(r.sinh_ref())))
    };
    let (mut sine, mut cosine) = (vec![spread(&odd, &even)], vec![spread(&even, &odd)]);
    for k in 1..g.len() {
        let next = integrated(g, &sine, k);
        sine.push(integrated(g, &cosine, k));
        cosine.push(if hyperbolic { next } else { -next });
    }
    Ok([sine, cosine])
}

/// 2/√π.
fn erf_factor(bits: u32) -> Series {
    let root = sqrt(&[Ball::pi(bits)])?;
    Ok(vec![root[0].constant(2.0) / &root[0]])
}

/// erf z = 2/√π·Σ (−1)^k·z^(2k+1)/(k!·(2k + 1)).
fn erf_at(z: &Complex) -> Ball {
    let bits = z.prec().0;
    if z.imag().is_zero() {
        return real_value(z, |x| {
            Float::with_val_round(bits, x.erf_ref(), rug::float::Round::Nearest)
        });
    }
    let size = Ball::of(bits, z).largest().to_f64() + 1.0;
    let wide = bits + (3.0 * size * size).min(4000.0) as u32;
    let (z, factor) = (Ball::of(wide, z), erf_factor(wide));
    let Some(factor) = factor.ok().filter(|_| size <= LARGEST_COMPLEX_ERF + 1.0) else {
        return z.widened(&infinity());
    };
    let (square, mut term, mut sum) = (-(z.clone() * &z), z.clone(), z);
    let mut k = 0.0;
    // From 2|z|² on each term is at most half the last, so the last bounds the rest.
    while k < 2.0 * size * size || term.largest() > sum.largest() >> bits {
        k += 1.0;
        term = term * &square / &square.constant(k);
        sum = term.clone() / &term.constant(2.0 * k + 1.0) + &sum;
    }
    (sum.widened(&term.largest()) * &factor[0]).at_precision(bits)
}

/// The ball about a function of the real part that MPFR rounds correctly.
fn real_value(z: &Complex, function: impl Fn(&Float) -> (Float, std::cmp::Ordering)) -> Ball {
    let (value, rounding) = function(z.real());
    let centre = Complex::with_val(z.prec(), value);
    Ball::new(centre, (rounding, std::cmp::Ordering::Equal), up(0))
}

fn erf_slope(g: &[Ball]) -> Series {
    let factor = erf_factor(g[0].precision())?;
    let bell = exp(&affine(0.0, -1.0, &product(g, g)))?;
    Ok(bell.into_iter().map(|c| c * &factor[0]).collect())
}

/// On the real axis it is not 1 − erf, which cancels to nothing far to the right.
fn erfc_at(z: &Complex) -> Ball {
    let bits = z.prec().0;
    if !z.imag().is_zero() {
        return Ball::of(bits, 1) - &erf_at(z);
    }
    real_value(z, |x| {
        Float::with_val_round(bits, x.erfc_ref(), rug::float::Round::Nearest)
    })
}

/// cosh √g. Away from 0 either root will do, so it takes the one whose cut is not in the way.
fn cosh_root(g: &[Ball]) -> Series {
    let z = &g[0];
    if z.largest() > LARGEST_SUMMED_ROOT {
        let [_, even] = match sqrt(g) {
            Ok(root) => waves(&root, true)?,
            Err(_) => waves(&sqrt(&affine(0.0, -1.0, g))?, false)?,
        };
        return Ok(even);
    }
    // Taylor's coefficient j at z is the sum over m of binomial(j + m, j)·z^m/(2j + 2m)!.
    let coefficient = |j: usize| {
        let first = (1..=2 * j).fold(z.constant(1.0), |c, k| c / &z.constant(k as f64));
        let negligible = first.largest() >> z.precision();
        let (mut term, mut sum, mut m) = (first.clone(), first, 0);
        while term.largest() > negligible {
            term = term * z / &z.constant((2 * (m + 1) * (2 * (j + m) + 1)) as f64);
            (sum, m) = (sum + &term, m + 1);
        }
        sum.widened(&term.largest())
    };
    let mut step = g.to_vec();
    step[0] = z.constant(0.0);
    let mut result = constant(g, z.constant(0.0));
    for j in (0..g.len()).rev() {
        result = product(&result, &step);
        result[0] = coefficient(j);
    }
    Ok(result)
}

impl Elementary {
    /// The series of this function of `g`.
    pub fn of(self, g: &[Ball]) -> Series {
        let bits = g[0].precision();
        // The inverse functions are cut exactly where 1 ± g² is negative.
        let inverse = |sign: f64| {
            move |g: &[Ball]| {
                let sum = affine(1.0, sign, &product(g, g));
                off_the_cut(&sum[0]).and_then(|()| reciprocal(&sum))
            }
        };
        let inverse_root =
            |sign: f64| move |g: &[Ball]| reciprocal(&sqrt(&affine(1.0, sign, &product(g, g)))?);
        match self {
            Self::Exp => exp(g),
            Self::Expm1 => Ok(affine(-1.0, 1.0, &exp(g)?)),
            Self::Log => log(g),
            Self::Log1p => log(&affine(1.0, 1.0, g)),
            Self::Sqrt => sqrt(g),
            Self::Sin | Self::Sinh => waves(g, self == Self::Sinh).map(|[sine, _]| sine),
            Self::Cos | Self::Cosh => waves(g, self == Self::Cosh).map(|[_, cosine]| cosine),
            Self::Tan | Self::Tanh => {
                let [sine, cosine] = waves(g, self == Self::Tanh)?;
                quotient(&sine, &cosine)
            }
            Self::Asin => integral(g, inverse_root(-1.0), |z| Ball::of(bits, z.asin_ref())),
            Self::Acos => {
                let slope = |g: &[Ball]| Ok(affine(0.0, -1.0, &inverse_root(-1.0)(g)?));
                integral(g, slope, |z| Ball::of(bits, z.acos_ref()))
            }
            Self::Atan => integral(g, inverse(1.0), |z| Ball::of(bits, z.atan_ref())),
            Self::Asinh => integral(g, inverse_root(1.0), |z| Ball::of(bits, z.asinh_ref())),
            Self::Acosh => {
                let root = |shift: f64, g: &[Ball]| sqrt(&affine(shift, 1.0, g));
                let slope = |g: &[Ball]| reciprocal(&product(&root(-1.0, g)?, &root(1.0, g)?));
                integral(g, slope, |z| Ball::of(bits, z.acosh_ref()))
            }
            Self::Atanh => integral(g, inverse(-1.0), |z| Ball::of(bits, z.atanh_ref())),
            Self::CosRoot => cosh_root(&affine(0.0, -1.0, g)),
            Self::CoshRoot => cosh_root(g),
            Self::Erf => integral(g, erf_slope, erf_at),
            Self::Erfc => integral(g, |g| Ok(affine(0.0, -1.0, &erf_slope(g)?)), erfc_at),
        }
    }
}
