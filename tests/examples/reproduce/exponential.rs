//! The papers on exp and φ.

use matfun::{Complex, Matrix, Method, Options};
use matfun_gen::{Parameter, table_entry_at, table_threshold};
use matfun_tests::published::SPLITTINGS;
use matfun_tests::square::Square;

use crate::figure::{Figure, Verdict};
use crate::thresholds::{measure, norms, products, row, tolerance};

fn of_exp(method: Method) -> Vec<(f64, u32)> {
    measure(|a| {
        Options::new()
            .method(method)
            .workspace()
            .exp_into(a, &mut a.clone())
    })
}

fn theta(table: &str, degree: usize, accuracy: &str) -> f64 {
    let found = table_threshold(table, degree, None, &tolerance(accuracy));
    found.expect("a threshold").to_f64()
}

pub fn higham_2005() -> Vec<Figure> {
    let printed = "1.495585217958292e-2 2.539398330063230e-1 9.504178996162932e-1 2.097847961257068 5.371920351148152";
    row(
        "θ",
        &[3, 5, 7, 9, 13],
        printed,
        norms(&of_exp(Method::PadeExp)),
    )
}

pub fn higham_2010() -> Vec<Figure> {
    let degrees = [2, 4, 6, 9, 12, 16, 20, 25, 30];
    let printed = "2.58e-8 3.40e-4 9.07e-3 8.96e-2 3.00e-1 7.81e-1 1.44 2.43 3.54";
    let mut figures = row(
        "θ",
        &degrees,
        printed,
        degrees.map(|m| theta("exp-taylor", m, "double")),
    );
    // log(e^−x·(1 + x)) starts with −x²/2.
    let (least, reason) = (
        theta("exp-taylor", 1, "double"),
        "the relative error starts with θ/2, so θ is 2u",
    );
    let is_twice = (least / f64::EPSILON - 1.0).abs() < 1e-9;
    figures.insert(
        0,
        Figure::digits("θ, degree 1", "2.29e-16", least).or_because(is_twice, reason),
    );
    figures
}

pub fn ruiz_2016() -> Vec<Figure> {
    let degrees = [1, 2, 4, 6, 9, 12, 16, 20, 25, 30];
    let printed =
        "1.490e-8 8.733e-6 1.678e-3 1.777e-2 1.150e-1 3.358e-1 8.269e-1 1.474 2.538 3.771";
    // The first term of the error is x^(m+1)/(m + 1)!.
    let of_one_term = degrees.map(|m| {
        (2..=m + 1)
            .fold(f64::EPSILON / 2.0, |all, k| all * k as f64)
            .powf(1.0 / (m + 1) as f64)
    });
    let reason = "the printed value is that of the first term alone, but (19) sums two";
    let figures = row("Θ", &degrees, printed, norms(&of_exp(Method::TaylorExp))).into_iter();
    let evidence = row("", &degrees, printed, of_one_term)
        .into_iter()
        .map(|figure| figure.verdict != Verdict::Fails);
    figures
        .zip(evidence)
        .map(|(figure, holds)| figure.or_because(holds, reason))
        .collect()
}

pub fn sastre_2011() -> Vec<Figure> {
    let ours = [(25, 16.66121324200387), (30, 7.596210771817034)].map(|(degree, lambda)| {
        let row = table_entry_at(
            "exp-hermite",
            degree,
            None,
            &Parameter::Lambda(lambda),
            &tolerance("double"),
        );
        row.expect("a threshold").theta()
    });
    let mut figures = row("θ", &[25, 30], "2.441356829252848 3.578700513755017", ours);
    let unscaled = norms(&of_exp(Method::HermiteExp)).fold(0.0, f64::max);
    figures.push(Figure::digits(
        "the largest norm that is not scaled",
        "3.5787",
        unscaled,
    ));
    figures
}

pub fn bader_2019() -> Vec<Figure> {
    let (degrees, found) = ([1, 2, 4, 8, 12, 18], of_exp(Method::FewProductsExp));
    let mut figures = row(
        "θ",
        &degrees,
        "2.22e-16 2.58e-8 3.40e-4 4.99e-2 2.99e-1 1.09",
        norms(&found),
    );
    figures.extend(products(&degrees, &[0, 1, 2, 3, 4, 5], &found));
    figures
}

pub fn al_mohy_2025() -> Vec<Figure> {
    let options = Options::new().method(Method::PadePhi);
    let found = measure(|a| options.workspace().phi_into(a, &mut vec![a.clone(); 5]));
    let printed = "1.50e-4 1.62e-2 1.26e-1 4.06e-1 1.40 2.69 4.28 6.09";
    row("θ", &[1, 2, 3, 4, 6, 8, 10, 12], printed, norms(&found))
}

pub fn caliari_2019() -> Vec<Figure> {
    let z = Matrix::from_fn(31, 31, |i, j| f64::from(i == j + 1));
    let options = Options::new()
        .method(Method::TaylorOnTheFly)
        .tolerance(2_f64.powi(-106));
    let e = options.exp(&z).expect("a result");
    let printed = [
        (11, "2.755731922398589e-07"),
        (16, "7.647163731819814e-13"),
        (21, "4.110317623312165e-19"),
        (26, "6.446950284384474e-26"),
        (31, "3.769987628815907e-33"),
    ];
    let figure = |(row, printed): (usize, _)| {
        Figure::digits(format!("entry ({row}, 1)"), printed, e[(row - 1, 0)])
    };
    printed.map(figure).into()
}

/// The paper plots errors against costs. Its text gives the cost of the best Padé approximant, which
/// the splittings are to beat: 3 products, a solve, and 4 squarings.
pub fn bader_2015() -> Vec<Figure> {
    let mut figures = Vec::from(
        [("1e-6", "2.48"), ("1e-4", "3.85")].map(|(accuracy, printed)| {
            Figure::digits(
                format!("θ of Padé's degree 5 at {accuracy}"),
                printed,
                theta("exp-pade", 5, accuracy),
            )
        }),
    );
    let b = Square::from_fn(101, |i, j| {
        ((i as f64 - j as f64) / (i + j + 2) as f64).into()
    });
    let size = 25e-3 / b.one_norm();
    let a = Matrix::from_fn(101, 101, |i, j| {
        b.at(i, j) * size + Complex::new(0.0, i as f64 / 2.0 - 25.0) * f64::from(i == j)
    });
    let exact = Square::from_matrix(&matfun::exp(&a).expect("a result"));
    let run = |options: Options| {
        let mut result = a.clone();
        let report = options
            .tolerance(1e-6)
            .workspace()
            .exp_into(&a, &mut result)
            .expect("a result");
        (
            report.products(),
            Square::from_matrix(&result).minus(&exact).one_norm() / exact.one_norm(),
        )
    };
    let (products, error) = run(Options::new().method(Method::SplitDiagonal));
    figures.push(Figure::unprinted(
        "products of the best, beside Padé's",
        3.0 + 4.0 / 3.0 + 4.0,
        products.into(),
    ));
    figures.push(Figure::unprinted("its error", 1e-6, error));
    figures.extend(SPLITTINGS.map(|name| {
        let (products, error) = run(Options::new().variant(Method::SplitDiagonal, name));
        // The tolerance bounds the backward error, and ‖A‖ is 25.
        Figure::unprinted(
            format!("{name}, {products} products: error/‖A‖"),
            1e-6,
            error / 25.0,
        )
    }));
    figures
}
