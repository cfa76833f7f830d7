//! Results against the oracle, with the CPU's limits. The GPU kit and `cargo xtask test --gpu` run these
//! on a GPU.

mod batches;
mod buffers;
mod functions;
mod large;
mod sizes;
mod sure;
mod sweep;

use std::any::type_name;

use matfun::Function;
use matfun_tests::oracle;
use matfun_tests::relatives::Relative;
use matfun_tests::square::{Square, Tested};

const FUNCTIONS: [Function; 5] = [
    Function::Exp,
    Function::Cos,
    Function::Sin,
    Function::Cosh,
    Function::Sinh,
];

/// Measures each function's error as the tests of the CPU do.
pub fn assert_close<T: Tested>(function: Function, a: &Square, result: &Square, limit: f64) {
    let of_relative = |relative: Relative| relative.oracle(a)[0].error_of(result);
    let error = match function {
        Function::Exp => result.error_from(&oracle::exp(a)),
        Function::Cos => of_relative(Relative::Cos),
        Function::Sin => of_relative(Relative::Sin),
        Function::Cosh => of_relative(Relative::Cosh),
        Function::Sinh => of_relative(Relative::Sinh),
        other => panic!("{other:?} has no oracle"),
    };
    assert!(
        error <= limit,
        "{function:?}, n = {}, norm {:e}, {}: {error:e} over {limit:e}",
        a.n,
        a.norm(),
        type_name::<T>(),
    );
}
