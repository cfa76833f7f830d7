//! A polynomial in X as its remainder modulo the characteristic polynomial (Cayley and Hamilton).
//!
//! With e_k the sum of the principal minors of order k, X^n = e_1·X^(n−1) − e_2·X^(n−2) + ⋯. The
//! traces of the powers would give the e_k in fewer operations. But the minors keep a row or a column
//! that is zero or tiny exact or accurate, as products do, and they need not wait for the powers.

use super::graph::Operand::{Element, Input, Row};
use super::graph::{Graph, Operand, Operation};

/// The names of X, X², and so on.
pub const POWERS: [&str; 7] = ["x", "x2", "x3", "x4", "x5", "x6", "x7"];

pub struct Reduction {
    /// From `x`, and the powers of a factor in `weights`, the e_k of factor·X.
    pub invariants: Graph,
    /// One step of Horner's rule: `r` ← `r`·x + `coefficient`, modulo the polynomial of `e`.
    pub step: Graph,
    /// The columns of Σ r_j·(factor·X)^j.
    pub sum: Graph,
}

impl Reduction {
    pub fn new(n: usize) -> Self {
        Self {
            invariants: invariants(n),
            step: step(n),
            sum: sum(n),
        }
    }
}

/// Laplace's expansion along the first row. Minors that share their last rows share their work.
fn minor(graph: &mut Graph, rows: &[usize], columns: &[usize]) -> Operand {
    let mut total = None;
    for (index, &column) in columns.iter().enumerate() {
        let entry = graph.entry(POWERS[0], rows[0], column);
        if rows.len() == 1 {
            return entry;
        }
        let others = [&columns[..index], &columns[index + 1..]].concat();
        let rest = minor(graph, &rows[1..], &others);
        total = Some(match total {
            None => graph.step(Operation::Times, &[entry, rest]),
            Some(sum) if index % 2 == 0 => graph.step(Operation::TimesPlus, &[entry, rest, sum]),
            Some(sum) => graph.step(Operation::TimesMinus, &[entry, rest, sum]),
        });
    }
    total.expect("a minor has a column")
}

/// In pairs, so that the last term waits for few others.
fn add_all(graph: &mut Graph, terms: &[Operand]) -> Operand {
    if let [only] = terms {
        return *only;
    }
    let (low, high) = terms.split_at(terms.len() / 2);
    let halves = [add_all(graph, low), add_all(graph, high)];
    graph.step(Operation::Plus, &halves)
}

fn invariants(n: usize) -> Graph {
    let mut graph = Graph::default();
    for order in 1..=n {
        let subsets = (0..1_usize << n).filter(|set| set.count_ones() as usize == order);
        let minors = Vec::from_iter(subsets.map(|set| {
            let indices = Vec::from_iter((0..n).filter(|index| set >> index & 1 == 1));
            minor(&mut graph, &indices, &indices)
        }));
        let total = add_all(&mut graph, &minors);
        let scaled = graph.step(Operation::Weighted, &[total, Element("weights", order - 1)]);
        graph.results.push(scaled);
    }
    graph
}

/// The highest coefficient comes first, as the next step waits for it alone.
fn step(n: usize) -> Graph {
    let mut graph = Graph::default();
    for k in 1..=n {
        let below = match k < n {
            true => Element("r", n - k - 1),
            false => graph.step(Operation::Constant, &[Input("coefficient")]),
        };
        let operation = [Operation::TimesMinus, Operation::TimesPlus][k % 2];
        let next = graph.step(
            operation,
            &[Element("r", n - 1), Element("e", k - 1), below],
        );
        graph.results.insert(0, next);
    }
    graph
}

/// The term in X is the largest, so it comes last.
fn sum(n: usize) -> Graph {
    let mut graph = Graph::default();
    for column in 0..n {
        let mut total = None;
        for power in (1..n).rev() {
            let operands = [Element("r", power), Element("weights", power - 1)];
            let weight = graph.step(Operation::Weighted, &operands);
            total = Some(graph.add_scaled(total, Element(POWERS[power - 1], column), weight));
            if power == 2.min(n - 1) {
                let operands = [total.expect("it was set"), Row(column), Element("r", 0)];
                total = Some(graph.step(Operation::PlusAt, &operands));
            }
        }
        graph.results.extend(total);
    }
    graph
}
