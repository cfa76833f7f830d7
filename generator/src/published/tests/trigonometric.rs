//! Tables for cos, sin and cosh.

use super::{assert_printed, assert_row, bits, figure, row, theta};
use crate::published::{Bernoulli, hermite_cosh, table_entry};

const DEGREES: [usize; 6] = [2, 4, 6, 9, 12, 16];

#[test]
fn cosine_by_way_of_exp_agrees_with_alonso_and_others() {
    let printed = "6.661338018806e-16 1.154075612731e-7 2.491236564386e-3 8.976968236813e-2 \
                   1.189983654063 4.924177884630 16.06054585897 35.62660483639";
    assert_row([1, 2, 4, 6, 9, 12, 16, 20], printed, |degree| {
        theta("cos-taylor-exp", degree)
    });
    let theta = row("cos-taylor-exp", 16).theta;
    assert!(theta.admits(16.06) && !theta.admits(16.07));
}

#[test]
fn cosine_agrees_with_seydaoglu_and_others() {
    for (exponent, printed) in [
        (53, "6.5633e-3 1.1495e-1 9.8108e-1 2.5675"),
        (24, "1.8709e-1 8.5756e-1 2.9935 5.5555"),
    ] {
        assert_row([2, 4, 8, 12], printed, |degree| {
            table_entry("cos-taylor", degree, None, &bits(exponent))
                .unwrap()
                .theta
                .to_f64()
                .sqrt()
        });
    }
}

#[test]
fn wave_tables_agree_with_tung_and_others() {
    for (table, printed) in [
        (
            "cos-taylor-forward",
            "4.307691257e-5 1.319680930e-2 1.895232414e-1 1.560548946",
        ),
        (
            "sinc-taylor-forward",
            "8.240339399e-5 2.133123720e-2 2.810808759e-1 2.278286473 7.362261853",
        ),
        (
            "cos-taylor-backward",
            "3.419034688e-5 1.149925454e-2 1.733508225e-1 1.588627383 5.686165085",
        ),
        (
            "sinc-taylor-backward",
            "4.534846661e-5 1.491288550e-2 2.183873949e-1 1.945487807 6.975428251 18.82",
        ),
    ] {
        assert_row(DEGREES, printed, |degree| theta(table, degree));
    }
}

#[test]
fn printed_values_outside_their_disc_are_refused() {
    let square = std::f64::consts::PI.powi(2);
    for (table, degree, printed, radius) in [
        ("cos-taylor-forward", 12, 2.70, square / 4.0),
        ("cos-taylor-forward", 16, 3.33, square / 4.0),
        ("sinc-taylor-forward", 16, 10.10, square),
        ("cos-taylor-backward", 16, 10.44, square),
    ] {
        let theta = row(table, degree).theta;
        assert!(!theta.admits(printed) && !theta.admits(radius), "{table}");
        assert!(theta.admits(0.98 * radius), "{table}: {theta}");
    }
}

#[test]
fn pade_agrees_with_hargreaves_and_higham() {
    let rows: Vec<_> = (1..=15).map(|degree| row("cos-pade", degree)).collect();
    let printed = "6.1e-3 0.11 0.43 0.98 1.7 2.6 3.6 4.7 5.9 7.1 8.3 9.6 10.9 12.2 13.6";
    assert_row(0.., printed, |k| rows[k].theta.to_f64().sqrt());
    assert_row(
        0..,
        "1.0 1.0 1.0 1.0 1.1 1.2 1.4 1.8 2.4 3.5 7.0 9.0e1",
        |k| figure(&rows[k], "condition"),
    );
    assert!(figure(&rows[12], "condition").is_infinite());
    let printed = "1.0 1.0 1.1 1.5 2.7 6.2 16 43 1.2e2 3.7e2 1.2e3 3.7e3";
    assert_row(0.., printed, |k| figure(&rows[k], "numerator-norm"));
    let printed = "1.4e-3 1.8e-2 6.4e-2 1.7e-1 0.32 0.56 0.81 1.2 1.5 2.0 2.3";
    assert_row(2.., printed, |degree| theta("sin-pade", degree));
}

#[test]
fn hermite_cosh_has_the_corrected_values() {
    let best = [
        (1.636368e-5, 1730.44, 3645.569817, "4.203112e-5"),
        (7.072119e-3, 130.806, 130.7978189, "1.197186e-2"),
        (0.1202850, 43.2565, 31.000301, "0.1628328"),
        (1.239584, 18.8723, 17.6070401, "1.618847"),
        (5.006931, 12.0792, 10.200005, "6.091455"),
        (16.95195, 8.51466, 7.90802004, "19.99985"),
    ];
    for (degree, (z, lambda, printed_lambda, recomputed)) in DEGREES.into_iter().zip(best) {
        let ours = row("cosh-hermite", degree);
        let at = |lambda| hermite_cosh::at(degree, lambda, &bits(53)).unwrap();
        assert!(figure(&ours, "z") >= figure(&at(lambda), "z"));
        // The best z is known to seven digits.
        assert!(
            (figure(&ours, "z") / z - 1.0).abs() < 5e-7,
            "degree {degree}"
        );
        assert!((figure(&ours, "lambda") / lambda - 1.0).abs() < 1e-5);
        assert_printed(at(printed_lambda).theta.lower(), recomputed);
        assert!(
            ours.theta.admits(figure(&ours, "z"))
                && ours.theta.to_f64() < theta("cos-taylor", degree)
        );
    }
    assert_printed(theta("cos-taylor", 16), "21.087");
    // At this λ even the constant term misses the tolerance.
    assert!(hermite_cosh::at(2, 1.5, &bits(53)).is_err());
}

#[test]
fn bernoulli_coefficients_agree_with_defez_and_others() {
    let summed = |series: Bernoulli, last, t| series.polynomial(&series.numbers(last), t);
    let (plain, centred) = (
        summed(Bernoulli::Cos, 27, 1.0),
        summed(Bernoulli::CentredCos, 26, 2.0),
    );
    assert_printed(&plain[24], "1.613667223591245e-24");
    assert_printed(&plain[20], "4.110320556779777e-19");
    assert_printed(&centred[24], "1.582268801402494e-24");
    assert_printed(&centred[20], "4.109509217914593e-19");
    assert!(centred.iter().skip(1).step_by(2).all(rug::Float::is_zero));
}

#[test]
fn bernoulli_keeps_all_but_a_hundredth_of_taylors_threshold() {
    for table in ["cos-bernoulli", "cos-bernoulli-centred"] {
        for degree in [4, 12, 30] {
            let row = row(table, degree);
            let share = row.theta.to_f64() / theta("cos-taylor", degree / 2).sqrt();
            assert!(
                share > 0.99 - 1e-9 && share < 1.0,
                "{table} {degree}: {share}"
            );
            assert!(share < 0.99 + 1e-9 || figure(&row, "t") >= 1.0);
        }
    }
}
