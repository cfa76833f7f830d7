//! The entry of each route, for each scalar type and each small size.
//!
//! An optimised build compiles only those that a program calls, in that program. A debug build with std
//! compiles all of them once, in this crate, so that the edits of a program do not compile them again.

#[cfg(feature = "alloc")]
use super::members::{Failures, Members};
use super::task::{Outcome, Results, Task};
#[cfg(feature = "alloc")]
use crate::backend::dense::TapeMode;
use crate::base::entry::Entry;
use crate::base::memory::Heap;
use crate::base::{Memory, View};
use crate::functions::HasCode;
use crate::functions::small_exp::Taylor;
use crate::linalg::large::{Large, LargeKernels};

/// Marks each function as such an entry.
macro_rules! once {
    ($($function:item)*) => {$(
        #[cfg_attr(all(feature = "std", debug_assertions), inline(never))]
        #[cfg_attr(not(all(feature = "std", debug_assertions)), inline)]
        $function
    )*};
}
pub(crate) use once;

pub trait Compiled:
    HasCode
    + ExpOfSize<2>
    + ExpOfSize<3>
    + ExpOfSize<4>
    + ExpOfSize<6>
    + ExpOfSize<8>
    + AnyOfSize<2>
    + AnyOfSize<3>
    + AnyOfSize<4>
    + AnyOfSize<6>
    + AnyOfSize<8>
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
    #[cfg(feature = "alloc")]
    fn batch(task: &Task<Self>, members: Members<'_, Self>, heap: &mut Heap<Self>) -> Failures;
}

pub trait ExpOfSize<const N: usize>: Entry {
    fn small_exp(
        taylor: Taylor,
        minus_identity: bool,
        a: &[Self],
        result: &mut [Self],
    ) -> Scaling<Self::Real>;
}

/// Above 4 it also takes the size `N − 1`.
pub trait AnyOfSize<const N: usize>: Entry {
    #[cfg(feature = "std")]
    fn any_function(work: Work<Self>) -> Option<crate::base::Report>;
}

/// The factor that scaled X, which is zero if the matrix is declined, and the norm of X² after that.
pub type Scaling<R> = (R, R);

/// A function of one square matrix, or with a direction the function and its derivative.
pub struct Problem<'a, 'b, T: Compiled> {
    pub task: &'a Task<T>,
    pub n: usize,
    pub a: View<'a, T>,
    #[cfg(feature = "std")]
    pub direction: Option<&'a [T]>,
    pub results: Results<'a, 'b, T>,
    pub heap: &'a mut Heap<T>,
}

/// With a direction, the results are the function's last and its derivative.
#[cfg(feature = "std")]
pub struct Work<'a, 'b, T: Entry> {
    pub task: &'a Task<T>,
    pub n: usize,
    pub a: &'a [T],
    pub direction: Option<&'a [T]>,
    pub results: Results<'a, 'b, T>,
}
