//! Real logarithms at the negative axis.
//!
//! Two equal negative eigenvalues λ without a Jordan block are a half turn of their plane, times |λ|. That has
//! the real logarithm log|λ|·I + π·J for a quarter turn J. It is the limit of the principal one as the two
//! become λ ± iδ, so the usual method computes it.

use super::log::Logarithm;
use super::options::{Computed, WideOptions};
use super::survey::Survey;
use crate::base::{Error, Report};
use crate::linalg::schur::{Field, Schur, Square, blocks, length};

/// The Frobenius norm of AᵀA − I is within this many roundings, times √n, for a product of a few rotations.
const MOST_DEFECT: f64 = 32.0;

/// The skew logarithm of a rotation, if A is one to rounding, and turns some plane by more than a quarter.
///
/// Near a half turn the principal logarithm would magnify that rounding into a symmetric part.
pub fn of_rotation<T: Field>(
    a: &Square<T>,
    settings: &WideOptions,
) -> Result<Option<(Square<T>, Report)>, Error> {
    let allowed = |share: f64| share * (a.n as f64).sqrt();
    if (0..a.n).any(|j| (length(a.column(j)) - 1.0).abs() > allowed(settings.split())) {
        return Ok(None);
    }
    let mut defect = a.identity()?;
    defect.add_product(-1.0, &a.adjoint()?, a);
    if defect.length() > allowed(settings.split()) {
        return Ok(None);
    }
    let mut form = Schur::new(a)?;
    let is_left = blocks::eigenvalues(&form.t).any(|z| z.re < 0.0);
    let is_on_axis = blocks::eigenvalues(&form.t).any(|z| z.re < 0.0 && z.im <= settings.split());
    let is_close = defect.length() <= allowed(MOST_DEFECT * settings.entry_rounding());
    if !(is_on_axis || is_left && is_close) || pair(&mut form, settings)?.is_none() {
        return Ok(None);
    }
    let (t, mut half) = (&form.t, a.blank()?);
    for k in blocks::ranges(t)
        .filter(|block| block.len() == 2)
        .map(|block| block.start)
    {
        let sine = 0.5 * (t[(k + 1, k)] - t[(k, k + 1)]).to_complex().re;
        half[(k + 1, k)] = sine.atan2(t[(k, k)].to_complex().re).into();
    }
    let mut log = form.leave(half)?;
    log.add(-T::one(), &log.adjoint()?);
    Ok(Some((log, Report::new("schur-rotation", 0, 3))))
}

/// A real logarithm of a real matrix that has no principal one, for this `reason`.
pub fn of_pairs<T: Field>(a: &Square<T>, settings: &WideOptions, reason: Error) -> Computed<T> {
    let Survey { matrix, balancing } = Survey::new(a, false, settings)?;
    let mut form = Schur::new(&matrix)?;
    // The rank is not asked again, so the other eigenvalues must be clear of the noise.
    let noise = settings.split() * form.t.largest();
    let is_regular =
        form.is_all_exact() || blocks::eigenvalues(&form.t).all(|z| z.modulus() > noise);
    if !is_regular || pair(&mut form, settings)?.is_none_or(|pairs| pairs == 0) {
        return Err(reason);
    }
    super::domain::check_regular(&form.t)?;
    let Logarithm { value, report, .. } = Logarithm::new(&form.t, settings, false)?;
    Ok((
        balancing.undone(&form.leave(value)?)?,
        report.and_products(2),
    ))
}

/// Gathers equal negative eigenvalues into blocks just off the axis, and counts those. `None` if one is left
/// over, or has a Jordan block.
fn pair<T: Field>(form: &mut Schur<T>, settings: &WideOptions) -> Result<Option<usize>, Error> {
    let noise = f64::from(!form.is_all_exact()) * settings.split() * form.t.largest();
    let reach = |x: f64| {
        noise
            .max(-x * settings.split())
            .min(-x * settings.entry_rounding().sqrt())
    };
    let (mut centres, mut keys) = (Vec::<f64>::new(), vec![0; form.t.n]);
    for block in blocks::ranges(&form.t) {
        let z = blocks::eigenvalue(&form.t, &block);
        if z.re < 0.0 && z.im <= reach(z.re) {
            let known = centres
                .iter()
                .position(|centre| (centre - z.re).abs() <= 2.0 * reach(z.re));
            centres.extend(known.is_none().then_some(z.re));
            keys[block].fill(known.map_or(centres.len(), |place| place + 1));
        }
    }
    form.sort(&mut keys)?;
    form.hermitian = false;
    for key in 1..=centres.len() {
        let rows = keys.partition_point(|&k| k < key)..keys.partition_point(|&k| k <= key);
        let mut block = form.t.part(rows.clone())?;
        let mean = block.mean_diagonal();
        block.shift(-mean);
        if rows.len() % 2 == 1 || block.largest() > 2.0 * reach(mean.to_complex().re) {
            return Ok(None);
        }
        let (mut turns, step) = (block.blank()?, mean * (f64::EPSILON * f64::EPSILON));
        turns.shift(mean);
        for k in (0..rows.len()).step_by(2) {
            // A turn that falls just short of a half keeps its sense.
            let sense = (block[(k + 1, k)] - block[(k, k + 1)])
                .to_complex()
                .re
                .signum();
            (turns[(k + 1, k)], turns[(k, k + 1)]) = (-step * sense, step * sense);
            if step.is_zero() {
                return Ok(None);
            }
        }
        form.t.place(&turns, rows.start, rows.start);
    }
    Ok(Some(keys.iter().filter(|&&key| key > 0).count() / 2))
}
