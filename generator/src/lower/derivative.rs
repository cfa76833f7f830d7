//! The Fréchet derivative of any routine, by differentiating each of its statements.
//!
//! Every scalar counts as a constant. That is sound because a shift, a scale or a weight only chooses
//! among formulas that hold for all matrices nearby. A matrix gets a tangent if it depends on the
//! argument and a result depends on it, so the tests cost no more than before.

use super::builder::Builder;
use super::expression::{Expression, Limit, Matrix, Sum, variable};
use super::guards::Guards;
use super::routine::{ARGUMENT, Block, Failure, Map, Product, Routine, Statement, flattened};
use std::collections::{BTreeMap, BTreeSet};

struct Tangents<'a> {
    routine: &'a Routine,
    of: BTreeMap<Matrix, Matrix>,
}

/// All that these edges lead to from the start.
fn reached(start: impl IntoIterator<Item = Matrix>, edges: &[[Matrix; 2]]) -> BTreeSet<Matrix> {
    let mut all = BTreeSet::from_iter(start);
    while let Some(&[_, to]) = edges
        .iter()
        .find(|[from, to]| all.contains(from) && !all.contains(to))
    {
        all.insert(to);
    }
    all
}

/// The routine with a direction as its last argument, and with a derivative after its results for each.
pub fn differentiate(routine: &Routine) -> Routine {
    let mut edges = Vec::new();
    for (targets, sources) in flattened(&routine.statements)
        .iter()
        .map(|statement| statement.flow())
    {
        edges.extend(
            targets
                .iter()
                .flat_map(|&to| sources.iter().map(move |&from| [from, to])),
        );
    }
    let results = Vec::from_iter(routine.results.iter().map(|result| result.1));
    let backward = Vec::from_iter(edges.iter().map(|&[from, to]| [to, from]));
    let mut varying = &reached([ARGUMENT], &edges) & &reached(results.clone(), &backward);
    varying.extend(&results);
    varying.remove(&ARGUMENT);

    let mut builder = Builder::beside(routine);
    let mut direction = builder.argument("d_a");
    // The first two statements of every routine measure the argument and test it.
    let (opening, statements) = routine.statements.split_at(2);
    opening
        .iter()
        .for_each(|statement| builder.push(statement.clone()));
    builder.define("norm_d_a", Expression::Norm(direction));
    let is_finite = variable("norm_d_a").is("<=", Limit::Largest);
    builder.push(Statement::Require(is_finite, Failure::NotFinite));
    if routine.is_scale_free {
        builder.paragraph(
            "A direction of the size of a keeps each derivative in the range of its matrix.",
        );
        let [of_a, own] = ["norm_a", "norm_d_a"]
            .map(|norm| (variable(norm) + Limit::SmallestNormal).call("sqrt"));
        builder.define("stretch", of_a / own);
        builder.define("shrink", Expression::from(1.0) / "stretch");
        direction = builder.combination("direction", Sum::of("stretch", direction));
        builder.assign(direction, Sum::of("stretch", direction));
    }
    let mut of = BTreeMap::from([(ARGUMENT, direction)]);
    for matrix in varying {
        of.insert(
            matrix,
            builder.matrix(&format!("d_{}", routine.variables[matrix.0].name)),
        );
    }
    let tangents = Tangents { routine, of };
    tangents.statements(&mut builder, statements);

    let slopes = Vec::from_iter(
        (routine.results.iter()).map(|(name, f)| (format!("d_{name}"), tangents.of[f])),
    );
    for (_, slope) in &slopes {
        for _ in 0..2 * usize::from(routine.is_scale_free) {
            builder.assign(*slope, Sum::of("shrink", *slope));
        }
        Guards::USUAL.finite_result(&mut builder, *slope);
    }
    let mut description = routine.description.clone();
    description.value += ". After that comes the Frechet derivative in the direction d_a";
    description.bound += " The derivative is that of the same steps.";
    description.products = [description.products[1]; 2];
    description.further_products += if description.further_products.is_empty() {
        "and"
    } else {
        ". There are"
    };
    description.further_products +=
        " 2 more products for the derivative of each product or inverse";
    let all = Vec::from_iter(
        routine
            .results
            .iter()
            .chain(&slopes)
            .map(|(name, f)| (&name[..], *f)),
    );
    builder.finish(&all, description)
}

impl Tangents<'_> {
    fn block(&self, builder: &mut Builder, block: &Block) -> Block {
        let tangents = block
            .changed
            .iter()
            .filter_map(|matrix| self.of.get(matrix));
        Block {
            changed: block.changed.iter().chain(tangents).copied().collect(),
            statements: builder.apart(|builder| self.statements(builder, &block.statements)),
            ..block.clone()
        }
    }

    /// A tangent comes before its matrix, as it needs the values from before.
    fn statements(&self, builder: &mut Builder, statements: &[Statement]) {
        for statement in statements {
            let mut statement = statement.clone();
            match &mut statement {
                Statement::When(_, block)
                | Statement::Repeat(block)
                | Statement::While { block, .. } => {
                    *block = self.block(builder, block);
                }
                Statement::Choose(.., arms) => {
                    for (_, arm) in arms {
                        *arm = builder.apart(|builder| self.statements(builder, arm));
                    }
                }
                &mut Statement::Apply(Map::Inverse, target, source)
                    if self.of.contains_key(&target) =>
                {
                    builder.push(statement);
                    let half = builder.product("slope", target, Sum::of(-1.0, self.of[&source]));
                    builder.push(Statement::Multiply(
                        Product::Plain,
                        self.of[&target],
                        [half, target],
                    ));
                    continue;
                }
                &mut Statement::MeasureSlope(name, matrix) => {
                    statement = Statement::Let(name.to_owned(), Expression::Norm(self.of[&matrix]));
                }
                plain => self.tangent(builder, plain),
            }
            builder.push(statement);
        }
    }

    fn tangent(&self, builder: &mut Builder, statement: &Statement) {
        let Some(&slope) = statement
            .flow()
            .0
            .first()
            .and_then(|target| self.of.get(target))
        else {
            return;
        };
        match *statement {
            Statement::Combine(_, ref sum) => {
                let term = |(weight, matrix): &(Expression, Matrix)| {
                    Some((weight.clone(), *self.of.get(matrix)?))
                };
                let (terms, identity) = (sum.terms.iter().filter_map(term).collect(), None);
                let sum = Sum { terms, identity };
                if sum.only_matrix() != Some(slope) {
                    builder.assign(slope, sum);
                }
            }
            Statement::Multiply(product, _, [left, right]) => {
                let terms = [
                    self.of.get(&left).map(|&d| [d, right]),
                    self.of.get(&right).map(|&d| [left, d]),
                ];
                self.sum_of_products(
                    builder,
                    (product, slope),
                    terms.into_iter().flatten().collect(),
                );
            }
            Statement::Apply(map, _, source) => {
                builder.push(Statement::Apply(map, slope, self.of[&source]))
            }
            Statement::Square { e, offset, .. } => {
                let power = builder.combination("whole", Sum::from(e).plus(1.0, offset));
                self.sum_of_products(
                    builder,
                    (Product::Plain, slope),
                    vec![[slope, power], [power, slope]],
                );
            }
            _ => unreachable!("a differentiated routine neither balances nor normalises"),
        }
    }

    fn sum_of_products(
        &self,
        builder: &mut Builder,
        (first, target): (Product, Matrix),
        terms: Vec<[Matrix; 2]>,
    ) {
        // Where variables share a name, the first product would overwrite a factor of the second.
        let name = |matrix: &Matrix| {
            self.of
                .iter()
                .find(|pair| pair.1 == matrix)
                .map(|pair| &self.routine.variables[pair.0.0].name)
        };
        let is_read = terms
            .iter()
            .flatten()
            .any(|factor| name(factor) == name(&target));
        let sum = if is_read && first == Product::Plain {
            builder.matrix("slope")
        } else {
            target
        };
        for (index, factors) in terms.into_iter().enumerate() {
            builder.push(Statement::Multiply(
                if index == 0 { first } else { Product::Added },
                sum,
                factors,
            ));
        }
        if sum != target {
            builder.assign(target, sum.into());
        }
    }
}
