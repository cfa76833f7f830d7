//! The Schur form of a singular matrix that is not Hermitian, for its roots.
//!
//! Rounding scatters the zero eigenvalues by their condition number, and a root magnifies them: the
//! twelfth root of 10⁻¹⁶ is 0.05. The rank is not so sensitive. So a singular value decomposition
//! splits off the null space first, as Qᴴ·A·Q = [[B, C], [0, 0]], and those zeros are exact.
//!
//! B may be singular to rounding too. Then either zero has a Jordan block, and there is no root, or
//! the small eigenvalues run on into the noise, as in a product of covariances. A root of the
//! first kind comes out huge, and one of the second does not.

use super::hidden::Pencil;
use super::options::WideOptions;
use super::{sqrt, zeros};
use crate::base::Error;
use crate::linalg::schur::{Field, Schur, Square, blocks, power_near};
use core::ops::Range;
use faer::c64;

/// A singular value below this many roundings of the largest is noise, and one above the second number is not.
/// Between them the last gap decides that is at least the third.
const SURELY_NOISE: f64 = 4.0;
const SURELY_NOT: f64 = 1024.0;
const LEAST_GAP: f64 = 16.0;
/// A matrix that was formed as a product may be off by this many roundings of its norm.
const PRODUCT_ERROR: f64 = 24.0;
/// A square root is huge if the square of its norm is this many times the norm of the matrix.
pub const HUGE: f64 = 4096.0;

pub fn form<T: Field>(a: &Square<T>, settings: &WideOptions) -> Result<Schur<T>, Error> {
    let (n, roundoff) = (a.n, settings.entry_rounding());
    let mut scaled = a.copy()?;
    for column in scaled.entries.chunks_mut(n) {
        let unit = power_near(
            column
                .iter()
                .fold(0.0, |most, entry| entry.magnitude().max(most)),
        )
        .recip();
        column.iter_mut().for_each(|entry| *entry = *entry * unit);
    }
    let mut form = Schur::of(a.blank()?)?;
    let values = T::svd(scaled.view(), form.q.view_mut(), None, a.par())?;
    let rank = rank(&values, roundoff);
    // One Newton–Schulz step removes Q's distance from unitary.
    let mut defect = a.identity()?;
    defect.add_product(-1.0, &form.q.adjoint()?, &form.q);
    let step = form.q.times(&defect)?;
    form.q.add(0.5.into(), &step);
    form.t = form.enter(a)?;
    form.t
        .entries
        .chunks_mut(n)
        .for_each(|column| column[rank..].fill(T::zero()));
    if rank == 0 {
        return Ok(form);
    }
    let regular = Schur::new(&form.t.part(0..rank)?)?;
    form.commit(&regular, 0)?;

    let noise = noise(a, settings);
    let pencil = Pencil::new(&regular)?;
    // The two factorisations have added errors of their own.
    if pencil.is_within(c64::ZERO, noise * (n as f64).sqrt()) {
        reflect_noise(&mut form.t, |point| pencil.is_within(point, noise));
        if has_huge_root(&form, a.norm())? {
            return Err(Error::NoRoot);
        }
    }
    // The matrix may be regular, and so far from normal that noise takes its eigenvalues anywhere, as to zero.
    let nearest =
        blocks::eigenvalues(&regular.t).min_by(|a, b| a.modulus().total_cmp(&b.modulus()));
    let is_scattered =
        rank < n && Pencil::new(&form)?.is_within(0.5 * nearest.unwrap_or_default(), noise);
    if is_scattered && has_huge_root(&form, a.norm())? {
        return Err(Error::PrecisionLost);
    }
    Ok(form)
}

/// Whether a real matrix has a negative eigenvalue that noise may have brought there from zero. The
/// errors of a product that cancels exceed those of its own entries.
pub fn has_negative_noise<T: Field>(
    a: &Square<T>,
    form: &Schur<T>,
    settings: &WideOptions,
) -> Result<bool, Error> {
    let is_negative = |block: Range<usize>| {
        block.len() == 1
            && form.t[(block.start, block.start)].to_complex().re < 0.0
            && !form.is_exact(block.start)
    };
    Ok(T::IS_REAL
        && blocks::ranges(&form.t).any(is_negative)
        && Pencil::new(form)?.is_within(c64::ZERO, noise(a, settings)))
}

/// The norm of the errors that the entries may have.
fn noise<T: Field>(a: &Square<T>, settings: &WideOptions) -> f64 {
    PRODUCT_ERROR * settings.entry_rounding() * a.length()
}

/// The singular values fall, and belong to columns whose largest entries are near 1.
fn rank(values: &[f64], roundoff: f64) -> usize {
    let n = values.len();
    let noise = (roundoff + f64::EPSILON) * values[0];
    let count = |roundings: f64| {
        values
            .iter()
            .take_while(|&&value| value > roundings * noise)
            .count()
    };
    let (least, most) = (count(SURELY_NOT), count(SURELY_NOISE));
    let gap = |rank: usize| values[rank - 1] / values[rank].max(noise);
    // The matrix is known to be singular, so at least its last value is noise.
    (least.max(1)..=most.min(n - 1))
        .rfind(|&rank| gap(rank) >= LEAST_GAP)
        .unwrap_or(most)
}

/// Moves the eigenvalues that noise has carried into the left half-plane to their mirror images.
/// Those are the small ones, up to where the noise no longer reaches from them to zero.
fn reflect_noise<T: Field>(t: &mut Square<T>, is_reached: impl Fn(c64) -> bool) {
    let with_value = |block| (blocks::eigenvalue(t, &block), block);
    let mut left = Vec::from_iter(
        blocks::ranges(t)
            .map(with_value)
            .filter(|(value, _)| value.re < 0.0),
    );
    left.sort_by(|a, b| a.0.modulus().total_cmp(&b.0.modulus()));
    let is_noise = |value: c64| {
        [0.3, 0.6]
            .into_iter()
            .all(|share| is_reached(value * share))
    };
    let count = left.partition_point(|(value, _)| is_noise(*value));
    for index in left.drain(..count).flat_map(|(_, block)| block) {
        t[(index, index)] = -t[(index, index)].conjugate();
    }
}

fn has_huge_root<T: Field>(form: &Schur<T>, norm: f64) -> Result<bool, Error> {
    let mut form = form.complex()?;
    zeros::gather(&mut form)?;
    sqrt::in_place(&mut form.t);
    Ok(form.t.check_range().is_err() || form.t.largest() > HUGE.sqrt() * norm.sqrt())
}
