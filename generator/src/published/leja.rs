//! Interpolation of exp at Leja–Hermite points (Caliari, Kandolf and Zivcovich 2018).

use super::tuning::{Estimate, Exponential, boundary, highest_peak};
use super::{Entry, PRECISION, Parameter, Request, leja_points};
use crate::certify::{Criterion, Threshold, exp_residual::ExpResidual};
use crate::error::Error;
use crate::math::number::{Number, add_multiple};
use crate::math::series::{self, floats, rationals};
use rug::{Float, Rational};

/// The series of exp is cut this far past the degree, where it is negligible on any segment.
const SPARE_TERMS: usize = 200;
/// That holds for points up to this size.
const FARTHEST_POINT: f64 = 32.0;

/// Where the interpolation points lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PointAxis {
    /// On [−c, c], with the c ≤ θ that gives the largest θ.
    Real,
    /// On i·[−c, c] in conjugate pairs, with c = θ.
    Imaginary,
}

/// p(x) = Σ d_k·(x − z_0)···(x − z_(k−1)), which interpolates exp at z_0 to z_m.
#[derive(Clone, Debug)]
pub struct Interpolant {
    /// p(X) = exp(X + E) with ‖E‖ ≤ tolerance·‖X‖ for ‖X‖ ≤ θ.
    pub theta: Threshold,
    /// The order of contact ℓ: the point 0 occurs ℓ + 1 times.
    pub contact: usize,
    /// The half-width c of the segment.
    pub half_width: f64,
    /// The z_k, exactly, or their imaginary parts: then each y > 0 is followed by −y.
    pub points: Vec<f64>,
    /// The real parts of the divided differences d_k. The first of a pair ±iy has the imaginary
    /// part y·d_(k+1), which cancels: the pair adds d_k + d_(k+1)·x times the real product so far.
    pub differences: Vec<Float>,
    polynomial: Vec<Rational>,
}

impl PointAxis {
    /// The least ℓ with ℓ + 1 ≥ q·(q − 1), for the largest q that degree m allows in ‖A^q‖^(1/q).
    fn default_contact(self, degree: usize) -> usize {
        let zeros = (1..)
            .map(|q| q * (q + 1))
            .take_while(|&zeros| zeros <= degree + 1);
        let contact = zeros.last().unwrap_or(1) - 1;
        contact
            + if self == Self::Imaginary {
                (degree - contact) % 2
            } else {
                0
            }
    }

    /// The real monic factors of Π (x − z_k), in order.
    fn factors(self, points: &[f64], one: &Float) -> Vec<Vec<Float>> {
        let factor = |&point: &f64| match self {
            Self::Imaginary if point < 0.0 => None,
            Self::Imaginary if point > 0.0 => Some(vec![
                one.constant(point).square(),
                one.constant(0.0),
                one.clone(),
            ]),
            _ => Some(vec![one.constant(-point), one.clone()]),
        };
        points.iter().filter_map(factor).collect()
    }

    /// The real Newton form and the monomial form of a series' remainder modulo Π (x − z_k).
    fn interpolate(self, series: &[Float], points: &[f64]) -> (Vec<Float>, Vec<Float>) {
        let factors = self.factors(points, &series[0]);
        // Each division leaves its remainder in place, below its quotient.
        let (mut newton, mut done) = (series.to_vec(), 0);
        let mut polynomial = vec![series[0].constant(0.0); points.len()];
        let mut basis = vec![series[0].clone()];
        for factor in &factors {
            let width = factor.len() - 1;
            if !factor[0].is_zero() {
                for k in (done..newton.len() - width).rev() {
                    let (low, high) = newton.split_at_mut(k + width);
                    low[k] -= &factor[0] * &high[0];
                }
            }
            for k in 0..width {
                add_multiple(&mut polynomial[k..], &newton[done + k], &basis);
            }
            done += width;
            basis = series::product(factor, &basis, done + 1);
        }
        newton.truncate(done);
        (newton, polynomial)
    }
}

pub(super) fn derive(axis: PointAxis, row: &Request) -> Result<Interpolant, Error> {
    let (degree, mirrored) = (row.degree, axis == PointAxis::Imaginary);
    let contact = row.order.unwrap_or_else(|| axis.default_contact(degree));
    Error::check_range("the order", contact, 0, degree)?;
    if mirrored && (degree - contact) % 2 == 1 {
        return Err(Request::refusal(
            "conjugate pairs need an even difference of degree and order",
        ));
    }
    let extension = leja_points::extension(contact + 1, degree - contact, mirrored);
    let unit_points = leja_points::ordered(contact + 1, &extension, mirrored);
    let points = |half_width: f64| -> Vec<f64> {
        unit_points.iter().map(|z| z * half_width + 0.0).collect()
    };
    let exponential = Exponential::new(degree, row.tolerance);
    let estimate = |half_width| {
        let (_, polynomial) = axis.interpolate(&exponential.series, &points(half_width));
        Estimate::new(
            &exponential.residual(&polynomial),
            Criterion::RelativeResidual,
            row.tolerance,
        )
    };
    let taylor = estimate(0.0).theta();
    let half_width = match axis {
        _ if contact == degree => 0.0,
        PointAxis::Imaginary => boundary(taylor / 16.0, 2.0 * taylor, |c| estimate(c).holds(c)),
        PointAxis::Real => highest_peak(1.1 * taylor, 48, 16, |c| {
            let estimate = estimate(c);
            if c == 0.0 || estimate.holds(c) {
                estimate.theta()
            } else {
                0.0
            }
        }),
    };
    certified(axis, points(half_width), half_width, row)
}

/// The same polynomial on the real axis, whose Newton form starts with Taylor's terms.
pub(super) fn with_zeros_first(row: &Request) -> Result<Interpolant, Error> {
    let mut found = derive(PointAxis::Real, row)?;
    found.points.sort_by_key(|&z| z != 0.0);
    certified(PointAxis::Real, found.points, found.half_width, row)
}

/// The interpolant at the caller's points. Each negative imaginary one moves behind its conjugate.
fn at_points(axis: PointAxis, given: &[f64], row: &Request) -> Result<Interpolant, Error> {
    let mut points = Vec::from_iter(given.iter().map(|z| z + 0.0));
    let is_valid = points.len() == row.degree + 1
        && points.contains(&0.0)
        && points.iter().all(|z| z.abs() <= FARTHEST_POINT);
    if !is_valid {
        let count = row.degree + 1;
        return Err(Request::refusal(format!(
            "this degree needs {count} points within {FARTHEST_POINT} of 0, and 0 must be among them"
        )));
    }
    if row.order.is_some() {
        return Err(Request::refusal(
            "the points fix the order of contact, so no order goes with them",
        ));
    }
    if axis == PointAxis::Imaginary {
        let count = |point: f64| given.iter().filter(|&&z| z == point).count();
        if given.iter().any(|&z| count(z) != count(-z)) {
            return Err(Request::refusal("each imaginary point needs its conjugate"));
        }
        let pair = |&y: &f64| {
            [y, -y]
                .into_iter()
                .take(usize::from(y >= 0.0) + usize::from(y > 0.0))
        };
        points = points.iter().flat_map(pair).collect();
    }
    let half_width = points.iter().fold(0.0, |most, z| z.abs().max(most));
    certified(axis, points, half_width, row)
}

fn certified(
    axis: PointAxis,
    points: Vec<f64>,
    half_width: f64,
    row: &Request,
) -> Result<Interpolant, Error> {
    let contact = points.iter().filter(|&&z| z == 0.0).count() - 1;
    let exact = series::exponential(row.degree + SPARE_TERMS);
    let (differences, polynomial) = axis.interpolate(&floats(&exact, PRECISION), &points);
    let residual =
        ExpResidual([&exact[..=contact], &rationals(&polynomial[contact + 1..])].concat());
    let theta = Threshold::certify(&residual, Criterion::RelativeResidual, row.tolerance)?;
    Ok(Interpolant {
        theta,
        contact,
        half_width,
        points,
        differences,
        polynomial: residual.0,
    })
}

pub fn entry(axis: PointAxis, row: &Request) -> Result<Entry, Error> {
    let found = match row.parameter {
        None => derive(axis, row)?,
        Some(Parameter::Points(points)) => at_points(axis, points, row)?,
        Some(_) => return Err(Request::refusal("this table's parameter is its points")),
    };
    let float = |value: f64| Float::with_val(53, value);
    Ok(Entry::polynomial(found.theta, found.polynomial)
        .with("contact", [float(found.contact as f64)])
        .with("half-width", [float(found.half_width)])
        .with("points", found.points.into_iter().map(float))
        .with("differences", found.differences))
}
