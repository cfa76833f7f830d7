//! A whole algorithm as statements that every language can print.

use super::expression::{Comparison, Expression, Matrix, Sum};
use crate::math::Scalar;

/// The first argument. Arguments are only read, so they take no buffer.
pub const ARGUMENT: Matrix = Matrix(0);
/// The scalars that [`Statement::Halve`] defines.
pub const STEPS: &str = "steps";
pub const SCALE: &str = "scale";

/// Why a routine gives no result. The number is the status in C.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    NotFinite = 1,
    Overflow = 2,
    PrecisionLost = 3,
    /// With CBLAS, 4 stands for a negative size.
    OutsideDomain = 5,
}

/// What a product does with its factors and its target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    Plain,
    /// It is added to the target.
    Added,
    /// XᴴX or XXᴴ, whichever is smaller. Both factors are the rectangular X.
    Gram,
    /// The rectangular X times a polynomial in its Gram matrix, on the side where that fits.
    Rectangular,
}

/// A function of one matrix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Map {
    /// It may destroy its source. A singular one gives entries that are huge or not finite.
    Inverse,
    Adjoint,
    /// The product with −i.
    Turn,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// A comment that opens a paragraph.
    Paragraph(String),
    Comment(String),
    /// Defines a scalar. It keeps that value to the end of its block.
    Let(String, Expression),
    /// Defines a scalar that [`Statement::Update`] may change.
    Start(&'static str, Expression),
    Update(&'static str, Expression),
    /// Defines a scalar as the first value if all comparisons hold, and else as the second.
    Pick(&'static str, Vec<Comparison>, [Expression; 2]),
    /// The same, where the first value needs statements that change nothing from outside.
    Provided(&'static str, Comparison, Vec<Statement>, [Expression; 2]),
    /// Defines a scalar as the norm of the matrix's derivative. [Differentiating](super::derivative) replaces it.
    MeasureSlope(&'static str, Matrix),
    /// Fails unless the comparison holds.
    Require(Comparison, Failure),
    /// Works entry by entry, so the target may be among the terms.
    Combine(Matrix, Sum),
    /// The target, which is neither of the factors, and the factors.
    Multiply(Product, Matrix, [Matrix; 2]),
    /// The target, and a source that differs from it.
    Apply(Map, Matrix, Matrix),
    /// If the comparison holds, finds the powers of two D for which D⁻¹AD has rows as large as its columns.
    FindUnits(Comparison),
    /// M ← D⁻¹MD, or with `true` the reverse. It stands only where that comparison holds.
    ChangeUnits(Matrix, bool),
    /// Sets the target to the multiple of the argument that has this Frobenius norm. Zero stays zero.
    Normalise(Matrix, Expression),
    /// Squares E + D, where the diagonal `offset` D holds ones and zeros. First each diagonal entry
    /// of the sum that has fallen below ½ moves wholly into E.
    Square {
        e: Matrix,
        offset: Matrix,
        scratch: Matrix,
    },
    /// Defines [`STEPS`] as the least s ≥ 0 with size / 2^(bits·s) ≤ limit, and [`SCALE`] as 2^-s.
    Halve {
        size: Expression,
        limit: f64,
        bits: u32,
    },
    /// Runs the first arm whose limit covers the size. The last arm is right for every size.
    /// The statements before the size define it, and are left out where nothing is chosen.
    Choose(Vec<Statement>, Expression, Vec<(f64, Vec<Statement>)>),
    When(Comparison, Block),
    /// Runs the block [`STEPS`] times.
    Repeat(Block),
    /// Runs the block while a scalar that it updates exceeds the limit, and at most `most` times.
    While {
        scalar: &'static str,
        limit: f64,
        most: usize,
        block: Block,
    },
}

impl Statement {
    /// The lists of statements that it holds.
    pub fn inner(&self) -> Vec<&[Self]> {
        match self {
            Self::Provided(_, _, statements, _) => vec![statements],
            Self::Choose(definitions, _, arms) => {
                let arms = arms.iter().map(|(_, arm)| &arm[..]);
                std::iter::once(&definitions[..]).chain(arms).collect()
            }
            Self::When(_, block) | Self::Repeat(block) | Self::While { block, .. } => {
                vec![&block.statements]
            }
            _ => Vec::new(),
        }
    }

    /// The matrices that it leaves changed, and those from which they come. Inner statements do not count.
    pub fn flow(&self) -> (Vec<Matrix>, Vec<Matrix>) {
        match *self {
            Self::Combine(target, ref sum) => {
                (vec![target], sum.terms.iter().map(|term| term.1).collect())
            }
            Self::Multiply(_, target, factors) => (vec![target], factors.to_vec()),
            Self::Apply(_, target, source) => (vec![target], vec![source]),
            Self::ChangeUnits(target, _) => (vec![target], Vec::new()),
            Self::Normalise(target, _) => (vec![target], vec![ARGUMENT]),
            Self::Square { e, offset, .. } => (vec![e, offset], Vec::new()),
            _ => Default::default(),
        }
    }
}

/// The statements with all that they hold, in the order in which they are printed.
pub fn flattened(statements: &[Statement]) -> Vec<&Statement> {
    let mut all = Vec::new();
    for statement in statements {
        all.push(statement);
        all.extend(statement.inner().into_iter().flat_map(flattened));
    }
    all
}

/// Statements that a batch may have to run for some of its matrices only.
#[derive(Clone, Debug)]
pub struct Block {
    /// A name for it, where it has to become a function.
    pub name: &'static str,
    /// The matrices from outside that it changes.
    pub changed: Vec<Matrix>,
    /// The scalars from outside that it updates.
    pub updated: Vec<&'static str>,
    pub statements: Vec<Statement>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Variables may share a name if the first is dead when the second is assigned.
    pub name: String,
    /// Whether it has the shape of a rectangular argument, and not that of its Gram matrix.
    pub is_rectangular: bool,
}

/// What the head of the emitted file says, in ASCII.
#[derive(Clone, Debug, Default)]
pub struct Description {
    /// The value, as a formula or a phrase.
    pub value: String,
    pub bound: String,
    /// The matrix products of the cheapest and of the dearest scheme, with all that always runs.
    pub products: [usize; 2],
    /// The products that depend on the argument, as the end of a sentence.
    pub further_products: String,
    /// What [`Failure::OutsideDomain`] means, if not that a scheme's domain is left.
    pub outside: Option<&'static str>,
}

#[derive(Clone, Debug)]
pub struct Routine {
    pub description: Description,
    pub scalar: Scalar,
    pub variables: Vec<Variable>,
    pub statements: Vec<Statement>,
    pub arguments: Vec<Matrix>,
    /// Each with the name of its parameter in C.
    pub results: Vec<(String, Matrix)>,
    /// Whether compiled code takes complex entries, and other code always returns them.
    pub is_complex: bool,
    /// Whether a multiple of the argument is as easy as the argument itself, whatever its size.
    pub is_scale_free: bool,
    /// The buffer of each variable but the arguments.
    pub buffers: Vec<Option<usize>>,
    /// The scaling stops at a norm of no less than this. It is `None` if nothing is scaled.
    pub least_reach: Option<f64>,
    /// The bits of the significand, if the scheme was fitted for a type of 16 bits. Its bound then
    /// takes each combination to be summed in `f32` and rounded once.
    pub narrow_bits: Option<u32>,
}

impl Routine {
    pub fn buffer_count(&self) -> usize {
        let highest = self.buffers.iter().flatten().max();
        highest.map_or(0, |highest| highest + 1)
    }

    pub fn can_fail(&self, failure: Failure) -> bool {
        let tests = |statement: &&Statement| matches!(statement, Statement::Require(_, found) if *found == failure);
        flattened(&self.statements).iter().any(tests)
    }

    /// Whether Aᵀ gives the transposed results, so that storage by rows and by columns are alike.
    pub fn commutes_with_transposes(&self) -> bool {
        let is_adjoint =
            |statement: &&Statement| matches!(statement, Statement::Apply(Map::Adjoint, ..));
        !flattened(&self.statements).iter().any(is_adjoint)
    }

    pub fn is_rectangular(&self) -> bool {
        self.variables[ARGUMENT.0].is_rectangular
    }
}
