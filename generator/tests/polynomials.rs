//! Schemes for a user's polynomial expand to that polynomial.

mod expansion;

use matfun_gen::{Evaluation, polynomial_scheme};
use rug::Rational;

/// The scheme for `text`, once its JSON has been expanded and compared.
fn checked(text: &str) -> Evaluation {
    let found = polynomial_scheme(&text.parse().unwrap(), None).unwrap();
    let json = serde_json::from_str(&found.to_json()).unwrap();
    let mut expanded = expansion::polynomial(&json);
    let number = |text: &str| expansion::number(&text.into()).to_rational().unwrap();
    let coefficient = |line: &str| line.parse().unwrap_or_else(|_| number(line));
    let wanted: Vec<Rational> = text.lines().map(coefficient).collect();
    assert!(expanded.len() <= wanted.len(), "{text}");
    expanded.resize(wanted.len(), rug::Float::new(64));
    let radius = number(json["radius"].as_str().unwrap());
    let (mut power, mut error, mut size) = (Rational::from(1), Rational::new(), Rational::new());
    for (found, wanted) in expanded.iter().zip(&wanted) {
        error += (found.to_rational().unwrap() - wanted).abs() * &power;
        size += wanted.clone().abs() * &power;
        power *= &radius;
    }
    assert!(error <= size >> 290u32, "{text}");
    found
}

fn paterson_stockmeyer_products(degree: usize) -> usize {
    (1..=degree)
        .map(|s| s + degree.div_ceil(s) - 2)
        .min()
        .unwrap_or(0)
}

#[test]
fn a_scheme_for_a_random_polynomial_expands_to_it() {
    let mut state = 1_u64;
    let mut fraction = |_| {
        state = state
            .wrapping_mul(6364136223846793005)
            .wrapping_add(1442695040888963407);
        format!(
            "{}/{}\n",
            (state >> 40) as i64 % 199 - 99,
            20 + (state >> 20) % 50
        )
    };
    let mut cheaper = 0;
    for degree in (0..=16).chain([8, 8, 10, 12, 12, 20, 50, 128]) {
        let found = checked(&((0..degree).map(&mut fraction).collect::<String>() + "-3/4"));
        let (products, plain) = (
            found.scheme().steps.len(),
            paterson_stockmeyer_products(degree),
        );
        assert!(products <= plain, "degree {degree}");
        assert_eq!(
            found.fallback().is_some(),
            products == plain,
            "degree {degree}"
        );
        cheaper += usize::from(products < plain);
    }
    assert!(cheaper >= 5, "only {cheaper} schemes saved a product");
}

#[test]
fn taylor_polynomials_need_the_published_products() {
    for (degree, products) in [(8, 3), (12, 4), (18, 5), (20, 5), (30, 6)] {
        let text: String = (0..=degree)
            .map(|k| format!("1/{}\n", (1..=k).product::<u128>()))
            .collect();
        assert_eq!(
            checked(&text).scheme().steps.len(),
            products,
            "degree {degree}"
        );
    }
}

#[test]
fn sparse_and_badly_scaled_polynomials_work() {
    let graded: String = (0..=8).map(|k| format!("1e{}\n", 400 - 300 * k)).collect();
    assert_eq!(checked(&graded).scheme().steps.len(), 3);
    for text in [
        "0",
        "0\n5",
        "0\n0\n0\n0\n0\n0\n0\n0\n1",
        "1\n0\n-2\n0\n3\n0\n-4\n0\n5",
        "1\n1\n1e900\n1\n1\n1e-900\n1\n1\n1",
    ] {
        assert!(checked(text).stability().growth <= 16.0, "{text}");
    }
}
