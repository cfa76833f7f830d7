//! Eigenvalues at the edge of a function's domain that rounding has moved away from it.
//!
//! Rounding moves an eigenvalue with a Jordan block of size k by the k-th root of ε, so the Schur
//! form does not show where it was. But A − zI stays singular to working precision there: with its
//! null vectors u and v, |uᴴ(A − zI)v| ≈ ε·|u|ᵀ|A||v|. That test goes entry by entry, so it passes
//! over the tiny singular values of graded and triangular matrices, which are right.

use crate::base::Error;
use crate::functions::Spectral;
use crate::linalg::estimate::irregular;
use crate::linalg::schur::{Field, Schur, Square, blocks, length};
use faer::c64;

/// Eigenvalues are suspects within this share of the largest entry, which covers blocks of size 10
/// in double precision, or within the second for entries of fewer digits.
const SUSPECT: [f64; 2] = [1.0 / 32.0, 1.0 / 4.0];
/// Each costs a few products of a matrix with a vector.
const MOST_SUSPECTS: usize = 16;
/// The solves step aside from z by this share of the largest entry, to avoid a pivot of zero.
const LEAST_STEP: f64 = f64::EPSILON / 16.0;
/// A step of this many roundings, of the form and of the entries, clears the noise that makes equal
/// eigenvalues look like a Jordan block.
const CLEARING_STEP: [f64; 2] = [4096.0, 32.0];
/// A null vector may leave this many times that step.
const RESIDUAL: f64 = 64.0;
/// The test's own arithmetic may be off by this many epsilons.
const ROUNDINGS: f64 = 4.0;
/// The Schur form may be off by this many epsilons of its largest entry.
const FORM_ERROR: f64 = 64.0;
/// The errors of the entries are independent, so they add up to at most this many times the root
/// of the sum of their squares.
const DEVIATIONS: f64 = 4.0;
/// The null vectors of a Jordan block are orthogonal, to within this many times √ε.
const ORTHOGONAL: f64 = 32.0;
/// The edge is clear if a change of this share of the largest entry reaches none of this many points.
const CLEARANCE: (f64, usize) = (1.0 / (1 << 20) as f64, 3);

/// The point of the edge that is nearest to an eigenvalue, or `None` if that needs no look.
type Edge = fn(c64) -> Option<c64>;

/// A point of the edge that is an eigenvalue, to working precision.
pub struct EdgePoint {
    pub point: c64,
    /// How far rounding may have moved it, or `None` if it has a Jordan block.
    pub radius: Option<f64>,
}

/// The terms uᵢ·aᵢⱼ·vⱼ of a sum that is zero at a singular matrix.
#[derive(Default)]
pub struct Terms {
    moduli: f64,
    squares: f64,
}

impl Terms {
    #[inline]
    pub fn add(&mut self, modulus: f64) {
        self.moduli += modulus;
        self.squares += modulus * modulus;
    }

    /// How far their sum may be off, if each entry of A has this relative error.
    pub fn uncertainty(&self, error: f64) -> f64 {
        ROUNDINGS * f64::EPSILON * self.moduli
            + error * self.moduli.min(DEVIATIONS * self.squares.sqrt())
    }
}

/// Looks at the points to which `edge` takes the eigenvalues, where those are near. The entries of A
/// may have this relative `error`.
pub fn search<T: Field>(
    a: &Square<T>,
    form: &Schur<T>,
    error: f64,
    edge: Edge,
) -> Result<Vec<EdgePoint>, Error> {
    if form.hermitian {
        return Ok(Vec::new());
    }
    let is_coarse = error > CLEARING_STEP[0] * f64::EPSILON;
    let (reach, mut suspects) = (
        SUSPECT[usize::from(is_coarse)] * form.t.largest(),
        Vec::new(),
    );
    for block in blocks::ranges(&form.t) {
        let value = blocks::eigenvalue(&form.t, &block);
        if let Some(point) = edge(value)
            && (value - point).modulus() <= reach
            && !form.is_exact(block.start)
        {
            suspects.push(((value - point).modulus(), point));
        }
    }
    if suspects.is_empty() {
        return Ok(Vec::new());
    }
    suspects.sort_by(|a, b| a.0.total_cmp(&b.0));
    suspects.dedup_by_key(|suspect| suspect.1);
    let (pencil, points) = (Pencil::new(form)?, suspects.iter().take(MOST_SUSPECTS));
    let (mut found, mut whole) = (Vec::new(), None);
    for &(_, point) in points {
        let vectors = pencil.null_vectors(point, LEAST_STEP);
        if let Some(vectors) = vectors.filter(|found| found.1 <= RESIDUAL * clearing(error)) {
            let form = whole.take().map_or_else(|| form.complex(), Ok)?;
            found.extend(pencil.examine((a, &form.q), error, edge, (point, vectors)));
            whole = Some(form);
        }
    }
    Ok(found)
}

fn clearing(error: f64) -> f64 {
    (CLEARING_STEP[0] * f64::EPSILON).max(CLEARING_STEP[1] * error)
}

/// Whether the spectrum is so far from the edge of the function's domain, also under a large change
/// of A, that rounding leaves the result several digits. It tries the points nearest to an eigenvalue.
pub fn is_clear<T: Field>(form: &Schur<T>, function: Spectral) -> Result<bool, Error> {
    let nearest = |z: c64| match function {
        Spectral::Sign => c64::new(0.0, z.im),
        _ => z.re.min(0.0).into(),
    };
    let mut values = Vec::from_iter(blocks::eigenvalues(&form.t));
    // The side of the cut is settled for an eigenvalue on it.
    let distance = |z: &c64| (z - nearest(*z)).modulus();
    values.retain(|z| distance(z) > 0.0);
    values.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let mut points = Vec::from_iter(
        values
            .into_iter()
            .take(CLEARANCE.1)
            .map(nearest)
            .chain([c64::ZERO]),
    );
    points.dedup();
    if form.hermitian {
        let least = CLEARANCE.0 * form.real_diagonal().fold(0.0, |most, x| x.abs().max(most));
        return Ok(form.real_diagonal().all(|x| x.abs() > least));
    }
    let pencil = Pencil::new(form)?;
    Ok(!points
        .into_iter()
        .any(|z| pencil.is_within(z, CLEARANCE.0 * pencil.size)))
}

/// A − zI for any z, through the triangular form of A.
pub struct Pencil {
    t: Square<c64>,
    /// The largest entry of that form.
    size: f64,
}

impl Pencil {
    pub fn new<T: Field>(form: &Schur<T>) -> Result<Self, Error> {
        let t = form.triangle()?;
        Ok(Self {
            size: t.largest(),
            t,
        })
    }

    /// Whether a change of A by this norm can make z an eigenvalue.
    pub fn is_within(&self, z: c64, change: f64) -> bool {
        self.null_vectors(z, LEAST_STEP)
            .is_none_or(|(_, residual)| residual * self.size <= change)
    }

    fn examine<T: Field>(
        &self,
        (a, q): (&Square<T>, &Square<c64>),
        error: f64,
        edge: Edge,
        (z, (vectors, residual)): (c64, ([Vec<c64>; 2], f64)),
    ) -> Option<EdgePoint> {
        let [u_adjoint, v] = leave(q, vectors);
        let (mut value, mut terms, unit) = (c64::ZERO, Terms::default(), self.size.recip());
        let u_moduli = Vec::from_iter(u_adjoint.iter().map(|u| u.modulus()));
        for (column, v) in v.iter().enumerate() {
            let (mut sum, weight) = (-z * u_adjoint[column], v.modulus() * unit);
            for ((u, modulus), entry) in u_adjoint.iter().zip(&u_moduli).zip(a.column(column)) {
                sum += u * entry.to_complex();
                terms.add(modulus * entry.modulus() * weight);
            }
            value += sum * v;
        }
        let rounding = terms.uncertainty(error) * self.size;
        let overlap = |u: &[c64], v: &[c64]| u.iter().zip(v).map(|(u, v)| u * v).sum::<c64>();
        // The form's own errors may have moved z along the edge. The Rayleigh quotient undoes that.
        let refined = z + value.over(overlap(&u_adjoint, &v));
        let is_along =
            |point: c64| ((refined - point) * overlap(&u_adjoint, &v)).modulus() <= rounding;
        let is_noise = value.modulus() <= FORM_ERROR * f64::EPSILON * self.size;
        (value.modulus() <= rounding || is_noise && edge(refined).is_none_or(is_along))
            .then_some(())?;

        let ([u_adjoint, v], _) = self.null_vectors(z, clearing(error))?;
        let cosine = overlap(&u_adjoint, &v).modulus();
        let radius = rounding.max(2.0 * residual * self.size) / cosine;
        let reach = radius.max(FORM_ERROR * f64::EPSILON * self.size / cosine);
        let near = blocks::eigenvalues(&self.t).filter(|value| (value - z).modulus() <= reach);
        let is_defective =
            cosine <= ORTHOGONAL * error.max(f64::EPSILON).sqrt() && near.count() > 1;
        Some(EdgePoint {
            point: z,
            radius: (!is_defective).then_some(radius),
        })
    }

    /// uᴴ and v of unit length for the least singular value of T − zI, by one step of inverse
    /// iteration, and a bound of that value as a share of the largest entry. `None` if they overflow.
    fn null_vectors(&self, z: c64, step: f64) -> Option<([Vec<c64>; 2], f64)> {
        let (t, shift) = (&self.t, z + c64::from_polar(self.size * step, 1.0));
        let inverses =
            Vec::from_iter((0..t.n).map(|k| c64::from(self.size).over(t[(k, k)] - shift)));
        let mut right =
            Vec::from_iter((0..t.n).map(|k| c64::new(irregular(2, k), irregular(3, k))));
        for k in (0..t.n).rev() {
            right[k] *= inverses[k];
            let factor = right[k] / self.size;
            for (entry, t) in right[..k].iter_mut().zip(t.column(k)) {
                *entry -= t * factor;
            }
        }
        normalise(&mut right)?;
        let mut left = Vec::<c64>::with_capacity(t.n);
        for k in 0..t.n {
            // Four real sums, which do not wait for each other.
            let mut sums = [c64::ZERO; 2];
            for (entry, t) in left.iter().zip(t.column(k)) {
                sums = [sums[0] + t * entry.re, sums[1] + t * entry.im];
            }
            let known = c64::new(sums[0].re - sums[1].im, sums[0].im + sums[1].re);
            left.push((right[k].conj() - known / self.size) * inverses[k]);
        }
        let growth = normalise(&mut left)?;
        Some(([left, right], growth.recip()))
    }
}

/// From the vectors of T to those of A.
fn leave(q: &Square<c64>, [left, right]: [Vec<c64>; 2]) -> [Vec<c64>; 2] {
    let [mut u_adjoint, mut v] = [(); 2].map(|()| vec![c64::ZERO; left.len()]);
    for k in 0..left.len() {
        for (row, q) in q.column(k).iter().enumerate() {
            u_adjoint[row] += left[k] * q.conj();
            v[row] += right[k] * q;
        }
    }
    [u_adjoint, v]
}

/// Returns the length that the vector had, if that is in range.
fn normalise(x: &mut [c64]) -> Option<f64> {
    let length = length(x);
    x.iter_mut().for_each(|entry| *entry /= length);
    length.is_normal().then_some(length)
}
