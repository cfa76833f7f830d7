//! The strongly connected components of a matrix's graph, by Kosaraju's two searches (Sharir 1981).

use crate::base::Error;
use crate::base::memory::{collected, zeroed};

/// The indices, and a label for each. With its rows and columns in this order the matrix is block upper
/// triangular, and the blocks have the indices of one label.
pub struct Components {
    pub order: Vec<usize>,
    pub labels: Vec<usize>,
}

/// Each function lists the other index of the entries: one along a row, and one down a column.
pub fn components<A: Iterator<Item = usize>, D: Iterator<Item = usize>>(
    n: usize,
    along: impl Fn(usize) -> A,
    down: impl Fn(usize) -> D,
) -> Result<Components, Error> {
    let finished = search(n, 0..n, along)?.order;
    search(n, finished.into_iter().rev(), down)
}

/// Depth first from each root in turn. The order is that in which it leaves them, and the label the root.
/// Labels count from 1, and an index that no root leads to has 0.
pub fn search<L: Iterator<Item = usize>>(
    n: usize,
    roots: impl Iterator<Item = usize>,
    links: impl Fn(usize) -> L,
) -> Result<Components, Error> {
    let (mut order, mut labels) = (zeroed(n)?, zeroed(n)?);
    let mut path = collected((0..n).map(|_| None::<(usize, L)>))?;
    let (mut left, mut depth) = (0, 0);
    for root in roots {
        let mut next = Some(root).filter(|&root| labels[root] == 0);
        while next.is_some() || depth > 0 {
            if let Some(index) = next {
                (labels[index], path[depth], depth) =
                    (root + 1, Some((index, links(index))), depth + 1);
            }
            let Some((index, others)) = &mut path[depth - 1] else {
                break;
            };
            next = others.find(|&other| labels[other] == 0);
            if next.is_none() {
                (order[left], left, depth) = (*index, left + 1, depth - 1);
            }
        }
    }
    Ok(Components { order, labels })
}
