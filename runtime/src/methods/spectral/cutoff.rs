//! A function of a Hermitian matrix whose small eigenvalues count as a floor, or as zeros that stay zero.
//!
//! Either is another function g of the eigenvalues, so the derivative has the slopes of g between them. Those
//! are zero between two eigenvalues that are held.

use super::options::{Cutoff, WideOptions};
use super::triangular::{at, corner};
use super::zeros::roundings;
use crate::base::entry::Real;
use crate::base::{Error, Shape};
use crate::functions::Spectral;
use crate::linalg::schur::{Field, MIXED_UNITS, Schur, Square};
use crate::linalg::structure::{average_with_adjoint, first_asymmetry};
use core::f64::consts::LN_2;
use faer::c64;

/// The entries of a Gram matrix are off by a few roundings of their variances, and that moves an eigenvalue
/// by up to this many times √n. It also bounds the asymmetry.
const NOISE: f64 = 16.0;

/// An eigenvalue, where f is taken in its place, and the value.
#[derive(Clone, Copy)]
struct Point {
    eigenvalue: f64,
    argument: f64,
    value: c64,
    is_held: bool,
}

pub struct WithCutoff<T> {
    form: Schur<T>,
    points: Vec<Point>,
}

impl<T: Field> WithCutoff<T> {
    /// With the value, for the caller's matrix times 2^`exponent`.
    pub fn new(
        a: &Square<T>,
        exponent: i32,
        function: Spectral,
        settings: &WideOptions,
    ) -> Result<(Self, Square<T>), Error> {
        let (shape, root) = (Shape::packed(a.n), (a.n as f64).sqrt());
        let (share, largest) = (NOISE * root * settings.entry_rounding(), a.largest());
        let allowed = |_, _| (share + 2.0 * settings.roundoff) * largest;
        if let Some((row, column)) = first_asymmetry(&a.entries, shape, allowed) {
            return Err(Error::NotHermitian { row, column });
        }
        let mut a = a.copy()?;
        average_with_adjoint(&mut a.entries, shape);
        a.check_range()?;
        let form = Schur::new(&a)?;
        let radius = form.real_diagonal().fold(0.0, |most, x| x.abs().max(most));
        // Only in a graded matrix do the errors of the form follow the units, too.
        let own =
            f64::from(!a.has_units_beyond(MIXED_UNITS)) * f64::EPSILON * roundings(a.n) * radius;
        let is_noise = |k: usize, x: f64| {
            let terms = form.q.column(k).iter().enumerate();
            let variance: f64 = terms
                .map(|(i, q)| q.squared_modulus() * a[(i, i)].modulus())
                .sum();
            x.abs()
                <= own
                    + share * variance
                    + 2.0 * settings.roundoff * f64::from(x < 0.0) * root * radius
        };
        // Undoing the scaling shifts a logarithm, also where it is to stay zero.
        let shift = f64::from(matches!(function, Spectral::Log)) * f64::from(exponent) * LN_2;
        let zero = Point {
            eigenvalue: 0.0,
            argument: 0.0,
            value: shift.into(),
            is_held: true,
        };
        let point = |(k, eigenvalue): (usize, f64)| {
            let (argument, is_held) = match settings.cutoff {
                Some(Cutoff::Floor(floor)) => {
                    let floor = floor.times_power_of_two(exponent);
                    (eigenvalue.max(floor), eigenvalue <= floor)
                }
                _ if is_noise(k, eigenvalue) => return Ok(zero),
                _ => (eigenvalue, false),
            };
            let value = at(function, argument.into());
            match argument {
                0.0 if !function.takes_zero() => Err(Error::Singular),
                _ if T::IS_REAL && value.im != 0.0 => Err(Error::NegativeEigenvalue),
                _ => Ok(Point {
                    eigenvalue,
                    argument,
                    value,
                    is_held,
                }),
            }
        };
        let points: Vec<Point> = form
            .real_diagonal()
            .enumerate()
            .map(point)
            .collect::<Result<_, _>>()?;
        let value = form.compose(&Vec::from_iter(
            points.iter().map(|point| T::from_complex(point.value)),
        ))?;
        value.check_range()?;
        Ok((Self { form, points }, value))
    }

    pub fn differentiate(&self, e: &Square<T>, function: Spectral) -> Result<Square<T>, Error> {
        self.form.weigh(e, &|i, j, entry| {
            let (x, y, above) = (self.points[i], self.points[j], entry.to_complex());
            let between = |above| {
                corner(
                    function,
                    [x.argument.into(), y.argument.into()],
                    [x.value, y.value],
                    above,
                )
            };
            T::from_complex(match (x.is_held, y.is_held) {
                (true, true) => c64::ZERO,
                (false, false) => between(above),
                _ if x.argument.min(y.argument) <= 0.0 => {
                    above / (x.eigenvalue - y.eigenvalue) * (x.value - y.value)
                }
                _ => between(above * ((x.argument - y.argument) / (x.eigenvalue - y.eigenvalue))),
            })
        })
    }
}
