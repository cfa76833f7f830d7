//! From the caller's matrices to a backend, and back.
//!
//! f(Aᵀ) = f(A)ᵀ, so a route treats every matrix as column-major.

#[cfg(feature = "std")]
mod batch;
mod compiled;
mod general;
#[cfg(feature = "std")]
pub mod members;
#[cfg(feature = "std")]
mod method;
#[cfg(feature = "std")]
mod pair;
#[cfg(feature = "std")]
mod precise;
#[cfg(feature = "std")]
mod small;
mod small_exp;
mod task;
mod tiling;
pub mod unitary;

pub use compiled::Compiled;
#[cfg(feature = "std")]
pub use method::Method;
pub use task::Task;

use crate::base::allocation::Allocation;
use crate::base::memory::Heap;
use crate::base::{Error, Report, View, ViewMut};
use crate::functions::Entire;
use crate::linalg::structure::transpose;

pub type Results<'a, 'b, T> = &'a mut [ViewMut<'b, T>];

/// One square matrix, by the best route. There is a view of its size for each of the function's results.
#[inline]
pub fn single<T: Compiled, H: Allocation>(
    task: &Task<T::Real>,
    a: View<'_, T>,
    results: Results<T>,
    heap: &mut Heap<T>,
) -> Result<Report, Error> {
    let n = a.rows;
    let report = match task {
        #[cfg(feature = "std")]
        Task {
            method: Some(method),
            ..
        } => T::by_method(*method, task, a, results, heap)?,
        _ => match short_cut(task, a, results) {
            Some(report) => report,
            None => H::with_memory(n, task.function.slots(), heap, |memory| {
                T::general(task, a, results, memory)
            })?,
        },
    };
    for result in results.iter_mut().filter(|result| result.order != a.order) {
        transpose(result.entries, n);
    }
    Ok(report)
}

#[inline(always)]
fn short_cut<T: Compiled>(
    task: &Task<T::Real>,
    a: View<'_, T>,
    results: Results<T>,
) -> Option<Report> {
    match task.function {
        Entire::Exp { minus_identity } if small_exp::takes::<T>(a.rows) => {
            let ladder = task.ladders.exp;
            small_exp::report(
                ladder,
                T::small_exp(
                    ladder,
                    minus_identity,
                    a.rows,
                    a.entries,
                    results[0].entries,
                ),
            )
        }
        #[cfg(feature = "std")]
        _ => T::small(task, a.rows, a.entries, None, results),
        #[cfg(not(feature = "std"))]
        _ => None,
    }
}
