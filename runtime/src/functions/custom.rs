//! The polynomial or rational function that a caller's scheme spells out, with no scaling.
//!
//! `matfun-gen emit --scheme` puts a test of the domain before a fit. Its first stage is marked by
//! `repeats == 0`, and maps the domain onto [−1, 1] or the unit disc. Its second doubles the degree
//! of a Chebyshev polynomial or a power, which stays within 1 there and grows fast outside. The trace
//! shows that growth, and depends on the eigenvalues alone, so a matrix need not be normal to pass.

use super::algorithm::{Algorithm, LadderPair};
use super::profile::{Probing, Profile};
use crate::backend::{AnyBackend, KEPT, Shorthands, X};
use crate::base::entry::{Entry, Real};
use crate::base::simd::Vector;
use crate::base::{Error, Report};
use crate::scheme::evaluate::{Evaluator, slots};
use crate::scheme::{Start, needs};
use matfun_tables::{Ladders, Scheme, Step};

/// The mean eigenvalue may grow to this modulus in the test of a domain.
const MOST_GROWTH: f64 = 16.0;
/// Each doubling magnifies an error at an end fourfold, and the doublings stop this many bits short
/// of the type's. It then takes an error of 96 roundoffs to reach [`MOST_GROWTH`].
const SPARE_BITS: i32 = 4;
/// An eigenvalue must lie this much nearer than the doublings resolve, so that its growth is plain.
const FAR: f64 = 64.0;

#[derive(Clone, Copy, Debug)]
pub struct Custom(&'static Scheme<f64>);

impl Custom {
    pub fn new(scheme: &'static Scheme<f64>) -> Result<Self, Error> {
        let refusal = Error::Parameter(
            "the scheme must have one output, finite coefficients in lists of the right lengths, and at most 1024 stages",
        );
        let (test, function) = Self(scheme).parts();
        let mut all = test.iter().flatten().chain([function]);
        all.all(|part| needs::is_walkable(part, 1))
            .then_some(Self(scheme))
            .ok_or(refusal)
    }

    /// The two stages of the test, each on its own, and the function.
    fn parts(self) -> (Option<[Scheme<f64>; 2]>, &'static Scheme<f64>) {
        let test = self.0.next.filter(|_| self.0.repeats == 0);
        let Some((doubling, function)) = test.and_then(|stage| Some((stage, stage.next?))) else {
            return (None, self.0);
        };
        let mut stages = [self.0.repeated(1), *doubling];
        stages.iter_mut().for_each(|stage| stage.next = None);
        (Some(stages), function)
    }
}

/// Fails if an eigenvalue of X is found outside the domain. Keeps X, and returns the products.
fn test_domain<V: Vector>(
    backend: &mut AnyBackend<V>,
    [map, doubling]: [Scheme<f64>; 2],
) -> Result<u32, Error> {
    // A domain far from 0 magnifies rounding errors before the first doubling does.
    let center = map.outputs[0][0];
    let (mut gain, mut doublings) = (1.0 + center.max(-center), 0);
    let most_gain = f64::power_of_two(<V::Real as Real>::DIGITS as i32 - SPARE_BITS);
    while doublings < doubling.repeats && 2.0 * gain <= most_gain {
        (gain, doublings) = (4.0 * gain, doublings + 1);
    }
    // The map of a half-line is a resolvent, which takes a far eigenvalue on either side to the same end.
    let norm = backend.norm(X).largest().widen();
    let is_too_far = |step: &Step<f64>| FAR * norm > most_gain * step.right[0].max(-step.right[0]);
    if map.steps.iter().any(|step| step.solves && is_too_far(step)) {
        return Err(Error::Spectrum);
    }
    backend.copy(KEPT, X);
    let products = [map, doubling.repeated(doublings)]
        .map(|stage| Evaluator::<_, 1>::new(backend, None).run(&stage, 0));
    let mean = backend.mean_diagonal(X);
    let [re, im] = [mean.re, mean.im].map(|part| part.largest().widen());
    backend.copy(X, KEPT);
    (re * re + im * im <= MOST_GROWTH * MOST_GROWTH)
        .then_some(products[0] + products[1])
        .ok_or(Error::Spectrum)
}

impl PartialEq for Custom {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.0, other.0)
    }
}

impl Algorithm for Custom {
    #[inline(always)]
    fn profile(self) -> Profile {
        Profile {
            slots: slots(self.0),
            probing: Probing::WhenLong,
            solves: true,
            has_ladders: false,
            ..Profile::PLAIN
        }
    }

    #[inline(always)]
    fn ladders<R>(self, _: &Ladders<R>) -> LadderPair<R> {
        [&[]; 2]
    }

    #[inline(always)]
    fn run<T: Entry, V: Vector<Real = T::Real>>(
        self,
        _: LadderPair<T::Real>,
        backend: &mut AnyBackend<V>,
        start: Start<V>,
    ) -> Result<Report, Error> {
        // No backend with several lanes solves.
        if const { V::LANES > 1 } {
            return Err(Error::Tables);
        }
        if start.halvings > 0 {
            backend.scale(X, V::splat(Real::power_of_two(start.halvings as i32)));
        }
        let (test, function) = self.parts();
        let mut products = test.map_or(Ok(0), |stages| test_domain(backend, stages))?;
        products += Evaluator::<_, 1>::new(backend, None).run(function, 0);
        Ok(Report::new("custom", 0, products))
    }
}
