//! The permutation to block triangular form. The reductions keep the blocks apart, so that each has
//! errors relative to its own norm, and an eigenvalue that is a block alone needs no arithmetic.

use super::{Field, Square};
use crate::base::Error;
use crate::linalg::components::{Components, components};

/// An order of the rows and columns, and whether it makes the matrix triangular.
pub fn order<T: Field>(a: &Square<T>) -> Result<(Vec<usize>, bool), Error> {
    let is_cyclic = |k: usize| !(a[(k, k - 1)].is_zero() || a[(k - 1, k)].is_zero());
    let Components { mut order, labels } = match (1..a.n).all(is_cyclic) {
        true => Components {
            order: Vec::from_iter(0..a.n),
            labels: vec![0; a.n],
        },
        false => components(
            a.n,
            |i| (0..a.n).rev().filter(move |&j| !a[(i, j)].is_zero()),
            |j| (0..a.n).filter(move |&i| !a[(i, j)].is_zero()),
        )?,
    };
    let (is_graded, mut blocks) = (a.is_graded(), 0);
    for block in order.chunk_by_mut(|&i, &j| labels[i] == labels[j]) {
        block.sort_unstable();
        // The reductions keep the small eigenvalues best with the large entries first.
        if is_graded {
            block.sort_by(|&i, &j| a[(j, j)].magnitude().total_cmp(&a[(i, i)].magnitude()));
        }
        blocks += 1;
    }
    Ok((order, blocks == a.n))
}

/// The rows of each block of a direct sum, from the smallest block. There are none if the matrix is one block.
pub fn summands<T: Field>(a: &Square<T>) -> Result<Vec<Vec<usize>>, Error> {
    let is_linked = |i: usize, j: usize| !(a[(i, j)].is_zero() && a[(j, i)].is_zero());
    if (1..a.n).all(|k| is_linked(k, 0) || is_linked(k, k - 1)) {
        return Ok(Vec::new());
    }
    let links = |j: usize| (0..a.n).filter(move |&i| is_linked(i, j));
    let Components { order, labels } = components(a.n, links, links)?;
    let blocks = order.chunk_by(|&i, &j| labels[i] == labels[j]);
    let mut blocks = Vec::from_iter(blocks.filter(|rows| rows.len() < a.n).map(Vec::from));
    blocks.iter_mut().for_each(|rows| rows.sort_unstable());
    blocks.sort_by_key(Vec::len);
    Ok(blocks)
}
