//! The eigenvectors of a symmetric tridiagonal matrix, by divide and conquer (Cuppen 1981).
//!
//! The matrix is two halves plus a link of rank one. In the eigenvectors of the halves that is
//! D + ρ·z·zᵀ, whose own come from the secular equation, and products join the two bases. An eigenvector
//! of a half that the link hardly touches stays as it is.

use super::rotation::Rotation;
use super::{Field, power_near, secular};
use crate::base::Error;
use crate::base::memory::zeroed;
use faer::{MatMut, MatRef, Par};

/// Up to this size the QR iteration is quicker.
const LARGEST_UNDIVIDED: usize = 12;
/// An eigenvalue takes about two sweeps.
const MOST_SWEEPS: usize = 40 * LARGEST_UNDIVIDED;

/// The halves in whose rows an eigenvector has entries.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rows {
    Upper,
    Both,
    Lower,
}

/// Turns the diagonal into the eigenvalues, in no order, and the zeros of `vectors` into their columns.
/// The norm is near 1.
pub fn diagonalise(
    diagonal: &mut [f64],
    below: &mut [f64],
    vectors: &mut [f64],
    par: Par,
) -> Result<(), Error> {
    let stride = diagonal.len();
    let room = &mut zeroed(usize::from(stride > LARGEST_UNDIVIDED) * 2 * stride * stride)?;
    Division { stride, room, par }.solve(diagonal, below, vectors)
}

struct Division<'a> {
    stride: usize,
    room: &'a mut [f64],
    par: Par,
}

impl Division<'_> {
    /// `q` starts at the first entry of the block.
    fn solve(&mut self, d: &mut [f64], below: &mut [f64], q: &mut [f64]) -> Result<(), Error> {
        if d.len() <= LARGEST_UNDIVIDED {
            return self.iterate(d, below, q);
        }
        let cut = d.len() / 2;
        let link = below[cut - 1];
        (d[cut - 1], d[cut]) = (d[cut - 1] - link.abs(), d[cut] - link.abs());
        self.solve(&mut d[..cut], below, q)?;
        let corner = cut * (self.stride + 1);
        self.solve(&mut d[cut..], &mut below[cut..], &mut q[corner..])?;
        self.join(d, link, q)
    }

    fn rotate(&self, rotation: Rotation<f64>, [i, j]: [usize; 2], n: usize, q: &mut [f64]) {
        if let Ok([first, second]) =
            q.get_disjoint_mut([i, j].map(|k| k * self.stride).map(|at| at..at + n))
        {
            rotation.on_pair(first, second);
        }
    }

    /// The implicit QR iteration with Wilkinson's shift.
    fn iterate(&self, d: &mut [f64], e: &mut [f64], q: &mut [f64]) -> Result<(), Error> {
        let (n, least) = (d.len(), f64::MIN_POSITIVE.sqrt() / f64::EPSILON);
        (0..n).for_each(|k| q[k * (self.stride + 1)] = 1.0);
        let mut end = n - 1;
        for _ in 0..MOST_SWEEPS {
            let is_cut = |k: usize| {
                e[k].abs() <= 0.25 * f64::EPSILON * (d[k].abs() + d[k + 1].abs()) + least
            };
            let Some(last) = (0..end).rfind(|&k| !is_cut(k)) else {
                return Ok(());
            };
            let start = (0..last).rfind(|&k| is_cut(k)).map_or(0, |k| k + 1);
            end = last + 1;
            let (half, square) = (0.5 * (d[last] - d[end]), e[last] * e[last]);
            let shift = d[end] - square / (half + (half * half + square).sqrt().copysign(half));
            let (mut head, mut bulge) = (d[start] - shift, e[start]);
            for k in start..end {
                let (length, cos, sin) = match (head * head + bulge * bulge).sqrt() {
                    length if length > least => (length, head / length, bulge / length),
                    _ => (head, 1.0, 0.0),
                };
                if k > start {
                    e[k - 1] = length;
                }
                let change = sin * (d[k + 1] - d[k]) + 2.0 * cos * e[k];
                (d[k], d[k + 1]) = (d[k] + sin * change, d[k + 1] - sin * change);
                e[k] = cos * change - e[k];
                if k < last {
                    (head, bulge, e[k + 1]) = (e[k], sin * e[k + 1], cos * e[k + 1]);
                }
                self.rotate(Rotation { cos, sin }, [k, k + 1], n, q);
            }
        }
        Err(Error::NoConvergence)
    }

    fn join(&mut self, d: &mut [f64], link: f64, q: &mut [f64]) -> Result<(), Error> {
        let (n, cut, stride) = (d.len(), d.len() / 2, self.stride);
        let size = d.iter().fold(link.abs(), |most, x| x.abs().max(most));
        let negligible = f64::EPSILON * size;
        let mut columns = Vec::from_iter((0..n).map(|j| match j < cut {
            true => (j, q[j * stride + cut - 1], Rows::Upper),
            false => (j, q[j * stride + cut] * link.signum(), Rows::Lower),
        }));
        columns.retain(|&(_, z, _)| (z * link).abs() > negligible);
        columns.sort_unstable_by(|a, b| d[a.0].total_cmp(&d[b.0]));
        // A rotation between two close eigenvalues leaves one of them untouched.
        columns.dedup_by(|&mut (j, next, rows), kept| {
            let (i, squares, gap) = (kept.0, kept.1 * kept.1 + next * next, d[j] - d[kept.0]);
            if (gap * kept.1 * next).abs() > negligible * squares {
                return false;
            }
            let (length, change) = (squares.sqrt(), gap * (kept.1 * kept.1 / squares));
            let (cos, sin) = (next / length, -kept.1 / length);
            self.rotate(Rotation { cos, sin }, [i, j], n, q);
            (d[i], d[j]) = (d[i] + change, d[j] - change);
            *kept = (j, length, if rows == kept.2 { rows } else { Rows::Both });
            true
        });
        let (count, unit) = (columns.len(), power_near(size));
        if count == 0 {
            return Ok(());
        }
        // In this order the zeros of the old vectors are two blocks, which the products skip.
        let mut places = Vec::from_iter(0..count);
        places.sort_by_key(|&k| columns[k].2);
        let first_of = |rows| places.partition_point(|&k| columns[k].2 < rows);
        let (old, new) = self.room.split_at_mut(n * count);
        for (copy, &k) in old.chunks_exact_mut(n).zip(&places) {
            copy.copy_from_slice(&q[columns[k].0 * stride..][..n]);
        }
        let poles = Vec::from_iter(columns.iter().map(|&(j, z, _)| [d[j] / unit, z]));
        let new = &mut new[..count * count];
        let roots = secular::solve(&poles, link.abs() / unit, &places, new)?;

        // The untouched columns among the first make way.
        let mut is_touched = vec![false; n];
        columns.iter().for_each(|&(j, ..)| is_touched[j] = true);
        let free = (count..n).filter(|&j| is_touched[j]);
        for (from, to) in (0..count).filter(|&j| !is_touched[j]).zip(free) {
            q.copy_within(from * stride..from * stride + n, to * stride);
            d[to] = d[from];
        }
        (d.iter_mut().zip(roots)).for_each(|(value, root)| *value = root * unit);
        let old = MatRef::from_column_major_slice(old, n, count);
        let new = MatRef::from_column_major_slice(new, count, count);
        let mut q = MatMut::from_column_major_slice_with_stride_mut(q, n, count, stride);
        let (upper, lower) = (0..first_of(Rows::Lower), first_of(Rows::Both)..count);
        for (rows, inner) in [(0..cut, upper), (cut..n, lower)] {
            let sides = [old.get(rows.clone(), inner.clone()), new.get(inner, ..)];
            f64::product(q.as_mut().get_mut(rows, ..), false, 1.0, sides, self.par);
        }
        Ok(())
    }
}
