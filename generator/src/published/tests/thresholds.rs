//! Certified thresholds against published tables and an independent recomputation.

#[path = "../../../tests/reference/mod.rs"]
mod reference;

use crate::certify::Threshold;
use crate::error::Error;
use crate::math::Polynomial;
use crate::published::{polynomial_threshold, table_threshold};
use reference::{PRECISION, taylor, true_threshold};
use rug::{Float, Integer};

fn certified(table: &str, degree: u32, bits: u32) -> Threshold {
    table_threshold(
        table,
        degree as usize,
        None,
        &format!("2^-{bits}").parse().unwrap(),
    )
    .unwrap()
}

fn assert_published(table: &str, bits: u32, published: &[(u32, f64)]) {
    for &(degree, theta) in published {
        let ours = certified(table, degree, bits).to_f64();
        assert!(
            (ours / theta - 1.0).abs() < 2e-15,
            "{table} {degree}: {ours:e}, not {theta:e}"
        );
    }
}

#[test]
fn pade_agrees_with_higham_2005() {
    let published = [
        (3, 1.495585217958292e-2),
        (5, 2.53939833006323e-1),
        (7, 9.504178996162932e-1),
        (9, 2.097847961257068),
        (13, 5.371920351148152),
    ];
    assert_published("exp-pade", 53, &published);
}

#[test]
fn taylor_agrees_with_published_values() {
    let published = [
        (4, 3.397168839976962e-4),
        (6, 9.065656407595101e-3),
        (9, 8.957760203223343e-2),
        (12, 2.996158913811581e-1),
        (16, 7.802874256626574e-1),
        (20, 1.438252596804337),
        (50, 8.546902045684933),
    ];
    assert_published("exp-taylor", 53, &published);
    assert_published("exp-taylor", 113, &[(50, 4.063015975075497)]);
}

#[test]
fn mixed_taylor_agrees_with_published_values() {
    let published = [
        (1, 1.490116111983279e-8),
        (2, 8.733457513635361e-6),
        (4, 1.678018844321752e-3),
        (6, 1.773082199654024e-2),
        (9, 1.137689245787824e-1),
        (12, 3.280542018037257e-1),
        (16, 7.91274017660024e-1),
        (20, 1.438252596804337),
        (25, 2.428582524442827),
        (30, 3.53966634874369),
    ];
    assert_published("exp-taylor-mixed", 53, &published);
}

/// The coefficients C(m, j)·(2m − j)!/(2m)! of the diagonal Padé approximant.
fn pade(degree: u32, sign: i32) -> Vec<Float> {
    let factorial = |n| Float::with_val(PRECISION, Float::factorial(n));
    (0..=degree)
        .map(|j| {
            factorial(2 * degree - j) / factorial(2 * degree)
                * Integer::from(degree).binomial(j)
                * sign.pow(j)
        })
        .collect()
}

#[test]
fn every_threshold_is_just_below_the_true_one() {
    for bits in [11, 24, 53, 113] {
        for degree in [1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 20, 25, 30, 50] {
            let mut cases = vec![
                ("exp-taylor", taylor(degree), taylor(0), false),
                ("exp-taylor-mixed", taylor(degree), taylor(0), true),
            ];
            if degree <= 13 {
                cases.push(("exp-pade", pade(degree, 1), pade(degree, -1), false));
            }
            for (table, above, below, mixed) in cases {
                let (ours, truth) = (
                    certified(table, degree, bits),
                    true_threshold(&above, &below, bits, mixed),
                );
                let case = format!("{table} {degree} at 2^-{bits}: {ours} against {truth:.20}");
                assert!(*ours.lower() <= truth && truth <= *ours.upper(), "{case}");
                let printed = Float::with_val(PRECISION, Float::parse(ours.to_string()).unwrap());
                assert!(printed <= truth && ours.to_f64() <= truth, "{case}");
                assert!(1 - printed / truth < 1e-15, "{case}");
            }
        }
    }
}

#[test]
fn a_threshold_that_is_too_large_is_rejected() {
    for (table, degree) in [
        ("exp-pade", 13),
        ("exp-taylor", 18),
        ("exp-taylor-mixed", 9),
    ] {
        let threshold = certified(table, degree, 53);
        let theta = threshold.to_f64();
        assert!(threshold.admits(theta) && threshold.admits(theta / 3.0));
        for wrong in [
            theta.next_up(),
            2.0 * theta,
            100.0,
            f64::INFINITY,
            f64::NAN,
            -1.0,
        ] {
            assert!(!threshold.admits(wrong), "{table} admits {wrong}");
        }
    }
}

#[test]
fn a_polynomial_has_the_threshold_of_its_closed_form() {
    // For 1 + x, h̃(θ) = −log(1 − θ) − θ.
    let linear: Polynomial = "1.0 # constant\n\n2/2\n0e5".parse().unwrap();
    let theta = polynomial_threshold(&linear, &"0.05".parse().unwrap())
        .unwrap()
        .to_f64();
    assert!(((-(-theta).ln_1p() - theta) / theta - 0.05).abs() < 1e-15);
}

#[test]
fn a_polynomial_far_from_exp_is_refused() {
    for text in ["0", "1", "0\n1", "-1\n1", "1\n2", "1.001\n1\n0.5"] {
        let refusal = polynomial_threshold(&text.parse().unwrap(), &"double".parse().unwrap());
        assert!(
            matches!(refusal, Err(Error::NoThreshold { .. })),
            "{text:?}"
        );
    }
}
