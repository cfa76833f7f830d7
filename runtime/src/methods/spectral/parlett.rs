//! The Schur–Parlett method for any analytic function (Davies and Higham 2003).
//!
//! Close eigenvalues are gathered in blocks, on which a Taylor series gives f. The blocks are far
//! enough apart for Sylvester equations to give the rest.

use super::Computed;
use crate::base::{Error, Report};
use crate::functions::{Derivatives, Spectral};
use crate::linalg::schur::{Field, Schur, Square, power_near, sylvester};
use faer::c64;

/// Eigenvalues this close share a block. It trades the length of the series against the
/// separation of the blocks.
pub const CLOSE: f64 = 0.1;
/// The highest derivative that is asked for. Not far above it, k! overflows.
const HIGHEST_DERIVATIVE: usize = 160;

const NOT_FINITE: Error =
    Error::Parameter("the function or one of its derivatives is not finite at an eigenvalue");
const NOT_REAL: Error =
    Error::Parameter("the function of this real matrix is not real; complex input would work");

pub fn evaluate<T: Field>(form: &Schur<T>, f: Derivatives) -> Computed<T> {
    let (result, report) = of_complex(form.complex()?, f)?;
    result.check_range()?;
    let dropped = |z: &c64| (z - T::from_complex(*z).to_complex()).modulus();
    if result.entries.iter().map(dropped).fold(0.0, f64::max)
        > f64::EPSILON.sqrt() * result.largest()
    {
        return Err(NOT_REAL);
    }
    let narrow = Square::from_fn(result.n, result.threads, |i, j| {
        T::from_complex(result[(i, j)])
    })?;
    Ok((narrow, report))
}

fn of_complex(mut form: Schur<c64>, f: Derivatives) -> Computed<c64> {
    if !(0..form.t.n).all(|k| f(form.t[(k, k)], 0).is_finite()) {
        return Err(NOT_FINITE);
    }
    if form.hermitian {
        return super::hermitian(&form, Spectral::Analytic(f));
    }
    let mut clusters = clusters(&form.t);
    form.sort(&mut clusters)?;
    // Near the top of the range, F·T could overflow where F does not.
    let largest = (0..form.t.n)
        .map(|k| f(form.t[(k, k)], 0).magnitude())
        .fold(1.0, f64::max);
    let unit = power_near(largest.sqrt());
    let value = by_clusters(&form.t, &clusters, &|z, order| f(z, order) / unit)?;
    let mut result = form.leave(value)?;
    result.scale(unit);
    Ok((result, Report::new("schur-parlett", 0, 2)))
}

/// For each eigenvalue the mean place of its cluster, which as a key needs few exchanges, and the
/// cluster's first member.
fn clusters(t: &Square<c64>) -> Vec<(usize, usize)> {
    let (mut keys, mut free) = (vec![(0, 0); t.n], Vec::from_iter(0..t.n));
    while let Some(first) = free.pop() {
        let (mut members, mut visited) = (vec![first], 0);
        while let Some(&member) = members.get(visited) {
            let close =
                |other: &mut usize| (t[(*other, *other)] - t[(member, member)]).modulus() <= CLOSE;
            members.extend(free.extract_if(.., close));
            visited += 1;
        }
        let place = members.iter().sum::<usize>() / members.len();
        members
            .iter()
            .for_each(|&member| keys[member] = (place, first));
    }
    keys
}

/// F commutes with T, so T₁₁·F₁₂ − F₁₂·T₂₂ = F₁₁·T₁₂ − T₁₂·F₂₂.
fn by_clusters(
    t: &Square<c64>,
    keys: &[(usize, usize)],
    f: Derivatives,
) -> Result<Square<c64>, Error> {
    let cuts = (1..t.n).filter(|&row| keys[row - 1] != keys[row]);
    let Some(cut) = cuts.min_by_key(|row| row.abs_diff(t.n / 2)) else {
        return taylor(t, f);
    };
    let mut value = t.blank()?;
    for range in [0..cut, cut..t.n] {
        let part = by_clusters(&t.part(range.clone())?, &keys[range.clone()], f)?;
        value.place(&part, range.start, range.start);
    }
    let (upper, link, _, lower) = t.view().split_at(cut, cut);
    let (first, mut corner, _, second) = value.view_mut().split_at_mut(cut, cut);
    c64::product(corner.as_mut(), false, 1.0, [first.as_ref(), link], t.par());
    c64::product(
        corner.as_mut(),
        true,
        -1.0,
        [link, second.as_ref()],
        t.par(),
    );
    sylvester::solve([upper, lower], -1.0, corner, t.par());
    Ok(value)
}

/// The series about the mean eigenvalue, until a bound of its remainder is negligible.
fn taylor(t: &Square<c64>, f: Derivatives) -> Result<Square<c64>, Error> {
    let (centre, mut offset) = (t.mean_diagonal(), t.copy()?);
    offset.shift(-centre);
    let (mut sum, mut power, growth) = (t.blank()?, t.identity()?, growth(t));
    for order in 0..HIGHEST_DERIVATIVE {
        let coefficient = f(centre, order);
        if !coefficient.is_finite() {
            return Err(if order < t.n {
                NOT_FINITE
            } else {
                Error::NoConvergence
            });
        }
        sum.add(coefficient, &power);
        sum.check_range()?;
        let (last, negligible) = (
            coefficient.modulus() * power.norm(),
            0.5 * f64::EPSILON * sum.norm(),
        );
        power = power.times(&offset)?;
        power.scale(1.0 / (order + 1) as f64);
        // A small term alone proves nothing, as a derivative may vanish at the centre.
        let next = power.norm();
        if next == 0.0
            || last <= negligible && growth * next * steepest(t, f, order + 1) <= negligible
        {
            (0..t.n).for_each(|k| sum[(k, k)] = f(t[(k, k)], 0));
            return Ok(sum);
        }
    }
    Err(Error::NoConvergence)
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

/// The largest |f^(order + r)(λ)| / r! over the eigenvalues, and r below the size.
fn steepest(t: &Square<c64>, f: Derivatives, order: usize) -> f64 {
    let (mut most, mut factorial) = (0.0, 1.0);
    for further in 0..t.n.min(HIGHEST_DERIVATIVE + 1 - order) {
        factorial *= further.max(1) as f64;
        let sizes = (0..t.n).map(|k| f(t[(k, k)], order + further).modulus() / factorial);
        most = sizes.fold(most, f64::max);
    }
    most
}
