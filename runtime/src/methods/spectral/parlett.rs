//! The Schur–Parlett method for any analytic function (Davies and Higham 2003).
//!
//! Close eigenvalues are gathered in clusters, on which a Taylor series gives f. Sylvester equations
//! give the rest. Both can lose digits: a series over a wide cluster cancels, and far from normality the
//! equations magnify each rounding. They are linear, so the same equations for noise in place of f tell
//! the error. Where it is large, wider and narrower clusters are tried.

use super::options::Estimated;
use super::taylor::{self, NOT_FINITE};
use crate::base::{Error, Report};
use crate::functions::Derivatives;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Schur, Square, power_near, sylvester};
use faer::c64;

/// At first, eigenvalues this close share a cluster.
pub const CLOSE: f64 = 0.1;
/// The gap changes by this factor from one attempt to the next.
const STEP: f64 = 4.0;
/// A result with this relative error is good.
const GOOD: f64 = 16.0 * f64::EPSILON;
/// An error is at most this many times its estimate.
const MARGIN: f64 = 16.0;

const NOT_REAL: Error =
    Error::Parameter("the function of this real matrix is not real; complex input would work");

/// The mean place of a cluster, by which it is sorted with few exchanges, and its first member.
type Key = (usize, usize);

/// f(A) from one choice of clusters.
struct Attempt {
    value: Square<c64>,
    /// An estimate in the Frobenius norm.
    error: f64,
}

/// With an estimate of its relative error.
pub fn evaluate<T: Field>(form: &Schur<T>, f: Derivatives) -> Estimated<T> {
    let (result, report, error) = of_complex(form.complex()?, f)?;
    result.check_range()?;
    let dropped = |z: &c64| (z - T::from_complex(*z).to_complex()).modulus();
    let allowed = f64::EPSILON.sqrt().max(MARGIN * error) * result.length();
    if result
        .entries
        .iter()
        .map(dropped)
        .any(|part| part > allowed)
    {
        return Err(NOT_REAL);
    }
    let narrow = Square::from_fn(result.n, result.threads, |i, j| {
        T::from_complex(result[(i, j)])
    })?;
    Ok((narrow, report, error))
}

fn of_complex(mut form: Schur<c64>, f: Derivatives) -> Estimated<c64> {
    if !(0..form.t.n).all(|k| f(form.t[(k, k)], 0).is_finite()) {
        return Err(NOT_FINITE);
    }
    if form.hermitian {
        let values = Vec::from_iter(form.real_diagonal().map(|x| f(x.into(), 0)));
        return Ok((
            form.compose(&values)?,
            Report::new("eigenvalues", 0, 1),
            0.0,
        ));
    }
    // Near the top of the range, F·T could overflow where F does not.
    let largest = (0..form.t.n)
        .map(|k| f(form.t[(k, k)], 0).magnitude())
        .fold(1.0, f64::max);
    let unit = power_near(largest.sqrt());
    let scaled = |z, order| f(z, order) / unit;
    // A series fails on a cluster that is wide beside its distance from a singularity.
    let (mut gap, narrowest) = (CLOSE, count(&clusters(&form.t, 0.0)));
    let mut best = loop {
        let keys = clusters(&form.t, gap);
        let tried = count(&keys);
        match Attempt::new(&mut form, keys, &scaled) {
            Ok(attempt) => break attempt,
            Err(error) if tried == narrowest => return Err(error),
            Err(_) => {}
        }
        while count(&clusters(&form.t, gap)) == tried {
            gap /= STEP;
        }
    };
    for factor in [STEP, STEP.recip()] {
        best = best.improve(&mut form, (gap, factor), &scaled)?;
    }
    best.value.check_range()?;
    // A function that vanishes on the spectrum has no digit to lose.
    if MARGIN * best.error > best.value.length().max(f64::EPSILON.sqrt() / unit) {
        return Err(Error::PrecisionLost);
    }
    let error = best.error / best.value.length().max(f64::MIN_POSITIVE);
    best.value.scale(unit);
    Ok((best.value, Report::new("schur-parlett", 0, 2), error))
}

impl Attempt {
    /// It reorders the form.
    fn new(form: &mut Schur<c64>, mut keys: Vec<Key>, f: Derivatives) -> Result<Self, Error> {
        form.sort(&mut keys)?;
        let [value, noise] = by_clusters(&form.t, &keys, f)?;
        Ok(Self {
            value: form.leave(value)?,
            error: noise.length().min(f64::MAX),
        })
    }

    /// Whether the relative error is at most this.
    fn is_within(&self, share: f64) -> bool {
        self.value.check_range().is_ok() && self.error <= share * self.value.length()
    }

    /// Multiplies the gap by this factor until the result is good, or clearly worse than the best.
    fn improve(
        mut self,
        form: &mut Schur<c64>,
        (mut gap, factor): (f64, f64),
        f: Derivatives,
    ) -> Result<Self, Error> {
        let size = form.t.largest();
        let mut last_count = count(&clusters(&form.t, gap));
        let gaps = f64::EPSILON * size..STEP * size;
        while !self.is_within(GOOD) && gap.is_normal() {
            if factor > 1.0 && gap >= gaps.end || factor < 1.0 && gap <= gaps.start {
                break;
            }
            gap *= factor;
            let keys = clusters(&form.t, gap);
            if core::mem::replace(&mut last_count, count(&keys)) == last_count {
                continue;
            }
            let other = Self::new(form, keys, f).ok();
            let Some(other) = other.filter(|other| other.error <= MARGIN * self.error) else {
                // Far from normality, the equations between a few wide clusters are the worst of all.
                if factor > 1.0 && last_count > 1 {
                    gap = STEP * size / factor;
                    continue;
                }
                break;
            };
            // The estimate trusts the derivatives, so a result must also lie within the error of the last.
            let mut change = other.value.copy()?;
            change.add(-c64::ONE, &self.value);
            let agrees = change.length() <= MARGIN * self.error;
            if other.error < self.error && (agrees || !self.is_within(MARGIN.recip())) {
                self = other;
            }
        }
        Ok(self)
    }
}

fn count(keys: &[Key]) -> usize {
    let firsts = keys.iter().enumerate().filter(|(row, key)| key.1 == *row);
    firsts.count()
}

/// Eigenvalues share a cluster if a chain of steps up to this gap joins them.
fn clusters(t: &Square<c64>, gap: f64) -> Vec<Key> {
    let (mut keys, mut free) = (vec![(0, 0); t.n], Vec::from_iter(0..t.n));
    while let Some(first) = free.pop() {
        let (mut members, mut visited) = (vec![first], 0);
        while let Some(&member) = members.get(visited) {
            let close =
                |other: &mut usize| (t[(*other, *other)] - t[(member, member)]).modulus() <= gap;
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

/// F and its noise. F commutes with T, so T₁₁·F₁₂ − F₁₂·T₂₂ = F₁₁·T₁₂ − T₁₂·F₂₂.
fn by_clusters(t: &Square<c64>, keys: &[Key], f: Derivatives) -> Result<[Square<c64>; 2], Error> {
    let cuts = (1..t.n).filter(|&row| keys[row - 1] != keys[row]);
    let Some(cut) = cuts.min_by_key(|row| row.abs_diff(t.n / 2)) else {
        let series = taylor::sum(t, f, CLOSE, keys[0].1 as u64)?;
        return Ok([series.value, series.noise]);
    };
    let mut both = [t.blank()?, t.blank()?];
    for range in [0..cut, cut..t.n] {
        let parts = by_clusters(&t.part(range.clone())?, &keys[range.clone()], f)?;
        for (whole, part) in both.iter_mut().zip(&parts) {
            whole.place(part, range.start, range.start);
        }
    }
    let ((upper, link, _, lower), par) = (t.view().split_at(cut, cut), t.par());
    let couple = |whole: &mut Square<c64>| {
        let (first, mut corner, _, second) = whole.view_mut().split_at_mut(cut, cut);
        c64::product(corner.as_mut(), true, 1.0, [first.as_ref(), link], par);
        c64::product(corner.as_mut(), true, -1.0, [link, second.as_ref()], par);
        sylvester::solve([upper, lower], -1.0, corner, par);
    };
    let [mut value, mut noise] = both;
    couple(&mut value);
    // Each equation is rounded too. Its terms are those of F·T and T·F, of which one or two lead.
    let largest = |entries: &mut dyn Iterator<Item = c64>| {
        entries.fold(0.0, |most, z| z.magnitude().max(most))
    };
    let of_rows = Vec::from_iter((0..cut).map(|i| largest(&mut (i + 1..t.n).map(|k| t[(i, k)]))));
    for column in cut..t.n {
        let of_column = largest(&mut t.column(column)[..column].iter().copied());
        for (row, of_row) in of_rows.iter().enumerate() {
            let size = value[(row, column)].magnitude() * of_row.min(of_column);
            noise[(row, column)] =
                (f64::EPSILON * size * irregular::<f64>(row as u64, column)).into();
        }
    }
    couple(&mut noise);
    Ok([value, noise])
}
