//! The entry of each route, for each scalar type and each size of tiles.
//!
//! They are not generic, so with std they are compiled once, in this crate, and the linker drops
//! those that a program does not call. Without std they are compiled only where they are called.

#[cfg(feature = "alloc")]
use super::members::Failures;
#[cfg(feature = "std")]
use super::tiles;
use super::{Outcome, Results, Task, dense, inlined_exp};
#[cfg(feature = "alloc")]
use super::{batch, dense_pair};
#[cfg(feature = "alloc")]
use crate::backend::dense::TapeMode;
use crate::base::entry::Entry;
#[cfg(feature = "alloc")]
use crate::base::memory::Heap;
use crate::base::{Memory, View};
use crate::functions::HasCode;
use crate::linalg::large::{Best, Large, LargeKernels};
use crate::scheme::select::Ladder;
use num_complex::Complex;

/// Marks each function as such an entry.
macro_rules! once {
    ($($function:item)*) => {$(
        #[cfg_attr(feature = "std", inline(never))]
        #[cfg_attr(not(feature = "std"), inline)]
        $function
    )*};
}
pub(crate) use once;

pub trait Compiled:
    HasCode + OnTilesOf<2> + OnTilesOf<3> + OnTilesOf<4> + OnTilesOf<6> + OnTilesOf<8>
{
    fn large() -> &'static dyn LargeKernels<Self>;
    fn dense(
        task: &Task<Self>,
        a: View<'_, Self>,
        results: Results<Self>,
        memory: Memory<'_, Self>,
        large: Large<Self>,
    ) -> Outcome;
    /// From the argument and a direction, which are not empty, to the function and its derivative.
    #[cfg(feature = "alloc")]
    fn dense_pair(
        task: &Task<Self>,
        inputs: [View<'_, Self>; 2],
        results: Results<Self>,
        tape: TapeMode<Self::Real>,
        heap: &mut Heap<Self>,
    ) -> Outcome;
    #[cfg(feature = "std")]
    fn inlined_exp_pair(work: tiles::Work<Self>) -> Option<crate::base::Report>;
    #[cfg(feature = "alloc")]
    fn batch(task: &Task<Self>, n: usize, members: &[Self], results: &mut [Self]) -> Failures;
}

/// The short cuts for matrices of size `N`, and above 4 also of size `N − 1`.
pub trait OnTilesOf<const N: usize>: Entry {
    fn inlined_exp(
        ladder: Ladder<Self::Real>,
        minus_identity: bool,
        n: usize,
        a: &[Self],
        result: &mut [Self],
    ) -> inlined_exp::Counts;
    #[cfg(feature = "std")]
    fn any_function(work: tiles::Work<Self>) -> Option<crate::base::Report>;
}

/// Calls a method of [`OnTilesOf`] for a size from 2 to 8.
macro_rules! on_tiles {
    ($scalar:ty, $n:expr, $method:ident $arguments:tt) => {
        match $n {
            2 => <$scalar as OnTilesOf<2>>::$method $arguments,
            3 => <$scalar as OnTilesOf<3>>::$method $arguments,
            4 => <$scalar as OnTilesOf<4>>::$method $arguments,
            5 | 6 => <$scalar as OnTilesOf<6>>::$method $arguments,
            _ => <$scalar as OnTilesOf<8>>::$method $arguments,
        }
    };
}
pub(super) use on_tiles;

macro_rules! compile {
    ($($scalar:ty),*) => {$(
        impl Compiled for $scalar {
            once! {
                fn large() -> &'static dyn LargeKernels<Self> {
                    &Best
                }

                fn dense(
                    task: &Task<Self>,
                    a: View<'_, Self>,
                    results: Results<Self>,
                    memory: Memory<'_, Self>,
                    large: Large<Self>,
                ) -> Outcome {
                    dense::run(task, a, results, memory, large)
                }

                #[cfg(feature = "alloc")]
                fn dense_pair(
                    task: &Task<Self>,
                    inputs: [View<'_, Self>; 2],
                    results: Results<Self>,
                    tape: TapeMode<Self::Real>,
                    heap: &mut Heap<Self>,
                ) -> Outcome {
                    dense_pair::run(task, inputs, results, tape, heap, Some(Self::large()))
                }

                #[cfg(feature = "std")]
                fn inlined_exp_pair(work: tiles::Work<Self>) -> Option<crate::base::Report> {
                    tiles::run_inlined_pair(work)
                }

                #[cfg(feature = "alloc")]
                fn batch(task: &Task<Self>, n: usize, members: &[Self], results: &mut [Self]) -> Failures {
                    batch::run(task, n, members, results)
                }
            }
        }

        compile!($scalar: 2 3 4 6 8);
    )*};
    ($scalar:ty: $($size:literal)*) => {$(
        impl OnTilesOf<$size> for $scalar {
            once! {
                fn inlined_exp(
                    ladder: Ladder<Self::Real>,
                    minus_identity: bool,
                    n: usize,
                    a: &[Self],
                    result: &mut [Self],
                ) -> inlined_exp::Counts {
                    inlined_exp::run::<Self, $size>(ladder, minus_identity, n, a, result)
                }

                #[cfg(feature = "std")]
                fn any_function(work: tiles::Work<Self>) -> Option<crate::base::Report> {
                    tiles::run::<Self, $size>(work)
                }
            }
        }
    )*};
}
compile!(f32, f64, Complex<f32>, Complex<f64>);
