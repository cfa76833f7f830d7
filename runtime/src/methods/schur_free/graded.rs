//! The tridiagonal form of a covariance in mixed units, A = D·H·D with ones on the diagonal of H.
//!
//! With the large units first, the reflections of its Cholesky factor as a rule have errors in the units of each
//! row. They then keep the small eigenvalues as Jacobi's rotations do (Demmel and Veselić 1992), and so do the
//! resolvents. But the rule fails, as on repeated eigenvalues, so each form is tested on a vector.

use super::job::{Job, roundoff};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use crate::base::simd::arena::{Arena, flat, flat_mut};
use crate::linalg::estimate::irregular;
use crate::linalg::tridiagonal::{Reduction, Remainders, Tridiagonal};

/// The form may be off by a + b·n roundings of a row of H. The worst row of a random covariance reaches 0.45·n.
const BACKWARD_ERROR: [f64; 2] = [32.0, 0.625];
/// The square of a root has the errors of the form, and twice those of the way back.
const ROOT_SLACK: f64 = 4.0;
/// A remainder within this many roundings of its uncertainty is zero. Those of Gram matrices reach 4.
const NOISE: f64 = 12.0;
/// The uncertainty is an estimate, and is trusted up to this many times the variance.
const MOST_UNCERTAINTY: f64 = 16384.0;

/// Has `work` do a job without a direction, with the rows and columns in the order of a falling diagonal.
pub fn sorted<R: Real, O>(
    job: &mut Job<R>,
    mut arena: Arena,
    work: impl FnOnce(&mut Job<R>, Arena) -> Option<O>,
) -> Option<O> {
    let n = job.n;
    let order = arena.take::<[R; 2]>(n)?;
    for (k, pair) in order.iter_mut().enumerate() {
        *pair = [-job.a[k * n + k], R::of(k as f64)];
    }
    order.sort_unstable_by(|a, b| a[0].widen().total_cmp(&b[0].widen()));
    let each = |visit: &mut dyn FnMut(usize, usize)| {
        let place = |pair: &[R; 2]| pair[1].widen() as usize;
        for (j, column) in order.iter().map(place).enumerate() {
            (order.iter().map(place).enumerate())
                .for_each(|(i, row)| visit(j * n + i, column * n + row));
        }
    };
    let a = arena.take::<R>(n * n)?;
    each(&mut |here, there| a[here] = job.a[there]);
    let mut inner = Job {
        a,
        results: job.results.each_mut().map(|result| &mut **result),
        ..*job
    };
    let done = work(&mut inner, arena)?;
    for result in job.results.iter_mut().filter(|result| !result.is_empty()) {
        a.copy_from_slice(result);
        each(&mut |here, there| result[there] = a[here]);
    }
    Some(done)
}

/// A product with a vector whose entries are in the inverse units, to compare with that of A.
pub struct Test<'a, V: Vector> {
    start: &'a [V],
    /// Each entry of A's product, how far another may be from it, and how far for each unit of tolerance.
    rows: &'a [[V::Real; 3]],
    scale: V::Real,
}

impl<V: Vector> Test<'_, V> {
    #[inline(always)]
    fn passes(&self, product: &[V::Real], slack: V::Real, tolerance: V::Real) -> bool {
        let is_near = |(&[exact, rounding, size], &found): (&[V::Real; 3], &V::Real)| {
            (found - exact).widen().abs() <= (slack * (rounding + tolerance * size)).widen()
        };
        self.rows.iter().zip(product).all(is_near)
    }

    /// Whether a symmetric matrix squares to A. Reflections that mix the units fail that on their way back.
    #[inline(always)]
    pub fn is_root(&self, root: &[V::Real], tolerance: f64, mut arena: Arena) -> Option<()> {
        let (n, mut vector) = (self.rows.len(), self.start);
        for factor in [self.scale, Real::ONE] {
            let product = arena.take::<V>(vector.len())?;
            for (entry, column) in flat_mut(product).iter_mut().zip(root.chunks_exact(n)) {
                let mut sum = V::zeros();
                for (part, &terms) in column.chunks(V::LANES).zip(vector) {
                    sum = V::read(part).times_plus(terms, sum);
                }
                *entry = sum.sum() * factor;
            }
            vector = product;
        }
        self.passes(flat(vector), Real::of(ROOT_SLACK), Real::of(tolerance))
            .then_some(())
    }
}

/// The form of the sorted `scale`·A, with a row for each eigenvalue that is not zero, if it is accurate in A's units.
#[inline(always)]
pub fn reduce<'a, V: Vector>(
    (a, scale): (&[V::Real], V::Real),
    takes_zero: bool,
    reduction: &mut Reduction<'a, V>,
    arena: &mut Arena<'a>,
) -> Option<(Tridiagonal<'a, V::Real>, Test<'a, V>)> {
    let (n, rounding) = (reduction.shape.n, roundoff::<V::Real>());
    let Remainders {
        values,
        uncertainties,
        rank,
    } = reduction.factor(a, scale, arena)?;
    (rank == n || takes_zero && rank > 0).then_some(())?;
    // The entries that join two dropped variables are dropped too, and the test must allow for those.
    let variance = |k: usize| (a[k * n + k] * scale).widen();
    let growth = |k: usize| {
        f64::from(rank < n) * (uncertainties[k].widen() / variance(k)).min(MOST_UNCERTAINTY)
    };
    let is_noise = |k: usize| values[k].widen().abs() <= NOISE * rounding * growth(k) * variance(k);
    (0..n)
        .all(|k| variance(k) > 0.0 && is_noise(k))
        .then_some(())?;
    let dropped: f64 = (0..n).map(growth).sum();
    let t = reduction.reduce_factor(rank, arena)?;

    let (height, rows) = (n.div_ceil(V::LANES), arena.take::<[V::Real; 3]>(n)?);
    let [inverses, start, vector] = [
        arena.take::<V>(height)?,
        arena.take(height)?,
        arena.take(height)?,
    ];
    for k in 0..n {
        flat_mut(inverses)[k] = V::Real::of(variance(k).sqrt().recip());
        flat_mut(start)[k] = flat(inverses)[k] * irregular::<V::Real>(5, k);
    }
    vector.copy_from_slice(start);
    reduction.apply(vector, true);
    t.multiply(flat_mut(vector));
    reduction.apply(vector, false);
    let own = BACKWARD_ERROR[0] + BACKWARD_ERROR[1] * n as f64;
    for (k, column) in a.chunks_exact(n).enumerate() {
        let (mut sum, mut squares) = (V::zeros(), V::zeros());
        for (row, part) in column.chunks(V::LANES).enumerate() {
            let part = V::read(part).times(V::splat(flat(inverses)[k] * scale));
            let entries = part.times(inverses[row]);
            (sum, squares) = (
                part.times_plus(start[row], sum),
                entries.times_plus(entries, squares),
            );
        }
        let (squares, unit) = (squares.sum().widen(), variance(k).sqrt());
        let allowed = (own * own * squares + NOISE * NOISE * growth(k) * dropped).sqrt();
        allowed.is_finite().then_some(())?;
        rows[k] =
            [sum.sum().widen(), rounding * allowed, squares.sqrt()].map(|x| Real::of(x * unit));
    }
    let test = Test { start, rows, scale };
    test.passes(flat(vector), Real::ONE, Real::ZERO)
        .then_some((t, test))
}
