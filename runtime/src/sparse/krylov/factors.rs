//! Results in factors.

use super::small::{self, Small};
use crate::api::Matrix;
use crate::base::Error;
use crate::sparse::engine::Engine;
use crate::sparse::vectors::Block;
use crate::sparse::{Number, kernels};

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
    pub(super) fn columns(&self) -> impl Iterator<Item = (&[T], &[T])> {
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
    for first in (0..engine.n).step_by(kernels::CHUNK) {
        let rows = first..engine.n.min(first + kernels::CHUNK);
        for index in 0..x.columns() {
            let parts = v.iter().map(|vector| &vector[rows.clone()]);
            kernels::combine(
                &mut result.column_mut(index)[rows.clone()],
                small::column(x, index),
                parts,
            );
        }
    }
    engine.check_range(&result.entries).map(|()| result)
}
