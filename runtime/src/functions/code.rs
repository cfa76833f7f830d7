//! The sum of the algorithms, and one function's algorithm behind a pointer.
//!
//! The routes are compiled once for all functions. They reach an algorithm only through the pointer
//! that the caller's form hands them, so a program links the algorithms that it calls.

use super::algorithm::{Algorithm, LadderPair};
use super::custom::Custom;
use super::doubt::Run;
use super::exp::Exp;
use super::phi::{self, Phi};
use super::profile::Profile;
use super::tan::Tan;
use super::trig::{Trig, TrigResults};
use super::unitary::Unitary;
use super::wave::Wave;
use crate::backend::AnyBackend;
use crate::backend::probe::AnyProbe;
use crate::base::entry::Entry;
#[cfg(feature = "alloc")]
use crate::base::simd::Vector;
use crate::base::{Error, Report};
use crate::scheme::Start;
use core::marker::PhantomData;
use matfun_tables::Ladders;
use num_complex::Complex;

/// The methods of [`Algorithm`] for one matrix, of the function that this code was made for.
pub trait Code<T: Entry>: Sync {
    fn run(
        &self,
        function: SchemeFunction,
        ladders: LadderPair<T::Real>,
        backend: &mut AnyBackend<T::Real>,
        start: Start<T::Real>,
    ) -> Result<Report, Error>;
    fn doubts(
        &self,
        function: SchemeFunction,
        run: Run,
        probe: &mut AnyProbe<T::Real>,
        is_exact: bool,
    ) -> T::Real;
    #[cfg(feature = "alloc")]
    fn retry(
        &self,
        function: SchemeFunction,
    ) -> (SchemeFunction, LadderPair<f64>, &'static dyn Code<T::Wide>);
}

pub trait HasCode: Entry {
    fn code(function: SchemeFunction) -> &'static dyn Code<Self>;
}

/// A variant of [`SchemeFunction`].
pub trait Variant: Algorithm + Into<SchemeFunction> + Sync + 'static {
    /// It panics for another variant.
    fn of(function: SchemeFunction) -> Self;
}

pub struct CodeOf<A>(pub PhantomData<A>);

impl<T: Entry, A: Variant> Code<T> for CodeOf<A> {
    fn run(
        &self,
        function: SchemeFunction,
        ladders: LadderPair<T::Real>,
        backend: &mut AnyBackend<T::Real>,
        start: Start<T::Real>,
    ) -> Result<Report, Error> {
        A::of(function).run::<T, _>(ladders, backend, start)
    }

    fn doubts(
        &self,
        function: SchemeFunction,
        run: Run,
        probe: &mut AnyProbe<T::Real>,
        is_exact: bool,
    ) -> T::Real {
        A::of(function).doubts(run, probe, is_exact)
    }

    #[cfg(feature = "alloc")]
    fn retry(
        &self,
        function: SchemeFunction,
    ) -> (SchemeFunction, LadderPair<f64>, &'static dyn Code<T::Wide>) {
        let (function, ladders) = A::of(function).retry(&matfun_tables::DOUBLE.double);
        (function.into(), ladders, &Self(PhantomData))
    }
}

/// Makes [`SchemeFunction`] the sum of these algorithms, and gives each its code for each scalar.
macro_rules! scheme_functions {
    ($($name:ident),*) => {
        /// A function that schemes compute.
        #[derive(Clone, Copy, PartialEq, Debug)]
        pub enum SchemeFunction {
            $($name($name),)*
        }

        impl SchemeFunction {
            #[inline(always)]
            pub fn profile(self) -> Profile {
                match self { $(Self::$name(function) => function.profile(),)* }
            }

            #[inline(always)]
            pub fn ladders<R>(self, ladders: &Ladders<R>) -> LadderPair<R> {
                match self { $(Self::$name(function) => function.ladders(ladders),)* }
            }

            /// [`Algorithm::run`] for a batch, whose lanes have no [`Code`].
            #[cfg(feature = "alloc")]
            #[inline(always)]
            pub fn run_in_lanes<T: Entry, V: Vector<Real = T::Real>>(
                self,
                ladders: LadderPair<T::Real>,
                backend: &mut crate::backend::AnyBackend<V>,
                start: crate::scheme::Start<V>,
            ) -> Result<crate::base::Report, Error> {
                match self {
                    $(Self::$name(function) => V::outlined(#[inline(always)] move || function.run::<T, V>(ladders, backend, start)),)*
                }
            }

            #[cfg(feature = "alloc")]
            #[inline(always)]
            pub fn doubts_in_lanes<V: Vector>(self, run: Run, probe: &mut crate::backend::probe::AnyProbe<V>) -> V {
                match self {
                    $(Self::$name(function) => V::outlined(#[inline(always)] move || function.doubts(run, probe, false)),)*
                }
            }
        }

        $(
            impl From<$name> for SchemeFunction {
                #[inline(always)]
                fn from(function: $name) -> Self {
                    Self::$name(function)
                }
            }

            impl Variant for $name {
                #[inline(always)]
                fn of(function: SchemeFunction) -> Self {
                    let SchemeFunction::$name(function) = function else { unreachable!() };
                    function
                }
            }
        )*

        scheme_functions!(f32: $($name)*);
        scheme_functions!(f64: $($name)*);
        scheme_functions!(Complex<f32>: $($name)*);
        scheme_functions!(Complex<f64>: $($name)*);
    };
    ($scalar:ty: $($name:ident)*) => {
        impl HasCode for $scalar {
            #[inline(always)]
            fn code(function: SchemeFunction) -> &'static dyn Code<Self> {
                match function {
                    $(SchemeFunction::$name(_) => {
                        // A debug build compiles it once, in this crate. Any other does where it is used.
                        #[cfg(all(feature = "std", debug_assertions))]
                        static CODE: &dyn Code<$scalar> = &CodeOf::<$name>(core::marker::PhantomData);
                        #[cfg(not(all(feature = "std", debug_assertions)))]
                        const CODE: &dyn Code<$scalar> = &CodeOf::<$name>(core::marker::PhantomData);
                        CODE
                    })*
                }
            }
        }
    };
}
scheme_functions!(Exp, Trig, Wave, Phi, Unitary, Tan, Custom);

impl SchemeFunction {
    pub const EXP: Self = Self::Exp(Exp {
        minus_identity: false,
    });
    pub const EXPM1: Self = Self::Exp(Exp {
        minus_identity: true,
    });

    #[inline(always)]
    pub fn trig(wanted: TrigResults, hyperbolic: bool) -> Self {
        Self::Trig(Trig { wanted, hyperbolic })
    }

    #[inline(always)]
    pub fn wave(time: f64) -> Result<Self, Error> {
        check_time(time).map(|()| Self::Wave(Wave { time }))
    }

    #[inline(always)]
    pub fn phi(order: usize, alone: bool) -> Result<Self, Error> {
        match order {
            0 => Ok(Self::EXP),
            1..=phi::HIGHEST_ORDER => Ok(Self::Phi(Phi { order, alone })),
            _ => Err(Error::Parameter(
                "the order of a φ function must be from 0 to 10",
            )),
        }
    }

    /// This many φ functions, from φ₀.
    #[inline(always)]
    pub fn first_phis(count: usize) -> Result<Self, Error> {
        let refusal =
            Error::Parameter("the count of φ functions must be from 1 to 11, for orders up to 10");
        Self::phi(count.wrapping_sub(1), false).map_err(|_| refusal)
    }
}

pub fn check_time(time: f64) -> Result<(), Error> {
    let refusal = Error::Parameter("the time must be finite");
    time.is_finite().then_some(()).ok_or(refusal)
}
