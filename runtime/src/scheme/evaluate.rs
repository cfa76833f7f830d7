//! The one evaluator of schemes, for the automatic choice and the published methods alike.
//!
//! A scheme starts from the basis I, X. Each step appends the product or the quotient of two linear
//! combinations of the basis, and the outputs are combinations too. A further stage starts again
//! from the first output.

use crate::backend::{
    BASIS, Backend, Hints, LEFT, MIDDLE_SLOTS, RIGHT, SECOND, SQUARE, Shorthands, Slot, X,
};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use matfun_tables::{Rung, Scheme};

/// Evaluates a rung's scheme at factor · X as [`Evaluator::run`] does. The square of X is already in
/// its slot. Returns the products of the scheme, with that square.
#[inline(always)]
pub fn evaluate<B: Hints + ?Sized, const MOST_OUTPUTS: usize>(
    backend: &mut B,
    rung: &Rung<B::Real>,
    factor: B::Lanes,
) -> u32 {
    if cfg!(feature = "std") && !rung.series().is_empty() && backend.reduce(rung.series(), factor) {
        return rung.scheme.steps.len() as u32;
    }
    if B::Lanes::LANES > 1 || factor.largest() != B::Real::ONE {
        backend.scale(X, factor);
        backend.scale(SQUARE, factor.times(factor));
    }
    1 + Evaluator::<B, MOST_OUTPUTS>::new(backend, None).run(&rung.scheme, 1)
}

/// The slots that a scheme works in, if none of its steps is fused with the next.
pub fn slots<C>(scheme: &Scheme<C>) -> usize {
    let longest = stages(scheme).map(|stage| stage.steps.len()).max();
    MIDDLE_SLOTS.max(basis(longest.unwrap_or(0)) + 1)
}

pub fn stages<C>(scheme: &Scheme<C>) -> impl Iterator<Item = &Scheme<C>> {
    core::iter::successors(Some(scheme), |stage| stage.next)
}

/// The slot of X, at 0, and then of each step's result.
#[inline(always)]
fn basis(term: usize) -> Slot {
    match term.checked_sub(BASIS.len()) {
        Some(further) => MIDDLE_SLOTS + further,
        None => BASIS[term],
    }
}

/// Says whether the product of the step with this index may be taken for zero. Its factors are in
/// [`LEFT`] and [`RIGHT`].
pub type Negligible<'a, B> = &'a dyn Fn(&B, usize) -> bool;

pub struct Evaluator<'a, B: ?Sized, const MOST_OUTPUTS: usize = 2> {
    backend: &'a mut B,
    is_negligible: Option<Negligible<'a, B>>,
    products: u32,
}

impl<'a, B: Backend + ?Sized, const MOST_OUTPUTS: usize> Evaluator<'a, B, MOST_OUTPUTS> {
    #[inline(always)]
    pub fn new(backend: &'a mut B, is_negligible: Option<Negligible<'a, B>>) -> Self {
        Self {
            backend,
            is_negligible,
            products: 0,
        }
    }

    /// Overwrites X with the scheme's output, and [`SECOND`] with a second one. The results of the
    /// first `done` steps are in their slots. Returns the products that it took.
    #[inline(always)]
    pub fn run<C: Real>(mut self, scheme: &Scheme<C>, mut done: usize) -> u32 {
        for stage in stages(scheme) {
            for _ in 0..stage.repeats {
                let mut index = core::mem::take(&mut done);
                while self.step(stage, index) {
                    index += 1;
                }
            }
        }
        self.products
    }

    /// Takes the step with this index, or past the last forms the outputs. Says whether more follows.
    #[inline(always)]
    fn step<C: Real>(&mut self, scheme: &Scheme<C>, index: usize) -> bool {
        let terms = index + 1;
        let Some(step) = scheme.steps.get(index) else {
            self.outputs(scheme, terms);
            return false;
        };
        let is_product = !step.solves && self.is_negligible.is_none();
        if let (true, Some(left), Some(right)) = (
            is_product,
            Self::in_one_pass(step.left, terms),
            Self::in_one_pass(step.right, terms),
        ) {
            self.products += 1;
            let is_last = terms == scheme.steps.len();
            if is_last && self.finish_with_product(scheme, terms, [left, right]) {
                return false;
            }
            self.backend
                .multiply_sums(basis(terms), &BASIS[..terms], [left, right], None);
            return true;
        }

        let target = basis(terms);
        self.form(LEFT, step.left);
        self.form(if step.solves { target } else { RIGHT }, step.right);
        if step.solves {
            self.backend.solve(target, LEFT, RIGHT);
        } else if self
            .is_negligible
            .is_some_and(|test| test(self.backend, index))
        {
            self.backend.combine(&[X], &[(target, &[B::Real::ZERO])]);
        } else {
            self.backend.multiply(target, LEFT, RIGHT, false);
            self.products += 1;
        }
        true
    }

    /// The coefficients after that of I, if the backend can take the first `terms` as they stand.
    #[inline(always)]
    fn in_one_pass<C: Real>(list: &[C], terms: usize) -> Option<&[B::Real]> {
        let fits = C::DIGITS == B::Real::DIGITS && terms <= BASIS.len() && list[0] == C::ZERO;
        fits.then(
            #[inline(always)]
            || bytemuck::cast_slice(&list[1..]),
        )
    }

    /// Adds the last product straight to the outputs, which saves a slot and a pass. Says whether
    /// they allow that.
    #[inline(always)]
    fn finish_with_product<C: Real>(
        &mut self,
        scheme: &Scheme<C>,
        terms: usize,
        factors: [&[B::Real]; 2],
    ) -> bool {
        let (sources, one) = (&BASIS[..terms], B::Real::ONE);
        let Some(first) = Self::in_one_pass(scheme.outputs[0], terms) else {
            return false;
        };
        if const { MOST_OUTPUTS == 1 } || scheme.outputs.len() == 1 {
            let is_added = first[terms] == one;
            if is_added {
                self.backend.multiply_sums(X, sources, factors, Some(first));
            }
            return is_added;
        }
        let Some(second) = Self::in_one_pass(scheme.outputs[1], terms) else {
            return false;
        };
        self.backend
            .combine(sources, &[(LEFT, factors[0]), (RIGHT, factors[1])]);
        self.backend
            .combine(sources, &[(SECOND, second), (X, first)]);
        self.backend.multiply(SQUARE, LEFT, RIGHT, false);
        for (slot, output) in [(X, first), (SECOND, second)] {
            self.backend
                .combine(&[slot, SQUARE], &[(slot, &[one, output[terms]])]);
        }
        true
    }

    #[inline(always)]
    fn outputs<C: Real>(&mut self, scheme: &Scheme<C>, terms: usize) {
        if const { MOST_OUTPUTS > 1 }
            && let Some(second) = scheme.outputs.get(1)
        {
            self.form(SECOND, second);
        }
        match Self::in_one_pass(scheme.outputs[0], terms) {
            Some(list) => self.backend.combine(&BASIS[..terms], &[(X, list)]),
            None => self.form(X, scheme.outputs[0]),
        }
    }

    /// target ← any combination of I and the basis, a few terms a pass. Of the basis, the target
    /// may only be X.
    #[inline(never)]
    fn form<C: Real>(&mut self, target: Slot, list: &[C]) {
        let convert = |weight: C| B::Real::of(weight.widen());
        let (mut sources, mut weights, mut count) = (BASIS, [B::Real::ZERO; BASIS.len()], 0);
        for (term, &weight) in list[1..].iter().enumerate() {
            (sources[count], weights[count]) = (basis(term), convert(weight));
            count += 1;
            if count == sources.len() || term + 2 == list.len() {
                self.backend
                    .combine(&sources[..count], &[(target, &weights)]);
                (sources[0], weights[0], count) = (target, B::Real::ONE, 1);
            }
        }
        if list[0] != C::ZERO {
            self.backend.add_constant(target, convert(list[0]));
        }
    }
}
