//! Results in factors.

use super::small::{self, Small};
use crate::api::Matrix;
use crate::base::Error;
use crate::base::memory::zeroed;
use crate::linalg::rectangular::add_product;
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use crate::sparse::vectors::Block;
use bytemuck::{cast_slice, cast_slice_mut};

/// The rows of a basis that one product takes.
const ROWS: usize = 512;

/// The n×n matrix L·Rᴴ, where L and R are column-major and have few columns.
///
/// For a distributed operator each process has its own rows of both.
///
/// ```
/// let (a, first) = ([[0.0_f64, 0.0], [0.0, 1.0]], [1.0, 0.0]);
/// let change = matfun::update(&a, matfun::Function::Exp, &first, &first)?;
/// assert!((change.diagonal()[0] - 1.0_f64.exp_m1()).abs() < 1e-14);
/// assert_eq!((change.left().columns(), change.right().columns()), (1, 1));
/// # Ok::<(), matfun::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LowRank<T> {
    left: Matrix<T>,
    right: Matrix<T>,
}

impl<T: Number> LowRank<T> {
    /// V·X·Wᴴ.
    pub(super) fn new(
        engine: &Engine<T>,
        v: &[&[T]],
        core: &Small,
        w: &[&[T]],
    ) -> Result<Self, Error> {
        let mut right = Block::zeros(engine.n, w.len())?;
        for (index, vector) in w.iter().enumerate() {
            right.column_mut(index).copy_from_slice(vector);
        }
        Ok(Self {
            left: expand(engine, v, core)?.into_matrix(),
            right: right.into_matrix(),
        })
    }

    /// L.
    pub fn left(&self) -> &Matrix<T> {
        &self.left
    }

    /// R.
    pub fn right(&self) -> &Matrix<T> {
        &self.right
    }

    /// The diagonal of L·Rᴴ, in one pass over the factors.
    pub fn diagonal(&self) -> Vec<T> {
        let mut diagonal = vec![T::zero(); self.left.rows()];
        for (left, right) in self.columns() {
            for (sum, (&left, right)) in diagonal.iter_mut().zip(left.iter().zip(right)) {
                *sum += left * right.conjugated();
            }
        }
        diagonal
    }

    /// Each column of L with that of R.
    pub(in crate::sparse) fn columns(&self) -> impl Iterator<Item = (&[T], &[T])> {
        let n = self.left.rows();
        let range = move |index: usize| index * n..(index + 1) * n;
        (0..self.left.columns()).map(move |k| {
            (
                &self.left.as_slice()[range(k)],
                &self.right.as_slice()[range(k)],
            )
        })
    }
}

/// V·X.
pub fn expand<T: Number>(engine: &Engine<T>, v: &[&[T]], x: &Small) -> Result<Block<T>, Error> {
    let mut result = Block::zeros(engine.n, x.columns())?;
    let (threads, mut panel) = (
        engine.settings.threads.for_size(v.len()),
        zeroed::<T>(ROWS * v.len())?,
    );
    let weights = Vec::from_iter(
        (0..x.columns())
            .flat_map(|j| small::column(x, j).take(v.len()))
            .map(T::of_wide),
    );
    let mut part = zeroed::<T>(ROWS * x.columns())?;
    for first in (0..engine.n)
        .step_by(ROWS)
        .take_while(|_| !weights.is_empty())
    {
        let rows = ROWS.min(engine.n - first);
        let (panel, part) = (
            &mut panel[..rows * v.len()],
            &mut part[..rows * x.columns()],
        );
        (panel.chunks_mut(rows).zip(v))
            .for_each(|(to, vector)| to.copy_from_slice(&vector[first..][..rows]));
        part.fill(T::zero());
        add_product::<T::Working>(
            cast_slice_mut(part),
            [&*panel, &weights].map(cast_slice),
            rows,
            threads,
        );
        (result.columns_mut().zip(part.chunks(rows)))
            .for_each(|(to, from)| to[first..][..rows].copy_from_slice(from));
    }
    engine.check_range(&result.entries).map(|()| result)
}
