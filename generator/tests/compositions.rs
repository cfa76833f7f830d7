//! The polar factor, the sign and inverse roots, on scalars in MPFR and on matrices in 16 bits.

mod scalars;

use matfun_gen::{Budget, Domain, FloatType, Goal, fit};
use rug::{Complex, Float};
use scalars::{BITS, Lists, assert_sharp, json, number};
use serde_json::Value;

/// Amsel, Persson, Musco and Gower (2025), before their margin.
const POLAR_EXPRESS: [[f64; 3]; 5] = [
    [8.28721201814563, -23.595886519098837, 17.300387312530933],
    [4.107059111542203, -2.9478499167379106, 0.5448431082926601],
    [3.9486908534822946, -2.908902115962949, 0.5518191394370137],
    [3.3184196573706015, -2.488488024314874, 0.51004894012372],
    [2.300652019954817, -1.6689039845747493, 0.4188073119525673],
];

fn up_to_one(low: &str) -> Domain {
    Domain::interval(low, "1").unwrap()
}

fn fitted(goal: &Goal, budget: Budget) -> Value {
    json(&fit(goal, budget).unwrap())
}

fn one(x: Complex) -> Complex {
    Complex::with_val(x.prec(), 1)
}

#[test]
fn the_polar_factor_beats_the_best_quintics() {
    for (low, products, limit) in [("1e-3", 15, 0.0145), ("1e-2", 12, 9e-4)] {
        let scheme = fitted(
            &Goal::new("polar", up_to_one(low)).unwrap(),
            Budget::Products(products),
        );
        let [bound, _] = assert_sharp(&scheme, one, 5000);
        assert!(bound <= limit && scheme["products"] == products, "{bound}");
        assert!(number(&scheme["bounds"]["with_rounding"]) < 1.001 * bound);
    }
}

#[test]
fn the_sign_is_odd_and_stays_bounded_in_double_precision() {
    let scheme = fitted(
        &Goal::new("sign", up_to_one("1e-8")).unwrap(),
        Budget::Tolerance(1e-6),
    );
    let [bound, _] = assert_sharp(&scheme, one, 1000);
    let value = Lists::new(&scheme).at(&Complex::with_val(BITS, -0.3));
    assert!(bound <= 1e-6 && (value.real().to_f64() + 1.0).abs() <= bound);
    assert!(number(&scheme["bounds"]["with_rounding"]) < 1.1e-6);
}

#[test]
fn inverse_roots_meet_their_tolerance() {
    for (degree, relative, most) in [(2, false, 22), (2, true, 22), (1, true, 20), (3, true, 26)] {
        let goal = Goal::inverse_root(degree as usize, up_to_one("1e-6")).unwrap();
        let scheme = fitted(
            &if relative { goal.relative() } else { goal },
            Budget::Tolerance(3e-5),
        );
        let [bound, _] = assert_sharp(
            &scheme,
            |x| x.real().clone().root(degree).recip().into(),
            2000,
        );
        assert!(
            bound <= 3e-5 && scheme["products"].as_u64().unwrap() <= most,
            "{}",
            scheme["products"]
        );
    }
}

type Matrix = Vec<Vec<f64>>;

/// Arithmetic that sums in wide numbers and stores this many bits. No entry here leaves f16's range
/// by enough to matter.
#[derive(Clone, Copy)]
struct Narrow(u32);

fn transposed(a: &Matrix) -> Matrix {
    (0..a[0].len())
        .map(|j| a.iter().map(|row| row[j]).collect())
        .collect()
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

impl Narrow {
    /// Veltkamp's splitting.
    fn round(self, x: f64) -> f64 {
        let scaled = x * ((1u64 << (53 - self.0)) + 1) as f64;
        scaled - (scaled - x)
    }

    fn product(self, a: &Matrix, b: &Matrix) -> Matrix {
        let columns = transposed(b);
        (a.iter().map(|row| {
            columns
                .iter()
                .map(|column| self.round(dot(row, column)))
                .collect()
        }))
        .collect()
    }

    fn combine(self, list: &[f64], basis: &[Matrix]) -> Matrix {
        let entry =
            |i: usize, j: usize| self.round(list.iter().zip(basis).map(|(c, m)| c * m[i][j]).sum());
        (0..basis[0].len())
            .map(|i| (0..basis[0][0].len()).map(|j| entry(i, j)).collect())
            .collect()
    }

    fn polar(self, scheme: &Value, mut x: Matrix) -> Matrix {
        for stage in scheme["composition"]["stages"].as_array().unwrap() {
            let start = [
                diagonal(&vec![1.0; x.len()]),
                self.product(&x, &transposed(&x)),
            ];
            let combine = |list: &[Float], basis: &[Matrix]| {
                self.combine(&list.iter().map(Float::to_f64).collect::<Vec<_>>(), basis)
            };
            let q =
                Lists::new(stage).run(start, combine, |left, right| self.product(&left, &right));
            x = self.product(&q, &x);
        }
        x
    }

    fn polar_express(self, mut x: Matrix) -> Matrix {
        for [a, b, c] in POLAR_EXPRESS {
            let y = self.product(&x, &transposed(&x));
            let q = self.combine(
                &[c / 1.01_f64.powi(5), b / 1.01_f64.powi(3)],
                &[self.product(&y, &y), y],
            );
            x = self.combine(&[1.0, a / 1.01], &[self.product(&q, &x), x]);
        }
        x
    }
}

fn diagonal(entries: &[f64]) -> Matrix {
    (0..entries.len())
        .map(|i| {
            (0..entries.len())
                .map(|j| f64::from(i == j) * entries[i])
                .collect()
        })
        .collect()
}

/// Orthonormal rows without a pattern.
fn orthonormal(rows: usize, columns: usize) -> Matrix {
    let mut found = Matrix::new();
    for i in 0..rows {
        let mut row: Vec<_> = (0..columns)
            .map(|j| (((i * columns + j + 1) as f64).powi(2)).sin())
            .collect();
        for other in &found {
            let share = dot(&row, other);
            row.iter_mut()
                .zip(other)
                .for_each(|(entry, other)| *entry -= share * other);
        }
        let norm = dot(&row, &row).sqrt();
        found.push(row.iter().map(|entry| entry / norm).collect());
    }
    found
}

/// The largest |σ − 1|, by rotating pairs of rows until all are orthogonal.
fn distance_from_one(mut x: Matrix) -> f64 {
    let count = x.len();
    for (i, j) in (0..12).flat_map(|_| (0..count).flat_map(|i| (0..i).map(move |j| (i, j)))) {
        let angle = (2.0 * dot(&x[i], &x[j])).atan2(dot(&x[j], &x[j]) - dot(&x[i], &x[i])) / 2.0;
        let (sine, cosine) = angle.sin_cos();
        for k in 0..x[0].len() {
            (x[j][k], x[i][k]) = (
                cosine * x[j][k] + sine * x[i][k],
                cosine * x[i][k] - sine * x[j][k],
            );
        }
    }
    let distances = x.iter().map(|row| (dot(row, row).sqrt() - 1.0).abs());
    distances.max_by(f64::total_cmp).unwrap()
}

#[test]
fn in_16_bits_the_error_is_proved_on_scalars_and_half_that_of_polar_express() {
    for (float_type, narrow) in [(FloatType::F16, Narrow(11)), (FloatType::Bf16, Narrow(8))] {
        let scheme = fitted(
            &Goal::new("polar", up_to_one("1e-3"))
                .unwrap()
                .scalar(float_type),
            Budget::Products(15),
        );
        let bound = number(&scheme["error"]).to_f64();
        assert!(
            Lists::new(&scheme)
                .0
                .iter()
                .flatten()
                .all(|c| *c == narrow.round(c.to_f64()))
        );
        let spread =
            |count: usize| (0..count).map(move |k| 1e-3_f64.powf(k as f64 / (count - 1) as f64));
        let on_scalar =
            |x: f64| (narrow.polar(&scheme, vec![vec![narrow.round(x)]])[0][0] - 1.0).abs();
        let worst = spread(3000).map(on_scalar).max_by(f64::total_cmp).unwrap();
        assert!(
            worst <= bound && bound < 1.5 * worst,
            "{float_type}: {worst} against {bound}"
        );
        for (rows, columns) in [(24, 24), (32, 128)] {
            let singular_values = diagonal(&spread(rows).collect::<Vec<_>>());
            let x = narrow.product(
                &Narrow(52).product(&orthonormal(rows, rows), &singular_values),
                &orthonormal(rows, columns),
            );
            let [ours, theirs] =
                [narrow.polar(&scheme, x.clone()), narrow.polar_express(x)].map(distance_from_one);
            assert!(
                ours <= theirs / 2.0,
                "{float_type}: {ours} against {theirs}"
            );
        }
    }
}
