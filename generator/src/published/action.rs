//! The polynomials from which the runtime computes exp(A)·v.

use super::exp_taylor::{ACTION_DEGREE, taylor_thresholds};
use super::leja::{self, Interpolant, PointAxis};
use super::row::Request;
use crate::certify::Threshold;
use crate::error::Error;
use crate::math::Tolerance;

/// A sum that stops early makes up for the degrees between these, and Taylor's for those below.
const LEAST_DEGREE: usize = 15;
const DEGREE_STEP: usize = 10;

/// Each entry gives one interpolant of each degree: that of the order of contact with the largest θ.
///
/// The order ℓ admits ‖A^q‖^(1/q) for q·(q − 1) ≤ ℓ + 1, so 1 serves q = 2 and 19 serves q = 5. For
/// higher q few points are left to place, and Taylor's polynomial does as well.
const CONTACTS: [(PointAxis, &[usize]); 3] = [
    (PointAxis::Real, &[1, 2]),
    (PointAxis::Real, &[19]),
    (PointAxis::Imaginary, &[1]),
];

/// The degree and the order of one more, with its zeros first. It serves q = 7 and finds that a matrix is
/// nilpotent, for a caller who asks for Leja's method by name (Caliari, Kandolf and Zivcovich 2018, Table 5.10).
const ZEROS_FIRST: (usize, usize) = (53, 41);

pub struct Action {
    /// By degree, from 1.
    pub taylor: Vec<Threshold>,
    /// Those that differ from Taylor's polynomial.
    pub leja: Vec<(PointAxis, Interpolant)>,
}

pub fn derive(tolerance: &Tolerance) -> Result<Action, Error> {
    let mut leja = Vec::new();
    for (axis, contacts) in CONTACTS {
        for degree in (LEAST_DEGREE..=ACTION_DEGREE).step_by(DEGREE_STEP) {
            let mut best: Option<Interpolant> = None;
            for &contact in contacts.iter().filter(|&&contact| contact < degree) {
                let request = Request {
                    degree,
                    order: Some(contact),
                    parameter: None,
                    tolerance,
                };
                let found = leja::derive(axis, &request)?;
                if (best.as_ref()).is_none_or(|best| best.theta.lower() < found.theta.lower()) {
                    best = Some(found);
                }
            }
            let distinct = best.filter(|best| best.contact < degree);
            leja.extend(distinct.map(|best| (axis, best)));
        }
    }
    let request = Request {
        degree: ZEROS_FIRST.0,
        order: Some(ZEROS_FIRST.1),
        parameter: None,
        tolerance,
    };
    leja.push((PointAxis::Real, leja::with_zeros_first(&request)?));
    Ok(Action {
        taylor: taylor_thresholds(tolerance)?,
        leja,
    })
}
