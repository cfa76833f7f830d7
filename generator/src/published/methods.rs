//! The tables of the published methods: for each, its degrees with their schemes and thresholds.

use super::{Entry, chebyshev_scheme, table_entry};
use crate::error::Error;
use crate::fit::polynomial_scheme;
use crate::math::{Polynomial, Tolerance, entire::EntireFunction, number::Number, series};
use crate::scheme::paterson_stockmeyer::{cheapest_block, together};
use crate::scheme::{PRECISION, Scheme, Step};
use rug::{Float, Rational, float::Round};

/// One degree of a method.
pub struct Row {
    pub degree: usize,
    pub scheme: Scheme<Float>,
    /// Whether the scheme's outputs are pairs of a numerator and a denominator, still to be divided.
    pub is_rational: bool,
    pub theta: Float,
    pub figures: Vec<Float>,
}

/// The rows of one method at one tolerance.
pub struct MethodTable {
    pub name: &'static str,
    /// What the outputs and the figures are.
    pub meaning: &'static str,
    pub tolerance: &'static str,
    degrees: &'static [usize],
    /// The orders p that have rows of their own.
    orders: usize,
    row: fn(usize, usize, &Tolerance) -> Result<Row, Error>,
}

impl MethodTable {
    const fn new(
        name: &'static str,
        meaning: &'static str,
        degrees: &'static [usize],
        row: fn(usize, usize, &Tolerance) -> Result<Row, Error>,
    ) -> Self {
        Self {
            name,
            meaning,
            tolerance: "double",
            degrees,
            orders: 1,
            row,
        }
    }

    /// All degrees of the first order, then those of the next.
    pub fn rows(&self) -> Result<Vec<Row>, Error> {
        let tolerance = &self.tolerance.parse()?;
        let of_order = |p| {
            self.degrees
                .iter()
                .map(move |&m| (self.row)(m, p, tolerance))
        };
        (1..=self.orders).flat_map(of_order).collect()
    }
}

const PADE_EXP: MethodTable = MethodTable::new(
    "PADE_EXP",
    "The Padé approximant of exp X.",
    &[3, 5, 7, 9, 13],
    pade_exp,
);
const FEW_PRODUCTS_EXP: MethodTable = MethodTable::new(
    "FEW_PRODUCTS_EXP",
    "The Taylor polynomial of exp X.",
    &[1, 2, 4, 8, 12, 18],
    few_products,
);

pub const METHOD_TABLES: &[MethodTable] = &[
    PADE_EXP,
    MethodTable {
        name: "PADE_EXP_SINGLE",
        tolerance: "single",
        degrees: &[3, 5, 7],
        ..PADE_EXP
    },
    FEW_PRODUCTS_EXP,
    MethodTable {
        name: "FEW_PRODUCTS_EXP_SINGLE",
        tolerance: "single",
        ..FEW_PRODUCTS_EXP
    },
    MethodTable::new(
        "TAYLOR_EXP",
        "The Taylor polynomial of exp X. The figures are h_(m+1)/h_(m+2) and u/|h_(m+2)|.",
        &[1, 2, 4, 6, 9, 12, 16, 20, 25, 30],
        |m, _, u| {
            let entry = table_entry("exp-taylor-mixed", m, None, u)?;
            let figures = entry
                .figures
                .iter()
                .map(|(_, values)| values[0].clone())
                .collect();
            Ok(Row {
                figures,
                ..polynomial(m, &entry)
            })
        },
    ),
    MethodTable::new(
        "HERMITE_EXP",
        "The Taylor or the Hermite series of exp X, whichever reaches further, in blocks of ⌊√m⌋.",
        &[4, 6, 9, 12, 16, 20, 25, 30],
        hermite_exp,
    ),
    MethodTable::new(
        "PADE_COS",
        "The Padé approximant of cos √X.",
        &[1, 2, 3, 4, 6, 8, 10],
        |m, _, u| Ok(quotient(m, &table_entry("cos-pade", m, None, u)?)),
    ),
    MethodTable::new(
        "PADE_COS_SIN",
        "The Padé approximants of cos √X and then of sin √X / √X. θ bounds ‖√X‖².",
        &[1, 2, 3, 4, 6, 7, 8, 10],
        pade_cos_sin,
    ),
    MethodTable::new(
        "TAYLOR_COS",
        "The Taylor polynomial of cos √X.",
        &[1, 2, 4, 6, 9, 12, 16],
        |m, _, u| Ok(polynomial(m, &table_entry("cos-taylor-exp", m, None, u)?)),
    ),
    MethodTable::new(
        "BERNOULLI_COS",
        "The Bernoulli series of cos X. The figure is its leading coefficient.",
        &[16, 20, 25, 30, 36],
        |m, _, u| {
            let entry = table_entry("cos-bernoulli", m, None, u)?;
            Ok(Row {
                figures: vec![float(&entry.numerator[m])],
                ..polynomial(m, &entry)
            })
        },
    ),
    MethodTable::new(
        "HERMITE_COSH",
        "The Hermite series of cosh √X. The figure is the first power whose error counts.",
        &[2, 4, 6, 9, 12, 16],
        hermite_cosh,
    ),
    MethodTable::new(
        "CHEBYSHEV_UNITARY",
        "The Chebyshev series of exp X for X = −iH.",
        &[2, 4, 8, 12, 18],
        |m, _, u| {
            let rung = chebyshev_scheme::rung(fewest_products(m), u)?;
            let mut scheme = rung.scheme;
            scheme.outputs[0][0] += 1;
            Ok(Row {
                degree: m,
                scheme,
                is_rational: false,
                theta: rung.theta.lower().clone(),
                figures: Vec::new(),
            })
        },
    ),
    MethodTable {
        orders: 10,
        ..MethodTable::new(
            "PADE_PHI",
            "The Padé approximant of φ_p(X), for p = 1 to 10 in turn.",
            &[1, 2, 3, 4, 6, 8, 10, 12],
            |m, p, u| Ok(quotient(m, &table_entry("phi-pade", m, Some(p), u)?)),
        )
    },
];

fn float(value: &Rational) -> Float {
    Float::with_val(PRECISION, value)
}

fn row(degree: usize, scheme: &Scheme<Rational>, entry: &Entry) -> Row {
    Row {
        degree,
        scheme: scheme.map(float),
        is_rational: false,
        theta: entry.theta.lower().clone(),
        figures: Vec::new(),
    }
}

/// A row whose `scheme` gives each numerator and then its denominator.
fn rational_row(degree: usize, scheme: &Scheme<Rational>, entry: &Entry) -> Row {
    Row {
        is_rational: true,
        ..row(degree, scheme, entry)
    }
}

fn sharing_powers(polynomials: &[&[Rational]]) -> Scheme<Rational> {
    together(polynomials, cheapest_block(polynomials))
}

fn polynomial(degree: usize, entry: &Entry) -> Row {
    row(degree, &sharing_powers(&[&entry.numerator]), entry)
}

fn quotient(degree: usize, entry: &Entry) -> Row {
    rational_row(
        degree,
        &sharing_powers(&[&entry.numerator, &entry.denominator]),
        entry,
    )
}

fn every_other(coefficients: &[Rational]) -> Vec<Rational> {
    coefficients.iter().step_by(2).cloned().collect()
}

/// Bader's shapes reach the degrees 2, 4, 8, 12 and 18.
fn fewest_products(degree: usize) -> usize {
    degree.next_power_of_two().ilog2() as usize
}

fn few_products(degree: usize, _: usize, tolerance: &Tolerance) -> Result<Row, Error> {
    let entry = table_entry("exp-taylor", degree, None, tolerance)?;
    let plain = polynomial(degree, &entry);
    if plain.scheme.steps.len() == fewest_products(degree) {
        return Ok(plain);
    }
    let found = polynomial_scheme(
        &Polynomial::new(entry.numerator),
        Some(fewest_products(degree)),
    )?;
    Ok(Row {
        scheme: found.scheme,
        ..plain
    })
}

/// V ± X·W, where V and W are polynomials in X² that share its powers.
fn pade_exp(degree: usize, _: usize, tolerance: &Tolerance) -> Result<Row, Error> {
    let entry = table_entry("exp-pade", degree, None, tolerance)?;
    let inner = sharing_powers(&[
        &every_other(&entry.numerator),
        &every_other(&entry.numerator[1..]),
    ]);
    let lifted = |list: &[Rational]| [&list[..1], &[Rational::new()], &list[1..]].concat();
    let x = |length: usize| {
        (0..length)
            .map(|k| Rational::from(u32::from(k == 1)))
            .collect()
    };
    let mut steps = vec![Step {
        left: x(2),
        right: x(2),
    }];
    steps.extend(inner.steps.iter().map(|step| Step {
        left: lifted(&step.left),
        right: lifted(&step.right),
    }));
    steps.push(Step {
        left: x(steps.len() + 2),
        right: lifted(&inner.outputs[1]),
    });
    let side = |sign: f64| {
        [
            lifted(&inner.outputs[0]),
            vec![entry.numerator[0].constant(sign)],
        ]
        .concat()
    };
    Ok(rational_row(
        degree,
        &Scheme {
            steps,
            outputs: vec![side(1.0), side(-1.0)],
        },
        &entry,
    ))
}

fn hermite_exp(degree: usize, _: usize, tolerance: &Tolerance) -> Result<Row, Error> {
    let (taylor, hermite) = (
        table_entry("exp-taylor", degree, None, tolerance)?,
        table_entry("exp-hermite", degree, None, tolerance)?,
    );
    // Below 1, Hermite's θ is for an absolute error and so does not compare.
    let further = *hermite.theta.lower() > 1 && hermite.theta.lower() > taylor.theta.lower();
    let entry = if further { hermite } else { taylor };
    Ok(row(
        degree,
        &together(&[&entry.numerator], degree.isqrt()),
        &entry,
    ))
}

fn pade_cos_sin(degree: usize, _: usize, tolerance: &Tolerance) -> Result<Row, Error> {
    let cos = table_entry("cos-pade", degree, None, tolerance)?;
    let sin = table_entry("sin-pade", 2 * degree + 1, None, tolerance)?;
    let (above, below) = (
        every_other(&sin.numerator[1..]),
        every_other(&sin.denominator),
    );
    let mut row = rational_row(
        degree,
        &sharing_powers(&[&cos.numerator, &cos.denominator, &above, &below]),
        &cos,
    );
    let mut other = sin.theta.lower().clone();
    other.square_round(Round::Down);
    row.theta = row.theta.min(&other);
    Ok(row)
}

fn hermite_cosh(degree: usize, _: usize, tolerance: &Tolerance) -> Result<Row, Error> {
    let entry = table_entry("cosh-hermite", degree, None, tolerance)?;
    let exact = EntireFunction::CoshRoot.series(series::degree(&entry.numerator) + 1);
    let counts =
        |&k: &usize| Rational::from(&entry.numerator[k] - &exact[k]).abs() > *tolerance.value();
    let first = (1..=degree).find(counts).unwrap_or(degree + 1);
    Ok(Row {
        figures: vec![Float::with_val(PRECISION, first)],
        ..polynomial(degree, &entry)
    })
}
