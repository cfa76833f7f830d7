//! One function's algorithm behind a pointer.
//!
//! The routes are compiled once for all functions. They reach an algorithm only through the pointer
//! that the caller's form hands them, so a program links the algorithms that it calls.

use super::SchemeFunction;
use super::algorithm::{Algorithm, LadderPair};
use super::doubt::Run;
use crate::backend::AnyBackend;
use crate::backend::probe::AnyProbe;
use crate::base::entry::Entry;
use crate::base::{Error, Report};
use crate::scheme::Start;
use core::marker::PhantomData;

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
            pub fn doubts_in_lanes<V: Vector>(self, run: doubt::Run, probe: &mut crate::backend::probe::AnyProbe<V>) -> V {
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

            impl code::Variant for $name {
                #[inline(always)]
                fn of(function: SchemeFunction) -> Self {
                    let SchemeFunction::$name(function) = function else { unreachable!() };
                    function
                }
            }
        )*

        code::scheme_functions!(f32: $($name)*);
        code::scheme_functions!(f64: $($name)*);
        code::scheme_functions!(Complex<f32>: $($name)*);
        code::scheme_functions!(Complex<f64>: $($name)*);
    };
    ($scalar:ty: $($name:ident)*) => {
        impl HasCode for $scalar {
            #[inline(always)]
            fn code(function: SchemeFunction) -> &'static dyn Code<Self> {
                match function {
                    $(SchemeFunction::$name(_) => {
                        // With std it is compiled once, in this crate. Without, where it is used.
                        #[cfg(feature = "std")]
                        static CODE: &dyn Code<$scalar> = &code::CodeOf::<$name>(core::marker::PhantomData);
                        #[cfg(not(feature = "std"))]
                        const CODE: &dyn Code<$scalar> = &code::CodeOf::<$name>(core::marker::PhantomData);
                        CODE
                    })*
                }
            }
        }
    };
}
pub(super) use scheme_functions;
