//! The ways to save products: a looser tolerance, and a pair of results.

use std::any::type_name;

use fastrand::Rng;
use matfun::{Options, Order, Workspace};
use matfun_tests::families::Family;
use matfun_tests::square::Tested;
use matfun_tests::{for_each_scalar, limits};

use super::{assert_close, every_function};

for_each_scalar!(every_shipped_tolerance);

fn every_shipped_tolerance<T: Tested<Complex: Tested>>() {
    let mut rng = Rng::with_seed(6);
    for norm in [0.01, 0.3, 2.0, 9.0, 40.0] {
        let a = Family::Hermitian.draw::<T>(3, norm, &mut rng);
        for function in every_function() {
            let exact = function.oracle(&a);
            for tables in matfun_tables::SHIPPED {
                let options = Options::new().tolerance(tables.tolerance);
                let answer = function
                    .batch::<T>(&options, 3, std::slice::from_ref(&a))
                    .remove(0);
                let limit = limits::forward_error_at_tolerance::<T>(norm, tables.tolerance);
                assert_close(
                    answer,
                    &exact,
                    limit,
                    (function, norm, tables.tolerance, type_name::<T>()),
                );
            }
        }
    }
}

#[test]
fn a_pair_shares_its_products() {
    let a = Family::Dense
        .draw::<f64>(5, 100.0, &mut Rng::with_seed(7))
        .to_matrix::<f64>(Order::RowMajor);
    let (mut workspace, mut sin, mut cos) = (Workspace::new(), a.clone(), a.clone());
    let together = workspace
        .sin_cos_into(&a, &mut sin, &mut cos)
        .unwrap()
        .products();
    assert_eq!(
        together,
        workspace.sin_into(&a, &mut sin).unwrap().products() + 1
    );
}
