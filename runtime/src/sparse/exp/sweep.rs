//! A three-term recurrence and the sum of its terms, in one pass over the vectors for each product.

use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use crate::base::simd::{InstructionSet, Kernel, dispatch};
use crate::sparse::Number;
use crate::sparse::engine::Engine;
use crate::sparse::kernels::{CHUNK, squares};
use crate::sparse::operator::{Rows, part_length};
use faer::c64;
use rayon::prelude::*;

/// next = scale·(A − shift·I)·current + back·previous, and sum ← sum + weight·next.
#[derive(Clone, Copy)]
pub struct Term {
    pub shift: c64,
    pub scale: f64,
    pub back: f64,
    pub weight: f64,
    pub measured: bool,
}

pub struct Sweep<'a, T> {
    pub engine: &'a Engine<'a, T>,
    pub current: Vec<T>,
    pub previous: Vec<T>,
    pub sum: Vec<T>,
    /// Empty if the operator gives its product in parts.
    product: Vec<T>,
    /// The terms since the start, where a gradient needs them.
    pub tape: Option<Vec<Vec<T>>>,
}

impl<'a, T: Number> Sweep<'a, T> {
    pub fn new(engine: &'a Engine<'a, T>) -> Result<Self, Error> {
        let (n, whole) = (engine.n, engine.operator.by_rows().is_none());
        Ok(Self {
            engine,
            current: zeroed(n)?,
            previous: zeroed(n)?,
            sum: zeroed(n)?,
            product: zeroed(if whole { n } else { 0 })?,
            tape: None,
        })
    }

    /// Makes this vector the first term and the sum.
    pub fn start(&mut self, vector: &[T]) {
        self.current.copy_from_slice(vector);
        self.sum.copy_from_slice(vector);
        self.previous.fill(T::zero());
        self.tape.iter_mut().for_each(Vec::clear);
    }

    /// The norms of the new term and of the sum if it is measured, or else zeros.
    pub fn advance(&mut self, term: Term) -> Result<[f64; 2], Error> {
        let (engine, rows) = (self.engine, self.engine.operator.by_rows());
        engine.count()?;
        if let Some(tape) = &mut self.tape {
            tape.push(copied(&self.current)?);
        }
        if rows.is_none() {
            engine.operator.apply(&self.current, &mut self.product);
        }
        let pass = Pass {
            term,
            rows,
            product: &self.product,
            current: &self.current,
        };
        let length = part_length(engine.n, engine.settings.threads);
        let mut totals = if length == engine.n {
            pass.run(0, &mut self.previous, &mut self.sum)
        } else {
            let parts = (self.previous.par_chunks_mut(length)).zip(self.sum.par_chunks_mut(length));
            let run = |(part, (next, sum))| pass.run(part * length, next, sum);
            let parts: Vec<_> = parts.enumerate().map(run).collect();
            [0, 1].map(|which| parts.iter().map(|part| part[which]).sum())
        };
        core::mem::swap(&mut self.current, &mut self.previous);
        if !term.measured {
            return Ok([0.0; 2]);
        }
        engine.operator.sum(&mut totals);
        Ok([
            engine.root(totals[0], &self.current)?,
            engine.root(totals[1], &self.sum)?,
        ])
    }
}

struct Pass<'a, T> {
    term: Term,
    rows: Option<&'a dyn Rows<T>>,
    product: &'a [T],
    current: &'a [T],
}

impl<T: Number> Pass<'_, T> {
    /// Takes the entries from `first` on. `next` holds the previous term on entry.
    fn run(&self, first: usize, next: &mut [T], sum: &mut [T]) -> [f64; 2] {
        let (mut buffer, mut totals) = ([T::zero(); CHUNK], [0.0; 2]);
        let chunks = next.chunks_mut(CHUNK).zip(sum.chunks_mut(CHUNK));
        for (first, (next, sum)) in (first..).step_by(CHUNK).zip(chunks) {
            let product = match self.rows {
                Some(rows) => {
                    rows.multiply(first, self.current, &mut buffer[..next.len()]);
                    &buffer[..]
                }
                None => &self.product[first..],
            };
            let parts = dispatch(Recurrence {
                term: self.term,
                product,
                current: &self.current[first..],
                next,
                sum,
            });
            totals = [totals[0] + parts[0], totals[1] + parts[1]];
        }
        totals
    }
}

/// One chunk of a pass, after its product.
struct Recurrence<'a, T> {
    term: Term,
    product: &'a [T],
    current: &'a [T],
    next: &'a mut [T],
    sum: &'a mut [T],
}

impl<T: Number> Kernel<f64> for Recurrence<'_, T> {
    type Output = [f64; 2];

    #[inline(always)]
    fn run<I: InstructionSet<Real = f64>>(self) -> [f64; 2] {
        let (term, shift, n) = (self.term, T::of_wide(self.term.shift), self.next.len());
        let (product, current) = (&self.product[..n], &self.current[..n]);
        let (next, sum) = (self.next, &mut self.sum[..n]);
        for at in 0..n {
            next[at] = (product[at] - shift * current[at]).times_real(term.scale)
                + next[at].times_real(term.back);
            sum[at] += next[at].times_real(term.weight);
        }
        match term.measured {
            true => [squares(next), squares(sum)],
            false => [0.0; 2],
        }
    }
}
