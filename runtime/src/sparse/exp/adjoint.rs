//! The gradient of exp(tA)·v, by running the recurrence of Chebyshev's series backwards.
//!
//! For y = Σ c_k·F_k with F_(k+1) = s·(A − cI)·F_k + b·F_(k−1), the gradient in F_k is
//! λ_k = c_k·g + s·(A − cI)ᴴ·λ_(k+1) + b·λ_(k+2). So that in v is λ_0, and that in A is Σ s·λ_(k+1)·F_kᴴ.
//! The degrees come from the field of values alone, so they serve g as well as v.

use super::chebyshev::{Chebyshev, Step};
use super::spread::Spread;
use super::state::State;
use super::sweep::Sweep;
use crate::base::Error;
use crate::base::memory::{copied, zeroed};
use crate::sparse::engine::{Engine, Outcome};
use crate::sparse::operator::PANEL;
use crate::sparse::{Number, kernels};

/// Takes up to a panel of terms of a sum of products left·rightᴴ, and their common factor.
pub type Terms<'a, T> = &'a mut dyn FnMut(f64, &[&[T]], &[&[T]]) -> Result<(), Error>;

pub struct Adjoint<'a, T> {
    engine: &'a Engine<'a, T>,
    spread: Spread,
    time: f64,
    pub outcome: Outcome,
}

impl<'a, T: Number> Adjoint<'a, T> {
    pub fn new(engine: &'a Engine<'a, T>, time: f64) -> Result<Self, Error> {
        let (spread, outcome) = (Spread::new(engine, time.abs())?, Outcome::NONE);
        Ok(Self {
            engine,
            spread,
            time,
            outcome,
        })
    }

    /// The products of one way. `None` if tA is a multiple of I, or nothing bounds it.
    pub fn products(&self) -> Option<f64> {
        self.plan(self.time).map(|plan| plan.cost)
    }

    fn plan(&self, time: f64) -> Option<Chebyshev> {
        Chebyshev::plan::<T>(
            self.spread.rectangle?,
            self.spread.ellipse,
            self.engine.settings.tolerance,
            time.abs(),
        )
    }

    /// Replaces g by exp(tA)ᴴ·g, and gives the terms of L(tAᴴ, g·vᴴ).
    pub fn run(&mut self, g: &mut Vec<T>, v: &[T], terms: Terms<T>) -> Result<(), Error> {
        let (engine, products) = (self.engine, self.products().unwrap_or(0.0));
        engine.afford(2.0 * products)?;
        // Where the terms do not fit in memory, each piece of the time is run again from its start.
        let bytes = 2.0 * products * size_of_val(v) as f64;
        let pieces = (bytes / engine.settings.controls.max_memory as f64)
            .powi(2)
            .ceil()
            .clamp(1.0, products.max(1.0));
        let (piece, mut starts) = (self.time / pieces, vec![copied(v)?]);
        for index in 1..pieces as usize {
            let (_, end) = self.forward(&starts[index - 1], piece, false)?;
            starts.push(end);
        }
        while let Some(start) = starts.pop() {
            for step in self.forward(&start, piece, true)?.0.into_iter().rev() {
                self.backward(&step, g, terms)?;
            }
        }
        engine.check_range(g)
    }

    fn forward(
        &mut self,
        v: &[T],
        mut time: f64,
        keeps: bool,
    ) -> Result<(Vec<Step<T>>, Vec<T>), Error> {
        let (mut sweep, mut state) = (Sweep::new(self.engine)?, State::new(self.engine, v, 0.0)?);
        let mut steps = Vec::new();
        sweep.tape = keeps.then(Vec::new);
        loop {
            let plan = self.plan(time).ok_or(Error::NoConvergence)?;
            match plan.advance(&mut sweep, &mut state, &mut time, &mut steps) {
                Err(Error::Spectrum) if self.spread.widen() => {}
                done => break done?,
            }
        }
        // A vector that has vanished ends its steps early.
        (time == 0.0).then_some(()).ok_or(Error::NoConvergence)?;
        self.outcome.merge(state.outcome);
        state.write(&mut sweep.sum);
        Ok((steps, sweep.sum))
    }

    fn backward(&self, step: &Step<T>, g: &mut Vec<T>, terms: Terms<T>) -> Result<(), Error> {
        let (engine, term) = (self.engine, step.recurrence);
        kernels::scale(g, step.logarithm.conj().exp());
        let (shift, mut product) = (T::of_wide(term.shift.conj()), zeroed::<T>(engine.n)?);
        // λ_k is at k modulo this, so that a panel of them is at hand.
        let mut ring = (0..PANEL + 2)
            .map(|_| zeroed::<T>(engine.n))
            .collect::<Result<Vec<_>, _>>()?;
        let (count, last) = (ring.len(), step.terms.len());
        kernels::add(&mut ring[last % count], step.weights[last].into(), g);
        for k in (0..last).rev() {
            let mut own = core::mem::take(&mut ring[k % count]);
            let (next, later) = (&ring[(k + 1) % count], &ring[(k + 2) % count]);
            engine.try_apply(next, &mut product, true)?;
            let back = if k == 0 { 2.0 * term.back } else { term.back };
            let sources = product.iter().zip(next).zip(later.iter().zip(&*g));
            for (own, ((&product, &next), (later, g))) in own.iter_mut().zip(sources) {
                *own = (product - shift * next).times_real(term.scale)
                    + later.times_real(back)
                    + g.times_real(step.weights[k]);
            }
            ring[k % count] = own;
            if k % PANEL == 0 {
                let range = k..last.min(k + PANEL);
                let left = Vec::from_iter(range.clone().map(|k| &ring[(k + 1) % count][..]));
                let right = Vec::from_iter(step.terms[range].iter().map(Vec::as_slice));
                terms(term.scale * step.size / self.time, &left, &right)?;
            }
        }
        *g = ring.swap_remove(0);
        Ok(())
    }
}
