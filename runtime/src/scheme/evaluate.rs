//! The one evaluator of schemes.

use crate::backend::{BASIS, Backend, LEFT, MOST_PRODUCTS, RIGHT, SECOND, SQUARE, X};
use crate::base::entry::Real;
use crate::base::simd::Vector;
use matfun_tables::Scheme;
use matfun_tables::{Ladders, LogPade, Rung};

/// Scales X and its square, which is already in its slot, and overwrites X with the scheme's
/// output at factor · X. Of two `OUTPUTS` the other goes to [`SECOND`].
#[inline(always)]
pub fn evaluate<B: Backend + ?Sized, const OUTPUTS: usize>(
    backend: &mut B,
    scheme: &Scheme<B::Real>,
    factor: B::Lanes,
) {
    const { assert!(MOST_PRODUCTS == 5) };
    if B::Lanes::LANES > 1 || factor.largest() != B::Real::ONE {
        backend.scale(X, factor);
        backend.scale(SQUARE, factor.times(factor));
    }
    if scheme.steps.len() == 1 {
        outputs::<B, OUTPUTS>(backend, scheme, 2);
    } else {
        // Written out, so that each slot is a constant.
        let _ = step::<B, OUTPUTS>(backend, scheme, 1)
            && step::<B, OUTPUTS>(backend, scheme, 2)
            && step::<B, OUTPUTS>(backend, scheme, 3)
            && step::<B, OUTPUTS>(backend, scheme, 4);
    }
}

/// Takes one step, and says whether another follows.
#[inline(always)]
fn step<B: Backend + ?Sized, const OUTPUTS: usize>(
    backend: &mut B,
    scheme: &Scheme<B::Real>,
    index: usize,
) -> bool {
    let (step, terms) = (&scheme.steps[index], index + 1);
    let basis = &BASIS[..terms];
    let factors = [&step.left[1..], &step.right[1..]];
    if terms < MOST_PRODUCTS && terms < scheme.steps.len() {
        backend.multiply_sums(BASIS[terms], basis, factors, None);
        return true;
    }
    if const { OUTPUTS == 1 } {
        // The last product has coefficient 1, so it is added to the rest of the output.
        backend.multiply_sums(X, basis, factors, Some(&scheme.outputs[0][1..]));
    } else {
        backend.combine(basis, &[(LEFT, factors[0]), (RIGHT, factors[1])]);
        outputs::<B, OUTPUTS>(backend, scheme, terms);
        backend.multiply(SQUARE, LEFT, RIGHT, false);
        for (slot, output) in [X, SECOND].into_iter().zip(scheme.outputs) {
            backend.combine(
                &[slot, SQUARE],
                &[(slot, &[B::Real::ONE, output[terms + 1]])],
            );
        }
    }
    false
}

/// Forms the outputs as far as their first `terms` matrices.
#[inline(always)]
fn outputs<B: Backend + ?Sized, const OUTPUTS: usize>(
    backend: &mut B,
    scheme: &Scheme<B::Real>,
    terms: usize,
) {
    let first = (X, &scheme.outputs[0][1..]);
    if const { OUTPUTS == 1 } {
        backend.combine(&BASIS[..terms], &[first]);
    } else {
        backend.combine(&BASIS[..terms], &[(SECOND, &scheme.outputs[1][1..]), first]);
    }
}

/// Whether the evaluator can walk the ladders.
pub fn well_formed<R: Real>(ladders: &Ladders<R>) -> bool {
    let singles = [ladders.exp, ladders.cos, ladders.sinc, ladders.unitary];
    let mut singles = singles
        .into_iter()
        .chain(ladders.phi.iter().copied())
        .flatten();
    let mut pairs = [ladders.wave, ladders.unitary_wave].into_iter().flatten();
    let sound = |pade: &LogPade<R>| pade.theta < R::ONE && !pade.terms.is_empty();
    singles.all(|rung| can_walk(rung, 1))
        && pairs.all(|rung| can_walk(rung, 2))
        && ladders.log.iter().all(sound)
}

fn can_walk<R: Real>(Rung { scheme, theta, .. }: &Rung<R>, outputs: usize) -> bool {
    let products = scheme.steps.len();
    let sum = |list: &[R], terms: usize| {
        list.len() == terms + 1 && list[0] == R::ZERO && list.iter().all(|c| c.is_finite())
    };
    let square = [R::ZERO, R::ONE];
    (1..=MOST_PRODUCTS).contains(&products)
        && (*theta * *theta).is_normal()
        && (scheme.steps[0].left, scheme.steps[0].right) == (&square[..], &square[..])
        && (scheme.steps.iter().enumerate())
            .all(|(index, step)| sum(step.left, index + 1) && sum(step.right, index + 1))
        && scheme.outputs.len() == outputs
        && scheme
            .outputs
            .iter()
            .all(|output| sum(output, products + 1))
        && (products == 1 || outputs > 1 || scheme.outputs[0][products + 1] == R::ONE)
}
