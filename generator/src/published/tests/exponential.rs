//! Tables for exp, the φ-functions and exp(−iH).

use super::{PRECISION, assert_printed, assert_row, bits, figure, horner, row, theta};
use crate::published::{exp_taylor::taylor_thresholds, hermite_exp, table_entry};
use rug::Float;

#[test]
fn pade_poles_and_inverse_bounds_agree_with_higham_2005() {
    let rows: Vec<_> = (1..=21).map(|degree| row("exp-pade", degree)).collect();
    let nu = "2.0 3.5 4.6 6.0 7.3 8.7 9.9 11 13 14 15 17 18 19 21 22 23 25 26 27 28";
    assert_row(0.., nu, |k| figure(&rows[k], "nu"));
    let xi =
        "1.0 1.0 1.0 1.0 1.1 1.3 1.6 2.1 3.0 4.3 6.6 10 17 30 53 98 1.9e2 3.8e2 8.3e2 2.0e3 6.2e3";
    assert_row(0.., xi, |k| figure(&rows[k], "xi"));
}

#[test]
fn coefficient_ratios_agree_with_ruiz_and_others() {
    let degrees = [1, 2, 4, 6, 9, 12, 16, 20, 25, 30];
    let printed = "3.3e-16 8.9e-16 1.6e-14 6.4e-13 4.4e-10 7.5e-7 4.2e-2 5.9e3 4.7e10 9.4e17";
    assert_row(degrees, printed, |degree| {
        let row = row("exp-taylor-mixed", degree);
        assert!((figure(&row, "ratio") + (degree + 2) as f64 / (degree + 1) as f64).abs() < 1e-15);
        figure(&row, "scaled-tolerance")
    });
}

#[test]
fn taylor_to_degree_55_has_the_corrected_values() {
    let thresholds = taylor_thresholds(&bits(53)).unwrap();
    let printed = "2.4e-3 1.4e-1 6.4e-1 1.4 2.4 3.5 4.7 6.0 7.2 8.54690204568493 9.87";
    assert_row((5..).step_by(5), printed, |degree| {
        thresholds[degree - 1].to_f64()
    });
    assert_printed(thresholds[0].lower(), "2.22e-16");
    for (degree, quick) in (1..=20).zip(taylor_thresholds(&bits(11)).unwrap()) {
        let sharp = table_entry("exp-taylor", degree, None, &bits(11))
            .unwrap()
            .theta;
        assert!(quick.lower() <= sharp.upper() && quick.to_f64() > 0.999 * sharp.to_f64());
    }
}

#[test]
fn hermite_agrees_with_sastre_and_others() {
    for (degree, lambda, printed) in [
        (25, 16.66121324200387, "2.44135682925285"),
        (30, 7.596210771817034, "3.57870051375502"),
    ] {
        let published = hermite_exp::at(degree, lambda, &bits(53)).unwrap().theta;
        assert_printed(published.lower(), printed);
        assert!(theta("exp-hermite", degree) > published.to_f64() - 1e-12);
    }
    for (degree, printed) in (22..).zip([1.816, 2.020, 2.229, 2.441, 2.659, 2.884, 3.113, 3.342]) {
        assert!(
            theta("exp-hermite", degree) > printed - 5e-4,
            "degree {degree}"
        );
    }
    assert_printed(theta("exp-hermite", 20), "1.43825259680434");
}

#[test]
fn phi_agrees_with_al_mohy_and_liu() {
    for (order, printed) in [
        (1, "2.00e-5 3.81e-3 3.97e-2 1.54e-1 7.26e-1 1.76 3.17 4.87"),
        (4, "1.50e-4 1.62e-2 1.26e-1 4.06e-1 1.40 2.69 4.28 6.09"),
        (7, "1.54e-3 7.75e-2 4.18e-1 1.05 2.20 3.68 5.40 7.30"),
        (10, "2.01e-2 3.99e-1 1.16 1.71 3.07 4.69 6.51 8.47"),
    ] {
        assert_row([1, 2, 3, 4, 6, 8, 10, 12], printed, |degree| {
            table_entry("phi-pade", degree, Some(order), &bits(53))
                .unwrap()
                .theta
                .to_f64()
        });
    }
    // φ_2(1) = e − 2.
    let (row, one) = (
        table_entry("phi-pade", 8, Some(2), &bits(53)).unwrap(),
        Float::with_val(PRECISION, 1),
    );
    let value = horner(&row.numerator, &one) / horner(&row.denominator, &one);
    assert!((value - one.exp() + 2u32).abs() < 1e-18);
}

#[test]
fn chebyshev_agrees_with_print_and_with_bessel_functions() {
    let printed = "1.38e-5 2.92e-3 0.1295 0.636 2.21200507123199";
    assert_row([2, 4, 8, 12, 18], printed, |degree| {
        theta("unitary-chebyshev", degree)
    });
    for (degree, exponent) in [(1, 8), (18, 24), (64, 8), (64, 113)] {
        let theta = table_entry("unitary-chebyshev", degree, None, &bits(exponent))
            .unwrap()
            .theta;
        let terms = (1..100).map(|k| theta.lower().clone().jn(degree as i32 + k).abs());
        let share = terms.fold(Float::new(PRECISION), |sum, term| sum + term) << (exponent + 1);
        assert!(
            share <= 1 && share > 1.0 - 1e-12,
            "degree {degree}: {share}"
        );
        assert!(!theta.admits(1.001 * theta.to_f64()) && !theta.admits(1e3));
    }
}
