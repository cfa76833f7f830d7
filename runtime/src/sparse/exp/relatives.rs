//! The relatives of exp, each from the exponential of an operator that is built on A.

use super::phi;
use super::spread::Spread;
use crate::base::Error;
use crate::functions::Function;
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::operator::multiply;
use crate::sparse::vectors::Block;
use crate::sparse::{Number, Operator, Properties, kernels};
use faer::c64;

/// [[0, ∓A], [A, 0]], whose exponential takes (v, 0) to the cosine and the sine of A times v, or to
/// the hyperbolic pair.
struct Paired<'a, T> {
    engine: &'a Engine<'a, T>,
    hyperbolic: bool,
}

impl<T: Number> Operator for Paired<'_, T> {
    type Scalar = T;

    fn size(&self) -> usize {
        2 * self.engine.n
    }

    fn apply(&self, x: &[T], y: &mut [T]) {
        let engine = self.engine;
        let (x, y) = (x.split_at(engine.n), y.split_at_mut(engine.n));
        multiply(engine.operator, engine.settings.threads, x.1, y.0);
        multiply(engine.operator, engine.settings.threads, x.0, y.1);
        if !self.hyperbolic {
            kernels::scale(y.0, -c64::ONE);
        }
    }

    /// It is unitarily similar to iA ⊕ −iA, or to A ⊕ −A.
    fn properties(&self) -> Result<Properties, Error> {
        let known = self.engine.properties;
        let mirrored = |[low, high]: [f64; 2]| [low.min(-high), high.max(-low)];
        let (real, imaginary) = match self.hyperbolic {
            true => (known.real, known.imaginary),
            false => (known.imaginary, known.real),
        };
        Ok(Properties {
            real: real.map(mirrored),
            imaginary: imaginary.map(mirrored),
            disc: known.norm_bound().map(|norm| (c64::ZERO, norm)),
            ellipse: None,
        })
    }

    fn offset(&self) -> usize {
        2 * self.engine.operator.offset()
    }

    fn sum(&self, partial: &mut [f64]) {
        self.engine.operator.sum(partial);
    }
}

pub fn serves(function: Function) -> bool {
    use Function::{Cos, Cosh, Exp, Expm1, Phi, Sin, Sinh};
    matches!(function, Exp | Expm1 | Phi(_) | Cos | Sin | Cosh | Sinh)
}

/// f(tA)·V at each time, for a function that it [`serves`].
pub fn run<T: Number>(
    engine: &Engine<T>,
    function: Function,
    times: &[f64],
    v: Block<T>,
    kept: &mut Option<Spread>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    match function {
        Function::Exp | Function::Phi(0) => super::run(engine, times, v, kept),
        Function::Expm1 => less_one(engine, times, &v, kept),
        Function::Phi(order) => one_phi(engine, order, times, &v),
        _ => {
            let hyperbolic = matches!(function, Function::Cosh | Function::Sinh);
            let is_sine = matches!(function, Function::Sin | Function::Sinh);
            half_of_pair(&Paired { engine, hyperbolic }, is_sine, times, &v, kept)
        }
    }
}

fn less_one<T: Number>(
    engine: &Engine<T>,
    times: &[f64],
    v: &Block<T>,
    kept: &mut Option<Spread>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    let (mut results, whole) = super::run(engine, times, v.copy()?, kept)?;
    let mut outcome = whole;
    for (result, column) in results
        .iter_mut()
        .flat_map(|block| block.columns_mut().zip(v.columns()))
    {
        let before = engine.norm(result)?;
        kernels::add(result, -c64::ONE, column);
        engine.check_range(result)?;
        outcome.error = outcome
            .error
            .max(whole.magnified(before, engine.norm(result)?));
    }
    Ok((results, outcome))
}

fn one_phi<T: Number>(
    engine: &Engine<T>,
    order: usize,
    times: &[f64],
    v: &Block<T>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    let (mut results, mut outcome) = (v.blanks(times.len())?, Outcome::NONE);
    for (block, &time) in results.iter_mut().zip(times) {
        for (column, v) in block.columns_mut().zip(v.columns()) {
            let mut w = Block::zeros(engine.n, order + 1)?;
            w.column_mut(order).copy_from_slice(v);
            let (result, own) = phi::run(engine, time, w)?;
            column.copy_from_slice(&result);
            outcome.merge(own);
        }
    }
    Ok((results, outcome))
}

fn half_of_pair<T: Number>(
    paired: &Paired<T>,
    is_sine: bool,
    times: &[f64],
    v: &Block<T>,
    kept: &mut Option<Spread>,
) -> Result<(Vec<Block<T>>, Outcome), Error> {
    let (engine, n) = (paired.engine, paired.engine.n);
    let mut start = Block::zeros(2 * n, v.count)?;
    (start.columns_mut().zip(v.columns())).for_each(|(both, v)| both[..n].copy_from_slice(v));
    let (pairs, whole) = super::run(&engine.derived(paired, 2)?, times, start, kept)?;
    let (mut results, mut outcome) = (Vec::new(), whole);
    for pair in pairs {
        let mut block = Block::zeros(n, v.count)?;
        for (result, both) in block.columns_mut().zip(pair.columns()) {
            result.copy_from_slice(&both[usize::from(is_sine) * n..][..n]);
            let error = whole.magnified(engine.norm(both)?, engine.norm(result)?);
            outcome.error = outcome.error.max(error);
        }
        results.push(block);
    }
    Ok((results, outcome))
}
