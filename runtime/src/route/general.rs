//! The route that takes every matrix, on the dense backend.

use super::{Results, Task};
use crate::backend::dense::{Dense, Memory};
use crate::backend::{Backend, X};
use crate::functions::Entire;
use crate::plan::balance::{balance, undo};
use crate::plan::range;
use crate::scalar::{Entry, reals_mut};
use crate::{Error, Report, View};
use num_traits::Float;

pub fn run<T: Entry>(
    task: &Task<T::Real>,
    a: View<'_, T>,
    results: Results<T>,
    memory: Memory<'_, T>,
) -> Result<Report, Error> {
    let (shape, function) = (memory.shape, task.function);
    if shape.n == 0 {
        return Ok(Report::EMPTY);
    }
    let (mut dense, spare) = Dense::new(memory, task.threads);
    let mut norm = dense.load(a.entries);
    if !norm.is_finite() {
        a.check_finite()?;
    }
    if function.prepare(&mut dense) {
        norm = dense.norm(X);
        if !norm.is_finite() && dense.has_overflowed() {
            return Err(Error::Overflow);
        }
    }

    let mut balancing = None;
    if let Entire::Unitary(_) = function {
        dense.make_hermitian();
    } else {
        let tops = function
            .ladders(task.ladders)
            .map(|ladder| ladder[ladder.len() - 1].order);
        balancing = balance(&mut dense, norm, tops[0].min(tops[1]), reals_mut(spare));
        dense.find_structure();
    }
    let (norm, caution) = match &balancing {
        Some(balancing) => (balancing.norm, Some(balancing.caution)),
        None => (norm, None),
    };
    let start = range::start(function, &mut dense, shape.n, norm, caution);
    let report = function.run(task.ladders, &mut dense, start);
    for (index, result) in results.iter_mut().enumerate() {
        let slot = function.result(index);
        if let Some(balancing) = &balancing {
            undo(dense.slots[slot], shape, balancing.exponents);
        }
        dense.store(slot, result.entries)?;
    }
    Ok(report)
}
