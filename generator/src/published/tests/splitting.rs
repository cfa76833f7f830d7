//! Splitting methods against Bader, Blanes and Seydaoğlu, and their orders by measurement.

use super::{PRECISION, assert_printed, number};
use crate::published::splitting::{Splitting, splittings};
use rug::{Complex, Float};

#[test]
fn coefficients_agree_with_print() {
    let methods = splittings().unwrap();
    let named = |name: &str| methods.iter().find(|method| method.name == name).unwrap();
    for (name, index, real, imaginary) in [
        ("real-3", 0, "0.153942020841153420134790213164", "0e-70"),
        ("real-3", 1, "0.089999237645462605679630986655", "0e-70"),
        ("real-3", 2, "0.102244554291437558627161030779", "0e-70"),
        ("real-4", 0, "0.07725593304829713720207789", "0e-70"),
        ("real-4", 2, "0.05108077361369342943802799", "0e-70"),
        ("real-4", 4, "0.02545536598413089904583906", "0e-70"),
        (
            "complex-2",
            0,
            "0.26666666666666666667",
            "0.13333333333333333333",
        ),
        (
            "complex-3",
            0,
            "0.13534452760420860194",
            "0.06201309787740406230",
        ),
        (
            "complex-3",
            1,
            "0.13027125534284511606",
            "-0.10310039626441585374",
        ),
        (
            "complex-4",
            0,
            "0.06782965853562196485274129",
            "0.03038453954138687801299186",
        ),
        (
            "complex-4",
            4,
            "0.02474856149827627051056177",
            "-0.00610084851840072905292033",
        ),
        ("commutator-1", 0, "0.66666666666666666667", "0e-70"),
        ("commutator-2-tuned", 0, "0.47071989362081947165", "0e-70"),
        ("commutator-2-tuned", 2, "0.04898669326146179875", "0e-70"),
        ("commutator-2", 0, "0.3602258146389491220734647", "0e-70"),
        ("commutator-2", 2, "0.0766102130069293861483005", "0e-70"),
    ] {
        assert_printed(named(name).steps[index].real(), real);
        assert_printed(named(name).steps[index].imag(), imaginary);
    }
    let root = |text| number(text).sqrt();
    for (ours, closed_form) in [
        (named("real-1").steps[1].real(), (3u32 - root("3")) / 6u32),
        (
            named("real-2").steps[0].real(),
            ((5u32 - root("5")) / 30u32).sqrt(),
        ),
        (&named("commutator-0").commutators[0], number("1") / 24u32),
        (&named("commutator-0").commutators[1], number("1") / 1920u32),
        (&named("commutator-1").commutators[0], number("-1") / 144u32),
        (
            &named("commutator-1").commutators[1],
            number("121") / 311040u32,
        ),
    ] {
        assert!((closed_form - ours).abs() < 1e-75);
    }
    for (name, beta, gamma) in [
        (
            "commutator-2-tuned",
            "-0.002320917859694561351",
            "0.0000329546718228203782",
        ),
        (
            "commutator-2",
            "-0.00103637077918270398691258",
            "0.000010240482532598594411391",
        ),
    ] {
        assert_printed(&named(name).commutators[0], beta);
        assert_printed(&named(name).commutators[1], gamma);
    }
}

/// The errors at (1, 2) and (1, 3), of first and second degree in B, for D = h·diag(0, 1, 3) and
/// B = h·(E_12 + E_23).
fn errors(method: &Splitting, h: &Float) -> [Float; 2] {
    let (first, second) = (h.clone(), h.clone() * 3u32);
    let (outer, inner) = method.steps.split_last().unwrap();
    let (mut times, mut span) = (vec![outer.clone()], Complex::new(PRECISION));
    for step in inner {
        let shift = span.clone() + step;
        times.extend(times.clone().into_iter().map(|time| time + &shift));
        span += shift;
    }
    let weight = |gap: Float| {
        let square = gap.square();
        let corrections = method
            .commutators
            .iter()
            .rev()
            .fold(Float::new(PRECISION), |sum, c| (sum + c) * &square);
        corrections + 1.0 / times.len() as f64
    };
    let (mut linear, mut quadratic) = (Complex::new(PRECISION), Complex::new(PRECISION));
    for time in &times {
        let factor = |gap: Float| (time.clone() * &gap).exp() * weight(gap);
        let (left, right) = (factor(first.clone()), factor(second.clone() - &first));
        quadratic += (left.clone() / 2u32 + &linear) * right;
        linear += left;
    }
    let phi = |x: &Float| x.clone().exp_m1() / x;
    let gap = second.clone() - &first;
    let exact = (phi(&second) - phi(&gap)) / &first;
    [linear - phi(&first), quadratic - exact].map(|error| error.abs().into_real_imag().0)
}

#[test]
fn each_method_has_its_order() {
    for method in splittings().unwrap() {
        let [coarse, fine] = ["2e-4", "1e-4"].map(|h| errors(&method, &number(h)));
        let order = |k: usize| (coarse[k].clone() / &fine[k]).log2().to_f64().round() as usize;
        // With the factors h of B put back, order p means a local error of h^(p + 1).
        assert_eq!(
            (order(0), order(1) + 1),
            (method.order.0, method.order.1),
            "{}",
            method.name
        );
    }
}
