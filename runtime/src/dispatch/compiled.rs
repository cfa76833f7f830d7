//! The entry of each route, for each scalar type.

#[cfg(feature = "std")]
use super::members::Failures;
#[cfg(feature = "std")]
use super::{Method, batch, pair, small};
use super::{Results, Task, general, small_exp};
#[cfg(feature = "std")]
use crate::backend::dense::TapeMode;
#[cfg(feature = "std")]
use crate::base::Threads;
use crate::base::entry::Entry;
#[cfg(feature = "std")]
use crate::base::memory::Heap;
use crate::base::{Error, Memory, Report, View};
#[cfg(feature = "std")]
use crate::methods::wide;
use crate::scheme::select::Ladder;
use matfun_tables::LogPade;
use num_complex::Complex;

/// The routes of one scalar type. They are not generic, so they are compiled once, in this crate.
pub trait Compiled: Entry {
    /// The double-precision type of the same kind.
    #[cfg(feature = "std")]
    type Wide: wide::CompiledWide;

    /// The logarithm by these approximants, or else the square root.
    fn iterate(
        log: Option<&[LogPade<Self::Real>]>,
        a: View<'_, Self>,
        result: &mut [Self],
        memory: Memory<'_, Self>,
    ) -> Result<Report, Error>;
    /// From the argument and a direction to the function and its derivative.
    #[cfg(feature = "std")]
    fn pair(
        task: &Task<Self::Real>,
        inputs: [View<'_, Self>; 2],
        results: Results<Self>,
        values: TapeMode<Self::Real>,
        heap: &mut Heap<Self>,
    ) -> Result<Report, Error>;
    /// A short cut for ordinary small matrices. It declines the rest.
    fn small_exp(
        ladder: Ladder<Self::Real>,
        minus_identity: bool,
        n: usize,
        a: &[Self],
        result: &mut [Self],
    ) -> small_exp::Counts;
    /// The same for any function.
    #[cfg(feature = "std")]
    fn small(
        task: &Task<Self::Real>,
        n: usize,
        a: &[Self],
        direction: Option<&[Self]>,
        results: Results<Self>,
    ) -> Option<Report>;
    fn general(
        task: &Task<Self::Real>,
        a: View<'_, Self>,
        results: Results<Self>,
        memory: Memory<'_, Self>,
    ) -> Result<Report, Error>;
    #[cfg(feature = "std")]
    fn by_method(
        method: Method,
        task: &Task<Self::Real>,
        a: View<'_, Self>,
        results: Results<Self>,
        heap: &mut Heap<Self>,
    ) -> Result<Report, Error>;
    /// target ← left · right, for packed column-major matrices.
    #[cfg(feature = "std")]
    fn multiply(n: usize, target: &mut [Self], left: &[Self], right: &[Self], threads: Threads);
    #[cfg(feature = "std")]
    fn batch(task: &Task<Self::Real>, n: usize, members: &[Self], results: &mut [Self])
    -> Failures;
}

macro_rules! routes {
    ($($scalar:ty => $wide:ty),*) => {$(
        impl Compiled for $scalar {
            #[cfg(feature = "std")]
            type Wide = $wide;

            #[inline(never)]
            fn iterate(
                log: Option<&[LogPade<Self::Real>]>,
                a: View<'_, Self>,
                result: &mut [Self],
                memory: Memory<'_, Self>,
            ) -> Result<Report, Error> {
                crate::methods::iteration::run(log, a, result, memory)
            }

            #[cfg(feature = "std")]
            #[inline(never)]
            fn pair(
                task: &Task<Self::Real>,
                inputs: [View<'_, Self>; 2],
                results: Results<Self>,
                values: TapeMode<Self::Real>,
                heap: &mut Heap<Self>,
            ) -> Result<Report, Error> {
                pair::run(task, inputs, results, values, heap)
            }

            #[inline(never)]
            fn small_exp(ladder: Ladder<Self::Real>, minus_identity: bool, n: usize, a: &[Self], result: &mut [Self]) -> small_exp::Counts {
                small_exp::run(ladder, minus_identity, n, a, result)
            }

            #[cfg(feature = "std")]
            #[inline(never)]
            fn small(
                task: &Task<Self::Real>,
                n: usize,
                a: &[Self],
                direction: Option<&[Self]>,
                results: Results<Self>,
            ) -> Option<Report> {
                small::run(task, n, a, direction, results)
            }

            #[inline(never)]
            fn general(
                task: &Task<Self::Real>,
                a: View<'_, Self>,
                results: Results<Self>,
                memory: Memory<'_, Self>,
            ) -> Result<Report, Error> {
                general::run(task, a, results, memory)
            }

            #[cfg(feature = "std")]
            #[inline(never)]
            fn by_method(
                method: Method,
                task: &Task<Self::Real>,
                a: View<'_, Self>,
                results: Results<Self>,
                heap: &mut Heap<Self>,
            ) -> Result<Report, Error> {
                crate::methods::named::run(method, task, a, results, heap)
            }

            #[cfg(feature = "std")]
            #[inline(never)]
            fn multiply(n: usize, target: &mut [Self], left: &[Self], right: &[Self], threads: Threads) {
                crate::linalg::large::multiply_packed(n, target, left, right, threads);
            }

            #[cfg(feature = "std")]
            #[inline(never)]
            fn batch(
                task: &Task<Self::Real>,
                n: usize,
                members: &[Self],
                results: &mut [Self],
            ) -> Failures {
                batch::run(task, n, members, results)
            }
        }
    )*};
}
routes!(f32 => f64, f64 => f64, Complex<f32> => Complex<f64>, Complex<f64> => Complex<f64>);
