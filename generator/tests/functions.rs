//! The ladders beside exp's: their contract, and their errors recomputed from the JSON alone.

mod contract;
mod expansion;

use contract::assert_contract;
use matfun_gen::{Rung, function_scheme};
use rug::{Complex, Float};
use serde_json::Value;

const PRECISION: u32 = 512;

fn rung(function: &str, products: usize, bits: u32) -> Rung {
    function_scheme(function, products, &format!("2^-{bits}").parse().unwrap()).unwrap()
}

/// Each output's polynomial, constant included.
fn polynomials(rung: &Rung) -> Vec<Vec<Float>> {
    let mut json: Value = serde_json::from_str(&rung.to_json()).unwrap();
    let outputs = json["outputs"].as_array().unwrap().clone();
    let expand = |output| {
        json["output"] = output;
        expansion::polynomial(&json)
    };
    outputs.into_iter().map(expand).collect()
}

fn at(polynomial: &[Float], x: &Complex) -> Complex {
    let terms = polynomial.iter().rev();
    terms.fold(Complex::new(PRECISION), |sum, c| sum * x + c)
}

/// The largest error. It fails on a NaN, which `f64::max` would drop.
#[track_caller]
fn largest(errors: impl IntoIterator<Item = f64>) -> f64 {
    let errors: Vec<_> = errors.into_iter().collect();
    assert!(!errors.iter().any(|error| error.is_nan()), "{errors:?}");
    errors.into_iter().reduce(f64::max).unwrap()
}

fn factorial(k: u32) -> Float {
    Float::with_val(PRECISION, Float::factorial(k))
}

/// Checks the order of contact, and returns Σ |error's coefficient|·θ^k in units of 2^-bits.
fn majorant(rung: &Rung, polynomial: &[Float], target: impl Fn(u32) -> Float, bits: u32) -> f64 {
    let mut sum = Float::new(PRECISION);
    for k in (0..80).rev() {
        let found = polynomial
            .get(k as usize)
            .cloned()
            .unwrap_or(Float::new(PRECISION));
        let error = (target(k) - found).abs();
        assert!(
            k as usize > rung.order() || error < 1e-90,
            "power {k} of {rung}"
        );
        sum = sum * rung.theta() + error;
    }
    (sum << bits).to_f64()
}

#[test]
fn the_series_in_y_meet_the_tolerance_on_their_disc() {
    for (function, offsets, most) in [
        ("cos", &[0][..], 4),
        ("sinc", &[1], 4),
        ("wave", &[0, 1], 5),
    ] {
        for (products, bits) in (1..=most)
            .map(|k| (k, 53))
            .chain([(3, 24), (4, 24), (3, 70)])
        {
            let rung = rung(function, products, bits);
            assert_contract(&rung, products);
            let outputs = polynomials(&rung);
            assert_eq!(outputs.len(), offsets.len(), "{rung}");
            let errors = outputs.into_iter().zip(offsets).map(|(output, offset)| {
                let target = |k: u32| factorial(2 * k + offset).recip() * (-1i32).pow(k);
                majorant(&rung, &output, target, bits)
            });
            let worst = largest(errors);
            // Only a θ that rounding has capped may leave part of the tolerance unused.
            assert!(
                worst < 1.0 + 1e-12 && (worst > 0.999 || rung.theta() >= 12.0),
                "{worst}: {rung}"
            );
        }
    }
}

#[test]
fn phi_meets_the_tolerance_and_so_does_the_exponential_that_it_implies() {
    for (p, products, bits) in [
        (1, 5, 53),
        (2, 4, 53),
        (3, 2, 24),
        (5, 4, 8),
        (10, 1, 53),
        (10, 5, 53),
    ] {
        let rung = rung(&format!("phi-{p}"), products, bits);
        assert_contract(&rung, products);
        let q = polynomials(&rung).remove(0);
        let forward = majorant(&rung, &q, |k| factorial(p) / factorial(k + p), bits);
        let mut implied: Vec<_> = (0..p).map(|k| factorial(k).recip()).collect();
        implied.extend(q.iter().map(|c| c / factorial(p)));
        let theta = rung.theta();
        let x = Complex::with_val(PRECISION, -theta);
        let backward = ((at(&implied, &x).ln() - x).abs() << bits).real().to_f64();
        let backward = backward / theta.min(theta.powi(p as i32));
        let worst = largest([forward, backward]);
        assert!(
            (0.2..1.0 + 1e-12).contains(&worst),
            "φ_{p}, {forward} and {backward}: {rung}"
        );
    }
}

#[test]
fn the_unitary_schemes_meet_the_tolerance_across_their_segment() {
    for function in ["unitary", "unitary-wave", "unitary-chebyshev"] {
        for (products, bits) in (1..=5).map(|k| (k, 53)).chain([(3, 11), (4, 24), (5, 113)]) {
            let rung = rung(function, products, bits);
            if function != "unitary-chebyshev" {
                assert_contract(&rung, products);
            }
            let outputs = polynomials(&rung);
            let count = if function == "unitary-wave" { 2 } else { 1 };
            assert_eq!(outputs.len(), count, "{rung}");
            let error = |step: u32| {
                let y = Complex::with_val(PRECISION, rung.theta()) * step / 200u32;
                let error = if let [cos, sinc] = &outputs[..] {
                    let root = y.clone().sqrt();
                    (at(cos, &y) - root.clone().cos()).abs()
                        + (at(sinc, &y) * &root - root.sin()).abs()
                } else {
                    let x = y.mul_i(true);
                    (at(&outputs[0], &x) - x.exp()).abs()
                };
                (error << bits).real().to_f64()
            };
            let worst = largest((0..=200).map(error));
            assert!(
                worst <= 1.0 && (worst > 0.3 || rung.theta() >= 4.0),
                "{worst}: {rung}"
            );
        }
    }
}

#[test]
fn the_schemes_reach_the_published_thresholds() {
    let lines = include_str!("published.txt").lines();
    let rows: Vec<Vec<_>> = lines.map(|line| line.split(' ').collect()).collect();
    assert!(rows.iter().filter(|row| row[0] == "scheme").count() > 10);
    assert!(rows.iter().any(|row| row[0] == "table"));
    for row in rows
        .iter()
        .filter(|row| ["scheme", "table"].contains(&row[0]))
    {
        let (size, tolerance) = (row[2].parse().unwrap(), row[3].parse().unwrap());
        let published: f64 = row[4].parse().unwrap();
        if row[0] == "scheme" {
            let rung = function_scheme(row[1], size, &tolerance).unwrap();
            assert!(rung.theta() >= published, "{row:?}: {rung}");
        } else {
            let theta = matfun_gen::table_threshold(row[1], size, None, &tolerance).unwrap();
            assert!(
                (theta.to_f64() / published - 1.0).abs() < 5e-4,
                "{row:?}: {theta}"
            );
        }
    }
    assert!(rung("unitary", 4, 53).theta() >= 1.2 && rung("unitary", 5, 53).theta() >= 3.0);
}
