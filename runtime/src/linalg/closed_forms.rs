//! Closed forms for the diagonal and first superdiagonal of a function of a triangular matrix
//! (Al-Mohy and Higham 2009).

use crate::base::entry::{Entry, Real, size};
use crate::base::simd::HAS_VECTORS;
use core::marker::PhantomData;
use num_complex::Complex;

/// A scalar function.
pub trait ClosedForm<R> {
    /// f(z), for an entry of the diagonal whose `offset` is 1 or else 0.
    fn diagonal(&self, z: Complex<R>, offset: bool) -> Complex<R>;
    /// The corner of f([[a, b], [0, c]]), which is b·(f(a) − f(c)) / (a − c), for b ≠ 0.
    fn corner(&self, a: Complex<R>, b: Complex<R>, c: Complex<R>) -> Complex<R>;
}

/// exp for entries of type `T`, so that real ones link no sine.
pub struct Exponential<T> {
    /// `None` subtracts the offset.
    minus_one: Option<bool>,
    entry: PhantomData<T>,
}

impl<T> Exponential<T> {
    pub const MINUS_OFFSET: Self = Self {
        minus_one: None,
        entry: PhantomData,
    };

    pub fn new(minus_one: bool) -> Self {
        Self {
            minus_one: Some(minus_one),
            entry: PhantomData,
        }
    }
}

impl<R: Real, T: Entry<Real = R>> ClosedForm<R> for Exponential<T> {
    fn diagonal(&self, z: Complex<R>, offset: bool) -> Complex<R> {
        exp(T::from_complex(z), self.minus_one.unwrap_or(offset))
    }

    fn corner(&self, a: Complex<R>, b: Complex<R>, c: Complex<R>) -> Complex<R> {
        // With the larger exponential taken out, the quotient neither overflows nor cancels.
        let (high, low) = if a.re >= c.re { (a, c) } else { (c, a) };
        let half_gap = T::from_complex(low * R::of(0.5) - high * R::of(0.5));
        let (length, half_gap) = (
            if T::PARTS == 1 {
                size(half_gap)
            } else {
                half_gap.to_complex().norm()
            },
            half_gap.to_complex(),
        );
        let mut value = b;
        if length > R::epsilon() * R::epsilon() {
            let gap = T::from_complex(half_gap + half_gap);
            value = value * (exp(gap, true) * (half_gap.conj() / length) / length * R::of(0.5));
        }
        if T::PARTS == 2 && high.im != R::ZERO {
            value = value * Complex::from_polar(R::ONE, high.im);
        }
        times_exp(value, high.re)
    }
}

#[derive(Clone, Copy)]
pub enum Trigonometric {
    Cos { hyperbolic: bool, minus_one: bool },
    Sin { hyperbolic: bool },
}

impl<R: Real> ClosedForm<R> for Trigonometric {
    fn diagonal(&self, z: Complex<R>, _: bool) -> Complex<R> {
        match *self {
            Self::Cos {
                hyperbolic,
                minus_one: true,
            } => {
                let half = sine(z * R::of(0.5), hyperbolic);
                half * half * R::of(if hyperbolic { 2.0 } else { -2.0 })
            }
            Self::Cos { hyperbolic, .. } => cosine(z, hyperbolic),
            Self::Sin { hyperbolic } => sine(z, hyperbolic),
        }
    }

    fn corner(&self, a: Complex<R>, b: Complex<R>, c: Complex<R>) -> Complex<R> {
        let (hyperbolic, of_sine) = match *self {
            Self::Cos { hyperbolic, .. } => (hyperbolic, false),
            Self::Sin { hyperbolic } => (hyperbolic, true),
        };
        let (a_half, c_half) = (a * R::of(0.5), c * R::of(0.5));
        let (mean, half_gap) = (a_half + c_half, a_half - c_half);
        let length = half_gap.norm();
        let over_half_gap = |z: Complex<R>| z * (half_gap.conj() / length) / length;
        if length > R::ONE {
            // The mean of two distant points would round away the phase of the smaller.
            let value = |z| {
                if of_sine {
                    sine(z, hyperbolic)
                } else {
                    cosine(z, hyperbolic)
                }
            };
            return b * over_half_gap(value(a) * R::of(0.5) - value(c) * R::of(0.5));
        }
        let slope = match (of_sine, hyperbolic) {
            (true, _) => cosine(mean, hyperbolic),
            (false, true) => mean.sinh(),
            (false, false) => -mean.sin(),
        };
        let close = length < R::epsilon();
        b * if close {
            slope
        } else {
            slope * over_half_gap(sine(half_gap, hyperbolic))
        }
    }
}

fn sine<R: Real>(z: Complex<R>, hyperbolic: bool) -> Complex<R> {
    if hyperbolic { z.sinh() } else { z.sin() }
}

fn cosine<R: Real>(z: Complex<R>, hyperbolic: bool) -> Complex<R> {
    if hyperbolic { z.cosh() } else { z.cos() }
}

/// e^z, or with `minus_one` e^z − 1 without cancellation.
pub fn exp<R: Real, T: Entry<Real = R>>(z: T, minus_one: bool) -> Complex<R> {
    let z = z.to_complex();
    if T::PARTS == 1 || z.im == R::ZERO {
        return Complex::new(if minus_one { exp_m1(z.re) } else { z.re.exp() }, z.im);
    }
    if !minus_one || z.re > R::ONE {
        let turn = Complex::from_polar(R::ONE, z.im);
        return times_exp(turn, z.re) - if minus_one { R::ONE } else { R::ZERO };
    }
    // e^x cos y − 1 = (e^x − 1) cos y − 2 sin²(y/2)
    let (sin, cos) = z.im.sin_cos();
    let half_sin = (z.im * R::of(0.5)).sin();
    Complex::new(
        exp_m1(z.re) * cos - R::of(2.0) * half_sin * half_sin,
        z.re.exp() * sin,
    )
}

/// value · e^x, also where e^x alone is out of range.
fn times_exp<R: Real>(value: Complex<R>, x: R) -> Complex<R> {
    let whole = x.exp();
    if whole.is_normal() {
        return value * whole;
    }
    let half = (x * R::of(0.5)).exp();
    value * half * half
}

/// The exponent of a power.
#[cfg(feature = "std")]
#[derive(Clone, Copy)]
pub struct Exponent {
    pub value: f64,
    /// For a root, whose value is 1 / degree only to rounding.
    pub degree: Option<u32>,
}

/// Without vectors it is Kahan's formula, in which the errors of e^x cancel. That takes a tenth of the code.
fn exp_m1<R: Real>(x: R) -> R {
    if const { HAS_VECTORS } {
        return x.exp_m1();
    }
    match x.exp() {
        value if value == R::ONE => x,
        value if x.abs() > R::ONE => value - R::ONE,
        value => (value - R::ONE) * x / value.ln(),
    }
}
