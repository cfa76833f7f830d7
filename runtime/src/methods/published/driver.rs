//! Plans by a recipe's rule, evaluates its scheme and recovers the function in the published form.

use super::preprocess::Preprocessing;
use super::rules::Problem;
use super::{Recipe, norms};
use crate::backend::dense::{Dense, Kernels};
use crate::backend::{Backend, Hints, KEPT, LEFT, MOST_SLOTS, RIGHT, SECOND, Shorthands, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::base::memory::{Heap, zeroed};
use crate::base::{Error, Order, Report, Shape, View};
use crate::dispatch::{Compiled, Results, Task};
use crate::functions::SchemeFunction;
use crate::functions::algorithm::CHECK_EVERY;
use crate::functions::phi::{self, Phi};
use crate::functions::trig::{Trig, TrigResults, add_angle};
use crate::functions::unitary::Unitary;
use crate::linalg::structure::transpose;
use crate::scheme::evaluate::{self, Evaluator};
use crate::scheme::range;
use core::f64::consts::FRAC_PI_2;
use matfun_tables::methods::Row;
use num_complex::Complex;
use std::collections::BTreeMap;

/// The matrix is finite and not empty. Also says whether it was balanced.
pub fn run<T: Compiled>(
    recipe: Recipe,
    task: &Task<T>,
    a: View<'_, T>,
    results: Results<T>,
) -> Result<(Report, bool), Error> {
    let (n, function, mut packed) = (a.rows, task.function, zeroed(a.entries.len())?);
    // The norm of a transposed matrix is the other one.
    let flip = (a.order == Order::RowMajor) != recipe.by_rows;
    let turn = |entries: &mut [T]| flip.then(|| transpose(entries, n));
    packed.copy_from_slice(a.entries);
    turn(&mut packed);
    let (shape, is_exp) = (Shape::packed(n), function == SchemeFunction::EXP);
    let preprocessing =
        (recipe.preprocesses).then(|| Preprocessing::new(&mut packed, shape, is_exp));
    let preprocessing = preprocessing.transpose()?;

    let slots = recipe.rows.iter().map(|row| evaluate::slots(&row.scheme));
    Heap::new().lend(n, slots.fold(MOST_SLOTS, usize::max), |memory| {
        let kernels = Kernels {
            large: Some(T::large()),
            solve: None,
        };
        let (mut dense, _) = Dense::new(memory, kernels, task.threads);
        dense.load(&packed);
        task.prepare(&mut dense);
        let report = Run {
            dense: &mut dense,
            recipe,
            function,
            products: 0,
        }
        .all();
        for (result, &slot) in results.iter_mut().zip(task.profile.results) {
            match (dense.store(slot, result.entries), &preprocessing) {
                // The shift may have caused an overflow, which the second opinion then tells.
                (_, Some(preprocessing)) => preprocessing.undo(result.entries, shape),
                (stored, None) => _ = stored?,
            }
            turn(result.entries);
        }
        Ok((
            report,
            preprocessing
                .as_ref()
                .is_some_and(Preprocessing::has_balanced),
        ))
    })
}

struct Run<'a, 'b, T: Entry> {
    dense: &'a mut Dense<'b, T>,
    recipe: Recipe,
    function: SchemeFunction,
    products: u32,
}

impl<T: Entry> Run<'_, '_, T> {
    fn all(mut self) -> Report {
        let (function, one) = (self.function, T::Real::ONE);
        // The second output is sin √X / √X. Without it, sin A is cos(A − π/2).
        let is_pair = self.recipe.rows[0].scheme.outputs.len() == 2;
        let by_shift = !is_pair && function == SchemeFunction::trig(TrigResults::Sine, false);
        if by_shift {
            self.dense.add_constant(X, T::Real::of(-FRAC_PI_2));
        }
        let (is_unitary, (centre, radius)) = match function {
            SchemeFunction::Unitary(Unitary { spectrum, .. }) => (
                true,
                spectrum.map_or((0.0, None), |(centre, radius)| (centre, Some(radius))),
            ),
            _ => (false, (0.0, None)),
        };
        if is_unitary {
            self.dense.add_constant(X, T::Real::of(-centre));
            if !is_pair {
                self.dense
                    .scale_complex(X, Complex::new(T::Real::ZERO, -one));
            }
        }
        let scaling = function.profile().scaling;
        let halvings = range::halvings(scaling, self.dense.norm(X), self.dense.shape.n);
        self.halve(X, halvings * scaling.bits);

        let doubling = match function {
            SchemeFunction::Phi(Phi { order, .. }) => order as u32 + 1,
            _ => 1 + u32::from(is_pair),
        };
        let bits = scaling.bits + u32::from(self.recipe.in_square);
        let (row, doublings) = self.plan(radius.filter(|_| halvings == 0), bits, doubling);
        self.halve(X, doublings * bits);
        if self.recipe.in_square {
            self.halve(KEPT, doublings);
        } else if let SchemeFunction::Phi(Phi { .. }) = function {
            self.dense.copy(KEPT, X);
        }
        let test = |dense: &Dense<T>, index| is_negligible(dense, row, index);
        let test = self.recipe.skips.then_some(&test as _);
        self.products += Evaluator::<_>::new(self.dense, test).run(&row.scheme, 0);
        self.recover(is_pair, doublings + halvings, doubling);

        if by_shift {
            self.dense.take(KEPT, X);
        }
        if let Some(time) = function.profile().time {
            self.dense.scale(SECOND, T::Real::of(time));
        }
        if is_unitary && is_pair {
            add_angle(self.dense, T::Real::of(centre), false);
            self.dense.scale(KEPT, -one);
        } else if centre != 0.0 {
            self.dense
                .scale_complex(X, Complex::cis(T::Real::of(-centre)));
        }
        Report::new(self.recipe.name, doublings + halvings, self.products)
    }

    fn halve(&mut self, slot: Slot, times: u32) {
        self.dense
            .scale(slot, T::Real::ONE.times_power_of_two(-(times as i32)));
    }

    fn multiply(&mut self, target: Slot, left: Slot, right: Slot) {
        self.dense.multiply(target, left, right, false);
        self.products += 1;
    }

    /// Forms X from the argument, which it leaves in [`KEPT`] if they differ, and asks the rule. A
    /// doubling undoes a division of X by 2^`bits`.
    fn plan(&mut self, radius: Option<f64>, bits: u32, doubling: u32) -> (&'static Row, u32) {
        let argument_norm = radius.unwrap_or_else(|| norms::norm(self.dense, X));
        if self.recipe.in_square {
            self.dense.take(KEPT, X);
            self.multiply(X, KEPT, KEPT);
        }
        let (norm, mut known) = (norms::norm(self.dense, X), BTreeMap::new());
        (self.recipe.rule)(&mut Problem {
            rows: self.recipe.rows,
            norm: if self.recipe.in_square {
                norm
            } else {
                argument_norm
            },
            argument_norm,
            root: &mut |k| {
                *known
                    .entry(k)
                    .or_insert_with(|| norms::root(self.dense, norm, k))
            },
            base: f64::from(bits).exp2(),
            doubling,
        })
    }

    fn recover(&mut self, is_pair: bool, doublings: u32, cost: u32) {
        let (zero, two) = (T::Real::ZERO, T::Real::of(2.0));
        // The wave pair doubles sin √X / √X itself.
        let (sine, factor) = match self.recipe.in_square {
            true => (KEPT, two),
            false => (SECOND, T::Real::ONE),
        };
        if is_pair && sine == KEPT {
            self.multiply(LEFT, KEPT, SECOND);
            self.dense.take(KEPT, LEFT);
        }
        if let SchemeFunction::Phi(Phi { order, .. }) = self.function {
            self.dense.take(phi::slot(order), X);
            phi::descend(self.dense, order);
            let skipped = phi::recover::<T, _>(self.dense, order, doublings, &|_| zero);
            self.products += order as u32 + (doublings - skipped) * cost;
            return;
        }
        for remaining in (1..=doublings).rev() {
            if remaining % CHECK_EVERY == 0 && self.dense.has_overflowed() {
                return self.dense.copy(KEPT, X);
            }
            self.products += cost;
            if is_pair {
                self.dense.multiply(LEFT, X, sine, false);
                self.dense.combine(&[LEFT], &[(sine, &[factor])]);
            }
            self.dense.multiply(LEFT, X, X, false);
            self.dense.take(X, LEFT);
            if is_pair || matches!(self.function, SchemeFunction::Trig(Trig { .. })) {
                self.dense.scale(X, two);
                self.dense.add_constant(X, -T::Real::ONE);
            }
        }
    }
}

/// Whether this step of Horner's rule, X^q·F, is lost in rounding: beside the term p·X^q that
/// joins it, or after the steps to come beside ‖exp X‖ ≥ e^−‖X‖ (Sastre and others 2011).
fn is_negligible<T: Entry>(dense: &Dense<T>, row: &Row, index: usize) -> bool {
    let (steps, block) = (row.scheme.steps, row.degree.isqrt() as usize);
    if index + 1 < block {
        return false;
    }
    let next = steps
        .get(index + 1)
        .map_or(row.scheme.outputs[0], |step| step.right);
    let [x, power, f] = [X, LEFT, RIGHT].map(|slot| norms::norm(dense, slot));
    let unit = f64::EPSILON / 2.0;
    f <= next[block].abs() * unit
        || f * power.powi((steps.len() - index) as i32) <= unit * (-x).exp()
}
