//! The table for log.

use super::{PRECISION, assert_row, bits, figure, horner, row};
use crate::published::log_pade;
use rug::Float;

#[test]
fn theta_has_the_corrected_values_and_beta_the_printed_ones() {
    let derive = |degree| log_pade::derive(degree, &bits(53)).unwrap();
    let table: Vec<_> = (1..=16).map(derive).collect();
    let corrected =
        "3.65002e-8 3.75932e-4 8.20238e-3 3.79255e-2 9.33465e-2 0.166808 0.247960 0.328760";
    assert_row(0.., corrected, |k| table[k].theta.to_f64());
    assert_row(0.., "2.11e-8", |k| table[k].beta.to_f64());
    assert_row(
        8..,
        "0.352 0.417 0.477 0.530 0.577 0.618 0.654 0.686",
        |k| table[k].beta.to_f64(),
    );
    assert!(!table[6].theta.admits(0.288));
}

#[test]
fn partial_fractions_equal_the_pade_approximant() {
    for degree in [1, 2, 7, 16] {
        let (row, x) = (row("log-pade", degree), Float::with_val(PRECISION, -0.75));
        let pade = log_pade::derive(degree, &bits(53)).unwrap();
        let terms = pade.nodes.iter().zip(&pade.weights);
        let sum = terms.fold(Float::new(PRECISION), |sum, (node, weight)| {
            sum + x.clone() * weight / (x.clone() * node + 1u32)
        });
        assert!((sum - horner(&row.numerator, &x) / horner(&row.denominator, &x)).abs() < 1e-120);
        // Every term of the series has a power of at least 2m + 1.
        assert!(figure(&row, "mu") > (2 * degree + 1) as f64 && figure(&row, "mu") < 70.0);
    }
}
