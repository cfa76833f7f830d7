//! The runtime's kernels for small matrices: for each size, the algorithm that its count of
//! operations chooses, unrolled and ordered for the registers.

pub mod graph;
pub mod reduction;
pub mod series;

use crate::scheme::Scheme;
use graph::{Graph, Operand};
use reduction::Reduction;
use rug::Float;

/// The runtime pads 5 and 7 with zeros, which costs less than it would to compile them.
pub const SIZES: [usize; 5] = [2, 3, 4, 6, 8];
/// AVX2 has this many vector registers, and this many entries of `f64` in each.
const REGISTERS: usize = 16;
const LANES: usize = 4;

/// A polynomial as a scheme and as a series.
#[derive(Clone, Copy)]
pub struct Work {
    products: usize,
    /// The terms of all its linear combinations.
    terms: usize,
    degree: usize,
}

impl Work {
    pub fn new(scheme: &Scheme<Float>, degree: usize) -> Self {
        // The factors of the first step are X itself.
        let coefficients = scheme.lists().skip(2).flatten();
        Self {
            products: scheme.steps.len(),
            terms: coefficients.filter(|c| !c.is_zero()).count(),
            degree,
        }
    }

    /// The vector instructions by the scheme and by the reduction, for one matrix alone and one in a
    /// batch together. Both ways need X² for the scaling, so that is left out.
    pub fn counts(self, n: usize, reduction: &Reduction) -> [usize; 2] {
        let count = |products: usize, terms: usize, single: usize| {
            let columns = (products * n + terms) * n;
            // Alone, an operation on single entries takes a whole instruction.
            columns * n.div_ceil(LANES) + single + (columns * n + single) / LANES
        };
        let steps = (self.degree + 1).saturating_sub(n);
        let single = reduction.invariants.operations(n) + steps * reduction.step.operations(n);
        [
            count(self.products - 1, self.terms, 0),
            count(n.saturating_sub(3), n - 1, single),
        ]
    }
}

/// Some columns of a product, whose sums all stay in registers.
pub struct Block {
    /// The most registers that one column may take.
    pub column_registers: usize,
    /// From the matrix `left` and some columns `right`.
    pub graph: Graph,
}

pub struct Kernel {
    pub size: usize,
    /// The widest first. The last is one column, and takes what the others do not.
    pub blocks: Vec<Block>,
    /// Those of [`Work::counts`].
    pub counts: [usize; 2],
    /// Only where it takes fewer.
    pub reduction: Option<Reduction>,
}

impl Kernel {
    /// `work` is that of the polynomial by which the algorithm is chosen.
    pub fn new(size: usize, work: Work) -> Self {
        let widths = (1..=size).rev().filter(|width| size.is_multiple_of(*width));
        let blocks = widths.map(|width| Block {
            // Beside the sums there are a column of the left factor and an entry of the right one.
            column_registers: (REGISTERS - 1) / (width + 1),
            graph: block(size, width),
        });
        let reduction = Reduction::new(size);
        let [by_scheme, by_reduction] = work.counts(size, &reduction);
        Self {
            size,
            blocks: blocks.collect(),
            counts: [by_scheme, by_reduction],
            reduction: (by_reduction < by_scheme).then_some(reduction),
        }
    }
}

/// The sums advance together, so that each column of `left` is loaded once and none waits for itself.
fn block(size: usize, width: usize) -> Graph {
    let (mut graph, mut sums) = (Graph::default(), vec![None; width]);
    for inner in 0..size {
        for (column, sum) in sums.iter_mut().enumerate() {
            let entry = graph.entry("right", inner, column);
            *sum = Some(graph.add_scaled(*sum, Operand::Element("left", inner), entry));
        }
    }
    graph.results = sums.into_iter().flatten().collect();
    graph
}

#[cfg(test)]
mod tests {
    use super::graph::Operation;
    use super::*;

    /// Runs a graph on whole numbers. An entry is a column of one row.
    fn run(graph: &Graph, input: impl Fn(Operand) -> Vec<i64>) -> Vec<Vec<i64>> {
        let mut values: Vec<Vec<i64>> = Vec::new();
        let fetch = |values: &[Vec<i64>], operand: &Operand| match *operand {
            Operand::Step(index) => values[index].clone(),
            Operand::Row(row) => vec![row as i64],
            other => input(other),
        };
        for (operation, operands) in &graph.steps {
            let v = Vec::from_iter(operands.iter().map(|operand| fetch(&values, operand)));
            let entry = |row: usize| match operation {
                Operation::Constant => v[0][0],
                Operation::Entry => v[0][v[1][0] as usize],
                Operation::Plus => v[0][0] + v[1][0],
                Operation::Times | Operation::Weighted | Operation::Scaled => v[0][row] * v[1][0],
                Operation::TimesPlus | Operation::ScaledPlus => v[2][row] + v[0][row] * v[1][0],
                Operation::TimesMinus => v[2][0] - v[0][0] * v[1][0],
                Operation::PlusAt => v[0][row] + v[2][0] * i64::from(row as i64 == v[1][0]),
            };
            let rows = if *operation == Operation::Entry {
                1
            } else {
                v[0].len()
            };
            values.push((0..rows).map(entry).collect());
        }
        graph
            .results
            .iter()
            .map(|result| fetch(&values, result))
            .collect()
    }

    fn product(left: &[Vec<i64>], right: &[Vec<i64>]) -> Vec<Vec<i64>> {
        let entry =
            |row: usize, column: &[i64]| left.iter().zip(column).map(|(a, b)| a[row] * b).sum();
        Vec::from_iter(
            right
                .iter()
                .map(|column| Vec::from_iter((0..left.len()).map(|row| entry(row, column)))),
        )
    }

    fn draw(n: usize, rng: &mut fastrand::Rng) -> Vec<Vec<i64>> {
        Vec::from_iter((0..n).map(|_| Vec::from_iter((0..n).map(|_| rng.i64(-4..=4)))))
    }

    #[test]
    fn a_block_is_a_product() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in SIZES {
            let (left, right) = (draw(n, &mut rng), draw(n, &mut rng));
            let found = run(&block(n, n), |operand| match operand {
                Operand::Element("left", column) => left[column].clone(),
                Operand::Element(_, column) => right[column].clone(),
                other => panic!("{other:?}"),
            });
            assert_eq!(found, product(&left, &right));
        }
    }

    #[test]
    fn the_reduction_gives_a_high_power_exactly() {
        const DEGREE: usize = 9;
        let mut rng = fastrand::Rng::with_seed(2);
        for n in [2, 3, 4].repeat(10) {
            let mut powers = vec![draw(n, &mut rng)];
            for last in 0..DEGREE - 1 {
                powers.push(product(&powers[last], &powers[0]));
            }
            let (reduction, mut e) = (Reduction::new(n), Vec::new());
            let mut r = Vec::from_iter((0..n).map(|power| vec![i64::from(power == 0)]));
            let apply = |graph: &Graph, e: &[Vec<i64>], r: &[Vec<i64>]| {
                run(graph, |operand| match operand {
                    Operand::Element("weights", power) => vec![2 << power],
                    Operand::Element("e", index) => e[index].clone(),
                    Operand::Element("r", index) => r[index].clone(),
                    Operand::Element(name, column) => {
                        let power = reduction::POWERS.iter().position(|&known| known == name);
                        powers[power.unwrap()][column].clone()
                    }
                    _ => vec![0],
                })
            };
            e = apply(&reduction.invariants, &e, &r);
            for _ in 0..DEGREE {
                r = apply(&reduction.step, &e, &r);
            }
            let exact = powers[DEGREE - 1]
                .concat()
                .into_iter()
                .map(|entry| entry << DEGREE);
            assert_eq!(
                apply(&reduction.sum, &e, &r).concat(),
                Vec::from_iter(exact)
            );
        }
    }
}
