//! Which states can be reached, and an order of them in which an elimination fills in little.

use crate::base::Error;
use crate::linalg::components as graph;
use crate::linalg::schur::scratch;
use crate::sparse::Operator;
use crate::sparse::operator::Stored;
use faer::dyn_stack::MemStack;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

/// The strong component of each state that the rates lead to from the roots. A component has a higher
/// number than any that it leads to.
pub fn components(
    a: &Stored<f64>,
    roots: impl Iterator<Item = usize>,
) -> Result<Vec<Option<usize>>, Error> {
    let (n, transpose) = (a.size(), a.transposed()?);
    let onward = |state| transpose.row(state).map(|entry| entry.0);
    let back = |state| a.row(state).map(|entry| entry.0);
    let (reached, mut found) = (graph::search(n, roots, onward)?.labels, vec![None; n]);
    let graph::Components { order, labels } = graph::components(n, onward, back)?;
    for (number, states) in order
        .chunk_by(|&i, &j| labels[i] == labels[j])
        .rev()
        .enumerate()
    {
        for &state in states.iter().filter(|&&state| reached[state] > 0) {
            found[state] = Some(number);
        }
    }
    Ok(found)
}

/// Rates whose logarithms miss detailed balance by less than this count as reversible.
const IMBALANCE: f64 = 1e-9;

/// The states of the largest component that no diagonal similarity makes symmetric.
pub fn largest_irreversible(a: &Stored<f64>, components: &[Option<usize>]) -> usize {
    let (mut potentials, mut largest) = (vec![None; a.size()], 0);
    for root in 0..a.size() {
        let (mut waiting, mut states, mut is_reversible) = (Vec::new(), 0, true);
        if potentials[root].is_none() {
            potentials[root] = Some(0.0);
            waiting.push((root, 0.0));
        }
        while let Some((row, own)) = waiting.pop() {
            states += 1;
            for (column, rate) in a
                .row(row)
                .filter(|entry| entry.0 != row && components[entry.0] == components[row])
            {
                let wanted = own + rate.ln() - a.entry(column, row).ln();
                let known = *potentials[column].get_or_insert_with(|| {
                    waiting.push((column, wanted));
                    wanted
                });
                is_reversible &= (known - wanted).abs() <= IMBALANCE;
            }
        }
        largest = largest.max(if is_reversible { 0 } else { states });
    }
    largest
}

/// The rows and columns of these states, in this order.
pub fn reordered(a: &Stored<f64>, states: &[usize]) -> Result<Stored<f64>, Error> {
    let mut places = vec![None; a.size()];
    (0..)
        .zip(states)
        .for_each(|(place, &state)| places[state] = Some(place));
    Stored::new(states.len(), &|visit| {
        a.visit_entries(&mut |row, column, value| {
            if let (Some(row), Some(column)) = (places[row], places[column]) {
                visit(row, column, value);
            }
        });
    })
}

/// The states by component, and in each by approximate minimum degree. With them comes a bound on the
/// multiplications that eliminating the components takes.
pub fn by_degree(
    a: &Stored<f64>,
    components: &[Option<usize>],
) -> Result<(Vec<usize>, f64), Error> {
    let (n, mut starts, mut inner) = (a.size(), vec![0], Vec::new());
    for row in 0..n {
        inner.extend(
            a.row(row)
                .map(|entry| entry.0)
                .filter(|&column| components[column] == components[row]),
        );
        starts.push(inner.len());
    }
    let (mut order, mut inverse, mut work) = (Vec::from_iter(0..n), vec![0; n], 0.0);
    if inner.len() > n {
        let mut memory = scratch(amd::order_scratch::<usize>(n, inner.len()))?;
        let pattern = SymbolicSparseColMatRef::new_checked(n, n, &starts, None, &inner);
        let counts = amd::order(
            &mut order,
            &mut inverse,
            pattern,
            Default::default(),
            MemStack::new(&mut memory),
        );
        let bytes = size_of_val(&*inner);
        work = counts
            .map_err(|_| Error::OutOfMemory { bytes })?
            .n_mult_subs_lu;
    }
    order.sort_by_key(|&state| components[state]);
    Ok((order, work))
}
