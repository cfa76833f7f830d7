//! What the runtime asks of the allocator, and what a workspace may remember.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use fastrand::Rng;
use matfun::{Options, Order, View, ViewMut, Workspace};
use matfun_tests::families::Family;
use matfun_tests::function::Function;
use matfun_tests::square::{Square, Tested};
use matfun_tests::{for_each_scalar, limits};

for_each_scalar!(
    reuse_allocates_nothing,
    arrays_allocate_nothing,
    roots_of_covariances_allocate_nothing,
    workspaces_are_small,
    reuse_changes_no_result
);

thread_local! {
    /// Each thread has its own count, because tests run side by side.
    static ALLOCATED: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every request goes to the system's allocator as it is, and counting allocates nothing.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATED.set(ALLOCATED.get() + layout.size());
        // SAFETY: the caller upholds the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System.alloc` with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// What `work` returns, and how many bytes it allocated.
fn counted<R>(work: impl FnOnce() -> R) -> (R, usize) {
    let before = ALLOCATED.get();
    (work(), ALLOCATED.get() - before)
}

/// The result, unless the call failed, and the bytes that the call allocated.
fn run<T: Tested>(
    function: Function,
    workspace: &mut Workspace<T>,
    a: &Square,
) -> (Option<Vec<T>>, usize) {
    let entries = a.to_vec::<T>(Order::RowMajor);
    let mut out = entries.clone();
    let input = View::new(a.n, a.n, Order::RowMajor, &entries).unwrap();
    let mut output = ViewMut::new(a.n, a.n, Order::RowMajor, &mut out).unwrap();
    let (outcome, bytes) = counted(|| function.of_view(workspace, &input, &mut output));
    (outcome.ok().map(|_| out), bytes)
}

fn one_thread<T: Tested>() -> Workspace<T> {
    Options::new().threads(1).workspace()
}

fn reuse_allocates_nothing<T: Tested>() {
    let mut rng = Rng::with_seed(12);
    for n in [2, 4, 8, 13, 33, 70, 170] {
        let mut workspace = one_thread::<T>();
        let (_, first) = run(
            Function::Exp,
            &mut workspace,
            &Family::Dense.draw::<T>(n, 1.0, &mut rng),
        );
        assert!(
            first >= workspace.scalars() * size_of::<T>(),
            "the counter missed the workspace"
        );
        for family in Family::ALL {
            for (&function, norm) in Function::ALL.iter().cycle().zip([40.0, 3.0, 1e-3]) {
                let (result, bytes) = run(
                    function,
                    &mut workspace,
                    &family.draw::<T>(n, norm, &mut rng),
                );
                assert_eq!(
                    (result.is_some(), bytes),
                    (true, 0),
                    "{function:?}, {family:?}, n = {n}, norm {norm}"
                );
            }
        }
    }
}

fn arrays_allocate_nothing<T: Tested>() {
    fn check<T: Tested, const N: usize>() {
        let a = Family::Dense
            .draw::<T>(N, 9.0, &mut Rng::with_seed(13))
            .to_array::<T, N>();
        for &function in Function::ALL {
            assert_eq!(
                counted(|| function.of_array(&Options::new(), &a).is_ok()),
                (true, 0),
                "n = {N}"
            );
        }
    }
    check::<T, 2>();
    check::<T, 4>();
    check::<T, 8>();
    check::<T, 17>();
}

fn roots_of_covariances_allocate_nothing<T: Tested>() {
    use matfun::Function::{Log, Power, Sqrt};
    for n in [3, 8, 21, 70] {
        let a = Family::Hermitian.draw::<T>(n, 1.0, &mut Rng::with_seed(16));
        let a = a.shifted(1.1.into()).to_matrix::<T>(Order::RowMajor);
        let (mut workspace, mut first, mut second) = (one_thread::<T>(), a.clone(), a.clone());
        let mut all = || {
            for function in [Log, Sqrt, Power(-0.5), Power(0.3)] {
                workspace.evaluate_into(&a, function, &mut first)?;
                workspace.frechet_into(&a, function, &a, &mut first, &mut second)?;
            }
            workspace.sqrt_and_inverse_into(&a, &mut first, &mut second)?;
            workspace.polar_into(&a, &mut first).map(drop)
        };
        assert_eq!((all(), counted(all)), (Ok(()), (Ok(()), 0)), "n = {n}");
    }
}

fn workspaces_are_small<T: Tested>() {
    let mut rng = Rng::with_seed(14);
    for n in [16, 32, 64, 100, 170, 256] {
        let mut workspace = one_thread::<T>();
        for norm in [0.1, 1.0, 8.0, 60.0] {
            let (result, _) = run(
                Function::Exp,
                &mut workspace,
                &Family::Dense.draw::<T>(n, norm, &mut rng),
            );
            let scalars = workspace.scalars();
            assert!(
                result.is_some() && scalars <= limits::WORKSPACE * n * n,
                "n = {n}: {scalars} scalars"
            );
        }
    }
}

fn reuse_changes_no_result<T: Tested>() {
    let mut rng = Rng::with_seed(15);
    let mut workspace = one_thread::<T>();
    for n in [170, 3, 33, 17, 64, 9, 50, 165, 0, 20] {
        for family in [
            Family::Upper,
            Family::Dense,
            Family::Hermitian,
            Family::Lower,
        ] {
            // A failure leaves infinities and NaN behind.
            let (failed, _) = run(
                Function::Exp,
                &mut workspace,
                &Family::Hermitian.draw::<T>(n + 3, 1e6, &mut rng),
            );
            assert!(failed.is_none());
            let a = family.draw::<T>(n, 9.0, &mut rng);
            let (reused, _) = run(Function::Exp, &mut workspace, &a);
            assert!(
                reused.is_some() && reused == run(Function::Exp, &mut one_thread(), &a).0,
                "{family:?}, n = {n}"
            );
        }
    }
}
