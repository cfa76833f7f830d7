//! Plans by a recipe's rule, evaluates its scheme and recovers the function in the published form.

use super::rules::Problem;
use super::{Recipe, norms};
use crate::backend::dense::{Dense, Kernels};
use crate::backend::{Backend, Hints, KEPT, LEFT, MOST_SLOTS, RIGHT, SECOND, Shorthands, Slot, X};
use crate::base::entry::{Entry, Real};
use crate::base::memory::{Heap, zeroed};
use crate::base::{Error, Order, Report, Threads, View};
use crate::dispatch::{Compiled, Results, Task};
use crate::functions::SchemeFunction;
use crate::functions::algorithm::CHECK_EVERY;
use crate::functions::phi::{self, Phi};
use crate::functions::trig::{Trig, TrigResults};
use crate::functions::unitary::Unitary;
use crate::linalg::structure::transpose;
use crate::scheme::evaluate::{self, Evaluator};
use crate::scheme::range;
use core::f64::consts::FRAC_PI_2;
use matfun_tables::methods::Row;
use num_complex::Complex;
use std::collections::BTreeMap;

/// The matrix is finite and not empty.
pub fn run<T: Compiled>(
    recipe: Recipe,
    task: &Task<T>,
    a: View<'_, T>,
    results: Results<T>,
) -> Result<Report, Error> {
    let (n, function, threads) = (a.rows, task.function, task.threads);
    // The norm of a transposed matrix is the other one.
    let flip = (a.order == Order::RowMajor) != recipe.by_rows;
    if T::PARTS == 2 || !matches!(function, SchemeFunction::Unitary(_)) {
        let mut store =
            |index: usize, entries: &[T]| results[index].entries.copy_from_slice(entries);
        return compute(
            recipe,
            (function, threads),
            (n, flip, a.entries),
            &mut store,
        );
    }
    let mut h = zeroed::<Complex<f64>>(n * n)?;
    h.iter_mut()
        .zip(a.entries)
        .for_each(|(z, x)| z.re = x.to_complex().re.widen());
    let mut store = |index: usize, entries: &[Complex<f64>]| {
        for (part, z) in results[index].entries.iter_mut().zip(entries) {
            *part = T::from_complex(T::Real::of([z.re, z.im][index]).into());
        }
    };
    let mut both = |_, entries: &[Complex<f64>]| (0..2).for_each(|index| store(index, entries));
    compute(recipe, (function, threads), (n, flip, &h), &mut both)
}

fn compute<T: Compiled>(
    recipe: Recipe,
    (function, threads): (SchemeFunction, Threads),
    (n, flip, a): (usize, bool, &[T]),
    store: &mut dyn FnMut(usize, &[T]),
) -> Result<Report, Error> {
    let mut packed = zeroed(n * n)?;
    packed.copy_from_slice(a);
    let turn = |entries: &mut [T]| flip.then(|| transpose(entries, n));
    turn(&mut packed);
    let slots = recipe.rows.iter().map(|row| evaluate::slots(&row.scheme));
    Heap::new().lend(n, slots.fold(MOST_SLOTS, usize::max), |memory| {
        let (mut dense, _) = Dense::new(
            memory,
            Kernels {
                large: Some(T::large()),
                solve: None,
            },
            threads,
        );
        dense.load(&packed);
        let report = Run {
            dense: &mut dense,
            recipe,
            function,
            products: 0,
        }
        .all();
        // A real H was made complex, so exp(−iH) is one matrix.
        let results = if let SchemeFunction::Unitary(_) = function {
            &[X]
        } else {
            function.profile().results
        };
        for (index, &slot) in results.iter().enumerate() {
            dense.store(slot, &mut packed)?;
            turn(&mut packed);
            store(index, &packed);
        }
        Ok(report)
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
        let (mut centre, mut radius) = (0.0, None);
        // Without its own outputs, sin A is cos(A − π/2).
        let with_sine = self.recipe.rows[0].scheme.outputs.len() == 2;
        let by_shift = !with_sine
            && matches!(
                self.function,
                SchemeFunction::Trig(Trig {
                    wanted: TrigResults::Sine,
                    ..
                })
            );
        if by_shift {
            self.dense.add_constant(X, T::Real::of(-FRAC_PI_2));
        }
        if let SchemeFunction::Unitary(Unitary { spectrum, .. }) = self.function {
            (centre, radius) =
                spectrum.map_or((0.0, None), |(centre, radius)| (centre, Some(radius)));
            self.dense.add_constant(X, T::Real::of(-centre));
            self.dense
                .scale_complex(X, Complex::new(T::Real::ZERO, -T::Real::ONE));
        }
        let halvings = range::halvings(
            self.function.profile().scaling,
            self.dense.norm(X),
            self.dense.shape.n,
        );
        self.halve(X, halvings);

        let doubling = match self.function {
            SchemeFunction::Phi(Phi { order, .. }) => order as u32 + 1,
            _ => 1 + u32::from(with_sine),
        };
        let (row, doublings) = self.plan(radius.filter(|_| halvings == 0), doubling);
        self.halve(X, doublings * (1 + u32::from(self.recipe.in_square)));
        if with_sine {
            self.halve(KEPT, doublings);
        } else if let SchemeFunction::Phi(Phi { .. }) = self.function {
            self.dense.copy(KEPT, X);
        }
        let test = |dense: &Dense<T>, index| is_negligible(dense, row, index);
        let test = self.recipe.skips.then_some(&test as _);
        self.products += Evaluator::<_>::new(self.dense, test).run(&row.scheme, 0);
        self.recover(with_sine, doublings + halvings, doubling);

        if by_shift {
            self.dense.take(KEPT, X);
        }
        if centre != 0.0 {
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

    /// Forms X from the argument, which it leaves in [`KEPT`] if they differ, and asks the rule.
    fn plan(&mut self, radius: Option<f64>, doubling: u32) -> (&'static Row, u32) {
        let argument_norm = norms::norm(self.dense, X);
        if self.recipe.in_square {
            self.dense.take(KEPT, X);
            self.multiply(X, KEPT, KEPT);
        }
        let (norm, mut known) = (norms::norm(self.dense, X), BTreeMap::new());
        (self.recipe.rule)(&mut Problem {
            rows: self.recipe.rows,
            norm: radius.unwrap_or(norm),
            argument_norm,
            root: &mut |k| {
                *known
                    .entry(k)
                    .or_insert_with(|| norms::root(self.dense, norm, k))
            },
            base: if self.recipe.in_square { 4.0 } else { 2.0 },
            doubling,
        })
    }

    fn recover(&mut self, with_sine: bool, doublings: u32, cost: u32) {
        let (zero, two) = (T::Real::ZERO, T::Real::of(2.0));
        if with_sine {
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
            if with_sine {
                self.dense.multiply(LEFT, X, KEPT, false);
                self.dense.combine(&[LEFT], &[(KEPT, &[two])]);
            }
            self.dense.multiply(LEFT, X, X, false);
            self.dense.take(X, LEFT);
            if let SchemeFunction::Trig(Trig { .. }) = self.function {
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
