//! The exponential's ladders: their contract, their certificates and the published record.

mod contract;
mod expansion;
mod reference;

use matfun_gen::{Rung, Scalar, function_scheme};
use reference::{taylor, true_threshold};

fn rung(products: usize, bits: u32) -> Rung {
    function_scheme("exp", products, &format!("2^-{bits}").parse().unwrap()).unwrap()
}

#[test]
fn every_ladder_keeps_the_contract_with_the_runtime() {
    for bits in [8, 16, 24, 40, 53, 113] {
        let mut below = 0.0;
        for products in 1..=5 {
            let rung = rung(products, bits);
            contract::assert_contract(&rung, products);
            assert!(
                rung.theta() > below,
                "{products} products at 2^-{bits}: {rung}"
            );
            below = rung.theta();
        }
    }
}

#[test]
fn the_json_alone_confirms_theta_and_the_order() {
    for (products, bits) in [(3, 53), (4, 24), (4, 53), (5, 24), (5, 53), (5, 80)] {
        let json: serde_json::Value =
            serde_json::from_str(&rung(products, bits).to_json()).unwrap();
        let polynomial = expansion::polynomial(&json);
        let order = json["order"].as_u64().unwrap() as u32;
        // Otherwise the comparison below would be cut short, or be empty.
        assert!(
            order as usize > 2 * products && polynomial.len() > order as usize,
            "{}",
            json["name"]
        );
        for (found, wanted) in polynomial.iter().zip(taylor(order)) {
            assert!(
                (found.clone() / wanted - 1u32).abs() < 1e-90,
                "{}",
                json["name"]
            );
        }
        let truth = true_threshold(&polynomial, &taylor(0), bits, false);
        let theta = expansion::number(&json["theta"]);
        assert!(
            theta <= truth && 1 - theta / truth < 1e-15,
            "{}",
            json["name"]
        );
    }
}

#[test]
fn the_ladders_reach_the_published_record() {
    // Bader, Blanes and Casas; Sastre, Ibáñez and Defez; Jarlebring, Fasi and Ringh.
    for (products, double, single) in [(3, 0.04991, 0.58), (4, 0.6764, 2.346), (5, 2.217, 5.013)] {
        for (bits, published, scalar) in [(53, double, Scalar::F64), (24, single, Scalar::F32)] {
            let rung = rung(products, bits);
            assert!(rung.theta() >= published, "{rung}");
            let figures = rung.stability(scalar);
            assert!(
                figures.scalar_error <= 20.0 && figures.matrix_error <= 20.0,
                "{rung}"
            );
        }
    }
}

#[test]
fn a_tolerance_between_the_stored_ones_gets_a_scheme_of_its_own() {
    let borrowed: String =
        expansion::polynomial(&serde_json::from_str(&rung(5, 53).to_json()).unwrap())
            .iter()
            .map(|c| format!("{c:.110}\n"))
            .collect();
    let borrowed =
        matfun_gen::polynomial_threshold(&borrowed.parse().unwrap(), &"2^-32".parse().unwrap());
    assert!(rung(5, 32).theta() > 1.01 * borrowed.unwrap().to_f64());
}
